//! The data's residuals.
//!
//! A year's late and early diagnoses are Poisson, with means scaled by its completeness. Given how
//! many have a CD4 count, their split is multinomial, whose deviance is that of Poisson counts with
//! means that add up to that number. So a case with no CD4 count still counts in full.

use super::STAGES;
use super::stepping::Diagnoses;
use crate::Series;
use std::ops::Range;

const EARLY: Range<usize> = 0..STAGES;
const LATE: Range<usize> = STAGES..STAGES + 1;
const ALL: Range<usize> = 0..STAGES + 1;

/// One number that the model must explain.
#[derive(Debug, Clone)]
pub(super) struct Count {
    pub(super) observed: f64,
    /// The years, counted from the start, and the kinds of diagnosis that it adds up.
    years: Range<usize>,
    kinds: Range<usize>,
    scale: Scale,
}

#[derive(Debug, Clone, Copy)]
enum Scale {
    /// By the share reported.
    Reported(f64),
    /// So that the four stages add up to this many.
    Measured(f64),
}

/// The series' counts from the year `first`, with years counted from `start`.
pub(super) fn counts(series: &Series, start: i32, first: i32, last: i32) -> Vec<Count> {
    let mut counts = Vec::new();
    let mut add = |from: i32, to: i32, kinds, observed: f64, scale| {
        let years = (from - start) as usize..(to + 1 - start) as usize;
        counts.push(Count { observed: observed.max(0.0), years, kinds, scale });
    };
    for span in series.spans(first, last) {
        let ([early, late], details) = (span.counts, series.details(span.last));
        let reported = Scale::Reported(details.completeness());
        add(span.first, span.last, EARLY, early - details.abroad(), reported);
        add(span.first, span.last, LATE, late, reported);
    }
    for year in first..=last {
        let details = series.details(year);
        if let Some(all) = series.unsplit(year) {
            add(year, year, ALL, all - details.abroad(), Scale::Reported(details.completeness()));
        }
        let cd4 = details.cd4.unwrap_or_default();
        let measured: f64 = cd4.iter().sum();
        for (stage, observed) in cd4.into_iter().enumerate().filter(|_| measured > 0.0) {
            add(year, year, stage..stage + 1, observed, Scale::Measured(measured));
        }
    }
    counts
}

impl Count {
    fn total(&self, diagnoses: &[Diagnoses], kinds: &Range<usize>) -> f64 {
        diagnoses[self.years.clone()].iter().flat_map(|year| &year[kinds.clone()]).sum()
    }

    pub(super) fn expected(&self, diagnoses: &[Diagnoses]) -> f64 {
        let own = self.total(diagnoses, &self.kinds);
        match self.scale {
            Scale::Reported(share) => share * own,
            Scale::Measured(people) => people * own / self.total(diagnoses, &EARLY),
        }
    }

    /// Each year and kind of diagnosis that matters, with the derivative of `expected` by it.
    pub(super) fn slopes(&self, diagnoses: &[Diagnoses]) -> Vec<(usize, usize, f64)> {
        let slope = |kind: usize| {
            let own = f64::from(self.kinds.contains(&kind));
            match self.scale {
                Scale::Reported(share) => share * own,
                Scale::Measured(people) if EARLY.contains(&kind) => {
                    (people * own - self.expected(diagnoses)) / self.total(diagnoses, &EARLY)
                }
                Scale::Measured(_) => 0.0,
            }
        };
        let slopes = ALL.map(|kind| (kind, slope(kind))).filter(|(_, slope)| *slope != 0.0);
        slopes
            .flat_map(|(kind, slope)| self.years.clone().map(move |year| (year, kind, slope)))
            .collect()
    }

    pub(super) fn is_late(&self) -> bool {
        self.kinds == LATE
    }

    pub(super) fn is_cd4(&self) -> bool {
        matches!(self.scale, Scale::Measured(_))
    }

    /// Its share of a degree of freedom: four stages with a given sum have three.
    pub(super) fn freedom(&self) -> f64 {
        if self.is_cd4() { 1.0 - 1.0 / STAGES as f64 } else { 1.0 }
    }
}

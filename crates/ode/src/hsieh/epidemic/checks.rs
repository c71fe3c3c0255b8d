//! The reasons to read a fit with care.

use super::Epidemic;
use crate::hsieh::optimum::expected;
use crate::output::checks::{FEW_LATE, is_poor_fit, living_mismatch};
use crate::{Warning, YearFit};

const LOW_PREVALENCE: f64 = 0.05;

impl Epidemic {
    pub(super) fn warnings(&self, years: &[YearFit], until: i32) -> Vec<Warning> {
        let optimum = &self.optimum;
        let total = |which: usize| optimum.spans.iter().map(|span| span.counts[which]).sum::<f64>();
        let fitted =
            expected(&optimum.system, &optimum.parameters, &optimum.spans).unwrap_or_default();
        let misfit = |which: usize| {
            let gaps = optimum
                .spans
                .iter()
                .zip(&fitted)
                .map(|(span, fitted)| (span.counts[which] - fitted[which]).abs());
            gaps.sum::<f64>() / total(which).max(FEW_LATE)
        };
        let misfit = misfit(0).max(misfit(1));
        let crowded =
            years.iter().find(|year| year.prevalence.is_some_and(|share| share > LOW_PREVALENCE));
        let found = [
            (!optimum.converged).then_some(Warning::NotConverged),
            is_poor_fit(optimum.dispersion, misfit).then_some(Warning::PoorFit(misfit)),
            (total(1) < FEW_LATE).then_some(Warning::FewLate(total(1))),
            self.series.lacks_history(optimum.system.first_year).then_some(Warning::NoHistory),
            living_mismatch(years),
            crowded.map(|year| Warning::HighPrevalence(year.year)),
            years
                .last()
                .filter(|last| last.year < until)
                .map(|last| Warning::ProjectionCut(last.year)),
        ];
        found.into_iter().flatten().collect()
    }
}

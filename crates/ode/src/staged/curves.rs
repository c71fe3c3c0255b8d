//! From the parameters to the rates.
//!
//! ```text
//! ln I(t)   = a cubic spline
//! ln δ_1(t) = a cubic spline + that year's shock
//! ln(δ_(i+1) / δ_i) = a line through knots five years apart
//! ```
//!
//! Each log rate is a weighted sum of a few parameters, which are laid out in that order.

use super::STAGES;
use crate::rates::FASTEST;
use crate::spline::Spline;
use std::ops::Range;

/// Rates are held at their middle value over a step. With four, counts are within 0.3%.
pub(super) const STEPS_A_YEAR: usize = 4;
const YEARS_A_RATIO_KNOT: usize = 5;
const MOST_RATIO_KNOTS: usize = 12;

/// A parameter's weight in a sum.
#[derive(Debug, Clone, Copy)]
pub(super) struct Term {
    pub(super) index: usize,
    pub(super) weight: f64,
}

pub(super) fn sum(terms: &[Term], parameters: &[f64]) -> f64 {
    terms.iter().map(|term| term.weight * parameters[term.index]).sum()
}

/// The terms of each log rate at one time.
#[derive(Debug, Clone)]
pub(super) struct Basis {
    pub(super) infection: Vec<Term>,
    /// Empty before there was a test.
    pub(super) detection: [Vec<Term>; STAGES],
}

/// The rates at one time.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rates {
    pub(super) infection: f64,
    pub(super) detection: [f64; STAGES],
}

impl Basis {
    /// Detection levels off, so that a series with no late diagnoses has a finite answer.
    pub(super) fn rates(&self, parameters: &[f64]) -> Rates {
        let detection = |terms: &Vec<Term>| match terms.is_empty() {
            true => 0.0,
            false => 1.0 / ((-sum(terms, parameters)).exp() + 1.0 / FASTEST),
        };
        Rates {
            infection: sum(&self.infection, parameters).exp(),
            detection: self.detection.each_ref().map(detection),
        }
    }
}

/// The years that the curves span.
#[derive(Debug, Clone, Copy)]
pub(super) struct Years {
    /// Nobody is infected before this year.
    pub(super) start: i32,
    /// Nobody is diagnosed before AIDS before this one.
    pub(super) testing: i32,
    /// The first and last with counts.
    pub(super) first: i32,
    pub(super) last: i32,
}

#[derive(Debug, Clone)]
pub(super) struct Curves {
    pub(super) years: Years,
    pub(super) infection: Spline,
    detection: Spline,
    /// Where each kind of parameter is.
    pub(super) infection_at: Range<usize>,
    pub(super) detection_at: Range<usize>,
    pub(super) shocks_at: Range<usize>,
    pub(super) ratios_at: [Range<usize>; STAGES - 1],
}

impl Curves {
    pub(super) fn new(years: Years) -> Self {
        let since = |year: i32| (years.last + 1 - year) as usize;
        let (infection, detection) =
            (Spline::over(since(years.start)), Spline::over(since(years.testing)));
        let shocks = since(years.first.max(years.testing));
        let knots = (1 + shocks.div_ceil(YEARS_A_RATIO_KNOT)).min(MOST_RATIO_KNOTS);
        let mut end = 0;
        let mut next = |count: usize| {
            end += count;
            end - count..end
        };
        Self {
            years,
            infection,
            detection,
            infection_at: next(infection.size()),
            detection_at: next(detection.size()),
            shocks_at: next(shocks),
            ratios_at: std::array::from_fn(|_| next(knots)),
        }
    }

    pub(super) fn parameters(&self) -> usize {
        self.ratios_at[STAGES - 2].end
    }

    /// At the middle of each step, from the start to the end of the last year.
    pub(super) fn steps(&self) -> Vec<Basis> {
        let parts = || (0..STEPS_A_YEAR).map(|step| (step as f64 + 0.5) / STEPS_A_YEAR as f64);
        let years = self.years.start..=self.years.last;
        years.flat_map(|year| parts().map(move |part| self.basis(year, part))).collect()
    }

    /// At this `part` of the way through `year`. After the last year it is as at that year's end,
    /// but for the shock, which does not last.
    pub(super) fn basis(&self, year: i32, part: f64) -> Basis {
        let since = |from: i32| f64::from(year - from) + part;
        let spline = |spline: Spline, at: &Range<usize>, time: f64| {
            let (piece, weights) = spline.weights(time);
            let each = weights.into_iter().zip(at.start + piece..);
            each.map(|(weight, index)| Term { index, weight: weight / 6.0 }).collect::<Vec<_>>()
        };
        let infection = spline(self.infection, &self.infection_at, since(self.years.start));
        if year < self.years.testing {
            return Basis { infection, detection: Default::default() };
        }
        let mut terms = spline(self.detection, &self.detection_at, since(self.years.testing));
        let seen_from = self.years.first.max(self.years.testing);
        if (seen_from..=self.years.last).contains(&year) {
            terms.push(Term {
                index: self.shocks_at.start + (year - seen_from) as usize,
                weight: 1.0,
            });
        }
        let gaps = self.ratios_at[0].len() - 1;
        let place = (since(seen_from) / self.shocks_at.len() as f64).clamp(0.0, 1.0) * gaps as f64;
        let knot = (place as usize).min(gaps - 1);
        let detection = std::array::from_fn(|stage| {
            if let Some(ratio) = stage.checked_sub(1).map(|below| &self.ratios_at[below]) {
                let (index, along) = (ratio.start + knot, place - knot as f64);
                terms.push(Term { index, weight: 1.0 - along });
                terms.push(Term { index: index + 1, weight: along });
            }
            terms.clone()
        });
        Basis { infection, detection }
    }
}

//! One year's rows, and the interval of any function of them.

use super::row::Row;
use super::spread::{Intervals, Spread};
use crate::output::interval::Scale;
use crate::staged::infer::fitted::Fitted;
use crate::{Estimate, Series};
use std::sync::Arc;

/// One year of one fit, or of the sum of several.
pub(super) struct Year<'a> {
    pub(super) members: &'a [Arc<Fitted>],
    pub(super) intervals: &'a Intervals,
    pub(super) year: i32,
    pub(super) projected: bool,
    pub(super) best: Row,
    /// With each error or draw.
    pub(super) others: Vec<Row>,
    /// The year that infections are compared with, if the fit has it.
    pub(super) baseline: Option<(i32, &'a Spread)>,
}

impl Year<'_> {
    /// `chance` is the variance that the people themselves add, given the rates.
    pub(super) fn estimate(&self, scale: Scale, chance: f64, of: impl Fn(&Row) -> f64) -> Estimate {
        self.intervals.estimate(scale, of(&self.best), self.others.iter().map(&of), chance)
    }

    /// What all the members recorded, if each did.
    pub(super) fn observed(&self, pick: impl Fn(&Series) -> Option<f64>) -> Option<f64> {
        self.members.iter().map(|member| pick(&member.series)).sum()
    }

    /// A number of people, which is Poisson given the rates.
    pub(super) fn count(&self, of: impl Fn(&Row) -> f64) -> Estimate {
        self.estimate(Scale::Count, of(&self.best).max(0.0), of)
    }
}

//! The interval of any function of a year's row.
//!
//! Under the normal approximation it is by the delta method: each row is nudged along every independent
//! error. Under MCMC it is from quantiles over the draws. Either way, the doubts about the natural
//! history are added and not fitted, and groups share them, so they do not average out in a total.

use super::path::Path;
use super::row::Row;
use crate::Estimate;
use crate::output::interval::{NUDGE, Scale, interval};
use crate::staged::history::DOUBTS;
use crate::staged::infer::fitted::{Fitted, Point};
use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::statistics::{Data, OrderStatistics};
use undercount_mcmc::generator;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::StandardNormal;

/// The standard normals that go with one draw, in every group: one for each doubt, and one for chance.
pub(crate) fn deviates(draw: usize) -> ([f64; DOUBTS], f64) {
    let mut rng = generator(0, draw as u64);
    (std::array::from_fn(|_| rng.sample(StandardNormal)), rng.sample(StandardNormal))
}

/// One year of a group or a total.
#[derive(Clone)]
pub(super) struct Spread {
    pub(super) best: Row,
    /// What each error, or each draw, adds to it. The doubts are the first errors.
    pub(super) changes: Vec<Row>,
}

impl Spread {
    /// For each year from the first with counts, and at least to the last.
    pub(super) fn of(fitted: &Fitted, until: i32, what_if: Option<f64>) -> Vec<Self> {
        let path = Path::new(fitted, fitted.curves.plan.years.last.max(until), what_if);
        let (best, size) = (&fitted.best, fitted.best.parameters.len());
        let nudged = |error: usize| {
            let unit = |own: usize| if own == error { NUDGE } else { 0.0 };
            let whitened: Vec<_> = (DOUBTS..DOUBTS + size).map(unit).collect();
            fitted.doubted(&fitted.at(&whitened), std::array::from_fn(unit))
        };
        let rows = |point: &Point| path.rows(point).into_iter();
        let mut all: Vec<_> = rows(best)
            .map(|best| Self { best, changes: Vec::with_capacity(size + DOUBTS) })
            .collect();
        let mut add = |rows: &mut dyn Iterator<Item = Row>| {
            all.iter_mut()
                .zip(rows)
                .for_each(|(year, row)| year.changes.push(row.plus(-1.0, &year.best)));
        };
        if fitted.draws.is_empty() {
            (0..DOUBTS + size).for_each(|error| add(&mut rows(&nudged(error))));
        } else {
            let draws = fitted.draws.par_iter().enumerate();
            let drawn = draws.map(|(draw, own)| rows(&fitted.doubted(own, deviates(draw).0)));
            drawn.collect::<Vec<_>>().into_iter().for_each(|mut rows| add(&mut rows));
        }
        all
    }

    /// Adds another group, whose first `shared` changes go with this one's.
    pub(super) fn add(&mut self, other: &Self, shared: usize) {
        self.best = self.best.plus(1.0, &other.best);
        let (together, apart) = other.changes.split_at(shared);
        self.changes.iter_mut().zip(together).for_each(|(own, other)| *own = own.plus(1.0, other));
        self.changes.extend_from_slice(apart);
    }

    /// The best row with each change.
    pub(super) fn rows(&self) -> Vec<Row> {
        self.changes.iter().map(|change| self.best.plus(1.0, change)).collect()
    }
}

/// Turns a quantity's values into its interval.
pub(super) struct Intervals {
    level: f64,
    /// The half-width in SDs.
    quantile: f64,
    /// Each draw's deviate for chance; empty under the normal approximation.
    chances: Vec<f64>,
}

impl Intervals {
    pub(super) fn new(level: f64, draws: usize) -> Self {
        let quantile = Normal::standard().inverse_cdf(0.5 + 0.5 * level);
        Self { level, quantile, chances: (0..draws).map(|draw| deviates(draw).1).collect() }
    }

    /// `others` are its values with each change. `chance` is the variance that the people themselves
    /// add, given the rates.
    pub(super) fn estimate(
        &self,
        scale: Scale,
        best: f64,
        others: impl Iterator<Item = f64>,
        chance: f64,
    ) -> Estimate {
        if self.chances.is_empty() {
            let variance: f64 = others.map(|value| ((value - best) / NUDGE).powi(2)).sum();
            return interval(scale, best, self.quantile * (variance + chance).sqrt());
        }
        // Chance in a count has a steady size on the scale of its root.
        let step = 0.5 * (chance / best.max(f64::MIN_POSITIVE)).sqrt();
        let most = if matches!(scale, Scale::Logit) { 1.0 } else { f64::MAX };
        let with_chance = |(value, deviate): (f64, &f64)| match step {
            _ if matches!(scale, Scale::Linear) => value + chance.sqrt() * deviate,
            0.0 => value.max(0.0),
            _ => (value.max(0.0).sqrt() + step * deviate).max(0.0).powi(2).min(most),
        };
        let mut values = Data::new(others.zip(&self.chances).map(with_chance).collect::<Vec<_>>());
        let [lower, estimate, upper] =
            [-0.5, 0.0, 0.5].map(|side| values.quantile(0.5 + side * self.level));
        Estimate { estimate, lower: lower.min(estimate), upper: upper.max(estimate) }
    }
}

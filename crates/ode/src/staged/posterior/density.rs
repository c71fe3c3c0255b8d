//! The residuals, and the log density with its gradient.

use super::data::{Data, Datum};
use crate::Loss;
use crate::staged::NaturalHistory;
use crate::staged::curves::basis::Levels;
use crate::staged::curves::smoothness::Beliefs;

/// A team's loss comes with no derivative, so that one factor is a central difference of this size.
const NUDGE: f64 = 1e-5;

pub(crate) struct Posterior<'a> {
    pub(crate) steps: Vec<Levels>,
    pub(crate) history: NaturalHistory,
    pub(crate) data: Data,
    pub(crate) beliefs: Beliefs,
    pub(crate) loss: &'a dyn Loss,
}

impl Posterior<'_> {
    /// Before its weight.
    pub(crate) fn residual(&self, datum: &Datum, expected: f64) -> f64 {
        match datum.freedom {
            Some(_) => self.loss.residual(datum.observed, expected),
            None => datum.observed - expected,
        }
    }

    /// The derivative of that by `expected`.
    pub(super) fn steepness(&self, datum: &Datum, expected: f64) -> f64 {
        let nudge = NUDGE * expected.abs() + 1e-12;
        (self.residual(datum, expected + nudge) - self.residual(datum, expected - nudge))
            / (2.0 * nudge)
    }

    pub(crate) fn expected(&self, parameters: &[f64], history: NaturalHistory) -> Vec<f64> {
        self.data.expected(&self.data.run(&self.steps, parameters, history, false))
    }

    /// Those of the data, then those of the beliefs.
    pub(crate) fn residuals(&self, parameters: &[f64], expected: &[f64]) -> Vec<f64> {
        let data = self.data.all.iter().zip(expected);
        let data = data.map(|(datum, expected)| datum.weight * self.residual(datum, *expected));
        data.chain(self.beliefs.all.iter().map(|belief| belief.residual(parameters))).collect()
    }

    /// `None` where the model cannot be solved.
    pub(crate) fn cost(&self, parameters: &[f64]) -> Option<f64> {
        let residuals = self.residuals(parameters, &self.expected(parameters, self.history));
        Some(residuals.iter().map(|own| own * own).sum::<f64>()).filter(|cost| cost.is_finite())
    }

    pub(crate) fn ln_density_and_gradient(&self, parameters: &[f64], gradient: &mut [f64]) -> f64 {
        let ledger = self.data.run(&self.steps, parameters, self.history, true);
        let expected = self.data.expected(&ledger);
        let residuals = self.residuals(parameters, &expected);
        let pulls = self.data.all.iter().zip(&expected).zip(&residuals);
        let pulls: Vec<_> = pulls
            .map(|((datum, expected), residual)| {
                -residual * datum.weight * self.steepness(datum, *expected)
            })
            .collect();
        let mut weights = vec![0.0; ledger.slots.len()];
        self.data.each_slope(&ledger, |datum, slot, slope| weights[slot] += pulls[datum] * slope);
        gradient.fill(0.0);
        ledger.add_gradient(weights, gradient);
        for (belief, residual) in self.beliefs.all.iter().zip(&residuals[expected.len()..]) {
            belief.level.add_to(gradient, -residual / belief.sd);
        }
        let cost: f64 = residuals.iter().map(|own| own * own).sum();
        if cost.is_finite() { -0.5 * cost } else { f64::NEG_INFINITY }
    }
}

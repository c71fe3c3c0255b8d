//! The posterior near one point, for least squares.
//!
//! With residuals r and their Jacobian J, the curvature is JᵀJ and the descent −Jᵀr. A year's counts
//! depend on one run of the parameters, so both are summed a few years at a time over that run alone.

use super::data::Datum;
use super::density::Posterior;
use crate::squares::envelope::{Root, add_scaled, dot};
use crate::squares::marquardt::Quadratic;
use nalgebra::{DMatrix, DVector};
use std::ops::Range;

/// Enough data for a product of matrices to run at full speed.
const BLOCK: usize = 48;
/// A cell that expects fewer than this is nearly empty.
const THIN: f64 = 2.0;
const NEXT_TO_NONE: f64 = 1e-4;

/// It holds whatever the weights and the smoothness are.
pub(crate) struct Linear {
    pub(crate) parameters: DVector<f64>,
    pub(crate) expected: Vec<f64>,
    /// A column for each datum, with the slopes of what it expects.
    slopes: DMatrix<f64>,
    /// The rows of each column that are not nought.
    runs: Vec<Range<usize>>,
}

fn run_of(slopes: &[f64]) -> Range<usize> {
    let end = slopes.iter().rposition(|slope| *slope != 0.0).map_or(0, |last| last + 1);
    slopes[..end].iter().position(|slope| *slope != 0.0).unwrap_or(0)..end
}

fn hull(a: Range<usize>, b: &Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b.clone(),
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

impl Linear {
    pub(crate) fn new(posterior: &Posterior<'_>, parameters: DVector<f64>) -> Self {
        let (data, size) = (&posterior.data, parameters.len());
        let ledger = data.run(&posterior.steps, parameters.as_slice(), posterior.history, true);
        let of_slots = ledger.slopes(data.pools.slots);
        let of_slots: Vec<_> =
            of_slots.as_slice().chunks_exact(size).map(|own| (own, run_of(own))).collect();
        let (mut slopes, mut runs) =
            (DMatrix::zeros(size, data.all.len()), vec![0..0; data.all.len()]);
        data.each_slope(&ledger, |datum, slot, slope| {
            let (own, run) = &of_slots[slot];
            add_scaled(
                &mut slopes.as_mut_slice()[datum * size..][run.clone()],
                slope,
                &own[run.clone()],
            );
            runs[datum] = hull(runs[datum].clone(), run);
        });
        Self { expected: data.expected(&ledger), parameters, slopes, runs }
    }

    /// The derivative of each datum's residual by what it expects.
    fn factors(&self, posterior: &Posterior<'_>) -> Vec<f64> {
        let each = posterior.data.all.iter().zip(&self.expected);
        each.map(|(datum, expected)| datum.weight * posterior.steepness(datum, *expected)).collect()
    }

    /// The same for the curvature. Among the nearly empty cells of a split, a residual is far from
    /// straight, so the slope that it has on average is taken in its place (Fisher scoring).
    fn steepness(&self, posterior: &Posterior<'_>) -> Vec<f64> {
        let each = posterior.data.all.iter().zip(&self.expected).map(|(datum, &expected)| {
            let is_thin = expected < THIN && datum.freedom.is_some() && !datum.is_total();
            let expected = if is_thin { expected.max(NEXT_TO_NONE) } else { expected };
            let observed = if is_thin { expected } else { datum.observed };
            datum.weight * posterior.steepness(&Datum { observed, ..*datum }, expected)
        });
        each.collect()
    }

    /// How far the fit follows each total, from 0 to 1; nought for the other data. `root` is the curvature's.
    pub(crate) fn leverages(&self, posterior: &Posterior<'_>, root: &Root) -> Vec<f64> {
        let mut whitened = vec![0.0; self.parameters.len()];
        let each = posterior
            .data
            .all
            .iter()
            .zip(&self.expected)
            .zip(self.slopes.as_slice().chunks_exact(whitened.len()));
        let each = each.map(|((datum, expected), slopes)| {
            if !datum.is_total() {
                return 0.0;
            }
            whitened.copy_from_slice(slopes);
            root.whiten(&mut whitened);
            dot(&whitened, &whitened)
                * (datum.weight * posterior.steepness(datum, *expected)).powi(2)
        });
        each.collect()
    }

    pub(crate) fn quadratic(&self, posterior: &Posterior<'_>) -> Quadratic {
        let (size, factors, steepness) =
            (self.parameters.len(), self.factors(posterior), self.steepness(posterior));
        let residuals = posterior.residuals(self.parameters.as_slice(), &self.expected);
        let mut curvature = DMatrix::zeros(size, size);
        for (runs, first) in self.runs.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            let run = runs.iter().fold(0..0, hull);
            let mut block =
                self.slopes.view((run.start, first), (run.len(), runs.len())).clone_owned();
            block
                .column_iter_mut()
                .zip(&steepness[first..])
                .for_each(|(mut column, factor)| column *= *factor);
            curvature.view_range_mut(run.clone(), run).gemm(1.0, &block, &block.transpose(), 1.0);
        }
        for belief in &posterior.beliefs.all {
            for term in &belief.level.0 {
                let column = &mut curvature.as_mut_slice()[term.index * size..];
                belief.level.add_to(column, term.weight / belief.sd.powi(2));
            }
        }
        let cost = residuals.iter().map(|own| own * own).sum();
        Quadratic { cost, curvature, descent: self.descent(posterior, &factors, &residuals) }
    }

    /// −Jᵀ times any residuals.
    pub(crate) fn response(&self, posterior: &Posterior<'_>, residuals: &[f64]) -> DVector<f64> {
        self.descent(posterior, &self.factors(posterior), residuals)
    }

    fn descent(
        &self,
        posterior: &Posterior<'_>,
        factors: &[f64],
        residuals: &[f64],
    ) -> DVector<f64> {
        let size = self.parameters.len();
        let mut descent = vec![0.0; size];
        for (datum, (slopes, run)) in
            self.slopes.as_slice().chunks_exact(size).zip(&self.runs).enumerate()
        {
            add_scaled(
                &mut descent[run.clone()],
                -factors[datum] * residuals[datum],
                &slopes[run.clone()],
            );
        }
        for (belief, residual) in posterior.beliefs.all.iter().zip(&residuals[factors.len()..]) {
            belief.level.add_to(&mut descent, -residual / belief.sd);
        }
        descent.into()
    }

    /// J in full, for a team's own solver.
    pub(crate) fn jacobian(&self, posterior: &Posterior<'_>) -> DMatrix<f64> {
        let (size, beliefs) = (self.parameters.len(), &posterior.beliefs.all);
        let mut columns =
            self.slopes.clone().resize_horizontally(self.runs.len() + beliefs.len(), 0.0);
        columns
            .column_iter_mut()
            .zip(self.factors(posterior))
            .for_each(|(mut column, factor)| column *= factor);
        for (belief, place) in beliefs.iter().zip(self.runs.len()..) {
            belief.level.add_to(&mut columns.as_mut_slice()[place * size..], belief.sd.recip());
        }
        columns.transpose()
    }
}

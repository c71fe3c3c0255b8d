//! The penalty on the curves, and its choice by marginal likelihood.
//!
//! A penalised spline (Eilers and Marx 1996). The second differences of a curve's coefficients are
//! normal, with an SD of `wander` × spacing^1.5 for one of a few `grades` of wander. The fit is made
//! linear about its minimum, where each pair of grades has a marginal likelihood in closed form.

use crate::squares::objective::Minimum;
use crate::squares::spline::Spline;
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// The slope of a log rate wanders by 0.004 to 0.5 a year, in steps of a factor of two.
const GRADES: i32 = 8;
const LEAST_WANDER: f64 = 0.004;
/// Wide priors that only matter where the data say nothing: the SDs of ln X at the start, of a log
/// rate's level, and of its yearly change.
const START_SD: f64 = 4.0;
const LEVEL_SD: f64 = 2.5;
const DRIFT_SD: f64 = 0.5;
const TYPICAL_RATE: f64 = 0.25;

/// How far each curve may bend, and how noisy the counts are.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Smoothness {
    grades: [i32; 2],
    pub(crate) dispersion: f64,
}

impl Smoothness {
    pub(crate) fn first(dispersion: f64) -> Self {
        Self { grades: [GRADES / 2 - 1; 2], dispersion }
    }

    pub(crate) fn is_near(self, other: Self) -> bool {
        self.grades == other.grades && (self.dispersion / other.dispersion).ln().abs() < 0.1
    }

    fn all(self) -> impl Iterator<Item = Self> {
        (0..GRADES * GRADES).map(move |i| Self { grades: [i / GRADES, i % GRADES], ..self })
    }
}

/// A normal prior on the parameters, as extra residuals.
pub(crate) struct Penalty {
    spline: Spline,
    mean: DVector<f64>,
}

impl Penalty {
    pub(crate) fn new(spline: Spline, ln_start: f64) -> Self {
        let mean = DVector::from_fn(1 + 2 * spline.size(), |i, _| {
            if i == 0 { ln_start } else { TYPICAL_RATE.ln() }
        });
        Self { spline, mean }
    }

    /// Each residual's first parameter, and its weights on that one and the next two.
    fn rows(&self, smoothness: Smoothness) -> impl Iterator<Item = (usize, [f64; 3])> {
        let (size, spacing) = (self.spline.size(), self.spline.spacing());
        let curves = [0, 1].into_iter().flat_map(move |curve| {
            let bend =
                1.0 / (LEAST_WANDER * 2_f64.powi(smoothness.grades[curve]) * spacing.powf(1.5));
            let (drift, level) =
                (1.0 / (DRIFT_SD * spacing), 1.0 / (LEVEL_SD * (size as f64).sqrt()));
            let stencils = [[level, 0.0, 0.0], [-drift, drift, 0.0], [bend, -2.0 * bend, bend]]
                .into_iter()
                .enumerate();
            stencils.flat_map(move |(order, weights)| {
                (0..size - order).map(move |i| (1 + curve * size + i, weights))
            })
        });
        [(0, [1.0 / START_SD, 0.0, 0.0])].into_iter().chain(curves)
    }

    pub(crate) fn residuals(
        &self,
        parameters: &[f64],
        smoothness: Smoothness,
    ) -> impl Iterator<Item = f64> {
        self.rows(smoothness).map(|(at, weights)| {
            let offsets = parameters[at..].iter().zip(&self.mean.as_slice()[at..]);
            offsets.zip(weights).map(|((value, mean), weight)| weight * (value - mean)).sum()
        })
    }

    fn precision(&self, smoothness: Smoothness) -> DMatrix<f64> {
        let size = self.mean.len();
        let mut precision = DMatrix::zeros(size, size);
        for (at, weights) in self.rows(smoothness) {
            for (i, j) in (0..9).map(|n| (n / 3, n % 3)).filter(|(i, j)| at + i.max(j) < size) {
                precision[(at + i, at + j)] += weights[i] * weights[j];
            }
        }
        precision
    }
}

/// The model near a minimum, where every smoothness can be tried without solving an ODE.
pub(crate) struct Linearised<'a> {
    penalty: &'a Penalty,
    offset: DVector<f64>,
    residuals: DVector<f64>,
    jacobian: DMatrix<f64>,
    information: DMatrix<f64>,
    gradient: DVector<f64>,
}

/// The linear fit at one smoothness.
struct Trial {
    smoothness: Smoothness,
    /// Minus twice the log marginal likelihood, up to a constant.
    score: f64,
    shift: DVector<f64>,
    misfit: f64,
    root: Cholesky<f64, Dyn>,
}

impl<'a> Linearised<'a> {
    /// The first `count` residuals of `best` are the data's, divided by `scale`.
    pub(crate) fn new(best: &Minimum, count: usize, scale: f64, penalty: &'a Penalty) -> Self {
        let jacobian = best.jacobian.rows(0, count) * scale;
        let (offset, residuals) =
            (&best.parameters - &penalty.mean, best.residuals.rows(0, count) * scale);
        let (information, gradient) = (jacobian.tr_mul(&jacobian), jacobian.tr_mul(&residuals));
        Self { penalty, offset, residuals, jacobian, information, gradient }
    }

    fn trial(&self, smoothness: Smoothness) -> Option<Trial> {
        let prior = self.penalty.precision(smoothness);
        let root = (&self.information / smoothness.dispersion + &prior).cholesky()?;
        let shift = -root.solve(&(&self.gradient / smoothness.dispersion + &prior * &self.offset));
        let (misfit, offset) =
            ((&self.residuals + &self.jacobian * &shift).norm_squared(), &self.offset + &shift);
        let fit = misfit / smoothness.dispersion + offset.dot(&(&prior * &offset));
        let score = fit + root.ln_determinant() - prior.cholesky()?.ln_determinant();
        score.is_finite().then_some(Trial { smoothness, score, shift, misfit, root })
    }

    /// The residual degrees of freedom.
    fn freedom(&self, trial: &Trial) -> f64 {
        let used = trial.root.solve(&self.information).trace() / trial.smoothness.dispersion;
        (self.residuals.len() as f64 - used).max(1.0)
    }

    /// The most likely smoothness, and the dispersion that goes with it.
    pub(crate) fn choose(&self, mut smoothness: Smoothness) -> Option<Smoothness> {
        for _ in 0..4 {
            let best = smoothness
                .all()
                .filter_map(|each| self.trial(each))
                .min_by(|a, b| a.score.total_cmp(&b.score))?;
            let next = Smoothness {
                dispersion: (best.misfit / self.freedom(&best)).max(1.0),
                ..best.smoothness
            };
            if next.is_near(best.smoothness) {
                return Some(next);
            }
            smoothness = next;
        }
        Some(smoothness)
    }

    /// Columns of a root of the parameters' covariance, and the residual degrees of freedom. The
    /// covariance averages over every smoothness, so that intervals allow for that choice too.
    pub(crate) fn uncertainty(&self, chosen: Smoothness) -> Option<(Vec<Vec<f64>>, f64)> {
        let trials: Vec<_> = chosen.all().filter_map(|each| self.trial(each)).collect();
        let least = trials.iter().map(|trial| trial.score).reduce(f64::min)?;
        let (mut covariance, mut total) = (&self.information * 0.0, 0.0);
        for trial in trials.iter().filter(|trial| trial.score < least + 12.0) {
            let weight = (0.5 * (least - trial.score)).exp();
            covariance += (trial.root.inverse() + &trial.shift * trial.shift.transpose()) * weight;
            total += weight;
        }
        let axes = (covariance / total).try_symmetric_eigen(1e-14, 100_000)?;
        let columns = axes.eigenvectors.column_iter().zip(&axes.eigenvalues);
        let directions =
            columns.map(|(axis, variance)| (axis * variance.max(0.0).sqrt()).as_slice().to_vec());
        Some((directions.collect(), self.freedom(&self.trial(chosen)?)))
    }
}

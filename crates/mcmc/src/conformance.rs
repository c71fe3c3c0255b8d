//! Checks that a kernel leaves a known target invariant.
//!
//! Exact draws from the target are each moved a few steps. If the kernel is right they are still
//! exact draws, which Kolmogorov-Smirnov tests against fresh ones confirm.

use crate::{Generator, Kernel, Target, generator};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};

const DRAWS: usize = 20_000;
const STEPS: usize = 10;
const WARM_UP: usize = 1_000;
/// The chance that one comparison fails a correct kernel.
const FALSE_ALARM: f64 = 1e-6;

/// How a kernel failed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The kernel is invariant only because it does nothing.
    #[error("the kernel never changed the state")]
    NeverMoves,
    /// The moved draws no longer follow the target.
    #[error("the kernel changes the distribution of {statistic} (distance {distance:.4})")]
    NotInvariant {
        /// A coordinate, or the log density.
        statistic: String,
        /// The Kolmogorov-Smirnov distance from fresh draws.
        distance: f64,
    },
}

/// Checks a general-purpose kernel on a skewed, bounded, correlated target in two dimensions:
/// x₀ ~ Gamma(3, 1) and x₁ ~ Normal(x₀, 1).
///
/// # Errors
/// If the kernel is not invariant or never moves.
pub fn check(kernel: impl Kernel) -> Result<(), Failure> {
    let target = |x: &[f64]| match x[0] > 0.0 {
        true => 2.0 * x[0].ln() - x[0] - 0.5 * (x[1] - x[0]).powi(2),
        false => f64::NEG_INFINITY,
    };
    check_on(kernel, &target, |rng| {
        let gamma: f64 = (0..3).map(|_| rng.sample::<f64, _>(Exp1)).sum();
        vec![gamma, gamma + rng.sample::<f64, _>(StandardNormal)]
    })
}

/// Checks a kernel on any target from which `draw` makes exact, independent draws.
///
/// # Errors
/// If the kernel is not invariant or never moves.
pub fn check_on(
    mut kernel: impl Kernel,
    target: &dyn Target,
    mut draw: impl FnMut(&mut Generator) -> Vec<f64>,
) -> Result<(), Failure> {
    let rng = &mut generator(1, 0);
    let mut state = draw(rng);
    let dimension = state.len();
    kernel.begin_warm_up(WARM_UP);
    for _ in 0..WARM_UP {
        kernel.step(&mut state, target, rng);
    }
    kernel.end_warm_up();

    let fresh: Vec<_> = (0..DRAWS).map(|_| draw(rng)).collect();
    let starts: Vec<_> = (0..DRAWS).map(|_| draw(rng)).collect();
    let mut moved = starts.clone();
    for state in &mut moved {
        for _ in 0..STEPS {
            kernel.step(state, target, rng);
        }
    }
    if moved == starts {
        return Err(Failure::NeverMoves);
    }
    let limit = (-(FALSE_ALARM / 2.0).ln() / DRAWS as f64).sqrt();
    for i in 0..=dimension {
        let value =
            |state: &Vec<f64>| state.get(i).copied().unwrap_or_else(|| target.ln_density(state));
        let distance = distance(fresh.iter().map(value), moved.iter().map(value));
        if distance > limit {
            let statistic =
                if i < dimension { format!("coordinate {i}") } else { "the log density".into() };
            return Err(Failure::NotInvariant { statistic, distance });
        }
    }
    Ok(())
}

/// The largest gap between two equally large samples' distribution functions.
fn distance(a: impl Iterator<Item = f64>, b: impl Iterator<Item = f64>) -> f64 {
    let mut all: Vec<_> = a.map(|x| (x, 1)).chain(b.map(|x| (x, -1))).collect();
    all.sort_unstable_by(|p, q| p.0.total_cmp(&q.0));
    let (mut gap, mut largest) = (0_i64, 0);
    for ties in all.chunk_by(|p, q| p.0 == q.0) {
        gap += ties.iter().map(|tie| tie.1).sum::<i64>();
        largest = gap.abs().max(largest);
    }
    largest as f64 / DRAWS as f64
}

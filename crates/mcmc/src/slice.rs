//! Slice sampling with stepping out and shrinkage (Neal 2003).

use crate::{Generator, Kernel, Target};
use rand::RngExt;
use rand_distr::Exp1;

const MOST_STEPS_OUT: u32 = 64;
/// Enough to shrink any interval to a point; reached only when the density is NaN.
const MOST_SHRINKS: u32 = 2_000;

/// One slice-sampling update of the number `x`. `width` is a guess at the target's spread.
pub fn slice_step(
    x: f64,
    width: f64,
    mut ln_density: impl FnMut(f64) -> f64,
    rng: &mut Generator,
) -> f64 {
    let height = ln_density(x) - rng.sample::<f64, _>(Exp1);
    let mut left = x - width * rng.random::<f64>();
    let mut right = left + width;
    let leftward = rng.random_range(0..MOST_STEPS_OUT);
    for (end, step, budget) in
        [(&mut left, -width, leftward), (&mut right, width, MOST_STEPS_OUT - 1 - leftward)]
    {
        for _ in 0..budget {
            if ln_density(*end) <= height {
                break;
            }
            *end += step;
        }
    }
    for _ in 0..MOST_SHRINKS {
        let candidate = left + (right - left) * rng.random::<f64>();
        if ln_density(candidate) > height {
            return candidate;
        }
        *(if candidate < x { &mut left } else { &mut right }) = candidate;
    }
    x
}

/// Slice sampling of each coordinate in turn. It needs no tuning and never rejects.
#[derive(Debug, Clone)]
pub struct Slice {
    width: f64,
}

impl Slice {
    /// `width` is a guess at the target's spread; a poor one costs time, not accuracy.
    pub fn new(width: f64) -> Self {
        Self { width }
    }
}

impl Kernel for Slice {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        for i in 0..state.len() {
            let start = state[i];
            let along = |x| {
                state[i] = x;
                target.ln_density(state)
            };
            state[i] = slice_step(start, self.width, along, rng);
        }
        true
    }

    fn name(&self) -> &str {
        "slice"
    }
}

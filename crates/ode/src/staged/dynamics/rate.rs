//! A rate or a share that knows how it depends on the parameters, and a pool's step under one.
//!
//! Over a step of length h, a pool of x people, with a arriving evenly and a `drain` z = h (q + δ),
//! ends with
//!
//! ```text
//! x′ = E x + F a,    E = e^(−z),    F = (1 − E) / z
//! ```
//!
//! Of those who left, the share δ / (q + δ) were diagnosed. This is second order, and never negative
//! however fast the rates.

use crate::staged::Level;
use crate::staged::curves::basis::STEPS_A_YEAR;

pub(crate) const STEP: f64 = 1.0 / STEPS_A_YEAR as f64;

/// A derivative by one level.
pub(crate) type Slope<'a> = Option<(&'a Level, f64)>;

/// A function of at most two levels.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Rate<'a> {
    pub(crate) value: f64,
    pub(super) slopes: [Slope<'a>; 2],
}

impl From<f64> for Rate<'_> {
    fn from(value: f64) -> Self {
        Self { value, slopes: [None; 2] }
    }
}

impl Rate<'_> {
    /// The sum of two that each have at most one level.
    pub(super) fn plus(self, other: Self) -> Self {
        Self { value: self.value + other.value, slopes: [self.slopes[0], other.slopes[0]] }
    }

    /// A function of this one, from its value and its derivative.
    pub(super) fn chained(self, value: f64, derivative: f64) -> Self {
        let scaled = |(level, slope)| (level, slope * derivative);
        Self { value, slopes: [self.slopes[0].map(scaled), self.slopes[1].map(scaled)] }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        self.chained(self.value * factor, factor)
    }
}

/// One pool over one step.
#[derive(Debug, Clone, Copy)]
pub(super) struct Passage<'a> {
    pub(super) detection: Rate<'a>,
    /// E and F, each with its derivative by δ.
    pub(super) kept: (f64, f64),
    pub(super) kept_of_arriving: (f64, f64),
    /// The share of those who leave who are diagnosed.
    pub(super) diagnosed: Rate<'a>,
}

impl<'a> Passage<'a> {
    pub(super) fn new(progression: f64, detection: Rate<'a>) -> Self {
        let per_exit = (progression + detection.value).recip();
        let kept = (-STEP * (progression + detection.value)).exp();
        let of_arriving = (1.0 - kept) * per_exit / STEP;
        Self {
            detection,
            kept: (kept, -STEP * kept),
            kept_of_arriving: (of_arriving, (kept - of_arriving) * per_exit),
            diagnosed: detection
                .chained(detection.value * per_exit, progression * per_exit * per_exit),
        }
    }
}

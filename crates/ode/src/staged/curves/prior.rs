//! What a prior on a curve is.

use crate::staged::{Curve, Level};
use std::sync::Arc;

/// A prior on one of the staged method's curves. Ours is [`UsualPrior`](crate::UsualPrior).
pub trait CurvePrior: Send + Sync {
    /// What is believed of `curve`. The beliefs are independent. With the data they must fix every
    /// coefficient, even in years that no data reach, so most priors add to the usual ones.
    fn beliefs(&self, curve: &Curve) -> Vec<Belief>;
}

impl<T: CurvePrior + ?Sized> CurvePrior for Arc<T> {
    fn beliefs(&self, curve: &Curve) -> Vec<Belief> {
        T::beliefs(self, curve)
    }
}

/// A scale that several beliefs share, and that the data choose.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Smoothness {
    name: &'static str,
    pub(super) usual: f64,
    pub(super) has_heavy_tails: bool,
}

impl Smoothness {
    /// For normal beliefs. `usual` is the SD on which a short or thin series falls back.
    pub const fn normal(name: &'static str, usual: f64) -> Self {
        Self { name, usual, has_heavy_tails: false }
    }

    /// For Student-t beliefs with two degrees of freedom, of which a lone one can be far out.
    pub const fn heavy_tailed(name: &'static str, usual: f64) -> Self {
        Self { name, usual, has_heavy_tails: true }
    }
}

/// That some [`Level`] is near a value.
#[derive(Debug, Clone)]
pub struct Belief {
    pub(crate) level: Level,
    pub(super) mean: f64,
    /// With a smoothness, it changes as that is chosen.
    pub(crate) sd: f64,
    pub(crate) smoothness: Option<Smoothness>,
}

impl Belief {
    /// `level` is normal, with this mean and SD.
    pub fn normal(level: Level, mean: f64, sd: f64) -> Self {
        Self { level, mean, sd, smoothness: None }
    }

    /// `level` is near nought, on a scale that the data choose.
    pub fn small(level: Level, smoothness: Smoothness) -> Self {
        Self { level, mean: 0.0, sd: smoothness.usual, smoothness: Some(smoothness) }
    }

    pub(crate) fn residual(&self, parameters: &[f64]) -> f64 {
        (self.level.at(parameters) - self.mean) / self.sd
    }
}

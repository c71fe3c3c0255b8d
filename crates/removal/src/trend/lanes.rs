//! Arithmetic on several of the growth prior's densities at once, which the compiler vectorises.

use crate::growth::LANES;
use std::ops::{Add, Mul};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Lanes(pub(super) [f64; LANES]);

impl Lanes {
    pub(super) const ZERO: Self = Self([0.0; LANES]);
    pub(super) const ONE: Self = Self([1.0; LANES]);

    /// A plain loop, since `array::map` is not always inlined.
    #[inline]
    pub(super) fn map(mut self, function: impl Fn(f64) -> f64) -> Self {
        for value in &mut self.0 {
            *value = function(*value);
        }
        self
    }

    #[inline]
    fn zip(mut self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        for (value, other) in self.0.iter_mut().zip(&other.0) {
            *value = function(*value, *other);
        }
        self
    }

    #[inline]
    pub(super) fn sum(self) -> f64 {
        self.0.iter().sum()
    }

    pub(super) fn max(self) -> f64 {
        self.0.into_iter().fold(f64::NEG_INFINITY, f64::max)
    }

    /// 1 / x, or 0 in a lane that has underflowed, which thereby drops out.
    pub(super) fn inverse(self) -> Self {
        self.map(|value| if value > 1e-280 { 1.0 / value } else { 0.0 })
    }
}

impl Add for Lanes {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl Mul for Lanes {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.zip(other, |a, b| a * b)
    }
}

impl Mul<f64> for Lanes {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        self.map(|value| value * factor)
    }
}

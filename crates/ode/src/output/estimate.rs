//! A value with its interval.

use serde::{Deserialize, Serialize};

/// A value with its interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The fitted value.
    pub estimate: f64,
    /// The interval's lower end.
    pub lower: f64,
    /// The interval's upper end.
    pub upper: f64,
}

impl Estimate {
    pub(crate) fn plus(self, known: f64) -> Self {
        self.map(|value| known + value)
    }

    /// Under a function that only rises, or only falls.
    pub(crate) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        let [estimate, one, other] = <[f64; 3]>::from(self).map(change);
        Self { estimate, lower: one.min(other), upper: one.max(other) }
    }
}

impl From<Estimate> for [f64; 3] {
    fn from(value: Estimate) -> Self {
        [value.estimate, value.lower, value.upper]
    }
}

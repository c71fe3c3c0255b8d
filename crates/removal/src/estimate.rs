//! Summaries of one quantity's posterior.

use serde::{Deserialize, Serialize};

/// The posterior of one quantity.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The median.
    pub median: f64,
    /// The mean, if it exists.
    pub mean: Option<f64>,
    /// The standard deviation, if it exists.
    pub sd: Option<f64>,
    /// The most probable value. From draws it is the half-sample mode, which is rough.
    pub mode: f64,
    /// The lower end of the central interval.
    pub lower: f64,
    /// Its upper end.
    pub upper: f64,
}

impl Estimate {
    /// From draws, of which only the first `moments` moments exist.
    pub(crate) fn from_draws(mut draws: Vec<f64>, level: f64, moments: u8) -> Self {
        sort(&mut draws);
        let count = draws.len() as f64;
        let mean = draws.iter().sum::<f64>() / count;
        let variance = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count - 1.0);
        let Interval { median, lower, upper } =
            Interval::central(level, |p| sorted_quantile(&draws, p));
        let mut densest = draws.as_slice();
        while densest.len() > 2 {
            let half = densest.len().div_ceil(2);
            let widths = densest.iter().zip(&densest[half - 1..]).map(|(low, high)| high - low);
            let least = widths.clone().fold(f64::MAX, f64::min);
            let start = widths.take_while(|width| *width > least).count().min(densest.len() - half);
            densest = &densest[start..start + half];
        }
        let sd = (moments >= 2 && count > 1.0).then(|| variance.sqrt());
        Self { median, mean: (moments >= 1).then_some(mean), sd, mode: densest[0], lower, upper }
    }

    pub(crate) fn rescaled(self, scale: f64, shift: f64) -> Self {
        let map = |x: f64| x * scale + shift;
        Self {
            median: map(self.median),
            mean: self.mean.map(map),
            sd: self.sd.map(|sd| sd * scale),
            mode: map(self.mode),
            lower: map(self.lower),
            upper: map(self.upper),
        }
    }
}

/// Sorts by way of integers in the same order, which is twice as quick as comparing floats.
pub(crate) fn sort(values: &mut [f64]) {
    let flip = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let mut keys: Vec<_> = values.iter().map(|x| flip(x.to_bits() as i64)).collect();
    keys.sort_unstable();
    values.iter_mut().zip(keys).for_each(|(x, key)| *x = f64::from_bits(flip(key) as u64));
}

/// The smallest value with at least this share of the draws at or below it.
pub(crate) fn sorted_quantile(sorted: &[f64], probability: f64) -> f64 {
    sorted[((probability * sorted.len() as f64 - 1e-9).ceil() as usize).clamp(1, sorted.len()) - 1]
}

/// A median with its central interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The median.
    pub median: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

impl Interval {
    pub(crate) fn from_draws(mut draws: Vec<f64>, level: f64) -> Self {
        sort(&mut draws);
        Self::central(level, |p| sorted_quantile(&draws, p))
    }

    pub(crate) fn central(level: f64, quantile: impl Fn(f64) -> f64) -> Self {
        let [lower, median, upper] = [(1.0 - level) / 2.0, 0.5, (1.0 + level) / 2.0].map(quantile);
        Self { median, lower, upper }
    }
}

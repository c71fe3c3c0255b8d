//! A distribution as a table of quantiles, which can be interpolated between reaches.
//!
//! A size H with a floor F is held as its `excess` H − F + U, with U uniform on 0 to 1, so that it
//! is continuous and its whole part gives H back. The table has ln(excess) at evenly spaced
//! `level`s, the log-odds of the probability below. Both are then nearly straight in each other
//! and in the log-odds of the reach.

use crate::capture::{from_log_odds, to_log_odds};

/// Levels from −12 to 12. Straight lines between them miss a normal quantile by 0.002 SD, which will do
/// for a draw. [`Place`] follows the curve.
pub(crate) const LEVELS: usize = 49;
const SPACING: f64 = 0.5;
const MIDDLE: usize = LEVELS / 2;
/// Stands in for no rise between two entries.
const FLAT: f64 = 1e-14;

pub(crate) fn level_of(entry: usize) -> f64 {
    (entry as f64 - MIDDLE as f64) * SPACING
}

#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub(crate) values: [f64; LEVELS],
    /// The logs of the excess's mean and SD.
    pub(crate) ln_moments: [f64; 2],
}

/// The value at a level, given each entry. Past the ends the line carries on.
#[inline]
pub(crate) fn value_at(entry: impl Fn(usize) -> f64, level: f64) -> f64 {
    let place = level / SPACING + MIDDLE as f64;
    let below = (place as usize).min(LEVELS - 2);
    let (low, high) = (entry(below), entry(below + 1));
    low + (high - low) * (place - below as f64)
}

/// The level of a value, given each entry.
#[inline]
pub(crate) fn level_at(entry: impl Fn(usize) -> f64, value: f64) -> f64 {
    let (mut low, mut high) = (0, LEVELS - 1);
    while high - low > 1 {
        let middle = (low + high) / 2;
        *(if entry(middle) <= value { &mut low } else { &mut high }) = middle;
    }
    level_of(low) + SPACING * (value - entry(low)) / (entry(high) - entry(low)).max(FLAT)
}

/// Where a value lies in a table, by Bessel's interpolation formula (Abramowitz and Stegun 1964, 25.2.46).
pub(super) struct Place<'a> {
    values: &'a [f64; LEVELS],
    below: usize,
    /// How far it is from that entry to the next; past the ends, under 0 or over 1.
    across: f64,
}

impl<'a> Place<'a> {
    #[inline]
    pub(super) fn of(values: &'a [f64; LEVELS], value: f64) -> Self {
        let below = values[1..LEVELS - 1].partition_point(|entry| *entry <= value);
        let rise = (values[below + 1] - values[below]).max(FLAT);
        let mut across = (value - values[below]) / rise;
        if let Some(&[before, _, _, after]) = values.get(below.wrapping_sub(1)..below + 3) {
            let bend = 0.5 * (after - values[below + 1] - values[below] + before) / rise;
            across += 0.5 * bend.clamp(-1.0, 1.0) * across * (1.0 - across);
        }
        Self { values, below, across }
    }

    pub(super) fn level(&self) -> f64 {
        level_of(self.below) + SPACING * self.across
    }

    /// How fast the value rises with the level.
    pub(super) fn slope(&self) -> f64 {
        let rise = (self.values[self.below + 1] - self.values[self.below]).max(FLAT);
        let Some(&[a, b, c, d, e, f]) = self.values.get(self.below.wrapping_sub(2)..self.below + 4)
        else {
            return rise / SPACING;
        };
        let second = 0.5 * (b - c - d + e);
        let third = e - 3.0 * (d - c) - b;
        let fourth = 0.5 * (a + f - 3.0 * (b + e) + 2.0 * (c + d));
        let fifth = f - a - 5.0 * (e - b) + 10.0 * (d - c);
        let (x, square) = (self.across - 0.5, (self.across - 0.5).powi(2));
        let slope = rise
            + x * second
            + (square / 2.0 - 1.0 / 24.0) * third
            + x * (square / 6.0 - 5.0 / 24.0) * fourth
            + (square * (square / 24.0 - 1.0 / 16.0) + 3.0 / 640.0) * fifth;
        // Beside a kink the formula may go far astray.
        slope.clamp(0.5 * rise, 2.0 * rise) / SPACING
    }
}

/// A stretch of the excess, with its probability up to a constant.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) mass: f64,
}

impl Table {
    /// From stretches that lie end to end, and the excess's mean and SD.
    pub(crate) fn new(stretches: &[Stretch], mean: f64, sd: f64) -> Self {
        let total: f64 = stretches.iter().map(|stretch| stretch.mass).sum();
        let (mut at, mut below) = (0, 0.0);
        let values = std::array::from_fn(|entry| {
            let level = level_of(entry);
            let probability = from_log_odds(level);
            while at + 1 < stretches.len() && below + stretches[at].mass / total < probability {
                below += stretches[at].mass / total;
                at += 1;
            }
            let Stretch { start, end, mass } = stretches[at];
            let above = below + mass / total;
            // One person's stretch is flat by definition, and an end has no level.
            if end - start < 1.5 || start <= 0.0 || below <= 0.0 || above >= 1.0 - 1e-12 {
                return (start
                    + (end - start) * ((probability - below) / (above - below)).min(1.0))
                .ln();
            }
            let across = (level - to_log_odds(below)) / (to_log_odds(above) - to_log_odds(below));
            start.ln() + across * (end / start).ln()
        });
        Self { values, ln_moments: [mean.ln(), sd.ln()] }
    }

    /// The quantiles of ln(`join`) of two independent excesses, where `join` rises with each.
    ///
    /// The one that matters less is cut into slices, in each of which `join` is a table of the
    /// other. Their mixture's probabilities are found along the diagonal, and then inverted.
    pub(crate) fn joined(
        first: &[f64; LEVELS],
        second: &[f64; LEVELS],
        join: impl Fn(f64, f64) -> f64,
    ) -> [f64; LEVELS] {
        let (a, b) = (first.map(f64::exp), second.map(f64::exp));
        let (low, high) = (MIDDLE - 4, MIDDLE + 4);
        let effect = |moved: [f64; 2]| (moved[1] / moved[0]).ln().abs();
        let slices_first = effect([low, high].map(|at| join(a[at], b[MIDDLE])))
            < effect([low, high].map(|at| join(a[MIDDLE], b[at])));
        let value = |slice: usize, at: usize| {
            if slices_first { join(a[slice], b[at]) } else { join(a[at], b[slice]) }
        };
        let diagonal: [f64; LEVELS] = std::array::from_fn(|at| value(at, at));

        let (mut below, mut total) = ([0.0; LEVELS], 0.0);
        for slice in (0..LEVELS).step_by(2) {
            // The trapezoid rule on the logistic density, which is good to 10⁻⁷ at this spacing.
            let weight = from_log_odds(level_of(slice)) * from_log_odds(-level_of(slice));
            let row: [f64; LEVELS] = std::array::from_fn(|at| value(slice, at));
            total += weight;
            for (sum, &goal) in below.iter_mut().zip(&diagonal) {
                *sum += weight * from_log_odds(level_at(|at| row[at], goal));
            }
        }
        let levels = below.map(|sum| to_log_odds((sum / total).clamp(1e-15, 1.0 - 1e-15)));
        std::array::from_fn(|entry| {
            let along =
                level_at(|at| levels[at], level_of(entry)).clamp(level_of(0), level_of(LEVELS - 1));
            value_at(|at| diagonal[at].ln(), along)
        })
    }
}

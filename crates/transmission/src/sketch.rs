//! Quantiles of any number of values, in constant memory.

use std::collections::BTreeMap;

/// Leaves ten bits of the fraction, so a bucket's middle is within 0.05% of all it holds.
const DROPPED_BITS: u32 = 42;

/// A median with its interval.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The median.
    pub median: f64,
    /// The interval's lower end.
    pub lower: f64,
    /// The interval's upper end.
    pub upper: f64,
}

impl From<Interval> for [f64; 3] {
    fn from(value: Interval) -> Self {
        [value.median, value.lower, value.upper]
    }
}

/// Counts by sign and leading bits. They are whole, so the order of merging cannot matter.
#[derive(Debug, Default)]
pub(crate) struct Sketch(BTreeMap<i32, u64>);

impl Sketch {
    pub(crate) fn add(&mut self, value: f64) {
        let size = (value.abs().to_bits() >> DROPPED_BITS) as i32;
        *self.0.entry(if value < 0.0 { -size } else { size }).or_default() += 1;
    }

    pub(crate) fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(bucket, count)| *self.0.entry(bucket).or_default() += count);
    }

    /// How many values lie in these buckets. Bucket 0 holds the zeros.
    pub(crate) fn count(&self, buckets: impl std::ops::RangeBounds<i32>) -> u64 {
        self.0.range(buckets).map(|(_, count)| count).sum()
    }

    pub(crate) fn interval(&self, level: f64) -> Interval {
        let quantile = |share: f64| {
            let (rank, mut seen) = (share * self.count(..) as f64, 0);
            let reached = self.0.iter().find(|(_, count)| {
                seen += **count;
                seen as f64 >= rank
            });
            let bucket = reached.map_or(0, |(bucket, _)| *bucket);
            f64::from(bucket.signum())
                * f64::from_bits((2 * u64::from(bucket.unsigned_abs()) + 1) << (DROPPED_BITS - 1))
        };
        Interval {
            median: quantile(0.5),
            lower: quantile(0.5 - 0.5 * level),
            upper: quantile(0.5 + 0.5 * level),
        }
    }
}

//! A log weight on the whole numbers, held at a few knots.
//!
//! Each stretch between two knots is a [`Cell`]. Its bulge comes from the parabolas through the knots on
//! either side. With the neighbour's width w times the cell's, and the two rises r′ and r:
//!
//! ```text
//! bulge = ± (r′ − w r) / (w (1 + w))
//! ```

use super::cell::Cell;

/// Stands in for the log of zero, so that differences stay finite.
pub(super) const NOTHING: f64 = -1e15;
/// Moments are summed up to here, and by their known power law beyond.
const MOMENT_LIMIT: f64 = 1e120;
/// The second whole number counts as at most this many logs below the first.
const STEEPEST_START: f64 = 30.0;
/// A cubic term larger than this is a kink next door, and not a trend.
const LARGEST_SKEW: f64 = 0.2;
/// A bulge is held to twice the smaller of its two estimates, within these bounds.
const LEAST_BULGE_LIMIT: f64 = 0.02;
const MOST_BULGE_LIMIT: f64 = 4.0;

#[derive(Debug, Clone)]
pub(super) struct Curve {
    pub(super) knots: Vec<f64>,
    pub(super) values: Vec<f64>,
    bulges: Vec<f64>,
    /// How each bulge changes across its cell; empty unless the curve is [`Curve::cubic`].
    skews: Vec<f64>,
}

/// A curve's total weight and how it is spread.
pub(super) struct Masses {
    pub(super) ln_total: f64,
    /// The share at the first knot, then in each cell.
    pub(super) shares: Vec<f64>,
    pub(super) mean: f64,
    pub(super) sd: f64,
}

impl Curve {
    pub(super) fn new(knots: Vec<f64>, mut values: Vec<f64>) -> Self {
        values.iter_mut().for_each(|value| *value = value.max(NOTHING));
        let mut curve = Self { knots, values, bulges: Vec::new(), skews: Vec::new() };
        curve.bulges = (0..curve.cells()).map(|cell| curve.blend_bulges(cell)).collect();
        curve
    }

    /// Adds a cubic term to [`Curve::at`]. It leaves each cell's sum alone, but places a flat peak.
    pub(super) fn cubic(mut self) -> Self {
        let skew = |cell: usize| {
            let (left, right) = self.bulge_estimates(cell);
            let span =
                self.knots[(cell + 2).min(self.cells())] - self.knots[cell.saturating_sub(1)];
            let skew = (right - left) * self.width(cell) / span;
            if skew.abs() < LARGEST_SKEW { skew } else { 0.0 }
        };
        self.skews = (0..self.cells()).map(skew).collect();
        self
    }

    pub(super) fn cells(&self) -> usize {
        self.knots.len() - 1
    }

    fn width(&self, cell: usize) -> f64 {
        self.knots[cell + 1] - self.knots[cell]
    }

    #[inline]
    pub(super) fn cell(&self, index: usize) -> Cell {
        let start = self.values[index];
        Cell {
            start,
            rise: self.values[index + 1] - start,
            bulge: self.bulges[index],
            width: self.width(index),
        }
    }

    /// A cell's bulge as the parabolas through its left and its right neighbour see it.
    #[inline]
    pub(super) fn bulge_estimates(&self, cell: usize) -> (f64, f64) {
        let width = self.width(cell);
        let rise = |cell: usize| self.values[cell + 1] - self.values[cell];
        let against = |other: usize| {
            let ratio = self.width(other) / width;
            (rise(other) - rise(cell) * ratio) / (ratio * (1.0 + ratio))
        };
        let left = (cell > 0).then(|| against(cell - 1));
        let right = (cell + 1 < self.cells()).then(|| -against(cell + 1));
        (left.or(right).unwrap_or(0.0), right.or(left).unwrap_or(0.0))
    }

    /// Limited, so that a kink next door cannot inflate a cell.
    fn blend_bulges(&self, cell: usize) -> f64 {
        let width = self.width(cell);
        if width == 1.0 {
            return 0.0;
        }
        let (left, right) = self.bulge_estimates(cell);
        let before = width + 2.0 * self.width(cell.saturating_sub(1));
        let after = width + 2.0 * self.width((cell + 1).min(self.cells() - 1));
        let limit = (2.0 * left.abs().min(right.abs())).clamp(LEAST_BULGE_LIMIT, MOST_BULGE_LIMIT);
        (left + (right - left) * (before / (before + after))).clamp(-limit, limit)
    }

    /// The cell that holds `size`, which is within the knots and above the first.
    #[inline]
    pub(super) fn locate(&self, size: f64) -> usize {
        self.knots.partition_point(|&knot| knot < size).clamp(1, self.cells()) - 1
    }

    pub(super) fn at(&self, size: f64) -> f64 {
        if size < self.knots[0] || size > self.knots[self.cells()] {
            return NOTHING;
        } else if self.cells() == 0 {
            return self.values[0];
        }
        let index = self.locate(size);
        if size == self.knots[index + 1] {
            return self.values[index + 1];
        }
        let t = (size - self.knots[index]) / self.width(index);
        self.cell(index).at(t)
            + self.skews.get(index).map_or(0.0, |skew| skew * (t - 0.5) * t * (1.0 - t))
    }

    /// The fraction of the way across a cell at which this share of its weight has passed.
    fn invert(&self, index: usize, share: f64) -> f64 {
        let cell = self.cell(index);
        let mut across = cell.invert(share);
        if cell.bulge == 0.0 {
            return across;
        }
        // The line alone gave that. Newton's method adds the bulge.
        let whole = cell.sum();
        for _ in 0..2 {
            let part = cell.cut((across * cell.width).max(1e-9)).sum();
            let excess =
                part.factor * (part.ln_scale - whole.ln_scale).exp() - share * whole.factor;
            let height = (cell.at(across + 0.5 / cell.width) - whole.ln_scale).exp();
            across =
                (across - excess / (height * cell.width)).clamp(0.5 * across, 0.5 + 0.5 * across);
        }
        across
    }

    /// The same weights on the negated numbers, which turns sums from above into sums from below.
    pub(super) fn mirrored(knots: &[f64], values: impl DoubleEndedIterator<Item = f64>) -> Self {
        Self::new(knots.iter().rev().map(|knot| -knot).collect(), values.rev().collect())
    }

    /// `tail` is the power with which Pr(N > n) falls. A moment that does not exist is garbage.
    pub(super) fn masses(&self, tail: f64) -> Masses {
        let sums: Vec<_> = (0..self.cells()).map(|index| self.cell(index).sum()).collect();
        let top = sums.iter().fold(self.values[0], |top, sum| top.max(sum.ln_scale));
        let mut shares = Vec::with_capacity(self.knots.len());
        shares.push((self.values[0] - top).exp());
        shares.extend(sums.iter().map(|sum| sum.factor * (sum.ln_scale - top).exp()));
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        let ln_total = top + total.ln();

        let near = self.knots.partition_point(|&knot| knot < MOMENT_LIMIT).max(1) - 1;
        let beyond = |order: f64| match near < self.cells() && tail > order {
            true => {
                (self.values[near] - ln_total + (order + 1.0) * self.knots[near].ln()).exp()
                    / (tail - order)
            }
            false => 0.0,
        };
        let centre = |i: usize| self.knots[i] + self.width(i) * sums[i].mean;
        let mean = shares[0] * self.knots[0]
            + (0..near).map(|i| shares[i + 1] * centre(i)).sum::<f64>()
            + beyond(1.0);
        let spread =
            |i: usize| (centre(i) - mean).powi(2) + self.width(i).powi(2) * sums[i].variance;
        let variance = shares[0] * (self.knots[0] - mean).powi(2)
            + (0..near).map(|i| shares[i + 1] * spread(i)).sum::<f64>()
            + beyond(2.0);
        Masses { ln_total, shares, mean, sd: variance.max(0.0).sqrt() }
    }

    pub(super) fn highest_knot(&self) -> usize {
        (0..self.knots.len())
            .fold(0, |best, i| if self.values[i] > self.values[best] { i } else { best })
    }

    /// The whole number with the most weight.
    pub(super) fn mode(&self) -> f64 {
        let best = self.highest_knot();
        let peaks = (best.saturating_sub(1)..(best + 1).min(self.cells())).filter_map(|index| {
            let cell = self.cell(index);
            let skew = self.skews.get(index).unwrap_or(&0.0);
            let peak = |t: f64| {
                (0.5 + (cell.rise + skew * (3.0 * t * (1.0 - t) - 0.5)) / (2.0 * cell.bulge))
                    .clamp(0.0, 1.0)
            };
            let fraction = (0..6).fold(0.5, |t, _| peak(t));
            (cell.bulge > 0.0).then(|| (self.knots[index] + fraction * cell.width).round())
        });
        peaks.fold(
            self.knots[best],
            |best, size| if self.at(size) > self.at(best) { size } else { best },
        )
    }
}

/// A curve with its running sum, in logs.
#[derive(Debug, Clone)]
pub(super) struct Cumulative {
    pub(super) curve: Curve,
    pub(super) sums: Vec<f64>,
}

impl Cumulative {
    pub(super) fn new(curve: Curve) -> Self {
        let mut sums = Vec::with_capacity(curve.knots.len());
        sums.push(curve.values[0]);
        for index in 0..curve.cells() {
            sums.push(curve.cell(index).sum().ln_plus(sums[index]));
        }
        Self { curve, sums }
    }

    pub(super) fn ln_total(&self) -> f64 {
        self.sums[self.curve.cells()]
    }

    /// The log of the weight at or below `size`.
    #[inline]
    pub(super) fn up_to(&self, size: f64) -> f64 {
        let knots = &self.curve.knots;
        if size >= knots[self.curve.cells()] {
            return self.ln_total();
        } else if size <= knots[0] {
            // A bound rounded by the growth factor may fall just short of the first knot.
            return if knots[0] - size < 1.0 { self.sums[0] } else { NOTHING };
        }
        let index = self.curve.locate(size);
        match size == knots[index + 1] {
            true => self.sums[index + 1],
            false => {
                self.curve.cell(index).cut(size - knots[index]).sum().ln_plus(self.sums[index])
            }
        }
    }

    /// How many whole numbers hold this share of the weight, counted from the first knot. Between two
    /// of them the sums are carried on smoothly, so that the answer can be interpolated.
    pub(super) fn extent(&self, share: f64) -> f64 {
        let (curve, goal) = (&self.curve, self.ln_total() + share.ln());
        let Some(index) =
            self.sums.partition_point(|&sum| sum < goal).min(curve.cells()).checked_sub(1)
        else {
            let second = (curve.at(curve.knots[0] + 1.0) - self.sums[0]).max(-STEEPEST_START);
            let first = Cell { start: 0.0, rise: second.min(1.0), bulge: 0.0, width: 1.0 };
            return first.invert((goal - self.sums[0]).exp());
        };
        let (before, end) = (self.sums[index], self.sums[index + 1]);
        let wanted = ((goal - end).exp() - (before - end).exp()) / -(before - end).exp_m1();
        curve.knots[index] - curve.knots[0] + 1.0 + curve.width(index) * curve.invert(index, wanted)
    }
}

//! Sums over the whole numbers between two knots.
//!
//! Between knots a log weight is a straight line plus a small parabola. The line sums exactly, as a
//! geometric series, however steep it is; the parabola is a first-order correction. A cell of one
//! person is therefore exact, and a cell of millions costs the same.
//!
//! ```text
//! ln weight(t) = start + rise × t + bulge × t (1 − t),   at t = 1/width, 2/width, … 1
//! Σ e^(−drop × i / width) = (e^(−drop) − 1) / (e^(−drop / width) − 1),   over i from 0 to width − 1
//! ```

/// e to minus this is lost when it is added to 1.
const LOST: f64 = 40.0;
/// Under this drop a cell is summed as nearly flat, since the series' ratio would lose its digits.
const NEARLY_FLAT: f64 = 1e-3;

/// The `width` whole numbers after one knot, up to and including the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    pub(super) start: f64,
    /// The change in log weight across the cell.
    pub(super) rise: f64,
    /// The log weight is `bulge × t (1 − t)` above the line, a fraction t of the way across.
    pub(super) bulge: f64,
    pub(super) width: f64,
}

/// A cell's weight, e^`ln_scale` × `factor`, and where in the cell it lies.
pub(super) struct CellWeight {
    pub(super) ln_scale: f64,
    pub(super) factor: f64,
    /// The mean and variance of t.
    pub(super) mean: f64,
    pub(super) variance: f64,
}

impl Cell {
    pub(super) fn at(&self, fraction: f64) -> f64 {
        self.start + fraction * (self.rise + self.bulge * (1.0 - fraction))
    }

    /// The cell cut short at `width`.
    pub(super) fn cut(&self, width: f64) -> Self {
        let t = width / self.width;
        Self {
            start: self.start,
            rise: t * (self.rise + self.bulge * (1.0 - t)),
            bulge: self.bulge * t * t,
            width,
        }
    }

    #[inline]
    pub(super) fn sum(&self) -> CellWeight {
        if self.width == 1.0 {
            return CellWeight {
                ln_scale: self.start + self.rise,
                factor: 1.0,
                mean: 1.0,
                variance: 0.0,
            };
        }
        let (drop, step) = (self.rise.abs(), 1.0 / self.width);
        // Measured from the heavier end, so that nothing overflows.
        let (factor, from_top, variance) = if drop < NEARLY_FLAT {
            let (mean, variance) = ((1.0 - step) / 2.0, (1.0 - step * step) / 12.0);
            (self.width * (1.0 - drop * mean), mean - drop * variance, variance)
        } else {
            let e = drop * step;
            let each = match e < 0.01 {
                true => -drop * (1.0 - e * (0.5 - e * (1.0 / 6.0 - e * (1.0 / 24.0 - e / 120.0)))),
                false => self.width * ((-e.min(LOST)).exp() - 1.0),
            };
            // `exp` is slow where it underflows.
            let whole = (-drop.min(LOST)).exp() - 1.0;
            let (a, b) = (1.0 / whole, 1.0 / each);
            (self.width * whole * b, 1.0 + a - step - b, b * (step + b) - a * (1.0 + a))
        };
        let (top, mean) = match self.rise >= 0.0 {
            true => (self.start + self.rise, 1.0 - from_top),
            false => (self.start - drop * step, from_top + step),
        };
        CellWeight {
            ln_scale: top + self.bulge * (mean * (1.0 - mean) - variance),
            factor,
            mean,
            variance,
        }
    }

    /// The fraction of the way across at which this share of the weight has passed.
    pub(super) fn invert(&self, share: f64) -> f64 {
        if self.rise.abs() < 1e-6 {
            share
        } else if self.rise < 0.0 {
            (1.0 + share * (self.rise.exp() - 1.0)).ln() / self.rise
        } else {
            1.0 + (share + (1.0 - share) * (-self.rise).exp()).ln() / self.rise
        }
    }
}

impl CellWeight {
    /// The log of this weight plus e^`ln_other`.
    #[inline]
    pub(super) fn ln_plus(&self, ln_other: f64) -> f64 {
        let gap = self.ln_scale - ln_other;
        if gap > LOST {
            self.ln_scale + self.factor.ln()
        } else if gap >= 0.0 {
            self.ln_scale + (self.factor + (-gap).exp()).ln()
        } else if gap < -36.0 && self.factor < 1e3 {
            ln_other
        } else {
            ln_other + (1.0 + self.factor * gap.exp()).ln()
        }
    }
}

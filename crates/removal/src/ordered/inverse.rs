//! Draws from a curve by inverting its running sum.
//!
//! Across a cell whose log weight rises by r, the share of its weight that lies before the fraction
//! t is (eʳᵗ − 1) / (eʳ − 1), which inverts in closed form.

use super::curve::Cumulative;
use crate::rounding::whole;

/// Plain numbers hold a cell that rises by up to this many logs, and a sum down to `FAINTEST`.
const STEEPEST: f64 = 30.0;
const FAINTEST: f64 = 1e-200;

/// The running sum as plain numbers, which makes a draw three times quicker than logs do.
pub(super) struct Inverse<'a> {
    source: &'a Cumulative,
    /// The share at or below each knot.
    shares: Vec<f64>,
    slopes: Vec<Slope>,
}

#[derive(Clone, Copy)]
struct Slope {
    /// r, kept from zero.
    rise: f64,
    /// eʳ − 1.
    span: f64,
}

impl<'a> Inverse<'a> {
    pub(super) fn new(source: &'a Cumulative) -> Self {
        let slope = |ends: &[f64]| {
            let rise = Some(ends[1] - ends[0]).filter(|rise| rise.abs() > 1e-6).unwrap_or(1e-6);
            Slope { rise, span: rise.clamp(-STEEPEST, STEEPEST).exp() - 1.0 }
        };
        let shares = source.sums.iter().map(|sum| (sum - source.ln_total()).max(-600.0).exp());
        Self {
            source,
            shares: shares.collect(),
            slopes: source.curve.values.windows(2).map(slope).collect(),
        }
    }

    /// The share at or below `limit`, or 0 if plain numbers cannot hold it.
    #[inline]
    pub(super) fn available(&self, limit: f64) -> f64 {
        let (curve, shares) = (&self.source.curve, &self.shares);
        let knots = &curve.knots;
        if limit >= knots[curve.cells()] {
            return 1.0;
        } else if limit <= knots[0] {
            return shares[0];
        }
        let index = curve.locate(limit);
        let across = (limit - knots[index]) / (knots[index + 1] - knots[index]);
        self.slope(index).map_or(0.0, |Slope { rise, span }| {
            shares[index]
                + (shares[index + 1] - shares[index]) / span * ((rise * across).exp() - 1.0)
        })
    }

    /// A draw from the weights at or below `limit`, given a uniform number in (0, 1).
    #[inline]
    pub(super) fn draw(&self, limit: f64, available: f64, uniform: f64) -> f64 {
        self.plainly(uniform * available)
            .map_or_else(|| self.in_logs(limit, uniform), |size| size.min(limit))
    }

    fn slope(&self, index: usize) -> Option<Slope> {
        Some(self.slopes[index]).filter(|slope| slope.rise.abs() <= STEEPEST)
    }

    fn plainly(&self, goal: f64) -> Option<f64> {
        let (knots, shares) = (&self.source.curve.knots, &self.shares);
        if goal < FAINTEST {
            return None;
        }
        let Some(index) =
            shares.partition_point(|&share| share < goal).min(knots.len() - 1).checked_sub(1)
        else {
            return Some(knots[0]);
        };
        let Slope { rise, span } = self.slope(index)?;
        let (stretch, width) =
            (span / (shares[index + 1] - shares[index]), knots[index + 1] - knots[index]);
        let offset = (1.0 + stretch * (goal - shares[index])).ln() * (width / rise);
        Some(knots[index] + (whole(offset.max(0.0)) + 1.0).min(width))
    }

    #[cold]
    fn in_logs(&self, limit: f64, uniform: f64) -> f64 {
        let Cumulative { curve, sums } = self.source;
        let knots = &curve.knots;
        let available = self.source.up_to(limit);
        let goal = available + uniform.ln();
        if goal <= sums[0] {
            return knots[0];
        }
        let index = sums.partition_point(|&sum| sum < goal).min(curve.cells()) - 1;
        let (cell, end) = match limit < knots[index + 1] {
            true => (curve.cell(index).cut(limit - knots[index]), available),
            false => (curve.cell(index), sums[index + 1]),
        };
        if cell.width <= 1.0 {
            return knots[index] + cell.width;
        }
        let before = (sums[index] - end).exp();
        let share = ((goal - end).exp() - before) / (1.0 - before);
        knots[index] + (whole(cell.invert(share) * cell.width) + 1.0).max(1.0).min(cell.width)
    }
}

#[cfg(test)]
mod tests {
    use super::super::curve::Curve;
    use super::*;

    #[test]
    fn both_ways_invert_a_geometric_series() {
        for rate in [-0.02, 0.03, 2.0] {
            let knots = vec![0.0, 1.0, 10.0, 50.0, 300.0, 900.0];
            let sums = Cumulative::new(Curve::new(
                knots.clone(),
                knots.iter().map(|size| rate * size).collect(),
            ));
            let inverse = Inverse::new(&sums);
            for (limit, uniform) in [(7.0, 0.4), (120.0, 0.03), (120.0, 0.9), (300.0, 0.5)] {
                let expected =
                    ((uniform * (rate * (limit + 1.0)).exp_m1()).ln_1p() / rate).ceil() - 1.0;
                assert_eq!(
                    [
                        inverse.draw(limit, inverse.available(limit), uniform),
                        inverse.in_logs(limit, uniform)
                    ],
                    [expected; 2],
                    "{rate} {limit}"
                );
            }
        }
    }
}

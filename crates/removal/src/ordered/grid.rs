//! Where the knots go: a first guess, then more wherever the posterior needs them.

use super::curve::{Curve, Masses};
use crate::problem::Link;
use crate::rounding::whole;

/// A neighbour's knots usually spare a pass. They only ever gain more, so long lists start afresh,
/// as do peaks so narrow that moved knots would miss them.
const MOST_INHERITED: usize = 48;

/// Where a link's posterior lies, on the scale of ln(size − floor + 1).
#[derive(Debug, Clone, Copy)]
pub(super) struct Guess<'a> {
    pub(super) centre: f64,
    pub(super) spread: f64,
    /// The centre and the refined knots of a solved neighbour.
    pub(super) like: Option<(f64, &'a [f64])>,
}

impl Guess<'_> {
    pub(super) fn new(link: &Link, mean: f64, sd: f64) -> Self {
        let excess = (mean - link.floor).max(0.0) + 1.0;
        Self { centre: excess.ln(), spread: (sd.max(0.5) / excess).min(1.0), like: None }
    }

    pub(super) fn size(&self, link: &Link) -> f64 {
        link.floor + self.centre.exp() - 1.0
    }

    /// Knots from the floor to `top`: close together near the centre, and thinning out from it.
    /// `widest` is the longest step above the centre.
    pub(super) fn knots(&self, link: &Link, top: f64, widest: f64) -> Vec<f64> {
        let inherited =
            self.like.filter(|(_, knots)| knots.len() <= MOST_INHERITED && self.spread > 0.02);
        if let Some((centre, knots)) = inherited {
            let (origin, ratio) = (link.floor - 1.0, (self.centre - centre).exp());
            let moved = knots.iter().map(|knot| whole(origin + (knot - origin) * ratio + 0.5));
            let mut knots = Vec::with_capacity(MOST_INHERITED);
            knots.push(link.floor);
            knots.extend(moved.filter(|&knot| knot > link.floor && 1.2 * knot < top));
            knots.dedup();
            knots.extend(climb(knots[knots.len() - 1], top, widest));
            return knots;
        }
        let end = (top - link.floor + 1.0).ln();
        let centre = self.centre.clamp(0.0, end);
        let mut places = vec![centre];
        for (direction, room, widest) in [(-1.0, centre, 1.5), (1.0, end - centre, widest)] {
            let (mut offset, mut step) = (0.0, (0.5 * self.spread).clamp(1e-12, 0.22).min(widest));
            while offset + 1.3 * step < room {
                offset += step;
                places.push(centre + direction * offset);
                let growth = if offset > 4.5 * self.spread {
                    2.2
                } else if offset > 2.2 * self.spread {
                    1.25
                } else {
                    1.0
                };
                step = (step * growth).min(widest);
            }
        }
        let inner =
            places.into_iter().map(|place| (link.floor + place.exp() - 1.0).round().min(top));
        tidy(inner.chain([link.floor, top]).collect())
    }
}

/// Knots after `last`, up to and including `top`, in steps of at most `widest` logs.
pub(super) fn climb(last: f64, top: f64, widest: f64) -> impl Iterator<Item = f64> {
    let step =
        move |&knot: &f64| (knot < top).then(|| (knot.max(0.5) * widest.exp()).ceil().min(top));
    std::iter::successors(Some(last), step).skip(1)
}

pub(super) fn tidy(mut knots: Vec<f64>) -> Vec<f64> {
    knots.sort_unstable_by(f64::total_cmp);
    knots.dedup();
    knots
}

/// How much more than its probability a size matters, through the moments that exist.
pub(super) fn leverage(link: &Link, masses: &Masses, size: f64) -> f64 {
    if link.has_moment(2) {
        1.0 + ((size - masses.mean) / masses.sd.max(1.0)).min(1e150).powi(2) / 8.0
    } else if link.has_moment(1) {
        1.0 + size / masses.mean.max(1.0)
    } else {
        1.0
    }
}

/// The knots to add so that each cell's error, weighted by how much the cell matters, falls below
/// `tolerance`, and the worst cell's multiple of it. The `factors` of the marginal share its knots
/// and must be accurate too.
pub(super) fn refine(
    link: &Link,
    marginal: &Curve,
    masses: &Masses,
    factors: &[&Curve],
    tolerance: f64,
) -> (Vec<f64>, f64) {
    let (mut added, mut most) = (Vec::new(), 0.0_f64);
    for index in 0..marginal.cells() {
        let (cell, start) = (marginal.cell(index), marginal.knots[index]);
        if cell.width < f64::max(2.0, 1e-13 * start) {
            continue;
        }
        // Generous, because a coarse cell may hide a peak or a cliff.
        let (left, right) = marginal.bulge_estimates(index);
        let hidden = (left.min(right) - cell.rise.abs()).max(0.0) / 4.0;
        let height = cell.start + cell.rise.max(0.0) + hidden - masses.ln_total;
        let share = (height.exp() * cell.width / cell.rise.abs().clamp(1.0, 20.0)).min(1.0);
        let weight = share * leverage(link, masses, start);
        if weight <= tolerance {
            continue;
        }
        let error = |(left, right): (f64, f64)| {
            0.01 * (left - right).abs() + 0.004 * left.abs().max(right.abs()).powi(2)
        };
        let worst = factors
            .iter()
            .map(|factor| error(factor.bulge_estimates(index)))
            .fold(error((left, right)), f64::max);
        let excess = weight * worst.min(1.0) / tolerance;
        if excess <= 1.0 {
            continue;
        }
        most = most.max(excess);
        let pieces = (1.3 * excess.sqrt().sqrt()).clamp(2.0, 5.0) as u32;
        let above_floor = start - link.floor + 1.0;
        let ratio = (cell.width / above_floor).ln_1p() / f64::from(pieces);
        let offsets = (1..pieces).map(|piece| above_floor * (ratio * f64::from(piece)).exp_m1());
        added.extend(offsets.map(|offset| start + offset.round().clamp(1.0, cell.width - 1.0)));
    }
    (added, most)
}

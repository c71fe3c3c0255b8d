//! Where the knots go: a first guess, then more wherever the posterior needs them.
//!
//! A cell's log weight is taken as a parabola, so its error shows in how much the parabolas through its
//! two neighbours disagree. With their bulges l and r:
//!
//! ```text
//! error  = 0.01 |l − r| + 0.004 max(|l|, |r|)²
//! excess = the cell's share × its leverage × error / tolerance
//! ```
//!
//! The error falls with the fourth power of the width, so a cell is cut into about ⁴√excess pieces.

use super::curve::{Curve, Masses};
use crate::problem::Link;
use crate::rounding::whole;

/// A neighbour's knots usually spare a pass. They only ever gain more, so long lists start afresh,
/// as do peaks so narrow that moved knots would miss them.
const MOST_INHERITED: usize = 48;
/// A peak narrower than this, in logs, is too narrow for that.
const NARROWEST_INHERITED: f64 = 0.02;
/// The longest steps in logs: beside the centre, and anywhere below it.
const WIDEST_AT_CENTRE: f64 = 0.22;
const WIDEST_BELOW: f64 = 1.5;
/// Past so many spreads from the centre, each step is so many times the last.
const THINNING: [(f64, f64); 2] = [(4.5, 2.2), (2.2, 1.25)];
/// The error that the cubic term leaves, and that of treating the bulge as small.
const CUBIC_ERROR: f64 = 0.01;
const BULGE_ERROR: f64 = 0.004;
/// More pieces at once would mostly go where the next pass finds no weight.
const MOST_PIECES: f64 = 5.0;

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
        let inherited = self.like.filter(|(_, knots)| {
            knots.len() <= MOST_INHERITED && self.spread > NARROWEST_INHERITED
        });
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
        for (direction, room, widest) in [(-1.0, centre, WIDEST_BELOW), (1.0, end - centre, widest)]
        {
            let (mut offset, mut step) =
                (0.0, (0.5 * self.spread).clamp(1e-12, WIDEST_AT_CENTRE).min(widest));
            while offset + 1.3 * step < room {
                offset += step;
                places.push(centre + direction * offset);
                let stage =
                    THINNING.into_iter().find(|&(spreads, _)| offset > spreads * self.spread);
                let growth = stage.map_or(1.0, |(_, growth)| growth);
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

pub(super) struct Refinement {
    pub(super) knots: Vec<f64>,
    /// The worst cell's error, as a multiple of the tolerance.
    pub(super) excess: f64,
}

/// The knots to add so that each cell's error, weighted by how much the cell matters, falls below
/// `tolerance`. The `factors` of the marginal share its knots and must be accurate too.
pub(super) fn refine(
    link: &Link,
    marginal: &Curve,
    masses: &Masses,
    factors: &[&Curve],
    tolerance: f64,
) -> Refinement {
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
            CUBIC_ERROR * (left - right).abs() + BULGE_ERROR * left.abs().max(right.abs()).powi(2)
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
        let pieces = (1.3 * excess.sqrt().sqrt()).clamp(2.0, MOST_PIECES) as u32;
        let above_floor = start - link.floor + 1.0;
        let ratio = (cell.width / above_floor).ln_1p() / f64::from(pieces);
        let offsets = (1..pieces).map(|piece| above_floor * (ratio * f64::from(piece)).exp_m1());
        added.extend(offsets.map(|offset| start + offset.round().clamp(1.0, cell.width - 1.0)));
    }
    Refinement { knots: added, excess: most }
}

//! Each round's likelihood at one reach, on the part of the lattice that matters.
//!
//! A round's `masses` are L(h) / h summed over each point's people. Where L is smooth between
//! points, its value at the point does. A narrow peak or a cliff at the floor is instead summed in
//! finer cells, which are shared out between the points so as to keep their mean and variance.

use super::lattice::{Grid, Lattice, Point};
use super::steps::Steps;
use crate::Capture;
use crate::likelihood::Likelihood;
use crate::problem::Count;
use std::ops::Range;

/// At 1.5 times the least σ, the lattice has that step's variance right to 2%.
const WIDEST_STEP: f64 = 0.03;
/// The step beside a lone narrow round, whose neighbours then have peaks as sharp as the least σ.
const LONE_STEP: f64 = 0.012;
/// The trapezoid rule is good to 10⁻¹² with this many steps to a peak's SD; we ask for more.
const SMOOTH: f64 = 1.2;
const STEPS_AN_SD: f64 = 1.5;
/// The most points in one round's window. Past it, narrow rounds are shared out instead.
const MOST_POINTS: f64 = 1_500.0;
/// A fall of this many logs leaves nothing that an `f64` holds beside the peak.
const UNDERFLOW: f64 = 500.0;
/// How far past the others a round with no count can stray, in ln(size), under the widest steps.
const UNSEEN_MARGIN: f64 = 7.0;
/// A search for a window's end gives up here, as under a likelihood that hardly falls.
const FURTHEST: f64 = 50.0;
/// Each step of the search for a window's end is this many times the last.
const SEARCH_GROWTH: f64 = 1.15;
/// A correction moves at most this share of a point's mass to each side, so none turns negative.
pub(super) const MOST_MOVED: f64 = 0.45;

/// One round's likelihood, with a rough idea of its peak.
struct Bump {
    /// `None` if the round has no count.
    likelihood: Option<Likelihood>,
    floor: f64,
    centre: f64,
    /// About its SD in ln(size).
    width: f64,
}

impl Bump {
    fn new(count: &Count, capture: Capture) -> Self {
        let Some(seen) = count.seen else {
            return Self { likelihood: None, floor: count.floor, centre: count.floor, width: 1.0 };
        };
        let (mean, likelihood) = (capture.mean(), Likelihood::new(0.0, seen, capture));
        let peak = seen.max(0.5) / mean;
        let spread = ((1.0 - mean) * (1.0 / (seen + 1.0) + 1.0 / capture.tail_exponent())).sqrt();
        // Against a floor above the peak, what is left of it is a slope.
        let slope = (likelihood.at(count.floor) - likelihood.at(count.floor + 1.0)) * count.floor;
        let centre = peak.max(count.floor);
        let width = if slope * spread > 1.0 { slope.recip() } else { spread };
        Self {
            likelihood: Some(likelihood),
            floor: count.floor,
            centre,
            width: width.max(0.5 / centre),
        }
    }

    fn ln_height(&self, size: f64) -> f64 {
        self.likelihood.map_or(0.0, |likelihood| likelihood.at(size))
    }

    /// The size past which the posterior is negligible, upward (1) or downward (−1). The other
    /// rounds may draw this one as far as `limit`, but no harder than the prior's `pull`.
    fn end(&self, direction: f64, limit: f64, pull: f64, negligible: f64) -> f64 {
        if self.likelihood.is_none() {
            return (limit * (direction * UNSEEN_MARGIN).exp()).max(self.floor);
        }
        let free = (direction * (limit / self.centre).ln()).max(0.0);
        let (mut distance, mut step) = (0.0, self.width);
        let mut peak = self.ln_height(self.centre);
        let (mut best_drawn, mut best_pulled) = (peak, peak);
        loop {
            distance += step;
            step *= SEARCH_GROWTH;
            let size = self.centre * (direction * distance).exp();
            if size <= self.floor || distance > FURTHEST {
                return size.max(self.floor);
            }
            // A variance weighs the upper tail by size².
            let height = self.ln_height(size) + 2.0 * (direction * distance).max(0.0);
            let pulled = height + pull * distance;
            peak = peak.max(height);
            best_pulled = best_pulled.max(pulled);
            best_drawn = if distance <= free { height } else { best_drawn.max(height) };
            if height < best_drawn - negligible
                || pulled < best_pulled - negligible
                || height < peak - UNDERFLOW
            {
                return size;
            }
        }
    }
}

/// A run of whole numbers from `start`, with the likelihood's mass in it.
pub(super) struct Cell {
    pub(super) start: f64,
    pub(super) people: f64,
    pub(super) mass: f64,
}

pub(super) struct Profile {
    /// Its points in the grid.
    pub(super) window: Range<usize>,
    pub(super) masses: Vec<f64>,
    /// The log of what was divided out of the masses.
    pub(super) ln_unit: f64,
    /// The finer cells, if the lattice is too coarse for this round.
    pub(super) cells: Option<Vec<Cell>>,
}

/// The grid, and each round's profile on it. What is `negligible` is a fall in logs.
pub(super) fn profiles(
    counts: &[Count],
    capture: impl Fn(usize) -> Capture,
    steps: &Steps,
    negligible: f64,
) -> (Grid, Vec<Profile>) {
    let bumps: Vec<_> =
        counts.iter().enumerate().map(|(j, count)| Bump::new(count, capture(j))).collect();
    let centres = || bumps.iter().filter(|bump| bump.likelihood.is_some()).map(|bump| bump.centre);
    let (lowest, highest) = (centres().fold(f64::MAX, f64::min), centres().fold(1.0, f64::max));
    let ends = |bump: &Bump| {
        [(-1.0, lowest), (1.0, highest)]
            .map(|(way, limit)| bump.end(way, limit, steps.pull(), negligible))
    };
    let ends: Vec<_> = bumps.iter().map(ends).collect();

    let lattice = steps.lattice().unwrap_or_else(|| lattice(&bumps, &ends));
    let spans: Vec<_> = ends.iter().map(|&[low, high]| lattice.span(low, high)).collect();
    let grid = Grid::new(lattice, &spans);
    let each = bumps.iter().zip(&spans).zip(&ends).map(|((bump, span), &ends)| {
        let window = grid.window(span);
        let is_whole = span.end <= lattice.junction + 1;
        // Far below the junction, whole numbers have already taken in the cliff at the floor.
        let meets_floor = ends[0] <= bump.floor && bump.floor > 0.5 * lattice.junction as f64;
        match is_whole || (bump.width >= SMOOTH * lattice.step() && !meets_floor) {
            true => sampled(bump, &grid.points[window.clone()], window),
            false => shared_out(bump, ends, &grid, window),
        }
    });
    let profiles = each.collect();
    (grid, profiles)
}

/// The prior links two rounds through the gap between them, so steps must resolve the wider of
/// each pair.
fn lattice(bumps: &[Bump], ends: &[[f64; 2]]) -> Lattice {
    let pairs = bumps.windows(2).map(|pair| pair[0].width.max(pair[1].width)).fold(1.0, f64::min);
    let narrowest = bumps.iter().map(|bump| bump.width).fold(1.0, f64::min);
    let widest = ends.iter().map(|[low, high]| (high / low).ln()).fold(0.0, f64::max);
    let wanted = (pairs / STEPS_AN_SD).min(LONE_STEP.max(narrowest / STEPS_AN_SD));
    Lattice::new(wanted.max(widest / MOST_POINTS).min(WIDEST_STEP))
}

fn sampled(bump: &Bump, points: &[Point], window: Range<usize>) -> Profile {
    let ln_height = |point: &Point| {
        if point.size < bump.floor { f64::NEG_INFINITY } else { bump.ln_height(point.size) }
    };
    let mut masses: Vec<_> = points.iter().map(ln_height).collect();
    let ln_unit = masses.iter().copied().fold(f64::MIN, f64::max);
    for (mass, point) in masses.iter_mut().zip(points) {
        *mass = (*mass - ln_unit).exp() * point.share();
    }
    Profile { window, masses, ln_unit, cells: None }
}

fn shared_out(bump: &Bump, [low, high]: [f64; 2], grid: &Grid, window: Range<usize>) -> Profile {
    let (lattice, points) = (grid.lattice, &grid.points[window.clone()]);
    let mut cells = Vec::new();
    let mut start = low.floor();
    while start <= high {
        // Cells are fine beside the floor, at the peak, and against the lattice.
        let at_peak = (0.5 * bump.width * bump.centre).max((start - bump.centre).abs() / 6.0);
        let people = (0.25 * (start - bump.floor))
            .min(at_peak)
            .min(0.5 * lattice.step() * start)
            .floor()
            .max(1.0);
        cells.push(Cell { start, people, mass: 0.0 });
        start += people;
    }
    // Two-point Gaussian quadrature for whole numbers, which is exact for one or two of them.
    let samples = cells.iter().map(|cell| {
        let (middle, offset) =
            (cell.start + 0.5 * (cell.people - 1.0), ((cell.people.powi(2) - 1.0) / 12.0).sqrt());
        [middle - offset, middle + offset].map(|size| (size, bump.ln_height(size)))
    });
    let samples: Vec<_> = samples.collect();
    let ln_unit = samples.as_flattened().iter().map(|(_, height)| *height).fold(f64::MIN, f64::max);
    let mut masses = vec![0.0; points.len()];
    for (cell, pair) in cells.iter_mut().zip(samples) {
        for (size, ln_height) in pair {
            let mass = 0.5 * cell.people * (ln_height - ln_unit).exp() / size;
            let (below, across) = between(lattice, points, size);
            cell.mass += mass;
            masses[below] += mass * (1.0 - across);
            masses[(below + 1).min(points.len() - 1)] += mass * across;
        }
    }
    sharpen(&mut masses, points);
    Profile { window, masses, ln_unit, cells: Some(cells) }
}

/// The point at or below `size`, and how far it is from there to the next.
pub(super) fn between(lattice: Lattice, points: &[Point], size: f64) -> (usize, f64) {
    let place =
        (lattice.place(size) - points[0].index as f64).clamp(0.0, (points.len() - 1) as f64);
    (place as usize, place - (place as usize) as f64)
}

/// Sharing a mass between two points adds a sixth of a step² to the variance. This takes it back,
/// as far as leaves every mass positive.
fn sharpen(masses: &mut [f64], points: &[Point]) {
    let flows: Vec<_> = (masses.windows(2).zip(points))
        .map(|(pair, point)| {
            ((pair[1] - pair[0]) * (1.0 - point.people.powi(-2)) / 12.0)
                .clamp(-MOST_MOVED * pair[1], MOST_MOVED * pair[0])
        })
        .collect();
    for (at, flow) in flows.into_iter().enumerate() {
        masses[at] -= flow;
        masses[at + 1] += flow;
    }
}

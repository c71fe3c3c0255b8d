//! The posterior as a weighted sum over values of the reach.
//!
//! ```text
//! Pr(N_j = n) = Σ weight_i × Pr(N_j = n | c_i)
//! ```
//!
//! Between the solved reaches, a `Component` is a solved posterior that is shifted and stretched to the
//! mean and SD that its `Track` interpolates. The sum gets knots of its own, refined as a chain's are.

use super::chain::{Conditional, Solver};
use super::curve::{Cumulative, Curve, Masses};
use super::grid::{Guess, refine, tidy};
use super::lobatto::{PLACES, POINTS, WEIGHTS, basis, interpolate};
use super::panels::{Node, Panel};
use crate::problem::Link;
use std::ops::RangeInclusive;

/// Components are skipped in blocks of this many when far from the size asked about.
const BLOCK: usize = 32;
const MOST_PASSES: usize = 40;
/// The mixture's knots are cheap beside a chain's, so they are closer and held to a tighter error.
const WIDEST: f64 = 0.3;
const TIGHTER: f64 = 8.0;

/// One value of the reach in the quadrature.
struct Point {
    panel: usize,
    place: f64,
    weight: f64,
}

/// The quadrature's points for link `j`, with weights that sum to 1.
fn points(panels: &[Panel], j: usize) -> Vec<Point> {
    let ln_unit = panels.iter().flat_map(|panel| panel.ln_weights).fold(f64::MIN, f64::max);
    let mut points: Vec<Point> = Vec::new();
    for (index, panel) in panels.iter().enumerate() {
        let parts = panel.parts[j] as f64;
        for (part, i) in (0..panel.parts[j]).flat_map(|part| (0..POINTS).map(move |i| (part, i))) {
            let place = (part as f64 + PLACES[i]) / parts;
            let height = (interpolate(&basis(place), &panel.ln_weights) - ln_unit).exp();
            let weight = height * WEIGHTS[i] * panel.width / parts;
            match points.last_mut() {
                Some(shared) if part > 0 && i == 0 => shared.weight += weight,
                _ => points.push(Point { panel: index, place, weight }),
            }
        }
    }
    let total: f64 = points.iter().map(|point| point.weight).sum();
    points.iter_mut().for_each(|point| point.weight /= total);
    points
}

/// The two solved points around `place`, each with its part in a blend.
pub(super) fn neighbours(place: f64) -> [(usize, f64); 2] {
    let right = PLACES.partition_point(|&point| point < place).clamp(1, POINTS - 1);
    let toward = (place - PLACES[right - 1]) / (PLACES[right] - PLACES[right - 1]);
    [(right - 1, 1.0 - toward), (right, toward)]
}

#[derive(Clone, Copy)]
pub(super) struct Moments {
    pub(super) mean: f64,
    pub(super) sd: f64,
}

/// How one link's mean and spread move across a panel.
pub(super) struct Track {
    floor: f64,
    centres: [f64; POINTS],
    spreads: [f64; POINTS],
}

impl Track {
    pub(super) fn new(link: &Link, at: [&Conditional; POINTS]) -> Self {
        let centres = at.map(|at| (at.mean - link.floor + 1.0).ln());
        Self { floor: link.floor, centres, spreads: at.map(|at| at.sd.ln()) }
    }

    /// The mean and standard deviation at the place that `basis` stands for.
    pub(super) fn at(&self, basis: &[f64; POINTS]) -> Moments {
        Moments {
            mean: interpolate(basis, &self.centres).exp() + self.floor - 1.0,
            sd: interpolate(basis, &self.spreads).exp(),
        }
    }
}

/// A solved posterior, moved to `shift + stretch × size`.
struct Component<'a> {
    source: &'a Conditional,
    weight: f64,
    shift: f64,
    stretch: f64,
    window: RangeInclusive<f64>,
}

impl Component<'_> {
    fn density(&self, size: f64) -> f64 {
        if !self.window.contains(&size) {
            return 0.0;
        }
        let height =
            self.source.marginal.at((size - self.shift) / self.stretch) - self.source.ln_total;
        self.weight / self.stretch * height.exp()
    }
}

/// One link's posterior, with the reach integrated out.
pub(super) struct Marginal {
    pub(super) sums: Cumulative,
    pub(super) mean: f64,
    pub(super) sd: f64,
}

impl Marginal {
    pub(super) fn alone(conditional: &Conditional) -> Self {
        Self {
            sums: Cumulative::new(conditional.marginal.clone()),
            mean: conditional.mean,
            sd: conditional.sd,
        }
    }

    pub(super) fn mixed(
        solver: &Solver<'_>,
        link: &Link,
        j: usize,
        nodes: &[Node],
        panels: &[Panel],
    ) -> Self {
        let components = components(link, j, nodes, panels);
        let centre = |c: &Component<'_>| c.shift + c.stretch * c.source.mean;
        let mean: f64 = components.iter().map(|c| c.weight * centre(c)).sum();
        let spread =
            |c: &Component<'_>| (centre(c) - mean).powi(2) + (c.stretch * c.source.sd).powi(2);
        let sd = components.iter().map(|c| c.weight * spread(c)).sum::<f64>().sqrt();

        let span = |part: &[Component<'_>]| {
            part.iter().fold((f64::MAX, 0.0), |(low, high), c| {
                (c.window.start().min(low), c.window.end().max(high))
            })
        };
        let blocks: Vec<_> = components.chunks(BLOCK).map(|block| (span(block), block)).collect();
        let ln_density = |size: f64| {
            let near = blocks.iter().filter(|((low, high), _)| (*low..=*high).contains(&size));
            near.flat_map(|(_, block)| *block).map(|c| c.density(size)).sum::<f64>().ln()
        };
        let top = span(&components).1.ceil().clamp(link.floor, link.ceiling);
        let mut knots = Guess::new(link, mean, sd).knots(link, top, solver.widest.min(WIDEST));
        knots.extend(
            components
                .iter()
                .max_by(|a, b| a.weight.total_cmp(&b.weight))
                .map(|c| centre(c).round().clamp(link.floor, top)),
        );
        let mut samples: Vec<(f64, f64)> = Vec::new();
        let (mut passes, mut polished) = (0, false);
        loop {
            samples.extend(tidy(knots).into_iter().map(|size| (size, ln_density(size))));
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            samples.dedup_by_key(|sample| sample.0);
            let (sizes, values) = samples.iter().copied().unzip();
            let curve = Curve::new(sizes, values);
            let masses = Masses { mean, sd, ..curve.masses(link.tail) };
            knots = refine(link, &curve, &masses, &[], solver.tolerance / TIGHTER).knots;
            if knots.is_empty() && !polished {
                // A flat peak needs closer knots than its share of the weight earns it.
                let best = curve.highest_knot();
                let near = &curve.knots[best.saturating_sub(2)..(best + 3).min(curve.knots.len())];
                knots.extend(near.windows(2).map(|ends| (0.5 * (ends[0] + ends[1])).floor()));
                polished = true;
            }
            passes += 1;
            if knots.is_empty() || passes == MOST_PASSES {
                return Self { sums: Cumulative::new(curve.cubic()), mean, sd };
            }
        }
    }
}

fn components<'a>(
    link: &Link,
    j: usize,
    nodes: &'a [Node],
    panels: &[Panel],
) -> Vec<Component<'a>> {
    let mut components = Vec::new();
    for points in points(panels, j).chunk_by(|a, b| a.panel == b.panel) {
        let panel = &panels[points[0].panel];
        let at = panel.nodes.map(|node| &nodes[node].chain.links[j]);
        let track = Track::new(link, at);
        for point in points {
            let moved = (panel.parts[j] > 1).then(|| track.at(&basis(point.place)));
            for (i, part) in neighbours(point.place).into_iter().filter(|(_, part)| *part > 0.0) {
                let source = at[i];
                let stretch = moved.map_or(1.0, |moved| moved.sd / source.sd);
                let shift = moved.map_or(0.0, |moved| moved.mean - stretch * source.mean);
                let window =
                    shift + stretch * source.window.start()..=shift + stretch * source.window.end();
                components.push(Component {
                    source,
                    weight: point.weight * part,
                    shift,
                    stretch,
                    window,
                });
            }
        }
    }
    components
}

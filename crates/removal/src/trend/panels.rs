//! The reaches to solve.
//!
//! Given the reach, the evidence and the tables change slowly with its log-odds, however large the
//! counts. So a parabola through three solved nodes stands for all the reaches in a panel. Panels
//! that carry weight are halved until the nodes that this adds show that the parabolas hold.

use super::node::Node;
use super::steps::Steps;
use super::table::LEVELS;
use crate::Error;
use crate::capture::to_log_odds;
use crate::problem::Problem;
use crate::scale::{Density, Scale, parabola};

/// In log-odds. Once halved, this is narrow enough for most surveys.
const FIRST_WIDTH: f64 = 2.4;
/// Above these log-odds nearly everyone is tested, and the first panels grow.
const NEARLY_ALL: f64 = 4.0;
/// The error allowed in the log evidence, and in a quantile as a share of it.
const TOLERANCE: f64 = 0.002;
/// A quantile may also be off by this much of a person.
const PERSON: f64 = 0.25;
/// Halving a panel divides a parabola's error by 8 in the limit. This is on the safe side.
const GAIN: f64 = 6.0;
/// A panel with less than this share of an interval's tail may be rougher in proportion.
const SLIGHT: f64 = 0.1;
/// What is assumed of a panel that has not been checked.
const UNCHECKED: f64 = 1.0;
const NARROWEST: f64 = 1e-4;
/// Far more than any smooth posterior needs.
const MOST_NODES: usize = 600;
/// The table entries that are checked: about the 2%, 50% and 98% points.
const CHECKED: [usize; 3] = [LEVELS / 2 - 8, LEVELS / 2, LEVELS / 2 + 8];

#[derive(Clone, Copy)]
struct Panel {
    start: f64,
    width: f64,
    nodes: [usize; 3],
    error: f64,
}

/// Three nodes, with their weights at some reach.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub(super) nodes: [usize; 3],
    pub(super) weights: [f64; 3],
}

impl Blend {
    /// The first node alone.
    pub(super) const ONLY: Self = Self { nodes: [0; 3], weights: [1.0, 0.0, 0.0] };

    #[inline]
    pub(super) fn of(&self, value: impl Fn(usize) -> f64) -> f64 {
        (0..3).map(|i| self.weights[i] * value(self.nodes[i])).sum()
    }

    pub(super) fn nearest(&self) -> usize {
        self.nodes[(0..3).max_by(|&a, &b| self.weights[a].total_cmp(&self.weights[b])).unwrap_or(0)]
    }
}

pub(super) struct Panels {
    pub(super) nodes: Vec<Node>,
    /// In order; empty if the reach is not free.
    panels: Vec<Panel>,
}

impl Panels {
    /// One reach alone.
    pub(super) fn at(problem: &Problem, steps: &Steps, reach: f64) -> Result<Self, Error> {
        Ok(Self {
            nodes: vec![Node::new(problem, steps, to_log_odds(reach), None)?],
            panels: Vec::new(),
        })
    }

    /// The whole range, and the posterior of the reach.
    pub(super) fn over(
        problem: &Problem,
        steps: &Steps,
        scale: &Scale,
    ) -> Result<(Self, Density), Error> {
        let range = scale.prior.log_odds_range();
        let mut all = Self { nodes: Vec::new(), panels: Vec::new() };
        let mut first = all.solve(problem, steps, range.0, None)?;
        for edges in first_edges(range).windows(2) {
            let middle = all.solve(problem, steps, 0.5 * (edges[0] + edges[1]), Some(first))?;
            let last = all.solve(problem, steps, edges[1], Some(middle))?;
            let [a, b, c] = [first, middle, last].map(|node| all.nodes[node].ln_evidence);
            let error = UNCHECKED + (a - 2.0 * b + c).abs() / 8.0;
            all.panels.push(Panel {
                start: edges[0],
                width: edges[1] - edges[0],
                nodes: [first, middle, last],
                error,
            });
            first = last;
        }
        let slight = SLIGHT * (0.5 * (1.0 - problem.model.level)).min(0.025);
        loop {
            let ln_density =
                |at| scale.ln_density(at) + all.blend(at).of(|node| all.nodes[node].ln_evidence);
            let density = Density::new(ln_density, range)?;
            let is_rough = |panel: &Panel| {
                let share = share(panel, &density, &ln_density);
                panel.width > NARROWEST && panel.error * (share / slight).min(1.0) > TOLERANCE
            };
            let rough: Vec<_> = all.panels.iter().map(is_rough).collect();
            if !rough.contains(&true) {
                return Ok((all, density));
            } else if all.nodes.len() > MOST_NODES {
                return Err(Error::TooIrregular);
            }
            for (panel, is_rough) in std::mem::take(&mut all.panels).into_iter().zip(rough) {
                let parts =
                    if is_rough { all.halve(problem, steps, panel)?.into() } else { vec![panel] };
                all.panels.extend(parts);
            }
        }
    }

    fn solve(
        &mut self,
        problem: &Problem,
        steps: &Steps,
        log_odds: f64,
        near: Option<usize>,
    ) -> Result<usize, Error> {
        self.nodes.push(Node::new(problem, steps, log_odds, near.map(|near| &self.nodes[near]))?);
        Ok(self.nodes.len() - 1)
    }

    fn halve(
        &mut self,
        problem: &Problem,
        steps: &Steps,
        panel: Panel,
    ) -> Result<[Panel; 2], Error> {
        let Panel { start, width, nodes: [first, middle, last], .. } = panel;
        let left = self.solve(problem, steps, start + 0.25 * width, Some(middle))?;
        let right = self.solve(problem, steps, start + 0.75 * width, Some(middle))?;
        let miss =
            |place, node| self.miss(&Blend { nodes: panel.nodes, weights: parabola(place) }, node);
        let error = miss(0.25, left).max(miss(0.75, right)) / GAIN;
        let width = 0.5 * width;
        Ok([
            Panel { start, width, nodes: [first, left, middle], error },
            Panel { start: start + width, width, nodes: [middle, right, last], error },
        ])
    }

    /// How far a blend is from the node that was solved at its reach.
    fn miss(&self, blend: &Blend, node: usize) -> f64 {
        let solved = &self.nodes[node];
        let mut worst = (blend.of(|node| self.nodes[node].ln_evidence) - solved.ln_evidence).abs();
        for (pool, own) in solved.pools.iter().enumerate() {
            for (round, table) in own.tables.iter().enumerate() {
                for entry in CHECKED {
                    let value = table.values[entry];
                    let gap = (blend
                        .of(|node| self.nodes[node].pools[pool].tables[round].values[entry])
                        - value)
                        .abs();
                    worst = worst.max(gap / (1.0 + PERSON / TOLERANCE * (-value).exp()));
                }
            }
        }
        worst
    }

    pub(super) fn blend(&self, log_odds: f64) -> Blend {
        let after = self.panels.partition_point(|panel| panel.start <= log_odds);
        self.panels.get(after.max(1) - 1).map_or(Blend::ONLY, |panel| Blend {
            nodes: panel.nodes,
            weights: parabola((log_odds - panel.start) / panel.width),
        })
    }
}

/// A panel's share of the posterior, or more if its error might hide a peak.
fn share(panel: &Panel, density: &Density, ln_density: &impl Fn(f64) -> f64) -> f64 {
    const PROBES: u32 = 8;
    let heights = (0..=PROBES)
        .map(|i| ln_density(panel.start + panel.width * f64::from(i) / f64::from(PROBES)));
    let hidden = (heights.fold(f64::MIN, f64::max) + 2.0 * panel.error - density.ln_total).exp()
        * panel.width;
    hidden.max(
        density.probability_below(panel.start + panel.width)
            - density.probability_below(panel.start),
    )
}

fn first_edges((low, high): (f64, f64)) -> Vec<f64> {
    let even = high.min(low.max(NEARLY_ALL) + FIRST_WIDTH) - low;
    let count = (even / FIRST_WIDTH).ceil().max(1.0);
    let mut edges: Vec<_> = (0..=count as u32).map(|i| low + even * f64::from(i) / count).collect();
    let mut width = 2.0 * FIRST_WIDTH;
    while edges[edges.len() - 1] < high - NARROWEST {
        edges.push(high.min(edges[edges.len() - 1] + width));
        width *= 2.0;
    }
    edges
}

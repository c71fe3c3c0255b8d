//! The reaches to solve.
//!
//! The log evidence and the tables change slowly with θ, however large the counts. So a polynomial
//! through a few solved nodes stands for all the reaches in a panel: a parabola at first, and once the
//! panel is halved the quartic through its five nodes.
//!
//! **The error.** Halving solves two new nodes, and measures how far the old polynomial missed their
//! log evidence and their ln(quantile)s. The halves' error is taken as a sixth of that, where theory
//! gives an eighth for a parabola and less for a quartic. Panels are halved until
//!
//! ```text
//! error × min(1, the panel's share of the posterior / slight) ≤ ε
//! ```
//!
//! where `slight` is a tenth of the interval's tail. An error of ε in the log evidence moves the
//! log-odds of any probability by at most 2ε, and one in the tables moves any quantile by a factor of at
//! most e^ε. So a reported quantile is within e^±ε of the true one at log-odds within 2ε of those asked.

use super::table::LEVELS;
use super::{Chain, Node};
use crate::Error;
use crate::capture::to_log_odds;
use crate::problem::Problem;
use crate::scale::{Density, Scale, parabola};

/// In log-odds. Once halved, this is narrow enough for most surveys.
const FIRST_WIDTH: f64 = 2.4;
/// Above these log-odds nearly everyone is tested, and the first panels grow.
const NEARLY_ALL: f64 = 4.0;
/// A small quantile may also be off by ε of this many people, which is well under one.
const FEW_PEOPLE: f64 = 125.0;
const GAIN: f64 = 6.0;
const SLIGHT: f64 = 0.1;
/// What is assumed of a panel that has not been checked.
const UNCHECKED: f64 = 1.0;
const NARROWEST: f64 = 1e-4;
/// Far more than any smooth posterior needs.
const MOST_NODES: usize = 600;
/// The table entries that are checked: about the 2%, 50% and 98% points.
const CHECKED: [usize; 3] = [LEVELS / 2 - 8, LEVELS / 2, LEVELS / 2 + 8];
/// The nodes of a quartic.
const STENCIL: usize = 5;

/// Evenly spaced nodes from `start`.
#[derive(Clone, Copy)]
struct Span<const NODES: usize> {
    start: f64,
    width: f64,
    nodes: [usize; NODES],
}

#[derive(Clone, Copy)]
struct Panel {
    own: Span<3>,
    /// The panel that it is half of.
    whole: Option<Span<STENCIL>>,
    error: f64,
}

impl Panel {
    fn blend(&self, log_odds: f64) -> Blend {
        if let Some(Span { start, width, nodes }) = self.whole {
            return Blend { nodes, weights: quartic((log_odds - start) / width) };
        }
        let Span { start, width, nodes: [a, b, c] } = self.own;
        let [x, y, z] = parabola((log_odds - start) / width);
        Blend { nodes: [a, b, c, c, c], weights: [x, y, z, 0.0, 0.0] }
    }
}

/// The weights of the values at 0, ¼, ½, ¾ and 1 in the quartic through them.
fn quartic(place: f64) -> [f64; STENCIL] {
    let [a, b, c, d, e] = [0.0, 1.0, 2.0, 3.0, 4.0].map(|node| 4.0 * place - node);
    let (left, right) = (a * b, d * e);
    [
        b * c * right * (1.0 / 24.0),
        a * c * right * (-1.0 / 6.0),
        left * right * (1.0 / 4.0),
        left * c * e * (-1.0 / 6.0),
        left * c * d * (1.0 / 24.0),
    ]
}

/// Nodes, with their weights at some reach.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub(super) nodes: [usize; STENCIL],
    pub(super) weights: [f64; STENCIL],
}

impl Blend {
    /// The first node alone.
    pub(super) const ONLY: Self = Self { nodes: [0; STENCIL], weights: [1.0, 0.0, 0.0, 0.0, 0.0] };

    #[inline]
    pub(super) fn of(&self, value: impl Fn(usize) -> f64) -> f64 {
        (0..STENCIL).map(|i| self.weights[i] * value(self.nodes[i])).sum()
    }

    pub(super) fn nearest(&self) -> usize {
        let heavier = |best: usize, i| if self.weights[i] > self.weights[best] { i } else { best };
        self.nodes[(1..STENCIL).fold(0, heavier)]
    }
}

#[derive(Default)]
pub(super) struct Panels {
    pub(super) nodes: Vec<Node>,
    /// In order; empty if the reach is not free.
    panels: Vec<Panel>,
}

impl Panels {
    /// One reach alone.
    pub(super) fn at(problem: &Problem, chain: &mut impl Chain, reach: f64) -> Result<Self, Error> {
        Ok(Self { nodes: vec![chain.solve(problem, to_log_odds(reach), &[])?], panels: Vec::new() })
    }

    /// The whole range, and the posterior of the reach.
    pub(super) fn over<C: Chain>(
        problem: &Problem,
        chain: &mut C,
        scale: &Scale,
    ) -> Result<(Self, Density), Error> {
        let (range, tolerance) = (scale.prior.log_odds_range(), C::tolerance(problem));
        let mut solve = |nodes: &mut Vec<Node>, log_odds: f64| {
            nodes.push(chain.solve(problem, log_odds, nodes)?);
            Ok::<_, Error>(nodes.len() - 1)
        };
        let mut all = Self::default();
        let mut first = solve(&mut all.nodes, range.0)?;
        for edges in first_edges(range).windows(2) {
            let (start, width) = (edges[0], edges[1] - edges[0]);
            let middle = solve(&mut all.nodes, start + 0.5 * width)?;
            let nodes = [first, middle, solve(&mut all.nodes, edges[1])?];
            let [a, b, c] = nodes.map(|node| all.nodes[node].ln_evidence);
            let error = UNCHECKED + (a - 2.0 * b + c).abs() / 8.0;
            all.panels.push(Panel { own: Span { start, width, nodes }, whole: None, error });
            first = nodes[2];
        }
        let slight = SLIGHT * (0.5 * (1.0 - problem.model.level)).min(0.025);
        loop {
            let ln_density =
                |at| scale.ln_density(at) + all.blend(at).of(|node| all.nodes[node].ln_evidence);
            let density = Density::new(ln_density, range)?;
            let is_rough = |panel: &Panel| {
                let share = share(panel, &density, &ln_density);
                panel.own.width > NARROWEST && panel.error * (share / slight).min(1.0) > tolerance
            };
            let rough: Vec<_> = all.panels.iter().map(is_rough).collect();
            if !rough.contains(&true) {
                return Ok((all, density));
            } else if all.nodes.len() > MOST_NODES {
                return Err(Error::TooIrregular);
            }
            for (panel, is_rough) in std::mem::take(&mut all.panels).into_iter().zip(rough) {
                if is_rough {
                    let Span { start, width, .. } = panel.own;
                    let left = solve(&mut all.nodes, start + 0.25 * width)?;
                    let right = solve(&mut all.nodes, start + 0.75 * width)?;
                    all.halve(&panel, [left, right]);
                } else {
                    all.panels.push(panel);
                }
            }
        }
    }

    /// Adds a panel's halves, given their middles.
    fn halve(&mut self, panel: &Panel, [left, right]: [usize; 2]) {
        let Span { start, width, nodes: [first, middle, last] } = panel.own;
        let miss = |node: usize| self.miss(panel, &self.nodes[node]);
        let error = miss(left).max(miss(right)) / GAIN;
        let whole = Some(Span { start, width, nodes: [first, left, middle, right, last] });
        let width = 0.5 * width;
        let half = |start, nodes| Panel { own: Span { start, width, nodes }, whole, error };
        self.panels.push(half(start, [first, left, middle]));
        self.panels.push(half(start + width, [middle, right, last]));
    }

    /// How far a panel's polynomial is from a node that it does not pass through.
    fn miss(&self, panel: &Panel, solved: &Node) -> f64 {
        let blend = panel.blend(solved.log_odds);
        let mut worst = (blend.of(|node| self.nodes[node].ln_evidence) - solved.ln_evidence).abs();
        for (pool, tables) in solved.pools.iter().enumerate() {
            for (round, table) in tables.iter().enumerate() {
                for entry in CHECKED {
                    let value = table.values[entry];
                    let blended =
                        blend.of(|node| self.nodes[node].pools[pool][round].values[entry]);
                    let slack = 1.0 + FEW_PEOPLE * (-value).exp();
                    worst = worst.max((blended - value).abs() / slack);
                }
            }
        }
        worst
    }

    pub(super) fn blend(&self, log_odds: f64) -> Blend {
        let after = self.panels.partition_point(|panel| panel.own.start <= log_odds);
        self.panels.get(after.max(1) - 1).map_or(Blend::ONLY, |panel| panel.blend(log_odds))
    }
}

/// A panel's share of the posterior, or more if its error might hide a peak.
fn share(panel: &Panel, density: &Density, ln_density: &impl Fn(f64) -> f64) -> f64 {
    const PROBES: u32 = 8;
    let Span { start, width, .. } = panel.own;
    let heights =
        (0..=PROBES).map(|i| ln_density(start + width * f64::from(i) / f64::from(PROBES)));
    let highest = heights.fold(f64::MIN, f64::max) + 2.0 * panel.error;
    let hidden = (highest - density.ln_total).exp() * width;
    hidden.max(density.probability_below(start + width) - density.probability_below(start))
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

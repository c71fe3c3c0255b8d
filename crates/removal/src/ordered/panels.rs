//! Adaptive quadrature over the log-odds of the reach.
//!
//! Panels are halved until the evidence is a polynomial across each one that matters. With large
//! counts a size's posterior at one reach is far narrower than the gaps between solved points, so
//! the solved posteriors are slid and stretched to fill the gaps instead of solving thousands.
//!
//! ```text
//! Pr(u) = ∫ Pr(u | c) π(x) dx,   where x = ln(c / (1 − c))
//! ```
//!
//! A `Node` holds the log of that integrand, and a `Panel` nine of them under the Gauss-Lobatto rule.

use super::chain::{Chain, Solver};
use super::grid::Guess;
use super::lobatto::{PLACES, POINTS, WEIGHTS, roughness};
use crate::Error;
use crate::capture::from_log_odds;
use crate::problem::Problem;
use crate::scale::Scale;

/// In log-odds. The default range of the reach then starts as two panels.
const FIRST_WIDTH: f64 = 2.7;
const MOST_NODES: usize = 4_000;
/// Nine points resolve a posterior that moves by this many standard deviations across them,
const RESOLVED_SHIFT: f64 = 4.0;
/// and an evidence that changes by this many logs.
const RESOLVED_RANGE: f64 = 7.0;
/// No polynomial is trusted across a change of this many logs.
const WIDEST_RANGE: f64 = 60.0;
/// The rule's error falls about as this power of its points' spacing.
const RULE_ORDER: f64 = 14.0;
/// The error that one link's grid leaves in the log evidence.
const NOISE_A_LINK: f64 = 1e-4;
/// A panel with less than this share of the tolerance is left out.
const DROPPED: f64 = 1e-4;
/// The log-odds of a reach of 99.99%.
const NEARLY_CERTAIN: f64 = 9.0;

/// A solved value of the reach.
pub(super) struct Node {
    log_odds: f64,
    ln_weight: f64,
    pub(super) chain: Chain,
}

impl Node {
    /// The only node of a model whose reach is not free.
    pub(super) fn alone(chain: Chain) -> Self {
        Self { log_odds: 0.0, ln_weight: 0.0, chain }
    }
}

#[derive(Clone)]
pub(super) struct Panel {
    pub(super) start: f64,
    pub(super) width: f64,
    pub(super) nodes: [usize; POINTS],
    pub(super) ln_weights: [f64; POINTS],
    /// For each link, how many sets of nine points fill the panel; 1 means the solved ones do.
    pub(super) parts: Vec<usize>,
}

impl Panel {
    fn ln_peak(&self) -> f64 {
        self.ln_weights.iter().copied().fold(f64::MIN, f64::max)
    }

    fn mass(&self, ln_unit: f64) -> f64 {
        self.width
            * (0..POINTS).map(|i| WEIGHTS[i] * (self.ln_weights[i] - ln_unit).exp()).sum::<f64>()
    }
}

struct Builder<'a> {
    problem: &'a Problem,
    solver: &'a Solver<'a>,
    scale: &'a Scale,
    nodes: Vec<Node>,
}

/// The solved nodes, and the panels that carry any weight, in order.
pub(super) fn integrate(
    problem: &Problem,
    solver: &Solver<'_>,
    scale: &Scale,
) -> Result<(Vec<Node>, Vec<Panel>), Error> {
    let mut builder = Builder { problem, solver, scale, nodes: Vec::new() };
    let (low, high) = problem.log_odds_range;
    let mut panels: Vec<Panel> = Vec::new();
    for edges in first_edges(low, high).windows(2) {
        let first = panels
            .last()
            .map_or_else(|| builder.solve(edges[0]), |panel| Ok(panel.nodes[POINTS - 1]))?;
        let last = builder.solve(edges[1])?;
        builder.cover(first, last, &mut panels)?;
        let [.., before, last] = panels[panels.len() - 1].ln_weights;
        // This near to certain capture, a falling weight has about its own height left to give.
        let peak = panels.iter().map(Panel::ln_peak).fold(f64::MIN, f64::max);
        if edges[1] > NEARLY_CERTAIN && last < before && last - peak < solver.tolerance.ln() {
            break;
        }
    }
    loop {
        let shares = builder.shares(&panels);
        let mut next = Vec::new();
        for (panel, &share) in panels.iter().zip(&shares) {
            match builder.parts(panel, share) {
                Some(parts) => next.push(Panel { parts, ..panel.clone() }),
                None => {
                    let [first, middle, last] = [0, POINTS / 2, POINTS - 1].map(|i| panel.nodes[i]);
                    next.push(builder.panel(first, middle)?);
                    next.push(builder.panel(middle, last)?);
                }
            }
        }
        if next.len() == panels.len() {
            let kept = next
                .into_iter()
                .zip(shares)
                .filter(|(_, share)| *share > DROPPED * solver.tolerance);
            return Ok((builder.nodes, kept.map(|(panel, _)| panel).collect()));
        }
        panels = next;
    }
}

/// Even steps, and then long ones toward certain capture, where little changes.
fn first_edges(low: f64, high: f64) -> Vec<f64> {
    let even = high.min(low.max(1.5) + FIRST_WIDTH) - low;
    let count = (even / FIRST_WIDTH).ceil().max(1.0);
    let mut edges: Vec<_> = (0..count as u32).map(|i| low + even * f64::from(i) / count).collect();
    let (mut edge, mut width) = (low + even, 2.5 * FIRST_WIDTH);
    while edge + 0.01 < high {
        edges.push(edge);
        (edge, width) = (edge + width, 4.0 * width);
    }
    edges.push(high);
    edges
}

impl Builder<'_> {
    /// The panel between two solved nodes.
    fn panel(&mut self, first: usize, last: usize) -> Result<Panel, Error> {
        let start = self.nodes[first].log_odds;
        let width = self.nodes[last].log_odds - start;
        let mut nodes = [first; POINTS];
        nodes[POINTS - 1] = last;
        for i in 1..POINTS - 1 {
            nodes[i] = self.solve(start + width * PLACES[i])?;
        }
        Ok(Panel {
            start,
            width,
            nodes,
            ln_weights: nodes.map(|node| self.nodes[node].ln_weight),
            parts: Vec::new(),
        })
    }

    /// Adds a first panel, or two if its ends already show that it would be halved.
    fn cover(&mut self, first: usize, last: usize, panels: &mut Vec<Panel>) -> Result<(), Error> {
        let (from, to) = (&self.nodes[first], &self.nodes[last]);
        let peak = self.nodes.iter().map(|node| node.ln_weight).fold(f64::MIN, f64::max);
        let too_far = from.chain.links.iter().zip(&to.chain.links).any(|(a, b)| {
            !(a.is_clear && b.is_clear)
                && (a.mean - b.mean).abs() > RESOLVED_SHIFT * a.sd.min(b.sd).max(1.0)
        });
        if too_far && from.ln_weight.max(to.ln_weight) > peak - 3.0 {
            let middle = self.solve(0.5 * (from.log_odds + to.log_odds))?;
            panels.extend([self.panel(first, middle)?, self.panel(middle, last)?]);
        } else {
            panels.push(self.panel(first, last)?);
        }
        Ok(())
    }

    fn solve(&mut self, log_odds: f64) -> Result<usize, Error> {
        if self.nodes.len() == MOST_NODES {
            return Err(Error::Numerical(
                "the posterior of the reach is too irregular to integrate".into(),
            ));
        }
        let chain = self.solver.solve(from_log_odds(log_odds), &self.guess(log_odds))?;
        let ln_weight = chain.ln_evidence + self.scale.ln_density(log_odds);
        self.nodes.push(Node { log_odds, ln_weight, chain });
        Ok(self.nodes.len() - 1)
    }

    /// Extends the line through the two nearest solved nodes.
    fn guess(&self, log_odds: f64) -> Vec<Guess<'_>> {
        let distance = |node: &&Node| (node.log_odds - log_odds).abs();
        let nearest = |other_than: Option<f64>| {
            let others = self.nodes.iter().filter(|node| Some(node.log_odds) != other_than);
            others.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let Some(near) = nearest(None) else {
            return self.solver.first_guess(from_log_odds(log_odds));
        };
        let next = nearest(Some(near.log_odds));
        let each = self.problem.links.iter().enumerate().map(|(j, link)| {
            let at =
                |node: &Node| Guess::new(link, node.chain.links[j].mean, node.chain.links[j].sd);
            let slope = next.map_or(-1.0, |next| {
                (at(next).centre - at(near).centre) / (next.log_odds - near.log_odds)
            });
            Guess {
                centre: (at(near).centre + slope.clamp(-4.0, 4.0) * (log_odds - near.log_odds))
                    .max(0.0),
                spread: at(near).spread,
                like: Some((at(near).centre, &near.chain.links[j].marginal.knots)),
            }
        });
        each.collect()
    }

    /// A generous bound on each panel's part in the posterior, or in its variance if that is more.
    fn shares(&self, panels: &[Panel]) -> Vec<f64> {
        let ln_unit = panels.iter().map(Panel::ln_peak).fold(f64::MIN, f64::max);
        let total: f64 = panels.iter().map(|panel| panel.mass(ln_unit)).sum();
        let last = self.problem.links.len() - 1;
        let size = |panel: &Panel, i: usize| self.nodes[panel.nodes[i]].chain.links[last].mean;
        let weight =
            |panel: &Panel, i: usize| panel.width * (panel.ln_weights[i] - ln_unit).exp() / total;
        let moment = |f: &dyn Fn(f64) -> f64| -> f64 {
            panels
                .iter()
                .flat_map(|p| (0..POINTS).map(move |i| WEIGHTS[i] * weight(p, i) * f(size(p, i))))
                .sum()
        };
        let mean = moment(&|size| size);
        let variance = moment(&|size| (size - mean).powi(2)).max(1e-4 * mean * mean).max(1.0);
        let bound = |panel: &Panel, i| {
            weight(panel, i) * f64::max(1.0, (size(panel, i) - mean).powi(2) / variance / 5.0)
        };
        let each = panels.iter().map(|panel| {
            let heights: [f64; POINTS] = std::array::from_fn(|i| bound(panel, i));
            let steps =
                (1..POINTS).map(|i| (PLACES[i] - PLACES[i - 1]) * heights[i].max(heights[i - 1]));
            heights.iter().copied().fold(0.0, f64::max).min(3.0 * steps.sum::<f64>())
        });
        each.collect()
    }

    /// How many parts each link needs, or `None` if the panel must be halved.
    fn parts(&self, panel: &Panel, share: f64) -> Option<Vec<usize>> {
        let allowed = self.solver.tolerance / share;
        if allowed > 1.0 || panel.width < 1e-11 {
            return Some(vec![1; self.problem.links.len()]);
        }
        let range = panel.ln_peak() - panel.ln_weights.iter().copied().fold(f64::MAX, f64::min);
        // Each link adds its own rounding to the evidence, which no halving removes.
        let noise = NOISE_A_LINK * (self.problem.links.len() as f64).sqrt();
        if range > WIDEST_RANGE || roughness(&panel.ln_weights) > 100.0 * allowed.min(0.003) + noise
        {
            return None;
        }
        // Where little rides on a panel, its points may be further apart.
        let slack = (allowed / self.solver.tolerance).max(1.0).powf(1.0 / RULE_ORDER);
        let each = self.problem.links.iter().enumerate().map(|(j, link)| {
            let at = panel.nodes.map(|node| &self.nodes[node].chain.links[j]);
            let speed = |i: usize| {
                (at[i].mean - at[i - 1].mean).abs()
                    / at[i].sd.min(at[i - 1].sd).max(1.0)
                    / (PLACES[i] - PLACES[i - 1])
            };
            let parts = f64::max(
                (1..POINTS).map(speed).fold(0.0, f64::max) / RESOLVED_SHIFT,
                range / RESOLVED_RANGE,
            ) / slack;
            let centres = at.map(|at| (at.mean - link.floor + 1.0).ln());
            let can_slide =
                at.iter().all(|at| at.is_clear) && roughness(&centres) < 50.0 * allowed.min(0.001);
            (parts <= 1.0 || can_slide).then_some(parts.ceil().max(1.0) as usize)
        });
        each.collect()
    }
}

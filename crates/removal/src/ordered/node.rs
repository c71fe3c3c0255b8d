//! Everything at one reach.

use super::chain::{Conditional, STAIRCASE, Solver};
use super::curve::Cumulative;
use super::grid::Guess;
use super::joint;
use crate::capture::from_log_odds;
use crate::integral::table::{Table, level_of};
use crate::integral::{Chain, Drawing, Integral, Node, by_distance};
use crate::problem::{Link, Problem};
use crate::{Draws, Error};

/// The error that one link's grid leaves in the log evidence.
const NOISE_A_LINK: f64 = 1e-4;
/// ln(size) falls about as fast as the log-odds of the reach rise, and never many times as fast.
const USUAL_SLOPE: f64 = -1.0;
const STEEPEST_SLOPE: f64 = 4.0;
/// The most people between two teeth, under a growth of 0.9 or 1.1.
const TOOTH: i32 = 10;
/// Posteriors whose SD is this share of their mean leave no gap from one node to the next.
const OVERLAPPING: f64 = 0.12;
/// Keeps the log of an SD finite where only one size is possible.
const LEAST_SD: f64 = 1e-6;

/// The chain under an order.
pub(crate) struct Ordered {
    /// By node and link.
    solved: Vec<Vec<Conditional>>,
}

impl Ordered {
    /// With `reach`, the posterior if that were known.
    pub(crate) fn integral(problem: Problem, reach: Option<f64>) -> Result<Integral<Self>, Error> {
        Integral::new(problem, Self { solved: Vec::new() }, reach)
    }

    /// Extends the line through the two nearest solved nodes.
    fn guess(&self, links: &[Link], log_odds: f64, solved: &[Node]) -> Option<Vec<Guess<'_>>> {
        let nodes = by_distance(solved, log_odds);
        let near = *nodes.first()?;
        let each = links.iter().enumerate().map(|(j, link)| {
            let at =
                |node: usize| Guess::new(link, self.solved[node][j].mean, self.solved[node][j].sd);
            let (Guess { centre, spread, .. }, from) = (at(near), solved[near].log_odds);
            let slope = (nodes.get(1)).map_or(USUAL_SLOPE, |&next| {
                (at(next).centre - centre) / (solved[next].log_odds - from)
            });
            Guess {
                centre: (centre + slope.clamp(-STEEPEST_SLOPE, STEEPEST_SLOPE) * (log_odds - from))
                    .max(0.0),
                spread,
                like: Some((centre, &self.solved[near][j].marginal.curve.knots)),
            }
        });
        Some(each.collect())
    }
}

impl Chain for Ordered {
    const ALIKE: f64 = 3e-4;

    fn tolerance(problem: &Problem) -> f64 {
        NOISE_A_LINK * (problem.links.len() as f64).sqrt()
    }

    fn dimensions(problem: &Problem) -> usize {
        1 + problem.links.len()
    }

    fn solve(&mut self, problem: &Problem, log_odds: f64, solved: &[Node]) -> Result<Node, Error> {
        let (solver, reach) = (Solver::new(problem), from_log_odds(log_odds));
        let guesses = self.guess(&problem.links, log_odds, solved);
        let links = solver.solve(reach, &guesses.unwrap_or_else(|| solver.first_guess(reach)))?;
        let ln_evidence = links[links.len() - 1].forward.ln_total();
        let tables = links.iter().zip(&problem.links).map(|(own, link)| table(own, link)).collect();
        self.solved.push(links);
        Ok(Node { log_odds, ln_evidence, pools: vec![tables], ..Node::default() })
    }

    fn draws<E>(&self, drawing: Drawing<'_, E>) -> Result<Draws, E> {
        joint::draws(&self.solved, drawing)
    }

    /// At one reach the curve has it. Over many, a growth that rounds gives small sizes teeth, which
    /// the tables smooth away, so the nodes' own probabilities choose among the sizes nearby.
    fn mode(&self, problem: &Problem, link: usize, shares: &[f64], rough: f64) -> f64 {
        let each = || self.solved.iter().map(|links| &links[link]).zip(shares);
        if let [only] = &self.solved[..] {
            return only[link].marginal.curve.mode();
        }
        let spread: f64 = each().map(|(own, share)| share * own.sd / own.mean).sum();
        if [0.0, 1.0].contains(&problem.growth()) || rough > STAIRCASE || spread < OVERLAPPING {
            return rough;
        }
        let probability = |size: f64| -> f64 {
            let at = |own: &Cumulative| (own.curve.at(size) - own.ln_total()).exp();
            each().map(|(own, share)| share * at(&own.marginal)).sum()
        };
        let nearby = (-TOOTH..=TOOTH).map(|step| rough + f64::from(step));
        nearby.max_by(|a, b| probability(*a).total_cmp(&probability(*b))).unwrap_or(rough)
    }
}

fn table(own: &Conditional, link: &Link) -> Table {
    let value = |entry| own.marginal.extent(from_log_odds(level_of(entry))).ln();
    Table {
        values: std::array::from_fn(value),
        ln_moments: [(own.mean - link.floor + 0.5).ln(), own.sd.max(LEAST_SD).ln()],
    }
}

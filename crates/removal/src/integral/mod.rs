//! The exact engine's outer integral, over the log-odds θ of the reach.
//!
//! ```text
//! p(θ | u) ∝ π(θ) Pr(u | θ),    Pr(N_j ≤ n | u) = ∫ p(θ | u) Pr(N_j ≤ n | θ, u) dθ
//! ```
//!
//! Given θ the rounds form a [`Chain`], which each method sums in its own way.
//!
//! | File | Step |
//! | --- | --- |
//! | `table` | A posterior at one reach, as a table of quantiles |
//! | `panels` | The reaches to solve, between which all is interpolated, and the error of that |
//! | `mixture`, `mode` | Each posterior over all reaches |
//! | `joint` | The reaches of joint draws |
//! | `solved` | What a fit reads |

mod joint;
mod mixture;
mod mode;
mod panels;
mod solved;
pub(crate) mod table;

pub(crate) use joint::Drawing;
pub(crate) use mixture::finite_level;
pub(crate) use solved::Integral;

use crate::problem::Problem;
use crate::{Draws, Error};
use table::Table;

/// Keeps the log of a ratio finite where nobody is left to find.
pub(crate) const NOBODY: f64 = 1e-3;

/// A method's posterior at a known reach.
pub(crate) trait Chain {
    /// Heights that differ by less than this share are alike, as far as its tables can tell.
    const ALIKE: f64;

    /// The ε of `panels`. It must be above the error of the chain's own sums.
    fn tolerance(problem: &Problem) -> f64;

    /// How many uniform numbers one draw takes, beside that of its reach.
    fn dimensions(problem: &Problem) -> usize;

    /// Solves one more reach. The chain keeps what its draws need, in the order of `solved`.
    fn solve(&mut self, problem: &Problem, log_odds: f64, solved: &[Node]) -> Result<Node, Error>;

    /// One joint draw at each of the reaches.
    fn draws<E>(&self, drawing: Drawing<'_, E>) -> Result<Draws, E>;

    /// The most probable size, if the chain knows better than the tables, which put it at `rough`.
    /// `shares` are the nodes' weights in the integral.
    fn mode(&self, _problem: &Problem, _link: usize, _shares: &[f64], rough: f64) -> f64 {
        rough
    }
}

/// What a table describes.
#[derive(Clone, Copy)]
pub(crate) enum Quantity {
    /// The pool of this number. Under an order, everyone is in the first.
    Pool(usize),
    /// The two pools' excesses, added.
    Sum,
    /// The undetected over the detected, plus [`NOBODY`], when the known are a pool too.
    Ratio,
}

/// A solved reach. Each list of tables is by round.
#[derive(Default)]
pub(crate) struct Node {
    pub(crate) log_odds: f64,
    /// The log probability of the counts, up to a constant.
    pub(crate) ln_evidence: f64,
    pub(crate) pools: Vec<Vec<Table>>,
    pub(crate) sums: Vec<Table>,
    pub(crate) ratios: Vec<Table>,
}

impl Node {
    pub(crate) fn table(&self, quantity: Quantity, round: usize) -> &Table {
        match quantity {
            Quantity::Pool(pool) => &self.pools[pool][round],
            Quantity::Sum => &self.sums[round],
            Quantity::Ratio => &self.ratios[round],
        }
    }
}

/// The places of the solved nodes, from the nearest to `log_odds` outward.
pub(crate) fn by_distance(solved: &[Node], log_odds: f64) -> Vec<usize> {
    let distance = |&node: &usize| (solved[node].log_odds - log_odds).abs();
    let mut nodes: Vec<_> = (0..solved.len()).collect();
    nodes.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    nodes
}

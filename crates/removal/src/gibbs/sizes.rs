//! Updating each size in turn, given its neighbours (Hsieh, Chen and Lee 2000).
//!
//! ```text
//! P_j | N_j ~ Beta(a + u_j, b + N_j − M_j − u_j)
//! N_j − M_j − u_j | P_j ~ NegativeBinomial(u_j + 1, P_j),  between the neighbours' bounds
//! ```
//!
//! With P_j integrated out there is no such draw, and a slice step (Neal 2003) takes its place.

use super::GibbsTarget;
use crate::Capture;
use crate::predictive::draw_probability;
use crate::rounding::whole;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::{Generator, Kernel, Target, TruncatedNegativeBinomial, accept, slice_step};

/// In logs. It spans most sizes' conditionals, so that a slice seldom has to step out.
const SLICE_WIDTH: f64 = 1.5;

pub(super) struct SizeUpdate<'a> {
    target: &'a GibbsTarget,
    /// Integrate Beta capture probabilities out. Drawing them, as the papers do, pins each size to
    /// within about 1/√u of where it was.
    collapsed: bool,
}

impl<'a> SizeUpdate<'a> {
    pub(super) fn papers(target: &'a GibbsTarget) -> Self {
        Self { target, collapsed: false }
    }

    pub(super) fn collapsed(target: &'a GibbsTarget) -> Self {
        Self { target, collapsed: true }
    }

    /// The sizes that link `j`'s neighbours leave open.
    fn range(&self, state: &[f64], j: usize) -> (f64, f64) {
        let problem = &self.target.problem;
        let low = if j > 0 { problem.least_after(whole(state[j - 1])) } else { 0.0 };
        let high = if j + 1 < self.target.sizes() {
            problem.most_before(whole(state[j + 1]))
        } else {
            f64::INFINITY
        };
        (low.max(problem.links[j].floor), high.min(problem.links[j].ceiling))
    }

    /// The exact draw under a flat prior, which any other prior accepts or rejects.
    fn negative_binomial(
        &self,
        round: usize,
        size: f64,
        (low, high): (f64, f64),
        capture: Capture,
        rng: &mut Generator,
    ) -> Option<f64> {
        let problem = &self.target.problem;
        let positive = problem.positive(round);
        let least = problem.found[round] + positive;
        let given_size = match capture {
            Capture::Beta(a, b) => Capture::Beta(a + positive, b + size - least),
            fixed => fixed,
        };
        let probability = draw_probability(given_size, rng);
        let missed =
            TruncatedNegativeBinomial::new(positive + 1.0, probability, low - least, high - least)
                .ok()?;
        let proposal = least + missed.draw(rng);
        let prior = &problem.model.size_prior;
        accept(prior.ln_weight(proposal) - prior.ln_weight(size), rng).then_some(proposal)
    }
}

/// A slice step on the log of the distance above the lowest size allowed.
fn slice(
    factor: impl Fn(f64) -> f64,
    size: f64,
    (low, high): (f64, f64),
    rng: &mut Generator,
) -> f64 {
    let end = (high + 2.0 - low).ln();
    let at = |place: f64| low + (place.exp() - 1.0);
    let ln_density = |place: f64| match place >= 0.0 && place < end {
        true => factor(whole(at(place))) + place,
        false => f64::NEG_INFINITY,
    };
    at(slice_step((size - low + 1.0).ln(), SLICE_WIDTH, ln_density, rng))
}

impl Kernel for SizeUpdate<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let problem = &self.target.problem;
        let reach = self.target.reach(state);
        let mut moved = false;
        for (j, link) in problem.links.iter().enumerate() {
            let range = self.range(state, j);
            let capture = problem.capture(link.rounds.start, reach);
            let proposal = if link.rounds.len() > 1
                || (self.collapsed && matches!(capture, Capture::Beta(..)))
            {
                Some(slice(problem.factor(link, reach), state[j], range, rng))
            } else {
                let drawn =
                    self.negative_binomial(link.rounds.start, whole(state[j]), range, capture, rng);
                drawn.map(|size| size + rng.random::<f64>())
            };
            // Rounding can carry a huge size past its neighbour.
            if let Some(size) = proposal.filter(|size| (range.0..=range.1).contains(&whole(*size)))
            {
                // Each update is reversible under our own density, so it serves as a proposal.
                let (old, before) = (state[j], self.target.added_by(target, state));
                state[j] = size;
                if self.target.is(target)
                    || accept(self.target.added_by(target, state) - before, rng)
                {
                    moved = true;
                } else {
                    state[j] = old;
                }
            }
        }
        moved
    }

    fn name(&self) -> &str {
        "sizes"
    }
}

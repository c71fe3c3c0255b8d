//! Metropolis-Hastings moves of the reach, and of many sizes at once.

use super::GibbsTarget;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::{Generator, Kernel, StepSize, Target, accept};

/// A random walk on the reach alone.
pub(super) struct ReachWalk(StepSize);

impl ReachWalk {
    pub(super) fn new() -> Self {
        Self(StepSize::new(0.2, 0.44))
    }
}

impl Kernel for ReachWalk {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let last = state.len() - 1;
        let (old, before) = (state[last], target.ln_density(state));
        state[last] += self.0.draw(rng);
        let accepted = accept(target.ln_density(state) - before, rng);
        self.0.learn(accepted);
        if !accepted {
            state[last] = old;
        }
        accepted
    }

    fn name(&self) -> &str {
        "reach"
    }

    fn end_warm_up(&mut self) {
        self.0.freeze();
    }
}

/// Which sizes a move multiplies, and about what.
#[derive(Clone, Copy)]
enum Move {
    /// All, each about those it has already found, with the reach moving to keep N × p. This
    /// leaves the likelihood almost as it was, but may break the order.
    Ridge,
    /// The same about one common number, which keeps the order.
    OrderedRidge,
    /// This link and the later ones, about the link before.
    Later(usize),
    /// This link and the earlier ones, about the link after.
    Earlier(usize),
}

/// Moves that multiply many sizes by one factor, each with its own tuned step.
pub(super) struct Rescale<'a> {
    target: &'a GibbsTarget,
    name: &'static str,
    moves: Vec<(Move, StepSize)>,
    tries: usize,
    proposal: Vec<f64>,
}

impl<'a> Rescale<'a> {
    fn new(
        target: &'a GibbsTarget,
        name: &'static str,
        moves: impl Iterator<Item = Move>,
        tries: usize,
    ) -> Self {
        let moves = moves.map(|kind| (kind, StepSize::new(0.3, 0.35))).collect();
        Self { target, name, moves, tries, proposal: Vec::new() }
    }

    pub(super) fn ridge(target: &'a GibbsTarget) -> Self {
        Self::new(target, "ridge", [Move::Ridge, Move::OrderedRidge].into_iter(), 2)
    }

    pub(super) fn blocks(target: &'a GibbsTarget) -> Self {
        let moves = (1..target.sizes()).flat_map(|j| [Move::Later(j), Move::Earlier(j - 1)]);
        Self::new(target, "blocks", moves, (target.sizes() / 2).min(12))
    }

    /// Fills the proposal and returns the log Jacobian.
    fn propose(&mut self, kind: Move, state: &[f64], step: f64) -> f64 {
        let (problem, sizes) = (&self.target.problem, self.target.sizes());
        let growth = problem.growth();
        self.proposal.clear();
        self.proposal.extend_from_slice(state);
        let mut factor = step.exp();
        if let (Move::Ridge | Move::OrderedRidge, Some(log_odds)) =
            (kind, self.proposal.get_mut(sizes))
        {
            *log_odds -= step;
            factor = self.target.reach(state) / self.target.reach(&self.proposal);
        }
        let common = problem.found.iter().sum::<f64>() / problem.rounds() as f64;
        let moved = match kind {
            Move::Ridge | Move::OrderedRidge => 0..sizes,
            Move::Later(first) => first..sizes,
            Move::Earlier(last) => 0..last + 1,
        };
        for j in moved.clone() {
            let from = |link: usize| state[link] * growth.powi(j as i32 - link as i32);
            let anchor = match kind {
                Move::Ridge => problem.found[j],
                Move::OrderedRidge => {
                    if growth == 1.0 {
                        common
                    } else {
                        0.0
                    }
                }
                Move::Later(first) => from(first - 1),
                Move::Earlier(last) => from(last + 1),
            };
            self.proposal[j] = anchor + (state[j] - anchor) * factor;
        }
        moved.len() as f64 * factor.ln()
    }
}

impl Kernel for Rescale<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut current = target.ln_density(state);
        let mut accepted = false;
        for attempt in 0..self.tries {
            let index = if self.tries == self.moves.len() {
                attempt
            } else {
                rng.random_range(0..self.moves.len())
            };
            let (kind, step) = (self.moves[index].0, self.moves[index].1.draw(rng));
            let ln_jacobian = self.propose(kind, state, step);
            let proposed = target.ln_density(&self.proposal);
            accepted = accept(proposed - current + ln_jacobian, rng);
            self.moves[index].1.learn(accepted);
            if accepted {
                state.copy_from_slice(&self.proposal);
                current = proposed;
            }
        }
        accepted
    }

    fn name(&self) -> &str {
        self.name
    }

    fn end_warm_up(&mut self) {
        self.moves.iter_mut().for_each(|(_, step)| step.freeze());
    }
}

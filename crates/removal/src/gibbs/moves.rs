//! Metropolis-Hastings moves of the reach, and of many sizes at once.

use super::GibbsTarget;
use std::ops::Range;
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
    /// Only their weighted sum: all shift alike, as they do where the order pools them.
    Shift,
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
    /// Each move's chance of being picked, as running totals.
    odds: Vec<f64>,
    /// Whether the moves do one job, so that warm-up may favour those that go furthest.
    rivals: bool,
    /// Each link's part in the positives that the sizes lead one to expect.
    weights: Vec<f64>,
    proposal: Vec<f64>,
}

impl<'a> Rescale<'a> {
    fn new(
        target: &'a GibbsTarget,
        name: &'static str,
        moves: impl Iterator<Item = Move>,
        tries: usize,
    ) -> Self {
        let moves: Vec<_> = moves.map(|kind| (kind, StepSize::new(0.3, 0.3))).collect();
        let odds = (1..=moves.len()).map(|count| count as f64).collect();
        let problem = &target.problem;
        let reach = problem.likely_reach(0.5).unwrap_or(problem.fixed_reach());
        let weights = (0..target.sizes()).map(|j| problem.capture(j, reach).mean()).collect();
        Self { target, name, moves, tries, odds, rivals: false, weights, proposal: Vec::new() }
    }

    pub(super) fn ridge(target: &'a GibbsTarget) -> Self {
        let moves = [Move::Ridge, Move::OrderedRidge, Move::Shift];
        Self { rivals: true, ..Self::new(target, "ridge", moves.into_iter(), 4) }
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
        if let (Move::Ridge | Move::OrderedRidge | Move::Shift, Some(log_odds)) =
            (kind, self.proposal.get_mut(sizes))
        {
            *log_odds -= step;
            factor = self.target.reach(state) / self.target.reach(&self.proposal);
        }
        let from = |link: usize, j: usize| {
            if growth == 1.0 {
                state[link]
            } else {
                state[link] * growth.powi(j as i32 - link as i32)
            }
        };
        let mut scale = |moved: Range<usize>, anchor: &dyn Fn(usize) -> f64| {
            let count = moved.len() as f64;
            moved.for_each(|j| self.proposal[j] = anchor(j) + (state[j] - anchor(j)) * factor);
            count * factor.ln()
        };
        match kind {
            Move::Ridge => scale(0..sizes, &|j| problem.found[j]),
            Move::OrderedRidge => {
                let common = problem.found.iter().sum::<f64>() / problem.rounds() as f64;
                scale(0..sizes, &|_| if growth == 1.0 { common } else { 0.0 })
            }
            Move::Later(first) => scale(first..sizes, &|j| from(first - 1, j)),
            Move::Earlier(last) => scale(0..last + 1, &|j| from(last + 1, j)),
            Move::Shift => {
                let hidden: f64 =
                    (0..sizes).map(|j| self.weights[j] * (state[j] - problem.found[j])).sum();
                let shift = (factor - 1.0) * hidden / self.weights.iter().sum::<f64>();
                self.proposal[..sizes].iter_mut().for_each(|size| *size += shift);
                factor.ln()
            }
        }
    }
}

impl Kernel for Rescale<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut current = target.ln_density(state);
        let mut accepted = false;
        for _ in 0..self.tries {
            let pick = rng.random::<f64>() * self.odds[self.odds.len() - 1];
            let index = self.odds.partition_point(|&total| total < pick);
            let (kind, size) = &self.moves[index];
            // Steps that avoid zero waste fewer tries than normal ones (Yang and Rodríguez 2013).
            let (kind, step) = (
                *kind,
                0.3 * size.draw(rng) + if rng.random() { size.size() } else { -size.size() },
            );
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
        let mut total = 0.0;
        for ((_, step), odds) in self.moves.iter_mut().zip(&mut self.odds) {
            step.freeze();
            total += if self.rivals { step.size().powi(2) } else { 1.0 };
            *odds = total;
        }
    }
}

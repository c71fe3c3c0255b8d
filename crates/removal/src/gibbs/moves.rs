//! Metropolis-Hastings moves of the reach, and of many sizes at once.
//!
//! The positives fix (N − M) c far better than N or c, so a sampler that moves one at a time creeps
//! along that ridge. These moves multiply k sizes by a `factor` f about anchors a_j:
//!
//! ```text
//! N_j′ = a_j + f (N_j − a_j),  accepted with chance min(1, fᵏ π(N′, c′) / π(N, c))
//! ```
//!
//! A ridge move steps the log-odds of the reach and takes f = c / c′. A block move keeps c.

use super::memo::Memo;
use std::ops::Range;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::{Generator, Kernel, StepSize, Target, accept};

/// First step sizes, which warm-up soon tunes.
const FIRST_WALK: f64 = 0.2;
const FIRST_RESCALE: f64 = 0.3;
/// The best acceptance rates: for normal steps in one dimension (Gelman, Roberts and Gilks 1996), and
/// for steps that avoid zero (Yang and Rodríguez 2013).
const WALK_ACCEPTANCE: f64 = 0.44;
const RESCALE_ACCEPTANCE: f64 = 0.3;
/// The spread of such a step about plus or minus its size.
const HUMP_WIDTH: f64 = 0.3;
/// The ridge is the slowest direction, so it is tried several times a sweep.
const RIDGE_TRIES: usize = 6;
/// Each try weighs every round, so a long survey's sweep would otherwise cost their square.
const MOST_BLOCK_TRIES: usize = 12;

/// A random walk on the reach alone.
pub(super) struct ReachWalk<'a> {
    memo: Memo<'a>,
    size: StepSize,
}

impl<'a> ReachWalk<'a> {
    pub(super) fn new(memo: Memo<'a>) -> Self {
        Self { memo, size: StepSize::new(FIRST_WALK, WALK_ACCEPTANCE) }
    }
}

impl Kernel for ReachWalk<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let last = state.len() - 1;
        let (old, before) = (state[last], self.memo.at_current(target, state));
        state[last] += self.size.draw(rng);
        let accepted = accept(self.memo.at_proposed(target, state) - before, rng);
        self.size.learn(accepted);
        if accepted {
            self.memo.accepted(state);
        } else {
            state[last] = old;
        }
        accepted
    }

    fn name(&self) -> &str {
        "reach"
    }

    fn end_warm_up(&mut self) {
        self.size.freeze();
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
    memo: Memo<'a>,
    name: &'static str,
    moves: Vec<(Move, StepSize)>,
    tries: usize,
    /// Each move's chance of being picked, as running totals.
    odds: Vec<f64>,
    /// Whether the moves all go along the ridge, so that warm-up may favour those that go furthest.
    rivals: bool,
    /// Rivals keep their way until a move is refused, which crosses the ridge half as fast again as
    /// choosing it afresh does (Gustafson 1998).
    is_rising: bool,
    /// Each link's part in the positives that the sizes lead one to expect.
    weights: Vec<f64>,
    proposal: Vec<f64>,
}

impl<'a> Rescale<'a> {
    fn new(
        memo: Memo<'a>,
        name: &'static str,
        moves: impl Iterator<Item = Move>,
        tries: usize,
    ) -> Self {
        let moves: Vec<_> =
            moves.map(|kind| (kind, StepSize::new(FIRST_RESCALE, RESCALE_ACCEPTANCE))).collect();
        let odds = (1..=moves.len()).map(|count| count as f64).collect();
        let problem = &memo.own.problem;
        let reach = problem.likely_reach(0.5).unwrap_or(problem.fixed_reach());
        let weights = (0..memo.own.sizes()).map(|j| problem.capture(j, reach).mean()).collect();
        Self {
            memo,
            name,
            moves,
            tries,
            odds,
            rivals: false,
            is_rising: true,
            weights,
            proposal: Vec::new(),
        }
    }

    pub(super) fn ridge(memo: Memo<'a>) -> Self {
        let moves = [Move::Ridge, Move::OrderedRidge, Move::Shift];
        Self { rivals: true, ..Self::new(memo, "ridge", moves.into_iter(), RIDGE_TRIES) }
    }

    pub(super) fn blocks(memo: Memo<'a>) -> Self {
        let sizes = memo.own.sizes();
        let moves = (1..sizes).flat_map(|j| [Move::Later(j), Move::Earlier(j - 1)]);
        Self::new(memo, "blocks", moves, sizes.div_ceil(3).min(MOST_BLOCK_TRIES))
    }

    /// Fills the proposal and returns the log Jacobian.
    fn propose(&mut self, kind: Move, state: &[f64], step: f64) -> f64 {
        let own = self.memo.own;
        let (problem, sizes) = (&own.problem, own.sizes());
        let growth = problem.growth();
        self.proposal.clear();
        self.proposal.extend_from_slice(state);
        let (factor, ln_factor) = match (kind, self.proposal.get_mut(sizes)) {
            (Move::Ridge | Move::OrderedRidge | Move::Shift, Some(log_odds)) => {
                *log_odds -= step;
                let factor = own.reach(state) / own.reach(&self.proposal);
                (factor, factor.ln())
            }
            _ => (step.exp(), step),
        };
        // What link `j` would be if it grew from `link` as slowly as the order allows.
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
            count * ln_factor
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
                ln_factor
            }
        }
    }
}

impl Kernel for Rescale<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut current = self.memo.at_current(target, state);
        let mut accepted = false;
        for _ in 0..self.tries {
            let pick = rng.random::<f64>() * self.odds[self.odds.len() - 1];
            let index = self.odds.partition_point(|&total| total < pick);
            let (kind, size) = &self.moves[index];
            self.is_rising = if self.rivals { self.is_rising } else { rng.random() };
            // Steps that avoid zero waste fewer tries than normal ones.
            let step = HUMP_WIDTH * size.draw(rng)
                + if self.is_rising { size.size() } else { -size.size() };
            let ln_jacobian = self.propose(*kind, state, step);
            let proposed = self.memo.at_proposed(target, &self.proposal);
            accepted = accept(proposed - current + ln_jacobian, rng);
            self.moves[index].1.learn(accepted);
            if accepted {
                state.copy_from_slice(&self.proposal);
                self.memo.accepted(state);
                current = proposed;
            } else {
                self.is_rising = !self.is_rising;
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

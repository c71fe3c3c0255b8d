//! The posterior's density for one chain, which remembers what depends on the reach alone.
//!
//! Those terms hold nearly all the logarithms, and over half of a sweep's states have a reach that
//! the last one had.

use super::GibbsTarget;
use crate::likelihood::Likelihood;
use std::cell::RefCell;
use std::rc::Rc;
use undercount_mcmc::Target;

/// Its clones, one for each of a sweep's kernels, share one memory.
#[derive(Clone)]
pub(super) struct Memo<'a> {
    pub(super) own: &'a GibbsTarget,
    terms: Rc<RefCell<Remembered>>,
}

#[derive(Default)]
struct Remembered {
    /// At the chain's state, and at the last proposal that had another reach.
    current: Terms,
    proposed: Terms,
}

#[derive(Default)]
struct Terms {
    /// `None` in a model with no free reach.
    log_odds: Option<f64>,
    ln_prior: f64,
    /// Empty until they are first worked out.
    rounds: Vec<Likelihood>,
}

impl Terms {
    fn suit(&self, own: &GibbsTarget, state: &[f64]) -> bool {
        !self.rounds.is_empty() && self.log_odds.as_ref() == state.get(own.reach_at())
    }

    fn ln_density(&mut self, own: &GibbsTarget, state: &[f64]) -> f64 {
        if !self.suit(own, state) {
            let (problem, reach) = (&own.problem, own.reach(state));
            (self.log_odds, self.ln_prior) =
                (state.get(own.reach_at()).copied(), own.ln_reach_prior(state));
            self.rounds.clear();
            self.rounds.extend((0..problem.rounds()).map(|round| problem.likelihood(round, reach)));
        }
        self.ln_prior + own.ln_sizes(state, |round, size| self.rounds[round].at(size))
    }
}

impl<'a> Memo<'a> {
    pub(super) fn new(own: &'a GibbsTarget) -> Self {
        Self { own, terms: Rc::default() }
    }

    /// Only our own density under an order is remembered. Any other is asked afresh.
    fn serves(&self, target: &dyn Target) -> bool {
        self.own.is(target) && self.own.steps.is_none()
    }

    /// The log density at the chain's state.
    pub(super) fn at_current(&self, target: &dyn Target, state: &[f64]) -> f64 {
        match self.serves(target) && self.own.allows(state) {
            true => self.terms.borrow_mut().current.ln_density(self.own, state),
            false => target.ln_density(state),
        }
    }

    /// The log density at a proposal.
    pub(super) fn at_proposed(&self, target: &dyn Target, state: &[f64]) -> f64 {
        if !self.serves(target) {
            return target.ln_density(state);
        } else if !self.own.allows(state) {
            return f64::NEG_INFINITY;
        }
        let Remembered { current, proposed } = &mut *self.terms.borrow_mut();
        if current.suit(self.own, state) { current } else { proposed }.ln_density(self.own, state)
    }

    /// Notes that the chain has moved to the last proposal.
    pub(super) fn accepted(&self, state: &[f64]) {
        let Remembered { current, proposed } = &mut *self.terms.borrow_mut();
        if proposed.suit(self.own, state) {
            std::mem::swap(current, proposed);
        }
    }
}

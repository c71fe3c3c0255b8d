//! The sweeps of kernels that we offer.

use super::GibbsTarget;
use super::memo::Memo;
use super::moves::{ReachWalk, Rescale};
use super::paths::{Densities, Ridge, Runs, Share};
use super::sizes::SizeUpdate;
use undercount_mcmc::Sweep;

impl GibbsTarget {
    /// The papers' sweep: a Beta draw for each capture probability, a truncated negative binomial
    /// for each size, and Metropolis-Hastings for the reach. It creeps along N × p = constant.
    /// Under a growth prior it likewise moves one unknown at a time.
    pub fn papers_sweep(&self) -> Sweep<'_> {
        let sweep = match &self.steps {
            Some(steps) => {
                Sweep::new().then(Runs::new(self, steps, true)).then(Densities::new(self, steps))
            }
            None => Sweep::new().then(SizeUpdate::papers(self)),
        };
        with_reach(sweep, Memo::new(self))
    }

    /// The default sweep. It adds moves that rescale the sizes and the reach together, and that
    /// stretch the later or earlier rounds as a block.
    pub fn ridge_sweep(&self) -> Sweep<'_> {
        let memo = Memo::new(self);
        if let Some(steps) = &self.steps {
            let sweep = with_reach(
                Sweep::new().then(Runs::new(self, steps, false)).then(Densities::new(self, steps)),
                memo,
            );
            return if self.problem.free_reach().is_some() {
                sweep.then(Ridge::new(self))
            } else {
                sweep
            };
        }
        let sweep = with_reach(Sweep::new().then(SizeUpdate::collapsed(self)), memo.clone())
            .then(Rescale::ridge(memo.clone()));
        if self.sizes() > 1 && self.problem.growth() > 0.0 {
            sweep.then(Rescale::blocks(memo))
        } else {
            sweep
        }
    }
}

fn with_reach<'a>(sweep: Sweep<'a>, memo: Memo<'a>) -> Sweep<'a> {
    let shares = memo.own.share_at().map(|at| Share::new(memo.own, at));
    let sweep = shares.into_iter().fold(sweep, Sweep::then);
    if memo.own.problem.free_reach().is_some() { sweep.then(ReachWalk::new(memo)) } else { sweep }
}

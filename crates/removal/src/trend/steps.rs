//! The growth prior as the engines use it: ours by its quick path, or any other.

use super::lanes::Lanes;
use super::lattice::{Grid, Lattice};
use super::{custom, laplace};
use crate::growth::LANES;
use crate::{Error, GrowthPrior};
use std::ops::Range;
use std::sync::Arc;

/// n rounds fix ln σ to within 1 / √n at best, and one rule of eight points resolves this √n.
const ROOT_ROUNDS_A_RULE: f64 = 3.2;
/// The middle half of a Laplace density is 2 ln 2 times its σ wide.
const LAPLACE_SPREAD: f64 = 2.0 * std::f64::consts::LN_2;

/// The densities, in blocks that are summed side by side.
pub(crate) struct Steps(Blocks);

enum Blocks {
    /// In order of σ.
    Laplace(Vec<laplace::Block>),
    Custom(Vec<custom::Block>),
}

impl Steps {
    pub(crate) fn new(prior: &Arc<dyn GrowthPrior>, rounds: usize) -> Result<Self, Error> {
        let rules = ((rounds as f64).sqrt() / ROOT_ROUNDS_A_RULE).ceil() as usize;
        Ok(Self(match prior.as_laplace() {
            Some(prior) => {
                Blocks::Laplace(prior.steps(rules).into_iter().map(laplace::Block::new).collect())
            }
            None => Blocks::Custom(custom::blocks(prior)?),
        }))
    }

    /// The number of densities.
    pub(crate) fn count(&self) -> usize {
        match &self.0 {
            Blocks::Laplace(blocks) => blocks.len() * LANES,
            Blocks::Custom(blocks) => blocks.len(),
        }
    }

    /// A density's share of the prior.
    pub(crate) fn weight(&self, which: usize) -> f64 {
        match &self.0 {
            Blocks::Laplace(blocks) => blocks[which / LANES].weights.0[which % LANES],
            Blocks::Custom(blocks) => blocks[which].weight,
        }
    }

    /// The width of a density's middle half.
    pub(crate) fn spread(&self, which: usize) -> f64 {
        match &self.0 {
            Blocks::Laplace(blocks) => {
                LAPLACE_SPREAD / blocks[which / LANES].rates.0[which % LANES]
            }
            Blocks::Custom(blocks) => blocks[which].spread(),
        }
    }

    /// ln(f(`change`) / Z(`size`)): the log probability of a step, but for its factor 1 / h′.
    #[inline]
    pub(crate) fn ln_step(&self, which: usize, size: f64, change: f64) -> f64 {
        match &self.0 {
            Blocks::Laplace(blocks) => {
                let (block, lane) = (&blocks[which / LANES], which % LANES);
                -block.rates.0[lane] * change.abs() - block.total(lane, size).ln()
            }
            Blocks::Custom(blocks) => {
                let block = &blocks[which];
                match block.total(block.lattice.place(size).round() as usize) {
                    0.0 => f64::NEG_INFINITY,
                    total => block.ln_density(change) - total.ln(),
                }
            }
        }
    }

    pub(super) fn blocks(&self) -> usize {
        match &self.0 {
            Blocks::Laplace(blocks) => blocks.len(),
            Blocks::Custom(blocks) => blocks.len(),
        }
    }

    /// Whether neighbouring blocks are alike, so that past a negligible one all are negligible.
    pub(super) fn is_ordered(&self) -> bool {
        matches!(self.0, Blocks::Laplace(_))
    }

    /// The most by which moving one ln(size) by 1 can raise the log prior of a path.
    pub(super) fn pull(&self) -> f64 {
        match &self.0 {
            Blocks::Laplace(blocks) => 2.0 * blocks[0].rates.max(),
            Blocks::Custom(_) => f64::INFINITY,
        }
    }

    /// The lattice, if the densities were tabulated on one.
    pub(super) fn lattice(&self) -> Option<Lattice> {
        if let Blocks::Custom(blocks) = &self.0 { Some(blocks[0].lattice) } else { None }
    }

    pub(super) fn weights(&self, block: usize) -> Lanes {
        match &self.0 {
            Blocks::Laplace(blocks) => blocks[block].weights,
            Blocks::Custom(blocks) => custom::Kernel::weights(&blocks[block]),
        }
    }

    pub(super) fn kernel<'a>(&self, block: usize, grid: &'a Grid) -> Kernel<'a> {
        match &self.0 {
            Blocks::Laplace(blocks) => Kernel::Laplace(laplace::Kernel::new(&blocks[block], grid)),
            Blocks::Custom(blocks) => Kernel::Custom(custom::Kernel::new(&blocks[block], grid)),
        }
    }
}

/// One block on one grid. The step from i to k has probability leave_i × S_ik × share_k.
pub(super) enum Kernel<'a> {
    Laplace(laplace::Kernel<'a>),
    Custom(custom::Kernel),
}

impl Kernel<'_> {
    pub(super) fn leave(&self, window: &Range<usize>) -> &[Lanes] {
        match self {
            Self::Laplace(kernel) => &kernel.leave[window.clone()],
            Self::Custom(kernel) => &kernel.leave[window.clone()],
        }
    }

    /// Σ_i S_ik × mass_i at each later point k.
    pub(super) fn forward(
        &self,
        earlier: &Range<usize>,
        masses: &[Lanes],
        later: &Range<usize>,
    ) -> Vec<Lanes> {
        match self {
            Self::Laplace(kernel) => kernel.spread(earlier, masses, later),
            Self::Custom(kernel) => kernel.forward(earlier, masses, later),
        }
    }

    /// Σ_k S_ik × mass_k at each earlier point i.
    pub(super) fn backward(
        &self,
        later: &Range<usize>,
        masses: &[Lanes],
        earlier: &Range<usize>,
    ) -> Vec<Lanes> {
        match self {
            Self::Laplace(kernel) => kernel.spread(later, masses, earlier),
            Self::Custom(kernel) => kernel.backward(later, masses, earlier),
        }
    }

    /// A function from a later point and a uniform number to an earlier point, drawn in proportion
    /// to S × mass in one lane.
    pub(super) fn sampler(
        &self,
        lane: usize,
        earlier: Range<usize>,
        masses: Vec<f64>,
    ) -> Box<dyn Fn(usize, f64) -> usize + '_> {
        match self {
            Self::Laplace(kernel) => Box::new(kernel.sampler(lane, earlier, masses)),
            Self::Custom(kernel) => Box::new(kernel.sampler(earlier, masses)),
        }
    }
}

#![doc = include_str!("../README.md")]

mod adaptive;
pub mod conformance;
mod kernel;
mod metropolis;
mod negative_binomial;
mod nuts;
mod runner;
mod slice;
#[doc(hidden)]
pub mod special;

pub use adaptive::AdaptiveMetropolis;
pub use kernel::{Acceptance, Kernel, Sweep, Target, WithGradient};
pub use metropolis::{Independence, RandomWalk, StepSize, accept};
pub use negative_binomial::TruncatedNegativeBinomial;
pub use nuts::Nuts;
pub use runner::{Run, Runner};
pub use slice::{Slice, slice_step};
pub use {nalgebra, rand, rand_distr};

use rand::SeedableRng;

/// The one random generator, so that kernels can be boxed.
pub type Generator = rand_chacha::ChaCha8Rng;

/// The generator for a seed and a stream. Different streams are independent.
pub fn generator(seed: u64, stream: u64) -> Generator {
    let mut rng = Generator::seed_from_u64(seed);
    rng.set_stream(stream);
    rng
}

/// Why sampling could not be done.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range.
    #[error("{0}")]
    Setting(String),
    /// A chain started in, or a kernel moved it to, a state the target rules out.
    #[error("chain {chain} is in a state of zero probability; check its start and its kernels")]
    ImpossibleState {
        /// The chain, counted from 1.
        chain: usize,
    },
    /// The flag given to [`Runner::run_until`] was raised.
    #[error("the run was stopped")]
    Stopped,
}

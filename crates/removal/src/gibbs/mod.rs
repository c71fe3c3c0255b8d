//! The Gibbs engine.

mod memo;
mod moves;
mod paths;
mod pools;
mod sampler;
mod sizes;
mod sweeps;
mod target;

pub use sampler::{Gibbs, GibbsFit};
pub use target::GibbsTarget;

//! MCMC draws: tables, CmdStan files and CODA.

mod chains;
mod cmdstan;
mod coda;
mod columns;
mod file;
mod sampler;
mod set;
mod shapes;

pub use chains::read_draws;
pub use coda::open_draws;
pub use set::DrawSet;

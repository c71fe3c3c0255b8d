//! Back-calculation through CD4 stages (van Sighem et al. 2015), as a sum of named parts.
//!
//! | Part | Job |
//! | --- | --- |
//! | `history` | How untreated infection passes through the stages |
//! | `parameters` | Named blocks of parameters, and sums of them |
//! | `curves` | Each rate's basis and prior, and the choice of smoothness |
//! | `dynamics` | Pools and flows, with derivatives |
//! | `streams` | Each kind of data, as sums of what the dynamics give |
//! | `posterior` | The sum of those: residuals and their slopes, or a log density and its gradient |
//! | `infer` | Least squares with a normal approximation; MCMC |
//! | `summary` | Estimates and intervals by year; totals; projections |

pub(crate) mod curves;
mod dynamics;
mod history;
pub(crate) mod infer;
mod parameters;
mod posterior;
mod streams;
pub(crate) mod summary;

pub use curves::prior::{Belief, CurvePrior, Smoothness};
pub use curves::usual::UsualPrior;
pub use dynamics::trajectory::{Amount, Trajectory};
pub use history::NaturalHistory;
pub use parameters::{Curve, CurveName, Level};
pub use streams::observation::{Observation, Stream};

/// The CD4 stages.
pub(crate) const STAGES: usize = 4;

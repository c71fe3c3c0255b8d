#![doc = include_str!("../README.md")]

pub mod calibration;
mod capture;
mod draws;
mod error;
mod exact;
mod fit;
mod gibbs;
mod likelihood;
mod methods;
mod model;
mod predictive;
mod problem;
pub mod simulation;
mod size_prior;
mod survey;

pub use capture::{Capture, CaptureModel, ReachPrior, ReachScale};
pub use draws::Draws;
pub use error::Error;
pub use exact::Posterior;
pub use fit::{Estimate, Fit, Interval, Reach, RoundFit, Warning};
pub use gibbs::{Gibbs, GibbsFit, GibbsTarget};
pub use methods::{Empirical, Hierarchical, Robust};
pub use model::Model;
pub use size_prior::{Flat, Jeffreys, SizePrior};
pub use survey::{Round, Survey};
pub use undercount_diagnostics as diagnostics;
pub use undercount_mcmc as mcmc;
pub use undercount_mcmc::{nalgebra, rand};

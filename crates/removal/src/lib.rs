#![doc = include_str!("../README.md")]

pub mod calibration;
mod capture;
mod draws;
mod error;
mod estimate;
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
mod warning;

pub use capture::{Capture, CaptureModel, ReachPrior, ReachScale};
pub use draws::Draws;
pub use error::Error;
pub use estimate::{Estimate, Interval};
pub use exact::Posterior;
pub use fit::{Fit, Reach, RoundFit};
pub use gibbs::{Gibbs, GibbsFit, GibbsTarget};
pub use methods::{Empirical, Hierarchical, Robust};
pub use model::Model;
pub use size_prior::{Flat, Jeffreys, SizePrior};
pub use survey::{Round, Survey};
pub use undercount_diagnostics as diagnostics;
pub use undercount_mcmc as mcmc;
pub use undercount_mcmc::{nalgebra, rand};
pub use warning::Warning;

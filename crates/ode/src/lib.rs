#![doc = include_str!("../README.md")]

mod error;
mod hsieh;
mod input;
mod model;
mod output;
mod sampler;
mod solution;
mod squares;
mod staged;
pub mod survival;

pub use error::Error;
pub use hsieh::closed_form::{State, closed_form};
pub use input::origins::{ARRIVAL_BANDS, ByKind, Origins};
pub use input::rates::{Rates, Stage, Treatment};
pub use input::record::Record;
pub use input::series::Series;
pub use model::Model;
pub use output::estimate::Estimate;
pub use output::fit::{
    Compared, Fit, InStage, Parameters, Passing, STAGE_NAMES, SinceArrival, Staged, YearFit,
};
pub use output::indicators::{BASELINE, Indicators, Target};
pub use output::warning::{Counted, Warning};
pub use sampler::{Sampled, SampledYear, Sampler};
pub use solution::Solution;
pub use squares::least_squares::{LeastSquares, least_squares};
pub use squares::loss::{Deviance, Loss, Squares};
pub use squares::marquardt::{LevenbergMarquardt, Search};
pub use squares::objective::Objective;
pub use squares::system::{System, solve};
pub use staged::{
    Amount, Belief, Curve, CurveName, CurvePrior, Level, NaturalHistory, Observation, Smoothness,
    Stream, Trajectory, UsualPrior,
};
pub use {argmin, nalgebra, undercount_diagnostics as diagnostics, undercount_mcmc as mcmc};

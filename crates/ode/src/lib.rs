#![doc = include_str!("../README.md")]

mod checks;
mod closed_form;
mod compartments;
mod constant;
mod course;
mod error;
mod fit;
mod interval;
mod least_squares;
mod loss;
mod marquardt;
mod model;
mod objective;
mod optimum;
mod rates;
mod record;
mod series;
mod smooth;
mod smoothing;
mod solution;
mod spline;
mod staged;
pub mod survival;
mod system;
mod warning;

pub use closed_form::{State, closed_form};
pub use error::Error;
pub use fit::{
    Compared, Estimate, Fit, InStage, Parameters, Passing, STAGE_NAMES, Staged, YearFit,
};
pub use least_squares::{LeastSquares, least_squares};
pub use loss::{Deviance, Loss, Squares};
pub use marquardt::{LevenbergMarquardt, Search};
pub use model::Model;
pub use objective::Objective;
pub use rates::{Rates, Stage, Treatment};
pub use record::Record;
pub use series::Series;
pub use solution::Solution;
pub use staged::NaturalHistory;
pub use system::{System, solve};
pub use warning::Warning;
pub use {argmin, nalgebra};

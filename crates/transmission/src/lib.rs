#![doc = include_str!("../README.md")]

mod balance;
mod compare;
mod dynamics;
mod error;
mod mixing;
mod model;
mod risk;
mod scenario;
mod sketch;
mod sweep;
mod uncertainty;
mod venue;

pub use balance::Imbalance;
pub use compare::Comparison;
pub use dynamics::{GroupYear, Year};
pub use error::Error;
pub use mixing::{Activity, MixingRule, VenueMixing};
pub use model::{GroupOutcome, Model, Outcome};
pub use nalgebra;
pub use scenario::{Policy, Range, Scenario};
pub use sketch::Interval;
pub use sweep::{Sweep, SweepPoint};
pub use uncertainty::{Swing, Uncertainty};
pub use venue::Venue;

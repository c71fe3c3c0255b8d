//! How a method behaves on surveys simulated from known truth.

mod community;
mod design;
mod outcome;

pub use design::Design;
pub use outcome::{Outcome, RoundOutcome};

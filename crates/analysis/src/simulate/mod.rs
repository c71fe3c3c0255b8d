//! The bias and coverage of a removal method on a survey design.

mod figures;
mod input;
mod methods;
mod page;
mod result;
mod run;
mod settings;
mod tables;
mod words;

pub use crate::removal::Custom;
pub use result::Study;
pub use run::run;
pub use settings::{Question, Settings};

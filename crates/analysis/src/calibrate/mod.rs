//! Corrects a disturbed round of a survey from a proxy infection.

mod figures;
mod input;
mod methods;
mod page;
mod result;
mod run;
mod settings;
mod tables;
mod words;

pub use result::Calibrations;
pub use run::run;
pub use settings::{ProxySettings, Settings};

pub(crate) use {input::read, result::Correction, run::apply};

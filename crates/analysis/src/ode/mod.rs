//! The undiagnosed, from yearly diagnoses.

mod cautions;
mod counts;
mod custom;
mod figures;
mod fits;
mod indicators;
mod input;
mod job;
mod methods;
mod outside;
mod page;
mod result;
mod run;
mod sampling;
mod sensitivity;
mod settings;
mod tables;
mod total;
mod words;

pub use custom::Custom;
pub use outside::is_typed_outside;
pub use result::Estimates;
pub use run::run;
pub use settings::{Engine, EngineSettings, Kernel, Method, ModelSettings, Settings, YearSettings};
pub use undercount_ode as model;

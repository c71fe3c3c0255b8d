//! Kaplan-Meier curves, and the rates to pass to [`ode`](crate::ode).

mod figures;
mod input;
mod methods;
mod page;
mod result;
mod run;
mod settings;
mod tables;
mod words;

pub use result::Curves;
pub use run::run;
pub use settings::Settings;

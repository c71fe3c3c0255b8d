//! The convergence of anyone's MCMC draws.

mod figures;
mod input;
mod methods;
mod page;
mod result;
mod run;
mod settings;
mod tables;
mod words;

pub use figures::chain_figures;
pub use result::Diagnosis;
pub use run::run;
pub use settings::Settings;

#[cfg(any(feature = "removal", feature = "ode"))]
pub(crate) use methods::VEHTARI;

//! Hidden infections, from repeated serosurveys.

mod custom;
mod figures;
mod input;
mod methods;
mod page;
mod result;
mod run;
mod settings;
mod tables;
mod words;

pub use custom::Custom;
pub use result::Estimates;
pub use run::run;
pub use settings::{Engine, EngineSettings, Kernel, Method, ModelSettings, Settings, SizePrior};
pub use undercount_removal as model;

use settings::Setup;

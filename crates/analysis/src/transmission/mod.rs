//! New infections with a venue open and closed.

mod custom;
mod figures;
mod input;
mod labels;
mod methods;
mod page;
mod result;
mod run;
mod settings;
mod tables;
mod words;

pub use custom::Custom;
pub use figures::paper_figures;
pub use labels::{LABELS, Label};
pub use result::Policies;
pub use run::run;
pub use settings::{Settings, SweepAxis};
pub use undercount_transmission as model;

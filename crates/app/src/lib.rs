#![doc = include_str!("../README.md")]

mod answer;
mod assets;
mod catalog;
mod download;
mod job;
mod refusal;
mod scenario;

pub use answer::answer;
pub use assets::asset;
pub use catalog::catalog;
pub use download::{File, download};
pub use job::{Job, Request, open_scenario};
pub use refusal::Refusal;
pub use undercount_analysis::Cancel;

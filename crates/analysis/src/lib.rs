#![doc = include_str!("../README.md")]
// With some models left out, so are the only users of some shared helpers.
#![cfg_attr(
    not(all(feature = "removal", feature = "ode", feature = "transmission")),
    allow(dead_code, unused_imports, unused_macros)
)]

mod analysis;
#[cfg(any(feature = "removal", feature = "ode"))]
mod chains;
mod effects;
mod glossary;
mod groups;
mod input;
mod outcome;
mod parts;
mod problem;
mod reading;
pub mod settings;
mod text;
mod verdict;
mod warning;
mod watch;

#[cfg(all(feature = "removal", feature = "ode", feature = "transmission"))]
pub mod any;
#[cfg(feature = "removal")]
pub mod calibrate;
#[cfg(feature = "diagnose")]
pub mod diagnose;
#[cfg(feature = "ode")]
pub mod ode;
#[cfg(feature = "removal")]
pub mod removal;
#[cfg(feature = "removal")]
pub mod simulate;
#[cfg(feature = "ode")]
pub mod survival;
#[cfg(feature = "transmission")]
pub mod transmission;

pub use analysis::Analysis;
pub use effects::{is_standing, warning_codes};
pub use groups::{Fitted, Groups, MOST_DESCRIBED, MOST_DRAWN};
pub use input::Input;
pub use outcome::{Outcome, merge};
pub use problem::Problem;
pub use settings::Configure;
pub use text::{Spelling, shell_word};
pub use verdict::{QUESTIONS, Question, Verdict};
pub use warning::{Warning, abridged};
pub use watch::{Cancel, Unwatched, Watch};
pub use {serde_json, undercount_data as data, undercount_report as report};

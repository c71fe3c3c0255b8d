#![doc = include_str!("../README.md")]

mod destinations;
mod excel;
mod exit;
mod groups;
mod input;
mod outcome;
mod output;
pub mod parse;
mod progress;

pub use exit::{Failure, Status, main, to_stdout};
pub use groups::{Fitted, Groups, MOST_DESCRIBED, MOST_DRAWN};
pub use input::{InputArgs, TableArgs, find_example};
pub use outcome::{Outcome, Warning, merge};
pub use output::{Output, OutputArgs};
pub use progress::Progress;
pub use serde_json::json;
pub use {clap, serde, serde_json, undercount_data as data, undercount_report as report};

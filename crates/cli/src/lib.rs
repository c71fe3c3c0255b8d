#![doc = include_str!("../README.md")]

mod destinations;
mod exit;
mod flags;
mod input;
mod job;
mod output;
pub mod parse;
mod progress;

pub use exit::{Failure, Status, main, to_stdout};
pub use input::{InputArgs, TableArgs, find_example};
pub use job::JobArgs;
pub use output::{Output, OutputArgs, write_csv_for_excel};
pub use progress::Progress;
pub use serde_json::json;
pub use undercount_analysis::{
    Fitted, Groups, MOST_DESCRIBED, MOST_DRAWN, Outcome, Warning, merge,
};
pub use {
    clap, serde, serde_json, undercount_analysis as analysis, undercount_data as data,
    undercount_report as report,
};

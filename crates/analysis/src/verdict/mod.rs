//! From a result's warnings to a grade for each of its headline numbers.

mod grading;
mod page;
mod questions;
mod shown;

pub use grading::Verdict;
pub use questions::{QUESTIONS, Question};
pub(crate) use {
    grading::Names,
    page::{in_words, judge, judge_whole, listed},
    shown::{Showing, Shown},
};

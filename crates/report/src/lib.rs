#![doc = include_str!("../README.md")]

mod axis;
mod figure;
pub mod format;
mod html;
mod layout;
mod marks;
mod report;
mod svg;
mod terminal;
mod typeset;

pub use axis::Axis;
pub use figure::{Figure, Layer};
pub use report::{Report, Section, Table};

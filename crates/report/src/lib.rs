#![doc = include_str!("../README.md")]

mod axis;
mod csv;
mod figure;
pub mod format;
mod html;
mod layout;
mod lead;
mod marks;
mod readout;
mod report;
mod svg;
mod terminal;
mod typeset;

pub use axis::Axis;
pub use figure::{Figure, Layer};
pub use html::{SCRIPT, STYLE};
pub use lead::{Grade, Headline, Verdict};
pub use report::{Report, Section, Table};

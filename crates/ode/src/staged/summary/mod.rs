//! What a fit comes to in each year.
//!
//! `path` follows one set of parameters to a `row` for each year. `spread` does that along every error
//! or for every draw, so any function of a row has an interval. `years` and `indicators` name those
//! that are reported.

pub(crate) mod counted;
mod indicators;
mod living;
pub(crate) mod outside;
pub(crate) mod path;
mod recorded;
mod row;
pub(crate) mod spread;
mod target;
pub(crate) mod total;
mod year;
mod years;

//! Diagnoses by year, from a table of counts or from a list of cases.

mod columns;
mod delay;
mod list;
mod read;
mod running_totals;
mod tally;
mod year;
mod yearly;
mod years;

pub use columns::CD4_COLUMNS;
pub(crate) use columns::SCHEMA;
pub(super) use columns::YEAR;
pub use read::read_diagnoses;
pub use year::{Counts, DiagnosisYear};
pub(super) use yearly::{exceeds, split};
pub(super) use years::{When, assemble};

//! Diagnoses by year, from a table of counts or from a list of cases.

mod ages;
mod background;
mod by_origin;
mod case;
mod columns;
mod delay;
mod list;
mod read;
mod recording;
mod reports;
mod running_totals;
mod year;
mod yearly;
mod years;

pub use by_origin::ByOrigin;
pub use columns::CD4_COLUMNS;
pub(super) use columns::YEAR;
pub use read::read_diagnoses;
pub use year::{Counts, DiagnosisYear};
pub(super) use yearly::{exceeds, split};
pub(super) use years::{When, assemble};

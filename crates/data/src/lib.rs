#![doc = include_str!("../README.md")]

mod archive;
mod body;
mod delimited;
mod encoding;
mod error;
mod examples;
mod frame;
mod grid;
mod header;
mod number;
mod options;
mod period;
mod records;
mod save;
mod source;
mod table;
mod workbook;

pub use error::{Error, Hint, Notice};
pub use examples::{EXAMPLES, Example, example};
pub use frame::{Frame, Value};
pub use header::near_miss;
pub use options::{DateOrder, DecimalMark, ReadOptions};
pub use records::cases::{Case, read_cases};
pub use records::designs::{DesignRound, read_designs};
pub use records::diagnoses::{Counts, DiagnosisYear, read_diagnoses};
pub use records::draws::{DrawSet, read_draws};
pub use records::ecdc::{is_ecdc, read_ecdc};
pub use records::surveys::{SurveyRound, read_surveys};
pub use records::{Group, Loaded};
pub use save::save;
pub use source::Source;

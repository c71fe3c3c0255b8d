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
mod place;
mod quote;
mod records;
mod save;
mod source;
mod table;
mod workbook;

pub use error::{Error, Hint, Notice};
pub use examples::{EXAMPLES, Example, example};
pub use frame::{Frame, Value};
pub use header::near_miss;
pub use options::{DateOrder, DecimalMark, Positives, ReadOptions};
pub use place::Place;
pub use records::cases::{Case, read_cases};
pub use records::coda::open_draws;
pub use records::designs::{DesignRound, read_designs};
pub use records::diagnoses::{Counts, DiagnosisYear, read_diagnoses};
pub use records::draw_set::DrawSet;
pub use records::draws::read_draws;
pub use records::ecdc::{are_ecdc, is_ecdc, open_ecdc, read_ecdc, read_ecdc_sources};
pub use records::surveys::{SurveyRound, read_surveys};
pub use records::{Group, Loaded};
pub use save::save;
pub use source::Source;

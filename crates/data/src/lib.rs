#![doc = include_str!("../README.md")]

mod account;
mod cells;
mod error;
mod examples;
mod frame;
mod layout;
mod loaded;
mod number;
mod options;
mod period;
mod place;
mod preview;
mod quote;
mod records;
mod save;
mod short_decimal;
mod source;
mod table;

pub use account::{Account, Skipped};
pub use error::{Error, Hint, Notice};
pub use examples::{EXAMPLES, Example, example};
pub use frame::{Frame, Value};
pub use layout::near_miss;
pub use loaded::{Group, Loaded};
pub use options::{DateOrder, DecimalMark, Positives, ReadOptions};
pub use place::Place;
pub use preview::{Contents, Preview};
pub use records::cases::{Case, read_cases};
pub use records::designs::{DesignRound, read_designs};
pub use records::diagnoses::{CD4_COLUMNS, Counts, DiagnosisYear, read_diagnoses};
pub use records::draws::{DrawSet, open_draws, read_draws};
pub use records::ecdc::{are_ecdc, is_ecdc, open_ecdc, read_ecdc, read_ecdc_sources};
pub use records::surveys::{SurveyRound, read_surveys};
pub use save::save;
pub use source::Source;

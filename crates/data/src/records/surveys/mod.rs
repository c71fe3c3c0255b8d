//! Rounds of serosurveys.

mod columns;
mod people;
mod read;
mod round;

pub(crate) use columns::SCHEMA;
pub use read::read_surveys;
pub use round::SurveyRound;

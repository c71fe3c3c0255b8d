//! Rounds of serosurveys.

mod columns;
mod fieldwork;
mod people;
mod read;
mod round;
mod weights;

pub use read::read_surveys;
pub use round::SurveyRound;

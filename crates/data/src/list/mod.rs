//! The later steps for a list of people: roles, a profile of each column, people, and groups.
//!
//! Two rules hold. A person is counted once, by values that are checked against the rest of their
//! column. And nothing about a person leaves the reader: `sealed` holds the cells, and is the one
//! file that can give out any of their text.

mod assays;
mod cd4;
mod column;
mod dates;
mod groups;
mod open;
mod people;
mod profile;
mod rows;
mod sealed;
mod spelling;
mod strays;
mod table;

pub(crate) use cd4::Stage;
pub(crate) use dates::Era;
pub(crate) use people::{People, Person};
pub(crate) use profile::Profile;
pub(crate) use sealed::FEWEST_PEOPLE;
pub(crate) use strays::usual_days;
pub(crate) use table::List;

//! The second and third steps: finding the header, and bringing each shape to one row a record.

mod body;
mod counts;
mod find;
mod heading;
mod long;
mod matching;
pub(crate) mod personal;
mod role;
mod rows;
mod signs;
mod spread;
mod wide;

pub(crate) use body::{Body, Origin, PLAIN};
pub(crate) use counts::{load_counts, not_for_people, note_encoding};
pub(crate) use find::{Found, Shape, find, rate, reshape};
pub use heading::near_miss;
pub(crate) use heading::{Heading, is_total, normalise};
pub(crate) use matching::{Matcher, Roles};
pub(crate) use role::{Form, GROUP, Kind, Role, Schema, has};
pub(crate) use rows::{Filter, filters, folded, is_note, says_all, says_total, wanted};
pub(crate) use signs::{LEAST_VARIETY, Signs, is_personal};
pub(crate) use spread::{Fact, spread};

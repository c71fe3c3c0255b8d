//! The second and third steps: finding the header, and bringing each shape to one row a record.

mod body;
mod find;
mod heading;
mod long;
mod matching;
mod role;
mod rows;
mod spread;
mod turned;

pub(crate) use body::{Body, Origin, PLAIN};
pub(crate) use find::{as_it_stands, lay_out, rate};
pub use heading::near_miss;
pub(crate) use heading::{Heading, is_total, normalise};
pub(crate) use matching::{Matcher, Roles};
pub(crate) use role::{Form, GROUP, Kind, Role, Schema};
pub(crate) use rows::{Filter, filters};
pub(crate) use spread::{Fact, spread};

//! The later steps for a table of counts: rows chosen, roles, values, groups and the order in time.

mod entry;
mod groups;
mod open;
mod periods;
mod repeats;
mod rows;
mod sheet;
mod timeline;
mod values;

pub(crate) use entry::Entry;
pub(crate) use periods::{PART, YEAR_BESIDE};
pub(crate) use sheet::Table;

//! The later steps: rows chosen, roles, values, groups and the order in time.

mod entry;
mod groups;
mod open;
mod outcomes;
mod periods;
mod repeats;
mod rows;
mod sheet;
mod timeline;
mod values;

pub(crate) use entry::Entry;
pub(crate) use outcomes::{TestResult, event, test_result, yes_or_no};
pub(crate) use periods::{PART, YEAR_BESIDE};
pub(crate) use sheet::Table;

//! Each kind of data, in a file of its own.

pub(super) mod cd4;
pub(super) mod observation;
pub(super) mod totals;

//! The group that is the sum of the others.

/// Its name.
pub(super) const TOTAL: &str = "total";

//! The curves that are fitted, and what is believed of them before the data.

pub(super) mod basis;
pub(crate) mod plan;
pub(super) mod prior;
pub(super) mod smoothness;
pub(super) mod span;
pub(super) mod usual;

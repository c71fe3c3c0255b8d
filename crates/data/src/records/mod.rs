//! Typed records for each kind of input.

pub(crate) mod cases;
pub(crate) mod designs;
pub(crate) mod diagnoses;
pub(crate) mod draws;
pub(crate) mod ecdc;
pub(crate) mod surveys;

//! What comes out: estimates, their intervals, and the reasons for care.

pub(crate) mod checks;
pub(crate) mod estimate;
pub(crate) mod fit;
pub(crate) mod indicators;
pub(crate) mod interval;
pub(crate) mod warning;

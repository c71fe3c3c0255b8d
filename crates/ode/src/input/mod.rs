//! What goes in: the rows, the series that they make, and the rates that the data cannot give.

pub(crate) mod origins;
pub(crate) mod rates;
pub(crate) mod record;
pub(crate) mod series;

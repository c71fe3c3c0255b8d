//! What is known of the reach apart from the positives: its prior, and the evidence on scale.

mod by_share;
mod density;
mod evidence;
mod list;
mod sources;
mod tabulated;

pub use evidence::{ScaleEvidence, SizeEstimate};
pub use sources::Source;
pub(crate) use {density::Density, sources::Scale, tabulated::parabola};

//! The sum of the parts.
//!
//! ```text
//! cost = Σ (loss(observed, expected) × weight)² + Σ ((level − mean) / sd)²,    ln density = −cost / 2
//! ```
//!
//! The first sum is over the streams' numbers, with a weight of 1 / √dispersion for a count and 1 / SD
//! for a measurement. The second is over the beliefs about the curves.

pub(super) mod data;
pub(super) mod density;
pub(super) mod linear;

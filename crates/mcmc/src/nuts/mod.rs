//! The No-U-Turn sampler (Hoffman and Gelman 2014), with multinomial draws (Betancourt 2017).
//!
//! `path` follows one path and picks a point on it; `tuning` adapts the step and the metric.

mod kernel;
mod path;
mod tuning;

pub use kernel::Nuts;

//! From the parts to a fit.

mod checks;
mod dispersion;
pub(crate) mod fitted;
pub(crate) mod parts;
pub(crate) mod sample;
pub(crate) mod search;
mod start;
#[cfg(test)]
mod tests;

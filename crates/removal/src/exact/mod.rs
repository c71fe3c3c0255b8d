//! The exact engine: sums and quadrature, with no Monte Carlo error in the marginals.

mod cell;
mod chain;
mod curve;
mod grid;
mod inverse;
mod joint;
mod lobatto;
mod mixture;
mod panels;
mod posterior;
mod reach;

pub use posterior::Posterior;

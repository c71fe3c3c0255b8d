//! The exact engine for sizes that are tied only by their order: sums and quadrature,
//! with no Monte Carlo error in the marginals.

mod cell;
mod chain;
mod curve;
mod grid;
mod inverse;
mod joint;
mod lobatto;
mod mixture;
mod panels;
mod reach;
mod solved;

pub(crate) use solved::Ordered;

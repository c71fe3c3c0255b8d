//! The exact engine for sizes that are tied only by their order: sums and quadrature,
//! with no Monte Carlo error in the marginals.
//!
//! ```text
//! Pr(N_1 … N_T, c | u) ∝ π(c) Π prior(N_j) L_j(N_j | c),   where N_(j+1) ≥ g N_j
//! ```
//!
//! The model is that of Hsieh, Chen and Lee (2000). Each unknown size is a *link*. Given the reach c, a
//! link depends on its neighbours only through the order, so running sums integrate the others out.
//!
//! | File | Step |
//! | --- | --- |
//! | `cell`, `curve` | A log weight on the whole numbers, held at knots, and its sums |
//! | `grid` | Where the knots go |
//! | `chain` | The forward and backward passes at one reach |
//! | `node` | Each size's posterior at that reach, as the tables that `integral` takes |
//! | `inverse`, `joint` | Joint draws |

mod cell;
mod chain;
mod curve;
mod grid;
mod inverse;
mod joint;
mod node;

pub(crate) use node::Ordered;

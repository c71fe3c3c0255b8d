//! The exact engine for a hidden pool that may rise or fall.
//!
//! ```text
//! u_j ~ beta-binomial(H_j, μ_j),    Pr(H_1) ∝ 1 / H_1,    Pr(H_(j+1) | H_j) from the growth prior
//! ```
//!
//! Given the reach c and one of the growth prior's densities, the H_j are a hidden Markov chain.
//!
//! | File | Step |
//! | --- | --- |
//! | `lattice` | The sizes that are summed over: whole numbers, then even steps in ln H |
//! | `profile` | Each round's likelihood on the part of the lattice that matters |
//! | `laplace`, `custom`, `steps` | The growth prior as a map from one round to the next |
//! | `chain` | The forward and backward passes at one reach |
//! | `node` | Each round's posterior at that reach, as the tables that `integral` takes |
//! | `joint`, `disclosed` | Joint draws, and their cut under non-disclosure |

mod chain;
mod custom;
mod disclosed;
mod joint;
mod lanes;
mod laplace;
mod lattice;
mod node;
mod profile;
mod steps;

pub(crate) use {disclosed::Disclosed, node::Trend, steps::Steps};

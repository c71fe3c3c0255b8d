//! Back-calculation through CD4 stages (van Sighem et al. 2015).
//!
//! ```text
//! P′ = I(t) − α P        U_i′ = f_i α P + q_(i−1) U_(i−1) − (q_i + δ_i(t)) U_i
//! ```
//!
//! I is `infection`, P is primary infection and U_i the undiagnosed in stage i. Stage i gives δ_i U_i
//! early diagnoses (δ is `detection`), and q_4 U_4 are diagnosed late, at AIDS. f, 1/q and 1/α are the
//! natural history's entry shares and stays.
//!
//! | File | Step |
//! | --- | --- |
//! | `history` | The natural history |
//! | `curves` | From the parameters to I and δ |
//! | `stepping` | Solves the system, with exact derivatives |
//! | `counts` | The data's residuals |
//! | `priors` | The curves' residuals, and how smooth they should be |
//! | `search` | Least squares on both, in turn with choosing the smoothness |
//! | `path`, `living` | What the parameters come to in each year |
//! | `years` | Estimates and intervals, for one series or a sum of them |

mod counts;
mod curves;
mod history;
mod living;
mod path;
mod priors;
mod row;
mod search;
mod stepping;
mod years;

pub use history::NaturalHistory;
pub(crate) use search::{Settings, fit};
pub(crate) use years::Sum;

/// The CD4 stages.
pub(crate) const STAGES: usize = 4;

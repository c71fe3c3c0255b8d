//! Pools of people, and the flows between them.
//!
//! `flows` has the model. It is written in the few moves of a `ledger`, which alone knows derivatives.

pub(super) mod flows;
pub(super) mod ledger;
pub(super) mod pools;
pub(super) mod rate;
pub(super) mod rates;
pub(super) mod trajectory;

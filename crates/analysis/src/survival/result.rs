//! What `survival` finds.

use crate::Groups;
use undercount_ode::survival::Survival;

/// Each group's curve.
pub struct Curves {
    pub(super) groups: Groups<Survival>,
    pub(super) level: f64,
}

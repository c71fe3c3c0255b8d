//! What every analysis's `Settings` share.
//!
//! A `Settings` is plain data in which `None` means the default. Beside it stands a list of
//! [`Field`]s, which state each setting's bounds, default and help once. Flags, files and forms are
//! all made from that list, and meet in [`Configure::load`].

mod common;
mod configure;
mod field;
mod file;
mod kind;

pub use common::{Heading, LEVEL, LEVELS, Reading, SEED, seed};
pub use configure::Configure;
pub use field::{Field, Shape};
pub use kind::{Choice, Kind};

#[allow(unused_imports, reason = "which models are built decides which of these are used")]
pub(crate) use {
    common::level, configure::DEFAULTS, configure::checked, configure::defaults,
    configure::no_such_part, field::section, kind::Unit, kind::choice, kind::name_of,
    kind::share_range,
};

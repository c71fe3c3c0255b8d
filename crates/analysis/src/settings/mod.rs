//! What every analysis's `Settings` share.
//!
//! A `Settings` is plain data in which `None` means the default. Each member is declared with a
//! [`Field`], which gives its bounds and its default, and its doc comment is its help. Flags, files and
//! forms are all made from those fields, and meet in [`Configure::load`].

mod common;
mod configure;
mod declare;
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
    configure::no_such_part, declare::Member, declare::settings, kind::Unit, kind::choice,
    kind::name_of, kind::one_of, kind::share_range,
};

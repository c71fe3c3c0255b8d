//! Periods as people spell them, placed in time.
//!
//! `words` holds the spellings, `tokens` splits a label by them, and `reading` turns the tokens into
//! a [`Period`] under each convention. `calendar` keeps the conventions that suit a whole column, and
//! `order` puts one group's labels in order.

mod calendar;
mod looks;
mod order;
mod reading;
mod span;
mod tokens;
mod words;

pub(crate) use calendar::{Calendar, as_number, is_period};
pub(crate) use looks::{looks_dated, looks_like_a_year};
pub(crate) use order::{Doubt, Order, is_uneven, order};
pub(crate) use span::{Period, Unit, day_number};
pub(crate) use tokens::{has_note, is_plain, is_unknown, last_pooled_year, without_time};

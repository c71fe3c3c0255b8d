//! The diagnosis model against closed forms, simulated truth and R.

mod constant;
mod country;
mod indicators;
mod outside;
mod own_system;
mod parts;
mod people;
mod registers;
mod sampling;
mod scores;
mod smooth;
mod staged;
mod study;
mod survival;
mod truth;

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

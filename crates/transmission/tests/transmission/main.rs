//! The transmission model against simulation, closed forms and the paper.

mod dynamics;
mod files;
mod paper;
mod properties;
mod ranges;
mod simulation;

use undercount_transmission::{Model, Scenario, Venue};

const BASE: &str = include_str!("base.toml");

/// The base scenario, with more text after it.
fn base(more: &str) -> Scenario {
    Scenario::from_toml(&format!("{BASE}{more}")).unwrap()
}

fn infections(scenario: &Scenario, venue: Venue) -> f64 {
    Model::new().evaluate(scenario, venue).unwrap().new_infections
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

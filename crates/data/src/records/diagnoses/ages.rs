//! The median age at diagnosis. Only that leaves the reader, and only of enough people.

use crate::list::FEWEST_PEOPLE;
use std::collections::BTreeMap;

const YEARS: i32 = 10;

/// The people by year of diagnosis, and by age.
#[derive(Default)]
pub(super) struct Ages(BTreeMap<(i32, u8), f64>);

impl Ages {
    pub(super) fn add(&mut self, year: i32, age: u8, people: f64) {
        *self.0.entry((year, age)).or_default() += people;
    }

    /// Over the ten years up to this one.
    pub(super) fn median(&self, year: i32) -> Option<f64> {
        let mut by_age = [0.0; 1 << u8::BITS];
        for ((_, age), people) in self.0.range((year + 1 - YEARS, 0)..=(year, u8::MAX)) {
            by_age[usize::from(*age)] += people;
        }
        let all: f64 = by_age.iter().sum();
        let mut younger = 0.0;
        let median = by_age.iter().position(|people| {
            younger += people;
            2.0 * younger >= all
        });
        median.filter(|_| all >= FEWEST_PEOPLE as f64).map(|age| age as f64)
    }
}

//! The rates that the data cannot give, all per person and year.

use crate::Error;
use crate::error::within;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// Faster rates than this make the system stiff, and are most likely in the wrong unit.
pub(crate) const FASTEST: f64 = 20.0;

/// Progression and death. The defaults are those of Hsieh et al. (2002).
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Rates {
    /// From infection to AIDS, ν: 0.084.
    pub progression: f64,
    /// From diagnosis to AIDS, ν*: 0.084.
    pub known_progression: f64,
    /// Death with AIDS, μ0: 0.184.
    pub aids_mortality: f64,
    /// Other deaths, μ: 0.002.
    pub mortality: f64,
    /// How infectious the diagnosed are, relative to the undiagnosed: 0.
    pub known_infectivity: f64,
    /// A change in the rates of the diagnosed: none.
    pub treatment: Option<Treatment>,
}

impl Default for Rates {
    fn default() -> Self {
        Self {
            progression: 0.084,
            known_progression: 0.084,
            aids_mortality: 0.184,
            mortality: 0.002,
            known_infectivity: 0.0,
            treatment: None,
        }
    }
}

impl Rates {
    /// The values that `progression` may take.
    pub const PROGRESSIONS: RangeInclusive<f64> = 0.001..=2.0;
    /// The values that `mortality` may take.
    pub const MORTALITIES: RangeInclusive<f64> = 0.0..=1.0;
    /// The values that `known_infectivity` may take.
    pub const INFECTIVITIES: RangeInclusive<f64> = 0.0..=10.0;
    /// The values that any other rate may take.
    pub const OTHERS: RangeInclusive<f64> = 0.0..=FASTEST;

    pub(crate) fn check(&self) -> Result<(), Error> {
        within("the progression rate", self.progression, Self::PROGRESSIONS)?;
        within("the mortality", self.mortality, Self::MORTALITIES)?;
        within("the infectivity of the diagnosed", self.known_infectivity, Self::INFECTIVITIES)?;
        for (progression, mortality) in [i32::MIN, i32::MAX].map(|year| self.of_known(year)) {
            within("the progression rate of the diagnosed", progression, Self::OTHERS)?;
            within("the AIDS mortality", mortality, Self::OTHERS)?;
        }
        Ok(())
    }

    /// The progression of the diagnosed and the AIDS mortality during `year`.
    pub(crate) fn of_known(&self, year: i32) -> (f64, f64) {
        match self.treatment {
            Some(new) if year >= new.year => (new.known_progression, new.aids_mortality),
            _ => (self.known_progression, self.aids_mortality),
        }
    }
}

/// Rates that hold from the start of a year onwards.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Treatment {
    year: i32,
    known_progression: f64,
    aids_mortality: f64,
}

impl Treatment {
    /// From `year`, the diagnosed progress, and people with AIDS die, at these rates.
    pub fn new(year: i32, known_progression: f64, aids_mortality: f64) -> Self {
        Self { year, known_progression, aids_mortality }
    }

    /// The first year with these rates.
    pub fn year(&self) -> i32 {
        self.year
    }

    /// From diagnosis to AIDS.
    pub fn known_progression(&self) -> f64 {
        self.known_progression
    }

    /// Death with AIDS.
    pub fn aids_mortality(&self) -> f64 {
        self.aids_mortality
    }
}

/// One stage of undiagnosed infection. The last leads to AIDS.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub(crate) rate: f64,
    pub(crate) entry_share: f64,
}

impl Stage {
    /// A stage that is left at `rate`, and in which `entry_share` of new infections start.
    pub fn new(rate: f64, entry_share: f64) -> Self {
        Self { rate, entry_share }
    }

    /// `count` equal stages that take 1 / `progression` years in all.
    pub(crate) fn equal(count: usize, progression: f64) -> Vec<Self> {
        (0..count).map(|i| Self::new(count as f64 * progression, f64::from(i == 0))).collect()
    }
}

/// The people in each stage per new infection a year, when growth, detection and death add up to
/// `drain`.
pub(crate) fn occupancy(stages: &[Stage], drain: f64) -> impl Iterator<Item = f64> {
    stages.iter().scan(0.0, move |arriving, stage| {
        let people = (stage.entry_share + *arriving) / (drain + stage.rate);
        *arriving = stage.rate * people;
        Some(people)
    })
}

/// The shares of the stages that stay fixed while the rate of infection does.
pub(crate) fn stable_mix(stages: &[Stage], infection: f64) -> Vec<f64> {
    let slowest = stages.iter().map(|stage| stage.rate).fold(f64::INFINITY, f64::min);
    let drain = |gap: f64| gap.exp() - slowest;
    let too_low = |gap| infection * occupancy(stages, drain(gap)).sum::<f64>() > 1.0;
    let gap = bisect(slowest.ln() - 14.0, (infection + slowest).ln(), too_low);
    let people: Vec<_> = occupancy(stages, drain(gap)).collect();
    let total: f64 = people.iter().sum();
    people.iter().map(|people| people / total).collect()
}

/// Where `too_low` turns false, to full precision.
pub(crate) fn bisect(mut low: f64, mut high: f64, too_low: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..56 {
        let middle = 0.5 * (low + high);
        *(if too_low(middle) { &mut low } else { &mut high }) = middle;
    }
    high
}

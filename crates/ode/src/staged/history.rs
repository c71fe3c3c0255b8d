//! How untreated infection passes through the CD4 stages, with entry shares f and stays 1/q.
//!
//! ```text
//! at a median age a:   ln(1/q_i) − 0.015 (a − 33),    Φ⁻¹(f_1 + … + f_i) − 0.008 (a − 33)
//! the two doubts:      ln(1/q_i) + N(0, 0.1²),        Φ⁻¹(f_1 + … + f_i) + N(0, 0.05²)
//! ```

use super::STAGES;
use crate::Error;
use crate::error::within;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};
use std::ops::RangeInclusive;

/// Primary infection lasts 2.9 months, and nobody is diagnosed in it.
pub(super) const PRIMARY_YEARS: f64 = 2.9 / 12.0;

/// The ways in which the natural history may be wrong. They widen the intervals, and are never fitted.
pub(super) const DOUBTS: usize = 2;
/// The log SD of a common factor on the four stays.
const STAYS_SD: f64 = 0.1;
/// The SD of a shift of the cumulative entry shares, on the probit scale.
const ENTRY_SD: f64 = 0.05;
/// The median age at diagnosis that the published histories suit.
const USUAL_AGE: f64 = 33.0;
/// What a year of age takes off the log of the stays, and off those probits: our fit to the four age
/// bands of the Spectrum model.
const STAYS_BY_AGE: f64 = 0.015;
const ENTRY_BY_AGE: f64 = 0.008;

/// The four stages are CD4 counts of 500 and over, 350 to 499, 200 to 349, and under 200 with no
/// AIDS. The default is [`van_sighem`](Self::van_sighem).
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct NaturalHistory {
    pub(super) entry_shares: [f64; STAGES],
    pub(super) stage_years: [f64; STAGES],
}

impl Default for NaturalHistory {
    fn default() -> Self {
        Self::van_sighem()
    }
}

impl NaturalHistory {
    /// The mean stays that a stage may have, in years.
    pub const STAYS: RangeInclusive<f64> = 0.1..=50.0;
    /// The median ages that it can be moved to.
    pub const AGES: RangeInclusive<f64> = 15.0..=75.0;

    /// From the share of infections that enter each stage after primary infection, and the mean
    /// stay in each.
    ///
    /// # Errors
    /// Unless the shares add up to 1 and each stay is within [`STAYS`](Self::STAYS).
    pub fn new(entry_shares: [f64; STAGES], stage_years: [f64; STAGES]) -> Result<Self, Error> {
        for (share, years) in entry_shares.into_iter().zip(stage_years) {
            within("an entry share", share, 0.0..=1.0)?;
            within("a stage's years", years, Self::STAYS)?;
        }
        let total: f64 = entry_shares.iter().sum();
        if (total - 1.0).abs() > 1e-6 {
            return Err(Error::Invalid(format!("the entry shares add up to {total:.4}, not 1")));
        }
        Ok(Self { entry_shares, stage_years })
    }

    /// That of van Sighem et al. (2015), which the ECDC tool uses.
    pub fn van_sighem() -> Self {
        Self { entry_shares: [0.58, 0.23, 0.16, 0.03], stage_years: [6.37, 2.86, 3.54, 2.30] }
    }

    /// That of Cori et al. (2015).
    pub fn cori() -> Self {
        Self { entry_shares: [0.76, 0.19, 0.05, 0.0], stage_years: [3.32, 2.70, 5.50, 5.06] }
    }

    /// The same with every stay times `factor`. A model refuses it unless that is positive, and
    /// leaves the stays within a factor of ten of [`STAYS`](Self::STAYS).
    #[must_use]
    pub fn slowed(self, factor: f64) -> Self {
        Self { stage_years: self.stage_years.map(|years| years * factor), ..self }
    }

    /// It may have been slowed or deserialised, which check nothing.
    pub(crate) fn check(self) -> Result<Self, Error> {
        Self::new(self.entry_shares, [1.0; STAGES])?;
        let allowed = 0.1 * Self::STAYS.start()..=10.0 * Self::STAYS.end();
        let check = |years| within("a stage's years", years, allowed.clone()).map(drop);
        self.stage_years.into_iter().try_for_each(check).map(|()| self)
    }

    /// The same under each of the [`DOUBTS`], given in SDs.
    pub(super) fn doubted(self, [slower, higher]: [f64; DOUBTS]) -> Self {
        self.slowed((STAYS_SD * slower).exp()).entering_higher(ENTRY_SD * higher)
    }

    /// The same where the median age at diagnosis is this, held within [`AGES`](Self::AGES). Older
    /// people start at lower counts, and progress faster.
    #[must_use]
    pub fn at_age(self, age: f64) -> Self {
        let older = age.max(*Self::AGES.start()).min(*Self::AGES.end()) - USUAL_AGE;
        self.slowed((-STAYS_BY_AGE * older).exp()).entering_higher(-ENTRY_BY_AGE * older)
    }

    fn entering_higher(mut self, probits: f64) -> Self {
        let (normal, mut before, mut shifted_before) = (Normal::standard(), 0.0, 0.0);
        for share in self.entry_shares.iter_mut().filter(|_| probits != 0.0) {
            before += *share;
            let shifted = match before {
                1e-9..0.999_999 => normal.cdf(normal.inverse_cdf(before) + probits),
                _ => before,
            };
            (*share, shifted_before) = ((shifted - shifted_before).max(0.0), shifted);
        }
        self
    }

    /// The stages of people who were infected an exponential time ago, with this mean, and have not
    /// reached AIDS.
    pub(super) fn stages_after(&self, years: f64) -> [f64; STAGES] {
        let mut onward = 0.0;
        let people: [f64; STAGES] = std::array::from_fn(|stage| {
            let progression = self.stage_years[stage].recip();
            let people = (self.entry_shares[stage] + onward) / (progression + years.recip());
            onward = people * progression;
            people
        });
        let all: f64 = people.iter().sum();
        people.map(|people| people / all)
    }

    /// The share that enter each stage.
    pub fn entry_shares(&self) -> [f64; STAGES] {
        self.entry_shares
    }

    /// The mean stay in each.
    pub fn stage_years(&self) -> [f64; STAGES] {
        self.stage_years
    }

    /// The mean years from infection to AIDS, with no diagnosis before it.
    pub fn years_to_aids(&self) -> f64 {
        self.years_undiagnosed([0.0; STAGES])
    }

    /// The mean years from infection to diagnosis, if these detection rates held throughout.
    pub(super) fn years_undiagnosed(&self, detection: [f64; STAGES]) -> f64 {
        let (mut years, mut onward) = (PRIMARY_YEARS, 0.0);
        for (stage, detection) in detection.into_iter().enumerate() {
            let progression = self.stage_years[stage].recip();
            let stay = (self.entry_shares[stage] + onward) / (progression + detection);
            (years, onward) = (years + stay, stay * progression);
        }
        years
    }
}

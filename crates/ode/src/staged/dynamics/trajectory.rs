//! What a stream of data can be about.

use super::pools::{ARRIVALS, Cohort, INFECTIONS, KINDS, Pools};
use crate::Series;
use crate::input::origins::{LATE, RECENT};
use crate::staged::STAGES;
use crate::staged::curves::plan::Plan;
use std::iter::Sum;
use std::ops::{Add, Mul, RangeInclusive};

/// A slot at the end of a year.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) year: i32,
    pub(crate) slot: usize,
    pub(crate) weight: f64,
}

/// A number of people in the model, whatever the fit makes it. Amounts can be added up, and
/// multiplied by a number.
#[derive(Debug, Clone, Default)]
pub struct Amount {
    pub(crate) entries: Vec<Entry>,
    pub(crate) known: f64,
}

impl Add for Amount {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.entries.extend(other.entries);
        Self { known: self.known + other.known, ..self }
    }
}

impl Add<f64> for Amount {
    type Output = Self;

    fn add(self, known: f64) -> Self {
        Self { known: self.known + known, ..self }
    }
}

impl Mul<f64> for Amount {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.entries.iter_mut().for_each(|entry| entry.weight *= factor);
        Self { known: self.known * factor, ..self }
    }
}

impl Sum for Amount {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::default(), Add::add)
    }
}

/// The course of the epidemic that is being fitted, as a [`Stream`](crate::Stream) sees it. Stocks are
/// those at a year's end, and flows are its totals, reported or not.
pub struct Trajectory<'a> {
    pub(crate) series: &'a Series,
    pub(crate) plan: &'a Plan,
    pub(crate) pools: &'a Pools,
    pub(crate) entry_shares: [f64; STAGES],
    /// At the end of each year from the first with counts.
    pub(crate) living: Vec<f64>,
}

impl Trajectory<'_> {
    /// The series' [name](Series::named), by which a stream tells one group from another.
    pub fn name(&self) -> &str {
        self.series.name()
    }

    /// The years that are fitted. An observation of any other is left out, with a warning.
    pub fn years(&self) -> RangeInclusive<i32> {
        self.plan.years.first..=self.plan.years.last
    }

    fn slots(&self, year: i32, slots: impl IntoIterator<Item = usize>) -> Amount {
        let entries = slots.into_iter().map(|slot| Entry { year, slot, weight: 1.0 });
        Amount { entries: entries.collect(), known: 0.0 }
    }

    /// The people who are infected and undiagnosed.
    pub fn undiagnosed(&self, year: i32) -> Amount {
        self.undiagnosed_by_stage(year).into_iter().sum()
    }

    /// The same in each of the [`STAGE_NAMES`](crate::STAGE_NAMES).
    pub fn undiagnosed_by_stage(&self, year: i32) -> [Amount; STAGES + 1] {
        std::array::from_fn(|stage| self.slots(year, self.pools.undiagnosed(stage)))
    }

    /// The diagnosed who are alive, by the records and the rates of the diagnosed. It is not fitted.
    pub fn living_diagnosed(&self, year: i32) -> f64 {
        let index = usize::try_from(year.saturating_sub(self.plan.years.first)).ok();
        index.and_then(|index| self.living.get(index)).copied().unwrap_or(0.0)
    }

    /// New infections in the country.
    pub fn infections(&self, year: i32) -> Amount {
        self.slots(year, [INFECTIONS])
    }

    /// The people who arrive infected and undiagnosed.
    pub fn arrivals(&self, year: i32) -> Amount {
        self.slots(year, [ARRIVALS])
    }

    /// Diagnoses before AIDS, in each CD4 stage from the highest. They leave out the recent, in a year
    /// that counts those.
    pub fn early(&self, year: i32) -> [Amount; STAGES] {
        let [stages @ .., _, _] = self.diagnoses(year, |_| true);
        stages
    }

    /// Diagnoses at AIDS.
    pub fn late(&self, year: i32) -> Amount {
        self.of_kind(year, LATE, &|_| true)
    }

    /// Diagnoses with evidence of recent infection; none in a year that does not count them.
    pub fn recent(&self, year: i32) -> Amount {
        let [.., recent] = self.diagnoses(year, |_| true);
        recent
    }

    /// The years whose diagnoses are fitted.
    pub(crate) fn diagnosis_years(&self) -> RangeInclusive<i32> {
        self.plan.diagnoses_from..=self.plan.years.last
    }

    fn of_kind(&self, year: i32, kind: usize, who: &dyn Fn(&Cohort) -> bool) -> Amount {
        let cohorts = self.pools.cohorts.iter().filter(|own| who(own));
        self.slots(year, cohorts.map(|own| own.diagnoses().start + kind))
    }

    /// Some cohorts' diagnoses of each kind, as the year records them. Where it does not tell the recent
    /// apart, they are among the early ones, in the stages that they would have entered.
    pub(crate) fn diagnoses(&self, year: i32, who: impl Fn(&Cohort) -> bool) -> [Amount; KINDS] {
        let mut kinds = std::array::from_fn(|kind| self.of_kind(year, kind, &who));
        if self.plan.recent_from.is_none() {
            kinds[RECENT] = Amount::default();
        } else if self.series.details(year).recent.is_none() {
            let recent = std::mem::take(&mut kinds[RECENT]);
            for (kind, share) in kinds.iter_mut().zip(self.entry_shares) {
                kind.entries.extend((recent.clone() * share).entries);
            }
        }
        kinds
    }

    /// Everyone who reaches AIDS, in a year before treatment.
    pub(crate) fn aids_cases(&self, year: i32) -> Amount {
        self.slots(year, self.pools.untested.map(|(own, _)| own.diagnoses().start + LATE))
    }
}

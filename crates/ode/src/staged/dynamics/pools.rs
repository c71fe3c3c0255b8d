//! Which slot of the ledger holds whom.

use super::ledger::OUTSIDE;
use crate::ARRIVAL_BANDS;
use crate::input::origins::RECENT;
use crate::staged::STAGES;
use crate::staged::curves::plan::{Migration, Plan};
use std::ops::Range;

/// People on their way within a step: out of primary infection, those of them born abroad, those of
/// them in one cohort, in from abroad, and from one stage to the next.
pub(super) const ENTERING: usize = OUTSIDE + 1;
pub(super) const MIGRANTS: usize = ENTERING + 1;
pub(super) const JOINING: usize = MIGRANTS + 1;
pub(super) const ARRIVING: usize = JOINING + 1;
pub(super) const ONWARD: usize = ARRIVING + 1;
/// Everyone in primary infection. It is too short for origin to matter.
pub(crate) const PRIMARY: usize = ONWARD + 1;
/// The year's infections here, those of them in people born abroad, and its arrivals.
pub(crate) const INFECTIONS: usize = PRIMARY + 1;
pub(crate) const INFECTIONS_BORN_ABROAD: usize = INFECTIONS + 1;
pub(crate) const ARRIVALS: usize = INFECTIONS_BORN_ABROAD + 1;
/// The kinds of diagnosis: early in each stage, late and recent.
pub(crate) const KINDS: usize = RECENT + 1;
/// With no dates, only screening tells the years since arrival apart: the first, the second and the rest.
const SCREENED_YEARS: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    BornHere,
    /// Born abroad, and infected here.
    InfectedHere,
    /// Infected before arrival.
    Arrived,
}

/// People who pass through the stages together.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cohort {
    pub(crate) origin: Origin,
    /// Calendar years since arrival. The last cohort of an origin has that many or more.
    pub(crate) years_here: usize,
    first_slot: usize,
}

impl Cohort {
    /// Its undiagnosed in each stage.
    pub(crate) fn people(&self) -> Range<usize> {
        self.first_slot..self.first_slot + STAGES
    }

    /// The year's diagnoses of each kind.
    pub(crate) fn diagnoses(&self) -> Range<usize> {
        self.people().end..self.people().end + KINDS
    }

    /// Which of the [`ARRIVAL_BANDS`] it is in, if it was born abroad.
    pub(crate) fn band(&self) -> Option<usize> {
        ARRIVAL_BANDS
            .iter()
            .rposition(|first| self.years_here >= *first)
            .filter(|_| self.origin != Origin::BornHere)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Pools {
    /// Those of one origin stand together, in order of years here.
    pub(crate) cohorts: Vec<Cohort>,
    /// Everyone, as they would be with no testing, up to this year. They give the AIDS cases.
    pub(crate) untested: Option<(Cohort, i32)>,
    /// How many slots the dynamics use.
    pub(crate) slots: usize,
}

impl Pools {
    pub(crate) fn new(plan: &Plan) -> Self {
        let longest =
            if plan.has_dates() { ARRIVAL_BANDS[ARRIVAL_BANDS.len() - 1] } else { SCREENED_YEARS };
        let migrants: &[_] = match plan.migration {
            Migration::None => &[],
            Migration::Share => &[Origin::Arrived],
            Migration::Origins { .. } => &[Origin::InfectedHere, Origin::Arrived],
        };
        let mut slots = ARRIVALS + 1;
        let mut cohort = |(origin, years_here)| {
            slots += STAGES + KINDS;
            Cohort { origin, years_here, first_slot: slots - STAGES - KINDS }
        };
        let migrants =
            migrants.iter().flat_map(|&origin| (0..=longest).map(move |years| (origin, years)));
        let cohorts =
            [(Origin::BornHere, 0)].into_iter().chain(migrants).map(&mut cohort).collect();
        let untested =
            plan.aids_years.clone().last().map(|last| (cohort((Origin::BornHere, 0)), last));
        Self { cohorts, untested, slots }
    }

    /// The slots of the undiagnosed in each stage, from primary infection.
    pub(crate) fn undiagnosed(&self, stage: usize) -> impl Iterator<Item = usize> {
        let cohorts = self
            .cohorts
            .iter()
            .filter_map(move |own| Some(own.people().start + stage.checked_sub(1)?));
        cohorts.chain((stage == 0).then_some(PRIMARY))
    }
}

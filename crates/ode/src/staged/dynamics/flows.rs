//! The equations (van Sighem et al. 2015), for each cohort.
//!
//! ```text
//! P′ = I(t) − α P        U_i′ = f_i (1 − p) α P + π_i A(t) + q_(i−1) U_(i−1) − (q_i + δ_i(t)) U_i
//! ```
//!
//! I is `infection`, P is primary infection and U_i the undiagnosed in stage i. Stage i gives δ_i U_i
//! early diagnoses (δ is `detection`), q_4 U_4 are diagnosed late, at AIDS, and p α P are recent. f, 1/q
//! and 1/α are the natural history's entry shares and stays. The cohorts share out α P by origin and
//! years here, and those who `arrive` infected, A, join the newest of their own in the shares π.
//! People only move down the stages, so each is solved in turn.

use super::ledger::{Ledger, OUTSIDE};
use super::pools::{
    ARRIVALS, ARRIVING, Cohort, ENTERING, INFECTIONS, INFECTIONS_BORN_ABROAD, JOINING, MIGRANTS,
    ONWARD, Origin, PRIMARY, Pools,
};
use super::rate::{Passage, Rate, STEP};
use super::rates::{MigrantRates, Rates};
use crate::input::origins::{LATE, RECENT};
use crate::staged::history::PRIMARY_YEARS;
use crate::staged::{NaturalHistory, STAGES};

/// A slot whose people enter the stages, and in what shares.
type Source<'a, 'b> = (usize, &'b [Rate<'a>; STAGES]);

/// The flows under one natural history.
pub(crate) struct Flows<'p> {
    pools: &'p Pools,
    progression: [f64; STAGES],
    entry: [Rate<'static>; STAGES],
    primary: Passage<'static>,
    /// Whether this year's AIDS cases are wanted.
    follows_untested: bool,
}

impl<'p> Flows<'p> {
    pub(crate) fn new(pools: &'p Pools, history: &NaturalHistory) -> Self {
        Self {
            pools,
            progression: history.stage_years.map(f64::recip),
            entry: history.entry_shares.map(Rate::from),
            primary: Passage::new(PRIMARY_YEARS.recip(), 0.0.into()),
            follows_untested: false,
        }
    }

    /// Empties the slots that count a year's events, and adds a year to each migrant's time here.
    pub(crate) fn begin_year(&mut self, year: i32, ledger: &mut Ledger<'_>) {
        ledger.begin_year();
        let Pools { cohorts, untested, .. } = self.pools;
        self.follows_untested = untested.is_some_and(|(_, last)| year <= last);
        let diagnoses =
            cohorts.iter().chain(untested.iter().map(|own| &own.0)).flat_map(Cohort::diagnoses);
        diagnoses.chain(INFECTIONS..=ARRIVALS).for_each(|slot| ledger.clear(slot));
        for pair in cohorts.windows(2).rev().filter(|pair| pair[0].origin == pair[1].origin) {
            pair[0]
                .people()
                .zip(pair[1].people())
                .for_each(|(from, to)| ledger.shift(from, to, 1.0.into()));
        }
    }

    pub(crate) fn step<'a>(&self, rates: &Rates<'a>, ledger: &mut Ledger<'a>) {
        ledger.copy(OUTSIDE, ENTERING, rates.infection.times(STEP));
        ledger.copy(ENTERING, INFECTIONS, 1.0.into());
        if let Some(migrants) = &rates.migrants {
            ledger.copy(ENTERING, INFECTIONS_BORN_ABROAD, migrants.share);
            ledger.copy(OUTSIDE, ARRIVING, migrants.arrivals.times(STEP));
            ledger.copy(ARRIVING, ARRIVALS, 1.0.into());
        }
        ledger.pass(PRIMARY, ENTERING, &self.primary);
        if let Some((untested, _)) = self.pools.untested.filter(|_| self.follows_untested) {
            let arriving = rates.migrants.as_ref().map(|own| (ARRIVING, &own.stages));
            let sources: Vec<_> = [(ENTERING, &self.entry)].into_iter().chain(arriving).collect();
            self.through_stages(&untested, &sources, &self.passages(&Default::default()), ledger);
        }
        if let Some(migrants) = &rates.migrants {
            self.step_migrants(migrants, rates.prompt, ledger);
        }
        let passages = self.passages(&rates.detection);
        self.enter(&self.pools.cohorts[0], ENTERING, rates.prompt, &passages, ledger);
    }

    fn step_migrants<'a>(
        &self,
        rates: &MigrantRates<'a>,
        prompt: Option<Rate<'a>>,
        ledger: &mut Ledger<'a>,
    ) {
        let passages = rates.detection.each_ref().map(|own| self.passages(own));
        let cohorts = &self.pools.cohorts[1..];
        let longest = cohorts[cohorts.len() - 1].years_here;
        ledger.shift(ENTERING, MIGRANTS, rates.share);
        for cohort in cohorts {
            let (years, passages) = (cohort.years_here, &passages[cohort.years_here.min(2)]);
            match cohort.origin {
                Origin::Arrived if years == 0 => {
                    self.through_stages(cohort, &[(ARRIVING, &rates.stages)], passages, ledger)
                }
                Origin::Arrived => self.through_stages(cohort, &[], passages, ledger),
                _ => {
                    ledger.shift(
                        MIGRANTS,
                        JOINING,
                        if years == longest { 1.0.into() } else { rates.newest[years.min(1)] },
                    );
                    self.enter(cohort, JOINING, prompt, passages, ledger);
                }
            }
        }
        ledger.clear(ARRIVING);
    }

    #[inline]
    fn passages<'a>(&self, detection: &[Rate<'a>; STAGES]) -> [Passage<'a>; STAGES] {
        std::array::from_fn(|stage| Passage::new(self.progression[stage], detection[stage]))
    }

    /// Takes a cohort through a step, with those in `slot`, who have just left primary infection.
    fn enter<'a>(
        &self,
        cohort: &Cohort,
        slot: usize,
        prompt: Option<Rate<'a>>,
        passages: &[Passage<'a>; STAGES],
        ledger: &mut Ledger<'a>,
    ) {
        if let Some(share) = prompt {
            ledger.shift(slot, cohort.diagnoses().start + RECENT, share);
        }
        self.through_stages(cohort, &[(slot, &self.entry)], passages, ledger);
        ledger.clear(slot);
    }

    fn through_stages<'a>(
        &self,
        cohort: &Cohort,
        sources: &[Source<'a, '_>],
        passages: &[Passage<'a>; STAGES],
        ledger: &mut Ledger<'a>,
    ) {
        let diagnoses = cohort.diagnoses().start;
        for (stage, (people, passage)) in cohort.people().zip(passages).enumerate() {
            sources.iter().for_each(|(slot, shares)| ledger.copy(*slot, ONWARD, shares[stage]));
            ledger.pass(people, ONWARD, passage);
            ledger.shift(ONWARD, diagnoses + stage, passage.diagnosed);
        }
        ledger.shift(ONWARD, diagnoses + LATE, 1.0.into());
    }
}

//! The equations (van Sighem et al. 2015).
//!
//! ```text
//! P′ = I(t) − α P        U_i′ = f_i α P + q_(i−1) U_(i−1) − (q_i + δ_i(t)) U_i
//! ```
//!
//! I is `infection`, P is primary infection and U_i the undiagnosed in stage i. Stage i gives δ_i U_i
//! early diagnoses (δ is `detection`), and q_4 U_4 are diagnosed late, at AIDS. f, 1/q and 1/α are the
//! natural history's entry shares and stays. People only move down the stages, so each is solved in turn.

use super::ledger::{Ledger, OUTSIDE};
use super::pools::{DIAGNOSES, ENTERING, INFECTIONS, ONWARD, PEOPLE};
use super::rate::{Passage, Rate, STEP};
use crate::input::rates::FASTEST;
use crate::staged::curves::basis::Levels;
use crate::staged::history::PRIMARY_YEARS;
use crate::staged::{NaturalHistory, STAGES};

/// The rates at one time.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rates<'a> {
    pub(crate) infection: Rate<'a>,
    pub(crate) detection: [Rate<'a>; STAGES],
}

/// Detection levels off, so that a series with no late diagnoses has a finite answer.
fn levelled(level: f64) -> f64 {
    1.0 / ((-level).exp() + 1.0 / FASTEST)
}

impl<'a> Rates<'a> {
    pub(crate) fn new(levels: &'a Levels, ledger: &Ledger<'a>) -> Self {
        let detection = levels.detection.as_ref();
        let detection =
            detection.map(|own| own.each_ref().map(|level| ledger.rate(level, levelled)));
        Self {
            infection: ledger.rate(&levels.infection, f64::exp),
            detection: detection.unwrap_or_default(),
        }
    }
}

/// The flows under one natural history.
pub(crate) struct Flows {
    history: NaturalHistory,
    primary: Passage<'static>,
}

impl Flows {
    pub(crate) fn new(history: NaturalHistory) -> Self {
        Self { history, primary: Passage::new(PRIMARY_YEARS.recip(), 0.0.into()) }
    }

    /// Empties the slots that count a year's events.
    pub(crate) fn begin_year(&self, ledger: &mut Ledger<'_>) {
        ledger.begin_year();
        DIAGNOSES.chain([INFECTIONS]).for_each(|slot| ledger.clear(slot));
    }

    pub(crate) fn step<'a>(&self, rates: &Rates<'a>, ledger: &mut Ledger<'a>) {
        ledger.copy(OUTSIDE, ENTERING, rates.infection.times(STEP));
        ledger.copy(ENTERING, INFECTIONS, 1.0.into());
        ledger.pass(PEOPLE.start, ENTERING, &self.primary);
        for stage in 0..STAGES {
            let passage =
                Passage::new(self.history.stage_years[stage].recip(), rates.detection[stage]);
            ledger.copy(ENTERING, ONWARD, self.history.entry_shares[stage].into());
            ledger.pass(PEOPLE.start + 1 + stage, ONWARD, &passage);
            ledger.shift(ONWARD, DIAGNOSES.start + stage, passage.diagnosed);
        }
        ledger.shift(ONWARD, DIAGNOSES.start + STAGES, 1.0.into());
        ledger.clear(ENTERING);
    }
}

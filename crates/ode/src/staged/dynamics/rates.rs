//! From the levels to the rates.
//!
//! ```text
//! migrants' detection:   δ_i e^k + s in the calendar year of arrival, + l s in the next
//! years here, of migrants who are infected here:   exponential with mean g
//! stages of those who arrive:   as an exponential time with mean c after infection, short of AIDS
//! ```

use super::ledger::Ledger;
use super::pools::{Cohort, Origin};
use super::rate::Rate;
use crate::input::rates::FASTEST;
use crate::staged::curves::basis::{Levels, MigrantLevels};
use crate::staged::{Level, NaturalHistory, STAGES};

/// The rates at one time.
#[derive(Debug, Clone)]
pub(crate) struct Rates<'a> {
    pub(crate) infection: Rate<'a>,
    pub(crate) detection: [Rate<'a>; STAGES],
    /// The share who are diagnosed as they leave primary infection.
    pub(crate) prompt: Option<Rate<'a>>,
    pub(crate) migrants: Option<Box<MigrantRates<'a>>>,
}

#[derive(Debug, Clone)]
pub(crate) struct MigrantRates<'a> {
    /// The share of the infections here that are theirs.
    pub(crate) share: Rate<'a>,
    /// The share of those who arrived this year; and of the rest, in each year before the last that was
    /// counted.
    pub(super) newest: [Rate<'a>; 2],
    pub(crate) arrivals: Rate<'a>,
    pub(super) stages: [Rate<'a>; STAGES],
    /// In the year of arrival, in the next, and after that.
    pub(crate) detection: [[Rate<'a>; STAGES]; 3],
}

/// Detection levels off, so that a series with no late diagnoses has a finite answer.
fn levelled(level: f64) -> f64 {
    1.0 / ((-level).exp() + 1.0 / FASTEST)
}

fn share(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

impl<'a> Rates<'a> {
    pub(crate) fn new(levels: &'a Levels, history: &NaturalHistory, ledger: &Ledger<'a>) -> Self {
        let detection = levels.detection.as_ref();
        let detection =
            detection.map(|own| own.each_ref().map(|level| ledger.rate(level, levelled)));
        Self {
            infection: ledger.rate(&levels.infection, f64::exp),
            detection: detection.unwrap_or_default(),
            prompt: levels.prompt.as_ref().map(|level| ledger.rate(level, share)),
            migrants: levels
                .migrants
                .as_ref()
                .map(|own| Box::new(MigrantRates::new(own, history, ledger))),
        }
    }

    pub(crate) fn detection_of(&self, cohort: &Cohort) -> &[Rate<'a>; STAGES] {
        match &self.migrants {
            Some(migrants) if cohort.origin != Origin::BornHere => {
                &migrants.detection[cohort.years_here.min(2)]
            }
            _ => &self.detection,
        }
    }
}

impl<'a> MigrantRates<'a> {
    fn new(levels: &'a MigrantLevels, history: &NaturalHistory, ledger: &Ledger<'a>) -> Self {
        let rate = |level: &'a Level| ledger.rate(level, levelled);
        let detection = levels.testing.as_ref().map(|(stages, screening)| {
            let (stages, [first, next]) =
                (stages.each_ref().map(rate), screening.each_ref().map(rate));
            [stages.map(|own| own.plus(first)), stages.map(|own| own.plus(next)), stages]
        });
        let here = levels.infected_here.as_ref();
        let within = |years: f64| {
            here.map(|[_, mean]| ledger.rate(mean, |mean| -(-years / mean.exp()).exp_m1()))
                .unwrap_or_default()
        };
        let in_stage = |stage: usize| {
            ledger.rate(&levels.years_before, |mean| history.stages_after(mean.exp())[stage])
        };
        Self {
            share: here.map(|[log_odds, _]| ledger.rate(log_odds, share)).unwrap_or_default(),
            newest: [within(levels.part), within(1.0)],
            arrivals: ledger.rate(&levels.arrivals, f64::exp),
            stages: std::array::from_fn(in_stage),
            detection: detection.unwrap_or_default(),
        }
    }
}

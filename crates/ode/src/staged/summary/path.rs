//! What one set of parameters comes to in each year.
//!
//! After the last year fitted, detection keeps its rates, infections stay in proportion to the
//! undiagnosed, and arrivals stay at their mean of the last three years.

use super::living::Living;
use super::recorded::Recorded;
use super::row::Row;
use crate::input::origins::LATE;
use crate::input::rates::FASTEST;
use crate::staged::NaturalHistory;
use crate::staged::curves::basis::{Levels, STEPS_A_YEAR};
use crate::staged::dynamics::flows::Flows;
use crate::staged::dynamics::ledger::Ledger;
use crate::staged::dynamics::pools::{
    ARRIVALS, INFECTIONS, INFECTIONS_BORN_ABROAD, Origin, PRIMARY, Pools,
};
use crate::staged::dynamics::rate::{Rate, STEP};
use crate::staged::dynamics::rates::Rates;
use crate::staged::history::PRIMARY_YEARS;
use crate::staged::infer::fitted::{Fitted, Point};

/// A what-if cannot find people in primary infection, so past this it gains nothing.
const FASTEST_WHAT_IF: f64 = 50.0 * FASTEST;
const ARRIVAL_YEARS: usize = 3;

/// Follows one fit through the years, for any parameters.
pub(crate) struct Path<'a> {
    fitted: &'a Fitted,
    pools: Pools,
    steps: Vec<Levels>,
    /// At the end of each year from the first to the last.
    ends: Vec<Levels>,
    /// In the years to come.
    held: Levels,
    recorded: Recorded,
    living: Living<'a>,
    until: i32,
    /// The detection rate in the years to come, if not the last one.
    what_if: Option<f64>,
}

/// The mean years from infection to diagnosis, if these rates held. Migrants count as if long settled.
fn wait(history: &NaturalHistory, rates: &Rates<'_>) -> f64 {
    let in_stages = |detection: &[Rate<'_>; 4]| {
        history.years_undiagnosed(detection.map(|rate| rate.value)) - PRIMARY_YEARS
    };
    let own = in_stages(&rates.detection);
    let more = rates
        .migrants
        .as_ref()
        .map_or(0.0, |of| of.share.value * (in_stages(&of.detection[2]) - own));
    PRIMARY_YEARS + (1.0 - rates.prompt.map_or(0.0, |share| share.value)) * (own + more)
}

impl<'a> Path<'a> {
    pub(crate) fn new(fitted: &'a Fitted, until: i32, what_if: Option<f64>) -> Self {
        let (curves, years) = (&fitted.curves, fitted.curves.plan.years);
        Self {
            fitted,
            pools: Pools::new(&curves.plan),
            steps: curves.steps(),
            ends: (years.first..=years.last).map(|year| curves.levels(year, 1.0)).collect(),
            held: curves.levels(years.last + 1, 0.5),
            recorded: Recorded::new(fitted, until),
            living: Living::new(fitted, until),
            until,
            what_if,
        }
    }

    /// A row for each year from the first with counts.
    pub(crate) fn rows(&self, point: &Point) -> Vec<Row> {
        let (years, history) = (self.fitted.curves.plan.years, &point.history);
        let mut flows = Flows::new(&self.pools, history);
        let mut ledger = Ledger::new(point.parameters.as_slice(), self.pools.slots, false);
        let (mut steps, mut rows) = (self.steps.iter(), Vec::<Row>::with_capacity(self.ends.len()));
        let mut held = Rates::new(&self.held, history, &ledger);
        // Infections per undiagnosed person when the fit ends, and the undiagnosed a step ago.
        let (mut spreading, mut before) = (0.0, 0.0);
        for year in years.start..=self.until {
            let mut waiting = 0.0;
            flows.begin_year(year, &mut ledger);
            for _ in 0..STEPS_A_YEAR {
                let now =
                    if year < years.last { 0.0 } else { self.people(&ledger.slots).iter().sum() };
                // The undiagnosed at the step's middle are taken from their growth in the last.
                let midway = || now * (now / f64::max(before, f64::MIN_POSITIVE)).sqrt();
                let rates = match steps.next() {
                    Some(levels) => Rates::new(levels, history, &ledger),
                    None => self.future(&held, spreading * midway(), &ledger.slots),
                };
                flows.step(&rates, &mut ledger);
                waiting += if year < years.first {
                    0.0
                } else {
                    STEP * rates.infection.value * wait(history, &rates)
                };
                before = now;
            }
            if year < years.first {
                continue;
            }
            let mut row = Row { waiting, ..self.row(&ledger.slots) };
            let end = match self.ends.get(rows.len()) {
                Some(levels) => Rates::new(levels, history, &ledger),
                None => self.future(&held, spreading * row.undiagnosed(), &ledger.slots),
            };
            (row.infecting, row.detecting) =
                (end.infection.value, self.detecting(&end, &ledger.slots).iter().sum());
            let joining =
                self.recorded.record(rows.len(), &self.pools, &ledger.slots, history, &mut row);
            self.living.record(year, joining, rows.last(), &mut row);
            rows.push(row);
            if year == years.last {
                spreading = end.infection.value / row.undiagnosed();
                let arrivals: f64 =
                    rows.iter().rev().take(ARRIVAL_YEARS).map(|row| row.arrivals).sum();
                held.migrants
                    .iter_mut()
                    .for_each(|own| own.arrivals = (arrivals / ARRIVAL_YEARS as f64).into());
            }
        }
        rows
    }

    fn people(&self, slots: &[f64]) -> [f64; 5] {
        let mut people = [slots[PRIMARY], 0.0, 0.0, 0.0, 0.0];
        for cohort in &self.pools.cohorts {
            people[1..].iter_mut().zip(&slots[cohort.people()]).for_each(|(sum, own)| *sum += own);
        }
        people
    }

    /// What the slots hold at a year's end, but for the diagnoses.
    fn row(&self, slots: &[f64]) -> Row {
        let arrived = self.pools.cohorts.iter().filter(|own| own.origin == Origin::Arrived);
        let people = self.people(slots);
        Row {
            people,
            chance: people.iter().sum(),
            arrived: arrived.flat_map(|own| &slots[own.people()]).fold(0.0, |sum, own| sum + own),
            infections: slots[INFECTIONS],
            born_abroad_infections: slots[INFECTIONS_BORN_ABROAD],
            arrivals: slots[ARRIVALS],
            aids_cases: self
                .pools
                .untested
                .map_or(0.0, |(own, _)| slots[own.diagnoses().start + LATE]),
            ..Row::default()
        }
    }

    /// The people a year who are found at once, and those who are found in the stages.
    fn detecting(&self, rates: &Rates<'_>, slots: &[f64]) -> [f64; 2] {
        let each = self
            .pools
            .cohorts
            .iter()
            .flat_map(|own| rates.detection_of(own).iter().zip(&slots[own.people()]));
        let prompt = rates.prompt.map_or(0.0, |share| share.value * slots[PRIMARY] / PRIMARY_YEARS);
        [prompt, each.map(|(rate, people)| rate.value * people).sum()]
    }

    /// A what-if scales the rates of the stages, or if those cannot fall far enough, the prompt share too.
    fn future<'b>(&self, held: &Rates<'b>, infection: f64, slots: &[f64]) -> Rates<'b> {
        let mut rates = Rates { infection: infection.into(), ..held.clone() };
        if let Some(rate) = self.what_if {
            let (wanted, [prompt, later]) =
                (rate * self.people(slots).iter().sum::<f64>(), self.detecting(held, slots));
            let factor = (wanted - prompt).max(0.0) / later.max(f64::MIN_POSITIVE);
            let of_migrants =
                rates.migrants.iter_mut().flat_map(|own| own.detection.as_flattened_mut());
            for own in rates.detection.iter_mut().chain(of_migrants) {
                *own = (own.value * factor).min(FASTEST_WHAT_IF).into();
            }
            rates.prompt = held.prompt.map(|share| share.times((wanted / prompt).min(1.0)));
        }
        rates
    }
}

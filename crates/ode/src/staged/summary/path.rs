//! What one set of parameters comes to in each year.
//!
//! After the last year fitted, detection keeps its rates, and infections stay in proportion to the
//! undiagnosed.

use super::living::Living;
use super::row::Row;
use crate::input::rates::FASTEST;
use crate::staged::curves::basis::{Levels, STEPS_A_YEAR};
use crate::staged::dynamics::flows::{Flows, Rates};
use crate::staged::dynamics::ledger::Ledger;
use crate::staged::dynamics::pools::{DIAGNOSES, INFECTIONS, PEOPLE, SLOTS};
use crate::staged::dynamics::rate::STEP;
use crate::staged::infer::fitted::{Fitted, Point};

/// A what-if cannot find people in primary infection, so past this it gains nothing.
const FASTEST_WHAT_IF: f64 = 50.0 * FASTEST;

fn detecting(rates: &Rates<'_>, people: &[f64]) -> f64 {
    rates.detection.iter().zip(&people[1..]).map(|(rate, people)| rate.value * people).sum()
}

/// Follows one fit through the years, for any parameters.
pub(crate) struct Path<'a> {
    fitted: &'a Fitted,
    steps: Vec<Levels>,
    /// At the end of each year from the first, and then in the years to come.
    ends: Vec<Levels>,
    living: Living<'a>,
    until: i32,
    /// The detection rate in the years to come, if not the last one.
    what_if: Option<f64>,
}

impl<'a> Path<'a> {
    pub(crate) fn new(fitted: &'a Fitted, until: i32, what_if: Option<f64>) -> Self {
        let (curves, years) = (&fitted.curves, fitted.curves.years);
        let ends = (years.first..=years.last + 1).map(|year| curves.levels(year, 1.0)).collect();
        Self {
            fitted,
            steps: curves.steps(),
            ends,
            living: Living::new(fitted, until),
            until,
            what_if,
        }
    }

    /// A row for each year from the first with counts.
    pub(crate) fn rows(&self, point: &Point) -> Vec<Row> {
        let (years, flows) = (self.fitted.curves.years, Flows::new(point.history));
        let mut ledger = Ledger::new(point.parameters.as_slice(), SLOTS, false);
        let (mut steps, mut rows) = (self.steps.iter(), Vec::<Row>::new());
        let held = Rates::new(&self.ends[self.ends.len() - 1], &ledger);
        // Infections per undiagnosed person when the fit ends, and the undiagnosed a step ago.
        let (mut spreading, mut before) = (0.0, 0.0);
        for year in years.start..=self.until {
            let mut row = Row::default();
            flows.begin_year(&mut ledger);
            for _ in 0..STEPS_A_YEAR {
                let now: f64 = ledger.slots[PEOPLE].iter().sum();
                // The undiagnosed at the step's middle are taken from their growth in the last.
                let midway = || now * (now / f64::max(before, f64::MIN_POSITIVE)).sqrt();
                let rates = match steps.next() {
                    Some(levels) => Rates::new(levels, &ledger),
                    None => self.future(held, spreading * midway(), &ledger.slots[PEOPLE]),
                };
                flows.step(&rates, &mut ledger);
                let wait = point.history.years_undiagnosed(rates.detection.map(|rate| rate.value));
                row.waiting += STEP * rates.infection.value * wait;
                before = now;
            }
            if year < years.first {
                continue;
            }
            row.people.copy_from_slice(&ledger.slots[PEOPLE]);
            row.infections = ledger.slots[INFECTIONS];
            let end = match year <= years.last {
                true => Rates::new(&self.ends[rows.len()], &ledger),
                false => self.future(held, spreading * row.undiagnosed(), &row.people),
            };
            if year == years.last {
                spreading = end.infection.value / row.undiagnosed();
            }
            (row.infecting, row.detecting) = (end.infection.value, detecting(&end, &row.people));
            self.living.record(year, &ledger.slots[DIAGNOSES], rows.last(), &mut row);
            rows.push(row);
        }
        rows
    }

    fn future<'b>(&self, held: Rates<'b>, infection: f64, people: &[f64]) -> Rates<'b> {
        let factor = self.what_if.map_or(1.0, |rate| {
            rate * people.iter().sum::<f64>() / detecting(&held, people).max(f64::MIN_POSITIVE)
        });
        let detection =
            held.detection.map(|rate| (rate.value * factor).min(FASTEST_WHAT_IF).into());
        Rates { infection: infection.into(), detection }
    }
}

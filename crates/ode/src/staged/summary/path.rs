//! What one set of parameters comes to in each year.
//!
//! After the last year fitted, detection keeps its rates, and infections stay in proportion to the
//! undiagnosed.

use super::curves::{Basis, Rates, STEPS_A_YEAR};
use super::living::Living;
use super::row::Row;
use super::search::{Fitted, Point};
use super::stepping::{Diagnoses, People, advance};
use crate::rates::FASTEST;

/// A what-if cannot find people in primary infection, so past this it gains nothing.
const FASTEST_WHAT_IF: f64 = 50.0 * FASTEST;

fn detecting(rates: &Rates, people: &People) -> f64 {
    rates.detection.iter().zip(&people[1..]).map(|(rate, people)| rate * people).sum()
}

/// Follows one fit through the years, for any parameters.
pub(super) struct Walker<'a> {
    fitted: &'a Fitted,
    steps: Vec<Basis>,
    /// At the end of each year from the first, and then in the years to come.
    ends: Vec<Basis>,
    living: Living<'a>,
    until: i32,
    /// The detection rate in the years to come, if not the last one.
    what_if: Option<f64>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(fitted: &'a Fitted, until: i32, what_if: Option<f64>) -> Self {
        let (curves, years) = (&fitted.curves, fitted.curves.years);
        let ends = (years.first..=years.last + 1).map(|year| curves.basis(year, 1.0)).collect();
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
    pub(super) fn rows(&self, point: &Point) -> Vec<Row> {
        let (years, parameters) = (self.fitted.curves.years, point.parameters.as_slice());
        let (mut people, mut rows) = (People::default(), Vec::<Row>::new());
        let mut steps = self.steps.iter().map(|basis| basis.rates(parameters));
        let held = self.ends[self.ends.len() - 1].rates(parameters);
        // Infections per undiagnosed person when the fit ends, and the undiagnosed a step ago.
        let (mut spreading, mut before) = (0.0, 0.0);
        for year in years.start..=self.until {
            let (mut diagnoses, mut row) = (Diagnoses::default(), Row::default());
            for _ in 0..STEPS_A_YEAR {
                let now: f64 = people.iter().sum();
                // The undiagnosed at the step's middle are taken from their growth in the last.
                let midway = || now * (now / f64::max(before, f64::MIN_POSITIVE)).sqrt();
                let rates = steps
                    .next()
                    .unwrap_or_else(|| self.future(held, spreading * midway(), &people));
                let infections = advance(&point.history, &rates, &mut people, &mut diagnoses);
                row.infections += infections;
                row.waiting += infections * point.history.years_undiagnosed(rates.detection);
                before = now;
            }
            if year < years.first {
                continue;
            }
            row.people = people;
            let end = match year <= years.last {
                true => self.ends[rows.len()].rates(parameters),
                false => self.future(held, spreading * row.undiagnosed(), &people),
            };
            if year == years.last {
                spreading = end.infection / row.undiagnosed();
            }
            (row.infecting, row.detecting) = (end.infection, detecting(&end, &people));
            self.living.record(year, &diagnoses, rows.last(), &mut row);
            rows.push(row);
        }
        rows
    }

    fn future(&self, held: Rates, infection: f64, people: &People) -> Rates {
        let factor = self.what_if.map_or(1.0, |rate| {
            rate * people.iter().sum::<f64>() / detecting(&held, people).max(f64::MIN_POSITIVE)
        });
        Rates {
            infection,
            detection: held.detection.map(|rate| (rate * factor).min(FASTEST_WHAT_IF)),
        }
    }
}

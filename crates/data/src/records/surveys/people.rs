//! Counts a list of people into rounds.

use super::SurveyRound;
use super::columns::{PERIOD, RESULT};
use crate::Error;
use crate::account::Log;
use crate::number::is_missing;
use crate::period::{Calendar, Unit};
use crate::quote::quoted;
use crate::table::{Entry, Table, TestResult, test_result};
use std::collections::{HashMap, HashSet};

/// The meaning of each different result in the table.
pub(super) struct Results<'a>(HashMap<&'a str, TestResult>);

impl<'a> Results<'a> {
    pub(super) fn new(table: &'a Table<'_>) -> Result<Self, Error> {
        let mut results = HashMap::new();
        let has_signs = table.body.rows.iter().any(|&row| table.text(row, &RESULT) == "+");
        for &row in &table.body.rows {
            let text = table.text(row, &RESULT);
            if !results.contains_key(text) {
                let result = match text {
                    "-" | "−" | "–" if has_signs => Some(TestResult::Negative),
                    _ if is_missing(text) => Some(TestResult::Unclear),
                    _ => test_result(text),
                };
                let problem = || {
                    format!(
                        "{} is not a test result; write positive or negative, or 1 or 0",
                        quoted(text)
                    )
                };
                results.insert(text, result.ok_or_else(|| table.error(row, &RESULT, problem()))?);
            }
        }
        if !results.values().any(|result| *result == TestResult::Negative) {
            return Err(table.column_error(
                &RESULT,
                "nobody here is negative, so this is not a list of everyone who was tested",
            ));
        }
        Ok(Self(results))
    }

    /// `None` if nobody in the round has a result.
    pub(super) fn count(
        &self,
        table: &Table<'_>,
        entry: &Entry<'_>,
        log: &mut Log,
    ) -> Option<SurveyRound> {
        let mut round = SurveyRound::new(entry.label, 0, 0);
        let mut known = 0;
        for &row in &entry.rows {
            match self.0[table.text(row, &RESULT)] {
                TestResult::Unclear => {
                    log.skip_aloud(table.number_of(row), "there is no clear result");
                    continue;
                }
                TestResult::Positive => round.positive += 1,
                TestResult::KnownPositive => known += 1,
                TestResult::Negative => {}
            }
            round.tested += 1;
        }
        round.known_positive =
            self.0.values().any(|result| *result == TestResult::KnownPositive).then_some(known);
        (round.tested > 0).then_some(round)
    }
}

/// People's own dates of testing are no rounds, so they are counted by year.
pub(super) fn count_dates_by_year(table: &mut Table<'_>, log: &mut Log) {
    /// A round that is named by one date has at least this many people, on average.
    const SMALLEST_ROUND: usize = 20;
    let (calendar, rows): (Calendar, _) = (table.calendar(), &table.body.rows);
    let days: HashSet<_> = rows
        .iter()
        .filter_map(|&row| calendar.period(table.label(row)))
        .filter(|day| day.unit == Unit::Day)
        .map(|day| day.first)
        .collect();
    if days.len() > 12 && (days.len() > 60 || days.len() * SMALLEST_ROUND > rows.len()) {
        let year = |row: usize| {
            calendar
                .period(table.label(row))
                .map_or_else(|| table.label(row).into(), |day| day.year().to_string())
        };
        let years = (0..table.body.grid.len()).map(year).collect();
        let heading = quoted(table.heading(&PERIOD));
        log.note(
            "counted-by-year",
            format!(
                "{heading} holds each person's own date, so each calendar year was taken as a round"
            ),
        );
        table.relabel(years);
    }
}

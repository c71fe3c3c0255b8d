//! Which round each person in a list belongs to.

use super::columns::PERIOD;
use crate::Error;
use crate::account::Log;
use crate::layout::Role;
use crate::list::{Era, FEWEST_PEOPLE, List};
use crate::outcomes::is_absent;
use crate::period::{Calendar, Period, Unit, as_number, looks_like_a_year};
use crate::quote::quoted;
use crate::table::{PART, YEAR_BESIDE};
use std::collections::BTreeMap;

/// Dates that each name a round lie at least this many days apart.
const BETWEEN_NAMED: i32 = 25;
/// A pause of over this many days parts two rounds of fieldwork, which last at most so long.
const BETWEEN_ROUNDS: i32 = 60;
const LONGEST_ROUND: i32 = 200;
/// Beside rounds of this many rows, one of under five people is a slip of the pen.
const USUAL_ROUND: usize = 20;

/// The columns that label a round.
pub(super) const LABELS: [&Role; 3] = [&PERIOD, &PART, &YEAR_BESIDE];

pub(super) struct Rounds {
    /// Each round's label in each of the `roles`, or why its rows are left out.
    pub(super) labels: Vec<Result<Vec<String>, &'static str>>,
    pub(super) roles: Vec<&'static Role>,
    /// By the grid's row: its round, and its day if it has one.
    by_row: Vec<(u32, i32)>,
}

const NO_PERIOD: &str = "it has no period";
const TOO_SMALL: &str = "its round has under five people";

/// What one of the period's values is.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Day(i32),
    /// A day in a spelling that only a list's dates have.
    Coded,
    Year,
    Number,
    Other,
}

impl Rounds {
    pub(super) fn read(list: &List<'_>, log: &mut Log) -> Result<Self, Error> {
        let sorts = list.profile(&PERIOD, |values| {
            let texts = || values.iter().copied();
            let calendar = Calendar::of_dates(texts(), list.options.date_order);
            let sort = |&text: &&str| match (calendar.period(text), as_number(text)) {
                _ if is_absent(text) => None,
                _ if looks_like_a_year(text) => Some(Sort::Year),
                (Some(day), _) if day.unit == Unit::Day => Some(Sort::Day(day.middle())),
                (Some(period), _) if period.unit != Unit::Year => Some(Sort::Other),
                (_, Some(number)) if number >= 10_000.0 => Some(Sort::Coded),
                (_, Some(_)) => Some(Sort::Number),
                _ => Some(Sort::Other),
            };
            values.iter().map(|value| Ok(sort(value))).collect()
        })?;
        let are_most =
            |test: fn(Sort) -> bool| 2 * sorts.rows_with(test) > sorts.rows_with(|_| true);
        let mut days: Vec<_> = (sorts.values())
            .filter_map(|(sort, _)| if let Sort::Day(day) = sort { Some(day) } else { None })
            .collect();
        days.sort_unstable();
        let are_own_days = days.windows(2).any(|pair| pair[1] - pair[0] < BETWEEN_NAMED)
            || days.len() * FEWEST_PEOPLE > list.len();
        let mut rounds = if are_most(|sort| sort == Sort::Coded)
            || (are_own_days && are_most(|sort| matches!(sort, Sort::Day(_))))
        {
            Self::of_days(list, log)?
        } else {
            // Among years, another number such as 9999 is a code for none.
            let has_years = are_most(|sort| sort == Sort::Year);
            let is_code = |row: usize| has_years && sorts.at(row) == Some(Sort::Number);
            let codes = sorts.rows_with(|sort| has_years && sort == Sort::Number);
            log.note_count("odd-dates", "numbers that are no years were taken as missing", codes);
            Self::of_labels(list, is_code)?
        };
        rounds.leave_out_slips(list);
        Ok(rounds)
    }

    /// `None` if the row is left out.
    pub(super) fn at(&self, row: usize) -> Option<usize> {
        Some(self.by_row[row].0 as usize).filter(|&round| self.labels[round].is_ok())
    }

    /// Why the row is left out, if it is.
    pub(super) fn fault(&self, row: usize) -> Option<&'static str> {
        self.labels[self.by_row[row].0 as usize].as_ref().err().copied()
    }

    /// What puts one person's rows in order.
    pub(super) fn day(&self, row: usize) -> i32 {
        self.by_row[row].1
    }

    fn by_row(list: &List<'_>, place: impl Fn(usize) -> (usize, i32)) -> Vec<(u32, i32)> {
        let each = (0..list.rows().last().map_or(0, |last| last + 1)).map(place);
        each.map(|(round, day)| (round as u32, day)).collect()
    }

    fn of_labels(list: &List<'_>, is_code: impl Fn(usize) -> bool) -> Result<Self, Error> {
        let parts = list.parts(&LABELS);
        let small = (0..parts.len()).filter(|&part| parts.is_small(part)).count();
        if small >= FEWEST_PEOPLE
            && 2 * small * FEWEST_PEOPLE > list.len()
            && 2 * small > parts.len()
        {
            let problem = "most of these have under five people, so they are no rounds; give each \
                           person's year or round";
            return Err(list.column_error(&PERIOD, problem));
        }
        let label = |part: usize| match parts.periods(part) {
            _ if parts.is_absent(part) => Err(NO_PERIOD),
            labels => Ok(labels.ok_or(TOO_SMALL)?.into_iter().map(String::from).collect()),
        };
        Ok(Self {
            labels: (0..parts.len()).map(label).chain([Err(NO_PERIOD)]).collect(),
            roles: LABELS.into_iter().filter(|role| list.has(role)).collect(),
            by_row: Self::by_row(list, |row| {
                (if is_code(row) { parts.len() } else { parts.at(row) }, 0)
            }),
        })
    }

    /// People's own dates are no rounds. Each spell of fieldwork is one, or else each calendar year.
    fn of_days(list: &List<'_>, log: &mut Log) -> Result<Self, Error> {
        let [dates] = list.dates([&PERIOD], Era::Hiv, log)?;
        let days: BTreeMap<_, _> = dates.values().map(|(date, _)| (date.middle(), date)).collect();
        let days: Vec<Period> = days.into_values().collect();
        let spells: Vec<_> =
            days.chunk_by(|a, b| b.middle() - a.middle() <= BETWEEN_ROUNDS).collect();
        let is_short = |spell: &&[Period]| {
            spell[spell.len() - 1].middle() - spell[0].middle() <= LONGEST_ROUND
        };
        let are_rounds =
            spells.iter().all(is_short) && spells.len() * USUAL_ROUND <= list.rows().len();
        let spells =
            if are_rounds { spells } else { days.chunk_by(|a, b| a.year() == b.year()).collect() };
        let middles: Vec<_> = spells.iter().map(|spell| spell[spell.len() / 2]).collect();
        let are_yearly = middles.is_sorted_by(|a, b| a.year() < b.year());
        let label = |middle: &Period| match are_yearly {
            true => Ok(vec![middle.year().to_string()]),
            false => Ok(vec![middle.first.strftime("%b %Y").to_string()]),
        };
        let (heading, unit) = (
            quoted(list.heading(&PERIOD)),
            if are_rounds { "spell of fieldwork" } else { "calendar year" },
        );
        log.note(
            "counted-by-year",
            format!("{heading} holds each person's own date, so each {unit} was taken as a round"),
        );
        let place = |row: usize| match dates.at(row).map(|date| date.middle()) {
            Some(day) => (spells.partition_point(|spell| spell[0].middle() <= day) - 1, day),
            None => (spells.len(), 0),
        };
        Ok(Self {
            labels: middles.iter().map(label).chain([Err(NO_PERIOD)]).collect(),
            roles: vec![&PERIOD],
            by_row: Self::by_row(list, place),
        })
    }

    fn leave_out_slips(&mut self, list: &List<'_>) {
        let rows = list.rows().iter().filter_map(|&row| Some((row, self.at(row)?)));
        let people = list.people_with(self.labels.len(), rows);
        let large = people.iter().filter(|&&count| count >= FEWEST_PEOPLE).count();
        if large > 0 && large * USUAL_ROUND <= list.rows().len() {
            let small =
                self.labels.iter_mut().zip(people).filter(|(_, count)| *count < FEWEST_PEOPLE);
            small.filter(|(label, _)| label.is_ok()).for_each(|(label, _)| *label = Err(TOO_SMALL));
        }
    }
}

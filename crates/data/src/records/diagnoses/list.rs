//! Counts a list of cases, one row a person, into years.

use super::columns::{
    AIDS_DATE, CAME_POSITIVE, CD4, DEATH_DATE, DIAGNOSIS_DATE, NOTIFICATION_DATE,
};
use super::delay::{Delay, Report};
use super::tally::{DATES, Person};
use super::years::{MOST_YEARS, When, assemble};
use super::{Counts, DiagnosisYear};
use crate::account::Log;
use crate::period::{Calendar, Period, day_number};
use crate::quote::quoted;
use crate::records::dates::Dates;
use crate::table::Table;
use crate::{Error, Hint, Loaded};
use std::ops::RangeInclusive;

/// A diagnosis this many years after all the others is a slip.
const LONGEST_GAP: i32 = 10;
/// A year starts or stops part way if over a month is empty, in which this many cases were expected.
const SURELY_SEEN: f64 = 10.0;
const MONTH: f64 = 31.0;
/// With less of a year reported, it is left out.
const LEAST_COMPLETENESS: f64 = 0.05;

/// What the groups of one list share.
struct Register<'a> {
    table: &'a Table<'a>,
    /// By the grid's row; `None` for a row that is not counted.
    people: Vec<Option<Person>>,
    years: RangeInclusive<i32>,
    delay: Option<Delay>,
    part_years: Vec<i32>,
}

fn days_of(year: i32) -> RangeInclusive<i32> {
    Period::whole_year(year as u32)
        .map_or(0..=0, |whole| day_number(whole.first)..=day_number(whole.last))
}

pub(super) fn read(table: &Table<'_>, mut log: Log) -> Result<Loaded<DiagnosisYear>, Error> {
    let dates = Dates::new(table, &DATES);
    let mut people = vec![None; table.body.grid.len()];
    for &row in &table.body.rows {
        table.options.carry_on(&table.body.place.source)?;
        people[row] = Some(Person::read(table, &dates, row)?);
    }
    let end = end_of_reports(table, &people)?;
    let is_after = |period: Option<Period>| {
        period.zip(end).is_some_and(|(period, end)| day_number(period.first) > end)
    };
    people.iter_mut().for_each(|own| {
        *own = own.filter(|person| !is_after(person.notified) && !is_after(person.diagnosed))
    });

    let reports = people.iter().flatten().filter_map(|person| {
        let (diagnosed, notified) = person
            .diagnosed
            .zip(person.notified)
            .filter(|(diagnosed, notified)| notified.last >= diagnosed.first)?;
        Some(Report { diagnosed: diagnosed.middle().min(end?), notified: notified.middle() })
    });
    let delay = end.and_then(|end| Delay::estimate(reports, end));
    let mut register =
        Register { table, years: span(table, &people)?, people, delay, part_years: Vec::new() };
    register.find_part_years(end);
    register.note(&mut log);
    table.records(log, |rows, log| Ok(register.count(&rows, log)))
}

/// The last day of the reports, if anything tells it.
fn end_of_reports(table: &Table<'_>, people: &[Option<Person>]) -> Result<Option<i32>, Error> {
    let Some(text) = table.options.reported_by.as_deref() else {
        return Ok(people
            .iter()
            .flatten()
            .filter_map(|person| Some(day_number(person.notified?.last)))
            .max());
    };
    let calendar = Calendar::of_dates([text].into_iter(), table.options.date_order);
    let date = calendar.period(text).filter(|_| !calendar.is_in_doubt());
    let problem = || {
        format!(
            "the date of the reports, {}, is not clear; write it as, say, 2021-03-31",
            quoted(text)
        )
    };
    date.map(|date| Some(day_number(date.last)))
        .ok_or_else(|| Error::new(&table.body.grid.name, problem()))
}

/// From the first year of diagnosis to the last.
fn span(table: &Table<'_>, people: &[Option<Person>]) -> Result<RangeInclusive<i32>, Error> {
    let rows = people
        .iter()
        .enumerate()
        .filter_map(|(row, person)| Some((person.as_ref()?.diagnosed?.year(), row)));
    let count = rows.clone().count();
    let years: Vec<_> = rows.collect::<std::collections::BTreeMap<_, _>>().into_iter().collect();
    let (Some(&(first, _)), Some(&(last, last_row))) = (years.first(), years.last()) else {
        return Err(table.column_error(
            &DIAGNOSIS_DATE,
            "nobody here has a date of diagnosis, up to the date of the reports",
        ));
    };
    if count == years.len() {
        let problem = "each year has one row, so this is no list of cases; a table of years needs diagnoses and aids_at_diagnosis";
        return Err(table
            .column_error(&DIAGNOSIS_DATE, problem)
            .with_hint(Hint::Column("diagnoses".into(), None)));
    } else if last - first >= MOST_YEARS
        || matches!(years[..], [.., (before, _), _] if last - before > LONGEST_GAP)
    {
        return Err(table.error(
            last_row,
            &DIAGNOSIS_DATE,
            "this is many years after the other diagnoses; correct it",
        ));
    }
    Ok(first..=last)
}

impl Register<'_> {
    fn completeness(&self, year: i32) -> Option<f64> {
        Some(self.delay.as_ref()?.reported_days(days_of(year)) / days_of(year).count() as f64)
    }

    /// The first and last years, if the list covers only part of them.
    fn find_part_years(&mut self, end: Option<i32>) {
        let prompt = Delay::none(i32::MAX / 2);
        let weigh = |days| self.delay.as_ref().unwrap_or(&prompt).reported_days(days);
        let is_part = |&year: &i32| {
            let dates = self
                .people
                .iter()
                .flatten()
                .filter_map(|person| person.diagnosed)
                .filter(|date| date.year() == year);
            let first = dates.clone().map(|date| day_number(date.first)).min().unwrap_or(0);
            let last = dates.clone().map(|date| day_number(date.last)).max().unwrap_or(0);
            // A few cases on one day say nothing of the daily rate.
            let rate = dates.count() as f64 / weigh(first..=last).max(MONTH * 3.0);
            let days = days_of(year);
            let is_bare = |empty: f64| empty > MONTH && empty * rate > SURELY_SEEN;
            let is_cut = self.delay.is_none()
                && end.is_some_and(|end| f64::from(days.end() - end) > MONTH / 2.0);
            (year == *self.years.start() && is_bare(weigh(*days.start()..=first - 1)))
                || (year == *self.years.end()
                    && (is_bare(weigh(last + 1..=*days.end()))
                        || is_cut
                        || self.completeness(year).is_some_and(|share| share < LEAST_COMPLETENESS)))
        };
        self.part_years =
            [*self.years.start(), *self.years.end()].into_iter().filter(is_part).collect();
    }

    fn note(&self, log: &mut Log) {
        let (table, people) = (self.table, || self.people.iter().flatten());
        if !table.has(&AIDS_DATE) {
            log.note("no-aids-dates", "the list has no aids_date, so late diagnoses cannot be told from early ones, and the estimate is much weaker");
        }
        if self.delay.is_none() {
            let reason = if table.has(&NOTIFICATION_DATE) {
                "too few recent cases have a notification date"
            } else {
                "the list has no notification_date"
            };
            log.note("no-delay", format!("{reason}, so reports still to come are not allowed for, and the last years may be too low"));
        }
        let odd = people().filter(|person| person.has_odd_cd4).count();
        if odd > 0 {
            log.note(
                "odd-cd4",
                format!("CD4 counts that are negative or over 5,000 were taken as missing: {odd}"),
            );
        }
        let early = people()
            .filter_map(|person| person.diagnosed.zip(person.notified))
            .filter(|(diagnosed, notified)| notified.last < diagnosed.first)
            .count();
        if early > 0 {
            log.note("odd-dates", format!("cases that were notified before their diagnosis are counted, but say nothing of the delay: {early}"));
        }
    }

    fn empty(&self, year: i32) -> DiagnosisYear {
        let has = |role| self.table.has(role);
        DiagnosisYear {
            cd4: has(&CD4).then_some([0.0; 4]),
            deaths: has(&DEATH_DATE).then_some(0.0),
            diagnosed_abroad: has(&CAME_POSITIVE).then_some(0.0),
            ..DiagnosisYear::new(
                year,
                if has(&AIDS_DATE) { Counts::Yearly(0.0, 0.0) } else { Counts::Unsplit(0.0) },
            )
        }
    }

    /// Every group has all of the list's years, so that groups can be added up.
    fn count(&self, rows: &[usize], log: &mut Log) -> Vec<DiagnosisYear> {
        let (mut years, mut undated): (Vec<_>, _) =
            (self.years.clone().map(|year| self.empty(year)).collect(), None);
        let place = |year: i32| (year - self.years.start()).max(0) as usize;
        for &row in rows {
            let Some(person) = &self.people[row] else {
                log.skip_aloud(self.table.number_of(row), "it is after the date of the reports");
                continue;
            };
            match person.diagnosed {
                Some(date) => person.add_to(&mut years[place(date.year())]),
                None => person.add_to(undated.get_or_insert_with(|| self.empty(0))),
            }
            if let Some(deaths) =
                person.died.and_then(|year| years.get_mut(place(year))?.deaths.as_mut())
            {
                *deaths += 1.0;
            }
        }
        let labels: Vec<_> = self.years.clone().map(|year| year.to_string()).collect();
        let dated = years.into_iter().zip(&labels).map(|(row, label)| {
            match self.part_years.contains(&row.year) {
                true => (When::PartOf(row.year), label.as_str(), row),
                false => {
                    let completeness =
                        self.completeness(row.year).map(|share| share.max(LEAST_COMPLETENESS));
                    (When::Year(row.year), label.as_str(), DiagnosisYear { completeness, ..row })
                }
            }
        });
        assemble(
            undated
                .map(|row| (When::Unknown, "no date of diagnosis", row))
                .into_iter()
                .chain(dated)
                .collect(),
            log,
        )
    }
}

//! Counts a list of cases into years.

use super::ages::Ages;
use super::case::{Case, Columns};
use super::columns::{AIDS_DATE, NOTIFICATION_DATE};
use super::delay::Delay;
use super::recording::{counts_aids_cases, settle_origins, years_with_recent};
use super::reports::{Counted, Reports, count};
use super::years::{When, assemble};
use super::{Counts, DiagnosisYear};
use crate::account::Log;
use crate::layout::personal::{COUNT, DIAGNOSIS_DATE};
use crate::list::{List, Person};
use crate::period::{Period, day_number};
use crate::{Error, Hint, Loaded};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A stretch with nobody in it is a gap in the list, if this many cases were expected there.
const SURELY_SEEN: f64 = 10.0;
const MONTH: f64 = 31.0;
/// With less of a year reported, it is left out.
const LEAST_COMPLETENESS: f64 = 0.05;

/// What the groups of one list share.
struct Register<'a> {
    list: &'a List<'a>,
    empty: DiagnosisYear,
    copies: f64,
    years: RangeInclusive<i32>,
    reports: Reports,
    part_years: Vec<i32>,
    lost_years: Vec<i32>,
    /// Those in which evidence of recent infection was recorded.
    recent_years: Vec<i32>,
}

/// The first and last day on which a year has a diagnosis, and how many it has.
#[derive(Clone, Copy)]
struct Span {
    first: i32,
    last: i32,
    people: f64,
}

fn days_of(year: i32) -> RangeInclusive<i32> {
    Period::whole_year(year as u32)
        .map_or(0..=0, |whole| day_number(whole.first)..=day_number(whole.last))
}

/// The years with nobody, between busy ones. `years` are the others in order, with their people.
fn lost_years(years: impl Iterator<Item = (i32, f64)>) -> Vec<i32> {
    let years: Vec<_> = years.filter(|(_, people)| *people > 0.0).collect();
    let busy = years.windows(2).filter(|pair| pair[0].1.min(pair[1].1) >= SURELY_SEEN);
    busy.flat_map(|pair| pair[0].0 + 1..pair[1].0).collect()
}

pub(super) fn read(list: &List<'_>, mut log: Log) -> Result<Loaded<DiagnosisYear>, Error> {
    let columns = Columns::read(list, &mut log)?;
    let people = list.people(|_| Some(0), &mut log)?;
    people.check_identifiers(list, |rows| columns.disagree(rows))?;
    let each = people.each().map(|own| (Some(columns.case(own.rows)), own.count / people.copies));
    let mut cases: Vec<Counted> = each.collect();
    let what =
        "dates of AIDS or death that lie over a year before the diagnosis were taken as missing";
    log.note_count("odd-dates", what, count(&cases, |case| case.has_early_end));
    let reports = Reports::read(list, &mut cases, &mut log)?;

    let spans = spans(&cases);
    let Some((&first, &last)) = spans.keys().next().zip(spans.keys().next_back()) else {
        let problem = "nobody here has a date of diagnosis, up to the date of the reports";
        return Err(list.column_error(&DIAGNOSIS_DATE, problem));
    };
    if !list.has(&COUNT) && spans.values().all(|span| span.people <= 1.0) {
        let problem = "each year has one row, so this is no list of cases; a table of years needs \
                       diagnoses and aids_at_diagnosis";
        let hint = Hint::Column("diagnoses".into(), None);
        return Err(list.column_error(&DIAGNOSIS_DATE, problem).with_hint(hint));
    }
    let mut register = Register {
        list,
        empty: DiagnosisYear {
            aids_cases: (list.has(&AIDS_DATE)
                && counts_aids_cases(spans.iter().map(|(year, own)| (*year, own.people))))
            .then_some(0.0),
            ..columns.empty
        },
        recent_years: years_with_recent(&cases),
        copies: people.copies,
        years: first..=last,
        reports,
        part_years: Vec::new(),
        lost_years: lost_years(spans.iter().map(|(year, span)| (*year, span.people))),
    };
    register.part_years =
        [first, last].into_iter().filter(|year| register.is_part(*year, spans[year])).collect();
    register.note(&mut log);
    let cases = cases.into_iter().map(|(case, _)| case);
    let mut loaded =
        list.records(&people, cases, log, |cases, log| Ok(register.count(cases, log)))?;
    if let Some(account) = &mut loaded.account {
        account.reported_by = register.reports.end.map(|end| end.to_string());
    }
    Ok(loaded)
}

fn spans(cases: &[Counted]) -> BTreeMap<i32, Span> {
    let mut spans = BTreeMap::new();
    for (date, people) in
        cases.iter().filter_map(|(case, people)| Some((case.as_ref()?.diagnosed?, people)))
    {
        let (first, last) = (day_number(date.first), day_number(date.last));
        let span = spans.entry(date.year()).or_insert(Span { first, last, people: 0.0 });
        *span = Span {
            first: span.first.min(first),
            last: span.last.max(last),
            people: span.people + people,
        };
    }
    spans
}

impl Register<'_> {
    fn completeness(&self, year: i32) -> Option<f64> {
        Some(
            self.reports.delay.as_ref()?.reported_days(days_of(year))
                / days_of(year).count() as f64,
        )
    }

    /// Whether the list covers only part of its first or its last year.
    fn is_part(&self, year: i32, Span { first, last, people }: Span) -> bool {
        let (prompt, Reports { delay, end }, days) =
            (Delay::none(i32::MAX / 2), &self.reports, days_of(year));
        let weigh = |days| delay.as_ref().unwrap_or(&prompt).reported_days(days);
        // A few cases on one day say nothing of the daily rate.
        let rate = people / weigh(first..=last).max(MONTH * 3.0);
        let is_bare = |empty: f64| empty > MONTH && empty * rate > SURELY_SEEN;
        let is_cut = delay.is_none()
            && end.is_some_and(|end| f64::from(days.end() - day_number(end)) > MONTH / 2.0);
        (year == *self.years.start() && is_bare(weigh(*days.start()..=first - 1)))
            || (year == *self.years.end()
                && (is_bare(weigh(last + 1..=*days.end()))
                    || is_cut
                    || self.completeness(year).is_some_and(|share| share < LEAST_COMPLETENESS)))
    }

    fn note(&self, log: &mut Log) {
        if matches!(self.empty.counts, Counts::Unsplit(_)) {
            log.note(
                "no-aids-dates",
                "the list has no aids_date, so late diagnoses cannot be told from early ones, and \
                 the estimate is much weaker",
            );
        }
        if self.reports.delay.is_none() {
            let reason = match self.list.has(&NOTIFICATION_DATE) {
                true => "too few recent cases have a notification date",
                false => "the list has no dates of notification",
            };
            let effect =
                "so reports still to come are not allowed for, and the last years may be too low";
            log.note("no-delay", format!("{reason}, {effect}"));
        }
    }

    /// Every group has all of the list's years, so that groups can be added up, but for those whose
    /// rows must have been lost.
    fn count(&self, cases: &[(Person<'_>, Option<Case>)], log: &mut Log) -> Vec<DiagnosisYear> {
        let empty = |year: i32| DiagnosisYear {
            year,
            recent: self.recent_years.contains(&year).then_some(0.0),
            ..self.empty.clone()
        };
        let mut ages = Ages::default();
        let (mut years, mut undated): (Vec<_>, _) = (self.years.clone().map(empty).collect(), None);
        for (person, case) in cases {
            let aged = case.and_then(|case| Some((case.diagnosed?.year(), case.background.age?)));
            aged.into_iter()
                .for_each(|(year, age)| ages.add(year, age, person.count / self.copies));
            match case.map(|case| (case, case.diagnosed)) {
                Some((case, Some(date))) => case
                    .add_to(&mut years[(date.year() - self.years.start()) as usize], person.count),
                Some((case, None)) => {
                    case.add_to(undated.get_or_insert_with(|| empty(0)), person.count)
                }
                None => person.rows.iter().for_each(|&row| {
                    log.skip_aloud(self.list.number_of(row), "it is after the date of the reports")
                }),
            }
        }
        for (year, people) in
            cases.iter().filter_map(|(person, case)| Some((case.as_ref()?.fell_ill?, person.count)))
        {
            let row =
                usize::try_from(year - self.years.start()).ok().and_then(|at| years.get_mut(at));
            row.and_then(|row| row.aids_cases.as_mut())
                .into_iter()
                .for_each(|cases| *cases += people);
        }
        for row in &mut years {
            row.median_age = ages.median(row.year);
            settle_origins(row);
        }
        let diagnoses =
            |row: &DiagnosisYear| (row.year, row.counts.parts().iter().sum::<f64>() / self.copies);
        let lost = lost_years(years.iter().map(diagnoses));
        years.retain(|row| !(lost.contains(&row.year) || self.lost_years.contains(&row.year)));
        // A death in a lost year counts in the next.
        for (year, people) in
            cases.iter().filter_map(|(person, case)| Some((case.as_ref()?.died?, person.count)))
        {
            let at = years.partition_point(|row| row.year < year);
            years
                .get_mut(at)
                .and_then(|row| row.deaths.as_mut())
                .into_iter()
                .for_each(|deaths| *deaths += people);
        }
        let labels: Vec<_> = years.iter().map(|row| row.year.to_string()).collect();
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
        let all = undated
            .map(|row| (When::Unknown, "no date of diagnosis", row))
            .into_iter()
            .chain(dated);
        assemble(
            all.map(|(when, label, row)| (when, label, row.divided(self.copies))).collect(),
            log,
        )
    }
}

//! What a list's dates say of its reports: where they end, which dates are slips, and the delay.

use super::case::Case;
use super::delay::{Delay, Report};
use crate::Error;
use crate::account::Log;
use crate::list::{List, usual_days};
use crate::period::{Calendar, Period, day_number};
use crate::quote::quoted;
use jiff::civil::Date;
use std::collections::BTreeMap;

/// A case that is notified this many days after its diagnosis is an old one.
const OLD: i32 = 365;
/// A backlog has at least this many old cases, and this share of all the notified.
const FEWEST_OLD: f64 = 10.0;
const LEAST_OLD_SHARE: f64 = 0.01;

/// A case and how many people it stands for. It is `None` if it came after the date of the reports.
pub(super) type Counted = (Option<Case>, f64);

pub(super) struct Reports {
    /// Their last day, if anything tells it.
    pub(super) end: Option<Date>,
    pub(super) delay: Option<Delay>,
}

fn present(cases: &[Counted]) -> impl Iterator<Item = (&Case, f64)> + Clone {
    cases.iter().filter_map(|(case, people)| Some((case.as_ref()?, *people)))
}

/// The people whose case passes the `test`.
pub(super) fn count(cases: &[Counted], test: impl Fn(&Case) -> bool) -> u32 {
    present(cases).filter(|(case, _)| test(case)).map(|(_, people)| people).sum::<f64>().round()
        as u32
}

impl Reports {
    /// Takes out the cases after the end, and the dates that are slips.
    pub(super) fn read(
        list: &List<'_>,
        cases: &mut [Counted],
        log: &mut Log,
    ) -> Result<Self, Error> {
        let stated = stated_end(list)?;
        cut_at(stated, cases);
        let strays = take_out_strays(cases, |case| &mut case.diagnosed);
        let what = "dates of diagnosis that lie far from all the others were taken as not known";
        log.note_count("odd-dates", what, strays);
        let strays = take_out_strays(cases, |case| &mut case.notified);
        let what = "dates of notification that lie far from all the others were taken as not known";
        log.note_count("odd-dates", what, strays);
        let end = stated.or(present(cases).filter_map(|(case, _)| Some(case.notified?.last)).max());
        cut_at(end, cases);

        let is_early = |case: &Case| {
            case.diagnosed.zip(case.notified).is_some_and(|(one, other)| other.last < one.first)
        };
        let what = "cases that were notified before their diagnosis are counted, but say nothing \
                    of the delay";
        log.note_count("odd-dates", what, count(cases, is_early));
        let delay = end.map(day_number).and_then(|end| {
            let reports =
                present(cases).filter(|(case, _)| !is_early(case)).filter_map(|(case, people)| {
                    let (diagnosed, notified) =
                        (case.diagnosed?.middle().min(end), case.notified?.middle());
                    Some(Report { diagnosed, notified, people })
                });
            Delay::estimate(without_backlogs(reports, log), end)
        });
        Ok(Self { end, delay })
    }
}

fn stated_end(list: &List<'_>) -> Result<Option<Date>, Error> {
    let Some(text) = list.options.reported_by.as_deref() else { return Ok(None) };
    let calendar = Calendar::of_dates([text].into_iter(), list.options.date_order);
    let date = calendar.period(text).filter(|_| !calendar.is_in_doubt());
    let problem = format!(
        "the date of the reports, {}, is not clear; write it as, say, 2021-03-31",
        quoted(text)
    );
    date.map(|date| Some(date.last)).ok_or_else(|| Error::new(&list.place().source, problem))
}

fn cut_at(end: Option<Date>, cases: &mut [Counted]) {
    let is_after = |date: Option<Period>| date.zip(end).is_some_and(|(date, end)| date.first > end);
    for (case, _) in cases {
        case.take_if(|case| is_after(case.notified) || is_after(case.diagnosed));
    }
}

/// Gives the number of people whose date it took out.
fn take_out_strays(cases: &mut [Counted], date: fn(&mut Case) -> &mut Option<Period>) -> u32 {
    let usual = usual_days(
        present(cases).filter_map(|(&(mut case), people)| Some(((*date(&mut case))?, people))),
    );
    let taken = cases.iter_mut().filter_map(|(case, people)| {
        date(case.as_mut()?).take_if(|own| !usual.contains(&own.middle())).map(|_| *people)
    });
    taken.sum::<f64>().round() as u32
}

/// Many old cases that are notified on one day show when a register began or caught up, and not a
/// delay. If it began then, no case from before could have been notified promptly.
fn without_backlogs(
    reports: impl Iterator<Item = Report> + Clone,
    log: &mut Log,
) -> impl Iterator<Item = Report> {
    let mut days = BTreeMap::<i32, [f64; 2]>::new();
    for Report { diagnosed, notified, people } in reports.clone() {
        days.entry(notified).or_default()[usize::from(notified - diagnosed > OLD)] += people;
    }
    let least = FEWEST_OLD.max(LEAST_OLD_SHARE * days.values().flatten().sum::<f64>());
    let is_backlog = |(_, [recent, old]): &(&i32, &[f64; 2])| *old >= least && old > recent;
    let backlogs: Vec<_> = days.iter().filter(is_backlog).map(|(day, _)| *day).collect();
    let is_start =
        |day: &&i32| days.range(..**day).flat_map(|(_, people)| people).sum::<f64>() < least;
    let start = backlogs.iter().rfind(is_start).copied().unwrap_or(i32::MIN);
    let is_kept =
        move |report: &Report| report.diagnosed > start && !backlogs.contains(&report.notified);
    let what = "many old cases were notified on one day, as when a register begins; these are \
                counted, but say nothing of the delay";
    let left_out: f64 = reports.clone().filter(|own| !is_kept(own)).map(|own| own.people).sum();
    log.note_count("odd-dates", what, left_out.round() as u32);
    reports.filter(is_kept)
}

//! Puts one group's labels in order, or says why it cannot.

use super::calendar::{Calendar, as_number};
use super::span::{Period, Unit};
use super::tokens::Token::{Month, Number, Part, Round, Season};
use super::tokens::{Label, has_note, runs};
use super::words::{STAGES, position};

/// Two-digit labels are years only if that leaves at most this many between the two centuries'.
const WIDEST_TURN: f64 = 12.0;

pub(crate) enum Order {
    /// Each label's time, in any unit. Equal times are the same period.
    Times(Vec<f64>),
    /// The same, where two-digit labels were taken for years on both sides of 2000.
    TwoDigitYears(Vec<f64>),
    /// Numbers that only rank the labels.
    Ranks(Vec<f64>),
    /// The labels are understood, and already in order.
    AsGiven,
    /// The file's order is all there is to go by. The number is that of a label to show.
    InDoubt(Doubt, usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Doubt {
    DayOrMonth,
    TwoReadings,
    NotUnderstood,
}

/// Whether the gaps between sorted times differ by more than the calendar explains.
pub(crate) fn is_uneven(times: &[f64]) -> bool {
    let gaps = || times.windows(2).map(|pair| pair[1] - pair[0]);
    gaps().fold(0.0, f64::max) > 1.25 * gaps().fold(f64::INFINITY, f64::min)
}

/// The places of the `times`, earliest first.
fn sorted(times: &[f64]) -> Vec<usize> {
    let mut places: Vec<_> = (0..times.len()).collect();
    places.sort_by(|&a, &b| times[a].total_cmp(&times[b]));
    places
}

/// `labels` are in the file's order, each once.
pub(crate) fn order(labels: &[&str], calendar: &Calendar) -> Order {
    let numbers: Option<Vec<_>> = labels.iter().map(|label| as_number(label)).collect();
    // Beside whole years, 2020.5 is the middle of one and not May.
    let is_whole = |label: &&str| !label.contains(['.', ',']);
    let are_decimals =
        numbers.is_some() && labels.iter().any(is_whole) && !labels.iter().all(is_whole);
    let dated = if are_decimals { None } else { by_date(labels, calendar) };
    let found = dated.or_else(|| Some(by_number(labels, numbers?))).or_else(|| by_words(labels));
    found.unwrap_or_else(|| match labels.iter().position(|label| !calendar.knows(label)) {
        _ if labels.len() == 1 => Order::AsGiven,
        odd => Order::InDoubt(Doubt::NotUnderstood, odd.unwrap_or(0)),
    })
}

fn by_date(labels: &[&str], calendar: &Calendar) -> Option<Order> {
    let mut all = Vec::new();
    for reading in &calendar.readings {
        let periods: Option<Vec<_>> =
            labels.iter().map(|label| calendar.under(reading, label)).collect();
        let Some(periods) = periods.filter(|periods| !mixes_calendars(periods)) else { continue };
        let times: Vec<_> = periods.iter().map(Period::time).collect();
        all.push((reading.convention, sorted(&times), times));
    }
    let (first, places, times) = all.first()?;
    // 2020a and 2020b are two rounds, which their notes alone tell apart.
    let twins = places.windows(2).find(|pair| times[pair[0]] == times[pair[1]]);
    if let Some(pair) = twins.filter(|pair| pair.iter().all(|&place| has_note(labels[place]))) {
        return Some(Order::InDoubt(Doubt::NotUnderstood, pair[0]));
    } else if let Some(place) = lost_zero(labels) {
        return Some(Order::InDoubt(Doubt::TwoReadings, place));
    }
    for (other, others, _) in &all[1..] {
        if let Some((&place, _)) = places.iter().zip(others).find(|(a, b)| a != b) {
            let is_date =
                other.order != first.order || calendar.period(labels[place])?.unit == Unit::Day;
            return Some(Order::InDoubt(
                if is_date { Doubt::DayOrMonth } else { Doubt::TwoReadings },
                place,
            ));
        }
    }
    let in_order = |times: &[f64]| places.iter().map(|&place| times[place]).collect::<Vec<_>>();
    let even = all.iter().find(|(.., times)| !is_uneven(&in_order(times)));
    Some(Order::Times(even.map_or(times, |(.., times)| times).clone()))
}

/// A fiscal quarter cannot be placed among calendar months, since its year's start is not known.
fn mixes_calendars(periods: &[Period]) -> bool {
    let has_part = |is_fiscal| {
        periods.iter().any(|period| period.is_fiscal == is_fiscal && period.unit < Unit::Round)
    };
    has_part(true) && has_part(false)
}

/// A spreadsheet turns October, 2021.10, into 2021.1. This finds one that could be either.
fn lost_zero(labels: &[&str]) -> Option<usize> {
    labels.iter().position(|label| {
        let Some(year) = label.strip_suffix(".1") else { return false };
        let has = |month: &str| labels.iter().any(|other| other.strip_prefix(year) == Some(month));
        !has(".10") && !has(".2") && [".7", ".9", ".11"].into_iter().any(has)
    })
}

fn by_number(labels: &[&str], numbers: Vec<f64>) -> Order {
    let is_new = |number: &&f64| **number < 50.0;
    let first_new = numbers.iter().filter(is_new).copied().fold(f64::INFINITY, f64::min);
    let last_old =
        numbers.iter().filter(|number| !is_new(number)).copied().fold(f64::NEG_INFINITY, f64::max);
    let has_two_digits =
        |label: &&str| label.chars().count() == 2 && label.chars().all(char::is_numeric);
    match labels.iter().all(has_two_digits) && first_new + 100.0 - last_old <= WIDEST_TURN {
        true => Order::TwoDigitYears(
            numbers.iter().map(|n| if is_new(&n) { n + 100.0 } else { *n }).collect(),
        ),
        false => Order::Times(numbers),
    }
}

/// Labels with no year: numbered rounds, months, seasons, and the stages of a study.
fn by_words(labels: &[&str]) -> Option<Order> {
    let each = |read: &dyn Fn(&str) -> Option<u32>| {
        labels.iter().map(|label| read(label)).collect::<Option<Vec<_>>>()
    };
    let tokens =
        |label: &str| Some(Label::new(label).or_else(|| Label::before_note(label))?.tokens);
    let rounds = each(&|label| match tokens(label)?[..] {
        [Round, Number(number, _)] | [Number(number, _), Round] => Some(number),
        _ => None,
    });
    let is_rising = |numbers: &Vec<u32>| numbers.is_sorted_by(|a, b| a < b);
    if let Some(numbers) =
        rounds.filter(|numbers| is_rising(numbers) || !labels.iter().any(|label| has_note(label)))
    {
        return Some(Order::Ranks(numbers.into_iter().map(f64::from).collect()));
    }
    let months = each(&|label| match tokens(label)?[..] {
        [Month(month)] | [Month(_), Month(month)] | [Number(month @ 1..=12, _), Part(12)] => {
            Some(month)
        }
        [Season(season)] => Some(3 * season),
        _ => None,
    });
    if let Some(months) = months {
        return Some(by_month(&months));
    }
    // `Week 3` or `Day 30` may start again, so such labels are understood only while they rise.
    let words = |label: &str| {
        runs(label).into_iter().filter(|run| run.parse::<u32>().is_err()).collect::<Vec<_>>()
    };
    let numbered = each(&|label| match runs(label)
        .iter()
        .filter_map(|run| run.parse().ok())
        .collect::<Vec<_>>()[..]
    {
        [number] if words(label) == words(labels[0]) => Some(number),
        _ => None,
    });
    let stages = each(&|label| position(&STAGES, &runs(label).concat()));
    numbered.or(stages).filter(is_rising).map(|_| Order::AsGiven)
}

/// Months with no year may run across a new one, which is taken to lie in their widest gap.
fn by_month(months: &[u32]) -> Order {
    let gap = |from: u32, to: u32| (to + 11 - from) % 12 + 1;
    let steps = || months.windows(2).map(|pair| gap(pair[0], pair[1]));
    let next = |month: u32| months.iter().map(|&other| gap(month, other)).min().unwrap_or(12);
    let widest = months.iter().map(|&month| next(month)).max().unwrap_or(12);
    let ends: Vec<_> = months.iter().filter(|&&month| next(month) == widest).collect();
    match ends[..] {
        _ if months.is_sorted() => Order::AsGiven,
        [&end] => Order::Ranks(months.iter().map(|&month| f64::from(gap(end, month))).collect()),
        _ if steps().sum::<u32>() < 12 => Order::AsGiven,
        _ => Order::InDoubt(Doubt::TwoReadings, 0),
    }
}

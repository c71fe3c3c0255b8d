//! Which year each row belongs to, and whether it holds the whole of it.

use super::columns::YEAR;
use super::{Counts, DiagnosisYear};
use crate::account::Log;
use crate::period::{
    Calendar, Order, Period, Unit, as_number, has_note, is_unknown, last_pooled_year, order,
};
use crate::quote::quoted;
use crate::table::{Entry, Table};
use crate::{Error, Hint};
use std::collections::BTreeMap;

const MOST_YEARS: i32 = 200;
/// 52 weeks are a year too.
const YEAR_DAYS: std::ops::RangeInclusive<i32> = 357..=371;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum When {
    Unknown,
    /// Several years, up to this one.
    Pooled(i32),
    Year(i32),
    PartOf(i32),
}

impl When {
    pub(crate) fn year(self) -> Option<i32> {
        match self {
            Self::Unknown => None,
            Self::Pooled(year) | Self::Year(year) | Self::PartOf(year) => Some(year),
        }
    }
}

/// One label's rows, as the label alone places them.
struct Placed<'a> {
    entry: Entry<'a>,
    when: When,
    period: Option<Period>,
}

impl Table<'_> {
    /// The rows of each year, in order, after those of an unknown one.
    pub(crate) fn years(
        &self,
        rows: Vec<usize>,
        calendar: &Calendar,
        log: &mut Log,
    ) -> Result<Vec<(When, Entry<'_>)>, Error> {
        let entries = self.entries(rows, calendar, log)?;
        let labels: Vec<_> = entries.iter().map(|entry| entry.label).collect();
        let short_years = match order(&labels, calendar) {
            Order::TwoDigitYears(years) => Some(years),
            _ => None,
        };
        if short_years.is_some() {
            log.note(
                "two-digit-years",
                "the labels were read as two-digit years on both sides of 2000, and sorted so",
            );
        }
        let each = entries.into_iter().enumerate().map(|(index, entry)| {
            self.place(entry, short_years.as_ref().map(|years| years[index]), calendar)
        });
        let mut placed = each.collect::<Result<Vec<_>, _>>()?;
        placed.sort_by_key(|own| (own.when.year(), own.period.map(|period| period.first)));
        take_dates_for_years(&mut placed);
        self.check_spans(&mut placed)?;
        let noted = placed.iter().filter(|own| {
            matches!(own.when, When::Year(_))
                && own.period.is_some_and(|period| period.unit == Unit::Year)
                && has_note(own.entry.label)
        });
        log.note_all(
            "year-note",
            "these were fitted as whole years, whatever their notes say",
            &noted.map(|own| own.entry.label).collect::<Vec<_>>(),
        );

        let mut by_year = BTreeMap::<_, Vec<_>>::new();
        placed.into_iter().for_each(|own| by_year.entry(own.when.year()).or_default().push(own));
        let (whens, mut line): (Vec<_>, Vec<_>) =
            by_year.into_values().map(|parts| self.join(parts)).collect::<Result<_, _>>()?;
        self.check_repeats(&mut line, log)?;
        let years =
            whens.iter().zip(&line).filter_map(|(when, entry)| Some((when.year()?, entry.rows[0])));
        if let Some(((first, _), (last, row))) = years
            .clone()
            .next()
            .zip(years.clone().next_back())
            .filter(|(first, last)| last.0 - first.0 >= MOST_YEARS)
        {
            return Err(self.error(
                row,
                &YEAR,
                format!(
                    "the series runs from {first} to {last}, past the limit of 200 years; check \
                     the years"
                ),
            ));
        }
        Ok(whens.into_iter().zip(line).collect())
    }

    fn place<'a>(
        &self,
        entry: Entry<'a>,
        short_year: Option<f64>,
        calendar: &Calendar,
    ) -> Result<Placed<'a>, Error> {
        let label = entry.label;
        let fail = |problem: &str| {
            self.error(entry.rows[0], &YEAR, format!("{} {problem}", quoted(label)))
        };
        let period = calendar.period(label);
        let when = match (last_pooled_year(label), period, short_year.or(as_number(label))) {
            (Some(year), ..) => When::Pooled(year),
            (_, Some(period), _)
                if !period.is_fiscal
                    && calendar
                        .periods(label)
                        .flatten()
                        .any(|other| other.year() != period.year()) =>
            {
                return Err(fail("could be in either of two years; write the year in full"));
            }
            (_, Some(period), _) if period.days() > *YEAR_DAYS.end() => {
                When::Pooled(period.last.year().into())
            }
            (_, Some(period), _) if period.unit == Unit::Round => When::Year(period.year()),
            (_, Some(period), _)
                if period.unit == Unit::PartYear || !YEAR_DAYS.contains(&period.days()) =>
            {
                When::PartOf(period.year())
            }
            (_, Some(period), _) => When::Year(period.year()),
            (.., Some(number @ 0.0..10_000.0)) => When::Year(number as i32),
            _ if is_unknown(label) => When::Unknown,
            _ => return Err(fail("is not a year; write it as, say, 2004")),
        };
        Ok(Placed { entry, when, period })
    }

    /// `2010-11` is one fiscal year among others. Before `2012`, or `2012-13`, it is two years.
    fn check_spans(&self, placed: &mut [Placed<'_>]) -> Result<(), Error> {
        let is_span = |own: &Placed<'_>| {
            own.period.is_some_and(|period| period.is_fiscal && period.unit == Unit::Year)
                && own.entry.label.contains(['-', '–', '/'])
        };
        let step = |pair: &[Placed<'_>]| Some(pair[1].when.year()? - pair[0].when.year()?);
        if placed.len() > 2
            && placed.iter().all(is_span)
            && placed.windows(2).all(|pair| step(pair) == Some(2))
        {
            return Err(self.error(
                placed[0].entry.rows[0],
                &YEAR,
                "each row holds two years, but the fit needs one row a year",
            ));
        }
        for index in 1..placed.len() {
            let pair = &placed[index - 1..=index];
            if let Some(year) = pair[0]
                .when
                .year()
                .filter(|_| is_span(&pair[0]) && !is_span(&pair[1]) && step(pair) == Some(2))
            {
                placed[index - 1].when = When::Pooled(year + 1);
            }
        }
        Ok(())
    }

    /// One year's labels as one entry.
    fn join<'a>(&self, mut parts: Vec<Placed<'a>>) -> Result<(When, Entry<'a>), Error> {
        let mut when = parts[0].when;
        if let [first, second, ..] = &parts[..] {
            let (label, row) = (quoted(second.entry.label), second.entry.rows[0]);
            let are_parts = parts.iter().all(|own| matches!(own.when, When::PartOf(_)));
            let overlap = parts.windows(2).any(|pair| {
                pair[0].period.zip(pair[1].period).is_some_and(|(a, b)| a != b && a.last >= b.first)
            });
            if overlap || !(are_parts || parts.iter().all(|own| own.when == when)) {
                return Err(self.error(
                    row,
                    &YEAR,
                    format!("{label} overlaps {}; keep one of them", quoted(first.entry.label)),
                ));
            } else if are_parts && !self.options.sum {
                let problem = format!(
                    "{label} is in the same year as {}, but the fit needs one row a year",
                    quoted(first.entry.label)
                );
                return Err(self.error(row, &YEAR, problem).with_hint(Hint::Sum));
            } else if let (When::PartOf(year), true) = (when, covers_a_year(&parts)) {
                when = When::Year(year);
            }
        }
        let rows = parts.iter_mut().flat_map(|own| std::mem::take(&mut own.entry.rows)).collect();
        Ok((when, Entry { rows, label: parts[0].entry.label, time: None }))
    }
}

fn covers_a_year(parts: &[Placed<'_>]) -> bool {
    let mut periods: Vec<_> = parts.iter().filter_map(|own| own.period).collect();
    periods.dedup();
    let days = match periods[..] {
        // A day stands for the stretch up to the next.
        [first, .., last] if first.unit == Unit::Day => {
            (last.middle() - first.middle()) * periods.len() as i32 / (periods.len() as i32 - 1)
        }
        _ => periods.iter().filter(|period| period.unit != Unit::PartYear).map(Period::days).sum(),
    };
    days >= *YEAR_DAYS.start()
}

/// Where every year has one day or month, such as 31 December, that only names the year. A last one
/// that comes too soon after the one before is still a part.
fn take_dates_for_years(placed: &mut [Placed<'_>]) {
    let dates: Option<Vec<_>> = placed
        .iter()
        .filter(|own| !matches!(own.when, When::Unknown | When::Pooled(_)))
        .map(|own| own.period.filter(|period| period.unit <= Unit::Month))
        .collect();
    let Some(dates) = dates.filter(|dates| dates.is_sorted_by(|a, b| a.year() < b.year())) else {
        return;
    };
    let early = match dates[..] {
        [.., before, last] if last.time() - before.time() < 0.9 => Some(last.year()),
        _ => None,
    };
    for own in placed {
        if let When::PartOf(year) = own.when
            && Some(year) != early
        {
            own.when = When::Year(year);
        }
    }
}

/// The series, from each year's counts with its label. What is no whole year is never fitted: it
/// counts towards the people known, or is left out if it is the last.
pub(crate) fn assemble(
    rows: Vec<(When, &str, DiagnosisYear)>,
    log: &mut Log,
) -> Vec<DiagnosisYear> {
    let (mut years, mut unknown, mut pooled, mut parts) =
        (Vec::new(), None, Vec::new(), Vec::new());
    let last = rows
        .iter()
        .rposition(|(when, _, row)| matches!(when, When::Year(_)) || row.completeness.is_some());
    for (index, (when, label, mut row)) in rows.into_iter().enumerate() {
        let is_cumulative = matches!(row.counts, Counts::Cumulative(..));
        match when {
            When::Unknown => {
                pooled.push(label);
                unknown = Some(row.counts);
                continue;
            }
            When::Pooled(_) if !is_cumulative => {
                pooled.push(label);
                row.is_pooled = true;
            }
            When::PartOf(_) if row.completeness.is_none_or(|share| share == 1.0) => {
                parts.push(label);
                if is_cumulative || Some(index) >= last {
                    continue;
                }
                row.is_pooled = true;
            }
            _ => {}
        }
        years.push(row);
    }
    match (unknown, years.first_mut()) {
        (Some(more), Some(first)) if first.is_pooled => {
            let ([early, late], [more_early, more_late]) = (first.counts.parts(), more.parts());
            first.counts = Counts::Yearly(early + more_early, late + more_late);
        }
        (Some(counts), Some(first)) => {
            let before =
                DiagnosisYear { is_pooled: true, ..DiagnosisYear::new(first.year - 1, counts) };
            years.insert(0, before);
        }
        _ => {}
    }
    log.note_all(
        "pooled-years",
        "these are no single year, so they count towards the people known and are not fitted",
        &pooled,
    );
    log.note_all(
        "part-year",
        "a part of a year is fitted only if it has a completeness below 1, so the years of these \
         are left out",
        &parts,
    );
    years
}

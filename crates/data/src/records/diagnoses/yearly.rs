//! A table of counts by year.

use super::by_origin::{self, ByOrigin, CELLS};
use super::columns::{
    ABROAD, AIDS_CASES, BORN_ABROAD, COMPLETENESS, DEATHS, DIAGNOSES, EARLY, EMIGRATED, LATE,
    LIVING, MEDIAN_AGE, ON_TREATMENT, POPULATION, RECENT, STAGES, SUPPRESSED, YEAR,
};
use super::running_totals::look_cumulative;
use super::years::{When, assemble};
use super::{Counts, DiagnosisYear};
use crate::Error;
use crate::account::Log;
use crate::table::{Entry, Table};

/// With less of a year reported, its counts say nothing.
const LEAST_COMPLETENESS: f64 = 0.001;
/// By how much adjusted counts may be off.
const ROUNDING: f64 = 0.5;
const OLDEST: f64 = 110.0;

pub(super) fn read(
    table: &Table<'_>,
    years: Vec<(When, Entry<'_>)>,
    log: &mut Log,
) -> Result<Vec<DiagnosisYear>, Error> {
    let (mut found, mut blank) = (Vec::<(When, &str, DiagnosisYear)>::new(), Vec::new());
    for (when, Entry { rows, label, .. }) in years {
        let Some(counts) =
            counts(table, &rows, label, found.last().map(|(.., before)| before.counts))?
        else {
            rows.iter().for_each(|&row| log.skip(table.number_of(row), "it has no counts"));
            blank.push(label);
            continue;
        };
        if when == When::Unknown && matches!(counts, Counts::Cumulative(..)) {
            return Err(table.error(
                rows[0],
                &YEAR,
                "a cumulative count needs its year; remove the row",
            ));
        }
        found.push((
            when,
            label,
            with_details(table, &rows, DiagnosisYear::new(when.year().unwrap_or(0), counts))?,
        ));
    }
    log.note_all("skipped-row", "skipped for having no counts", &blank);
    let years = assemble(found, log);
    if look_cumulative(&years) {
        log.note(
            "looks-cumulative",
            "the yearly counts rise as running totals do; if they are totals so far, the \
             estimate is far too high, so give them as early_cumulative and late_cumulative",
        );
    }
    Ok(years)
}

fn counts(
    table: &Table<'_>,
    rows: &[usize],
    label: &str,
    before: Option<Counts>,
) -> Result<Option<Counts>, Error> {
    let roles = [1, 2].map(|which| table.roles.form.needs[which]);
    if let (Some(all), None) = (table.value(rows, &DIAGNOSES)?, table.value(rows, roles[1])?) {
        return Ok(Some(Counts::Unsplit(all)));
    }
    let Some((first, late)) = table.pair(rows, roles)? else { return Ok(None) };
    match before {
        _ if table.has(&DIAGNOSES) => {
            split(label, first, late).map_err(|problem| table.error(rows[0], &LATE, problem))
        }
        _ if table.has(&EARLY) => Ok(Counts::Yearly(first, late)),
        Some(Counts::Cumulative(early_before, late_before))
            if first < early_before || late < late_before =>
        {
            let (role, from, to) = if late < late_before {
                (roles[1], late_before, late)
            } else {
                (roles[0], early_before, first)
            };
            let problem = format!(
                "the count falls from {from} to {to} in {label}, which a cumulative count \
                 cannot; correct it, or give yearly counts as diagnoses and aids_at_diagnosis"
            );
            Err(table.error(rows[0], role, problem))
        }
        _ => Ok(Counts::Cumulative(first, late)),
    }
    .map(Some)
}

/// Early and late counts from all diagnoses and the late ones among them, or else what is wrong.
pub(crate) fn split(year: &str, all: f64, late: f64) -> Result<Counts, String> {
    match late > all {
        true => Err(format!(
            "{year} has {late} late diagnoses but only {all} diagnoses; the diagnoses must \
             include the late ones"
        )),
        false => Ok(Counts::Yearly(all - late, late)),
    }
}

/// Whether the CD4 counts are more than the `early` diagnoses, by more than adjusted counts round.
pub(crate) fn exceeds(cd4: [f64; 4], early: f64) -> bool {
    cd4.iter().sum::<f64>() > early + ROUNDING
}

fn with_details(
    table: &Table<'_>,
    rows: &[usize],
    year: DiagnosisYear,
) -> Result<DiagnosisYear, Error> {
    let [early, late] = year.counts.parts();
    let [y, z, w] = LIVING.each_ref().map(|role| table.value(rows, role));
    let stages =
        STAGES.iter().map(|role| table.value(rows, role)).collect::<Result<Vec<_>, _>>()?;
    let cd4 = match stages[..] {
        [Some(a), Some(b), Some(c), Some(d)] => Some([a, b, c, d]),
        _ => None,
    };
    let year = DiagnosisYear {
        living: [y?, z?, w?],
        cd4,
        deaths: table.value(rows, &DEATHS)?,
        emigrated: table.value(rows, &EMIGRATED)?,
        diagnosed_abroad: table.value(rows, &ABROAD)?,
        completeness: table.value(rows, &COMPLETENESS)?,
        born_abroad: table.value(rows, &BORN_ABROAD)?,
        by_origin: by_origin(table, rows)?,
        recent: table.value(rows, &RECENT)?,
        aids_cases: table.value(rows, &AIDS_CASES)?,
        median_age: table.value(rows, &MEDIAN_AGE)?,
        on_treatment: table.value(rows, &ON_TREATMENT)?,
        suppressed: table.value(rows, &SUPPRESSED)?,
        population: table.value(rows, &POPULATION)?,
        ..year
    };
    let blank =
        stages.iter().position(Option::is_none).filter(|_| stages.iter().any(Option::is_some));
    let (role, problem) = if let Some(stage) = blank {
        (
            &STAGES[stage],
            "this is blank, but the year's other CD4 counts are not; put in 0, or leave all four \
             blank"
                .into(),
        )
    } else if let Some(cd4) = cd4.filter(|cd4| exceeds(*cd4, early)) {
        let sum: f64 = cd4.iter().sum();
        (
            &STAGES[0],
            format!(
                "the CD4 counts add up to {sum}, but only {early} people were diagnosed before \
                 AIDS; they must leave out AIDS at diagnosis"
            ),
        )
    } else if let Some(abroad) = year.diagnosed_abroad.filter(|abroad| *abroad > early) {
        (
            &ABROAD,
            format!(
                "{abroad} is more than the {early} people diagnosed before AIDS, who must include them"
            ),
        )
    } else if let Some(abroad) = year.born_abroad.filter(|abroad| *abroad > early + late + ROUNDING)
    {
        (
            &BORN_ABROAD,
            format!(
                "{abroad} is more than the {} people diagnosed, who must include them",
                early + late
            ),
        )
    } else if let Some(recent) =
        year.recent.filter(|recent| exceeds(cd4.unwrap_or_default(), early - recent))
    {
        let problem = format!(
            "{recent} and the CD4 counts add up to more than the {early} people diagnosed before \
             AIDS; the CD4 columns must leave out the recent"
        );
        (&RECENT, problem)
    } else if year.by_origin.as_ref().is_some_and(|own| outnumbers(own, &year)) {
        (
            &DIAGNOSES,
            "the year's counts by origin are more than its totals, which must include them".into(),
        )
    } else if year.median_age.is_some_and(|age| age > OLDEST) {
        (&MEDIAN_AGE, "this must be an age in years".into())
    } else if year.completeness.is_some_and(|share| share < LEAST_COMPLETENESS) {
        (&COMPLETENESS, "next to nothing of this year is reported; remove its row".into())
    } else {
        return Ok(year);
    };
    Err(table.error(rows[0], role, problem))
}

/// As they were saved from a list. A cell that has no column had nobody in any year.
fn by_origin(table: &Table<'_>, rows: &[usize]) -> Result<Option<Box<ByOrigin>>, Error> {
    let mut found: Option<Box<ByOrigin>> = None;
    for (place, role) in CELLS.iter().enumerate().filter(|(_, role)| table.has(role)) {
        if let Some(count) = table.value(rows, role)? {
            found
                .get_or_insert_default()
                .counts_mut()
                .skip(place)
                .take(1)
                .for_each(|own| *own = count);
        }
    }
    Ok(found)
}

fn outnumbers(origins: &ByOrigin, year: &DiagnosisYear) -> bool {
    let [early, late] = year.counts.parts();
    let mut totals = year
        .cd4
        .unwrap_or_default()
        .into_iter()
        .enumerate()
        .chain([(by_origin::LATE, late), (by_origin::RECENT, year.recent.unwrap_or(0.0))]);
    totals.any(|(kind, total)| origins.of_kind(kind) > total + ROUNDING)
        || origins.counts().sum::<f64>() > early + late + ROUNDING
}

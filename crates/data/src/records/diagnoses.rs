//! Yearly or cumulative diagnoses.

use crate::header::{GROUP, Kind, Role, Schema};
use crate::quote::quoted;
use crate::table::Table;
use crate::{Error, Loaded, Notice, ReadOptions, Source};

const MOST_YEARS: i32 = 200;
const LIVING: [&str; 3] = ["living_known", "living_aids_late", "living_aids_known"];

pub(super) const YEAR: Role =
    Role("year", Kind::Label, "period date yearofdiagnosis diagnosisyear année annee año ano jahr");

const SCHEMA: Schema = Schema {
    roles: &[
        YEAR,
        Role(
            "diagnoses",
            Kind::Amount,
            "hivdiagnoses newdiagnoses newhivdiagnoses diagnosed hiv cases newcases total",
        ),
        Role(
            "aids_at_diagnosis",
            Kind::Amount,
            "late latediagnoses hivaids concurrentaids aidsathivdiagnosis",
        ),
        Role("early_cumulative", Kind::Amount, "cumulativeearly"),
        Role("late_cumulative", Kind::Amount, "cumulativelate"),
        Role(LIVING[0], Kind::Amount, ""),
        Role(LIVING[1], Kind::Amount, ""),
        Role(LIVING[2], Kind::Amount, ""),
        GROUP,
    ],
    forms: &[
        &["year", "diagnoses", "aids_at_diagnosis"],
        &["year", "early_cumulative", "late_cumulative"],
    ],
};

/// A year's diagnoses, before AIDS (early) and at AIDS (late).
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Counts {
    /// Early and late diagnoses made in the year.
    Yearly(f64, f64),
    /// Early and late diagnoses made up to its end.
    Cumulative(f64, f64),
    /// All diagnoses made in the year, when the late ones were not recorded.
    Unsplit(f64),
}

/// One year of one group's series.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DiagnosisYear {
    /// The year.
    pub year: i32,
    /// Its diagnoses.
    pub counts: Counts,
    /// Alive at its end: diagnosed without AIDS (Y), with AIDS and diagnosed late (Z), and with
    /// AIDS and diagnosed before it (W).
    pub living: [Option<f64>; 3],
}

impl DiagnosisYear {
    /// A year with only its diagnoses.
    pub fn new(year: i32, counts: Counts) -> Self {
        Self { year, counts, living: [None; 3] }
    }
}

/// Reads `year` with `diagnoses` and `aids_at_diagnosis`, or with `early_cumulative` and
/// `late_cumulative`, and optionally `group` and the `living_…` columns. Years come back in order.
///
/// # Errors
/// If the table cannot be read without guessing, a cumulative count falls, or a year has more late
/// diagnoses than diagnoses.
pub fn read_diagnoses(
    source: &Source,
    options: &ReadOptions,
) -> Result<Loaded<DiagnosisYear>, Error> {
    let table = Table::read(source, &SCHEMA, options)?;
    let roles = [table.header.form[1], table.header.form[2]];
    table.into_records(|table, rows, notices| {
        let (mut years, mut skipped) = (Vec::<DiagnosisYear>::new(), Vec::new());
        for (row, year) in table.years(rows, options, notices)? {
            let Some((first, late)) = table.pair(row, roles)? else {
                skipped.push(row);
                continue;
            };
            let counts = match years.last().map(|before| before.counts) {
                _ if table.has("diagnoses") => split(table, row, roles[1], year, first, late)?,
                Some(Counts::Cumulative(early_before, late_before)) if first < early_before || late < late_before => {
                    let (role, from, to) = if late < late_before { (roles[1], late_before, late) } else { (roles[0], early_before, first) };
                    return Err(table.error(row, role, format!("the count falls from {from} to {to} in {year}, which a cumulative count cannot; correct it, or give yearly counts as diagnoses and aids_at_diagnosis")));
                }
                _ => Counts::Cumulative(first, late),
            };
            let [y, z, w] = LIVING.map(|role| table.number(row, role));
            years.push(DiagnosisYear { year, counts, living: [y?, z?, w?] });
        }
        notices.extend(table.skipped(&skipped, "skipped-row"));
        Ok(years)
    })
}

/// Early and late counts from all diagnoses and the late ones among them.
pub(super) fn split(
    table: &Table,
    row: usize,
    role: &str,
    year: i32,
    all: f64,
    late: f64,
) -> Result<Counts, Error> {
    if late > all {
        return Err(table.error(row, role, format!("{year} has {late} late diagnoses but only {all} diagnoses; the diagnoses must include the late ones")));
    }
    Ok(Counts::Yearly(all - late, late))
}

impl Table {
    /// The rows in order, each with its calendar year.
    pub(super) fn years(
        &self,
        rows: Vec<usize>,
        options: &ReadOptions,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<(usize, i32)>, Error> {
        let line = self.timeline(rows, options.date_order, notices)?;
        let mut years: Vec<(usize, i32)> = Vec::new();
        for &(row, time) in &line {
            let Some(year) =
                time.filter(|time| (0.0..10_000.0).contains(time)).map(|time| time as i32)
            else {
                let unreadable = line
                    .iter()
                    .map(|entry| entry.0)
                    .find(|&row| !crate::period::is_period(self.text(row, YEAR.0)));
                let row = unreadable.unwrap_or(row);
                return Err(self.error(
                    row,
                    YEAR.0,
                    format!(
                        "{} is not a year; write it as, say, 2004",
                        quoted(self.text(row, YEAR.0))
                    ),
                ));
            };
            if years.last().is_some_and(|last| last.1 == year) {
                return Err(self.error(
                    row,
                    YEAR.0,
                    format!("{year} has more than one row; add them up to one row a year"),
                ));
            } else if years.first().is_some_and(|first| year - first.1 >= MOST_YEARS) {
                return Err(self.error(row, YEAR.0, format!("the series runs from {} to {year}, past the limit of 200 years; check the years", years[0].1)));
            }
            years.push((row, year));
        }
        Ok(years)
    }
}

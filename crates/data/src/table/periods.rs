//! Makes one period of a year column and a column of its quarters, halves, months or rounds.

use super::sheet::Table;
use crate::account::Log;
use crate::layout::{Kind, Role, is_total};
use crate::number::is_missing;
use crate::period::{Calendar, Unit, as_number};

/// The part of the year, beside a period that is a year.
pub(crate) const PART: Role =
    Role::new("part_of_year", Kind::Label, "the quarter, half, month or round within the year")
        .usual(
            "quarter qtr q fiscalquarter trimestre half halfyear semester semestre month mois \
             mes monat season",
        )
        .vague("round wave surveyround");
/// The year, beside a period that is a part of one.
pub(crate) const YEAR_BESIDE: Role =
    Role::new("of_year", Kind::Label, "the year that the period is part of")
        .usual("year surveyyear fiscalyear financialyear fy année annee año ano jahr");

/// What a bare number under this header is.
fn unit(header: &str) -> &'static str {
    let says = |words: &[&str]| words.iter().any(|word| header.contains(word));
    match () {
        () if header == "q" || says(&["quarter", "qtr", "trimestre"]) => "Q",
        () if says(&["half", "semest"]) => "H",
        () if says(&["month", "mois", "mes", "monat"]) => "M",
        () => "round ",
    }
}

impl Table<'_> {
    pub(super) fn join_periods(&mut self, log: &mut Log) {
        let Some(key) =
            self.column(self.key()).filter(|_| self.has(&PART) || self.has(&YEAR_BESIDE))
        else {
            return;
        };
        let (years, parts) =
            (self.calendar_of(key), self.column(&PART).map(|part| self.calendar_of(part)));
        let any = |column: usize, test: &dyn Fn(&str) -> bool| {
            self.body.rows.iter().any(|&row| test(self.body.cell(row, column)))
        };
        let is_year =
            |label: &str| years.period(label).is_some_and(|period| period.unit == Unit::Year);
        let pair = match (self.column(&PART), self.column(&YEAR_BESIDE)) {
            (Some(part), _) if any(key, &is_year) => Some((key, part)),
            (_, Some(year)) if !any(key, &|label| years.period(label).is_some()) => {
                Some((year, key))
            }
            _ => None,
        };
        let is_used =
            |column: usize| pair.is_some_and(|(year, part)| [year, part].contains(&column));
        self.roles
            .columns
            .retain(|(role, column)| ![&PART, &YEAR_BESIDE].contains(role) || is_used(*column));
        let Some((year, part)) = pair else { return };
        if !self.roles.form.lists_people {
            self.body.fill_down(year, log);
        }
        let header = |column: usize| self.body.headings[column].key.as_str();
        let is_fiscal = header(year) == "fy"
            || ["fiscal", "financial"].iter().any(|word| header(year).contains(word));
        let dated = parts.filter(|_| part != key);
        let label = |row: usize| {
            let (whole, own) = (self.body.label(row, year), self.body.cell(row, part));
            let prefix = if is_fiscal && as_number(whole).is_some() { "FY" } else { "" };
            let whole = whole.strip_suffix(".0").unwrap_or(whole);
            match as_number(own) {
                _ if is_missing(own) => self.body.cell(row, year).into(),
                _ if is_missing(whole) || is_total(whole) => whole.into(),
                _ if is_total(own)
                    || dated.as_ref().is_some_and(|parts| parts.period(own).is_some()) =>
                {
                    own.into()
                }
                Some(number) => format!("{prefix}{whole} {}{number}", unit(header(part))),
                None => format!("{prefix}{whole} {own}"),
            }
        };
        self.joined = (0..self.body.grid.len()).map(label).collect();
    }

    fn calendar_of(&self, column: usize) -> Calendar {
        Calendar::of_periods(
            self.body.rows.iter().map(|&row| self.body.cell(row, column)),
            self.options.date_order,
        )
    }

    /// The conventions that the rows' labels follow.
    pub(crate) fn calendar(&self) -> Calendar {
        Calendar::of_periods(
            self.body.rows.iter().map(|&row| self.label(row)),
            self.options.date_order,
        )
    }
}

//! Chooses among the rows by what needs no roles: comments, rulings and the user's filters.

use super::body::Body;
use super::heading::is_total;
use crate::account::Log;
use crate::cells::{UNSTORED, is_error};
use crate::number::{is_missing, is_number};
use crate::period::is_period;
use crate::quote::{listed, quoted};
use crate::{Error, ReadOptions};
use indexmap::IndexSet;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// Words that open a footnote, when a colon follows.
const NOTES: [&str; 7] = ["source", "sources", "note", "notes", "fuente", "nota", "quelle"];

pub(crate) fn is_note(text: &str) -> bool {
    text.split_once(':')
        .is_some_and(|(word, _)| NOTES.contains(&word.trim().to_lowercase().as_str()))
}

/// `Total`, `Total (all years)` or `Total 2016-2021`, but not `Overall follow-up`.
pub(crate) fn says_total(label: &str) -> bool {
    let (first, rest) = label.split_at(label.find([' ', '(', ':']).unwrap_or(label.len()));
    let rest = rest.trim_start_matches([' ', ':']);
    label.starts_with(char::is_alphabetic)
        && (is_total(label)
            || (is_total(first) && (rest.starts_with('(') || is_total(rest) || is_period(rest))))
}

/// Whether a label stands for all of a population, as `Total` or `Both sexes` does.
pub(crate) fn says_all(label: &str) -> bool {
    let opens = |(first, _): (&str, _)| ["all", "both"].contains(&first.to_lowercase().as_str());
    is_total(label) || label.split_once(' ').is_some_and(opens)
}

/// A header, and the values whose rows are kept.
pub(crate) type Filter<'a> = (&'a str, &'a str);

pub(crate) fn filters(options: &ReadOptions) -> Vec<Filter<'_>> {
    options.filters.iter().map(|(header, values)| (header.as_str(), values.as_str())).collect()
}

/// The same for values that differ only in case, spacing, or how a number is written.
pub(crate) fn folded(value: &str) -> String {
    let whole = value.strip_suffix(".0").filter(|whole| whole.parse::<u32>().is_ok());
    whole
        .unwrap_or(value)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
        .nfc()
        .collect()
}

/// The values that a filter asks for, folded, or else the first that is not found. A value may hold
/// commas itself, so the longest run of pieces that is one is taken.
pub(crate) fn wanted(values: &str, is_found: impl Fn(&str) -> bool) -> Result<Vec<String>, &str> {
    const MOST_PIECES: usize = 5;
    let (mut pieces, mut wanted): (Vec<_>, _) = (values.split(',').collect(), Vec::new());
    while let Some(&first) = pieces.first() {
        let ends = 1..=pieces.len().min(MOST_PIECES);
        let end =
            ends.rev().find(|&end| is_found(&folded(&pieces[..end].join(",")))).ok_or(first)?;
        wanted.push(folded(&pieces.drain(..end).collect::<Vec<_>>().join(",")));
    }
    Ok(wanted)
}

impl Body {
    /// Drops the rows to which `reason` gives one. That is a warning if they hold a number.
    pub(crate) fn drop_rows(
        &mut self,
        log: &mut Log,
        reason: impl Fn(&Self, usize) -> Option<&'static str>,
    ) {
        let mut rows = std::mem::take(&mut self.rows);
        rows.retain(|&row| {
            reason(self, row).inspect(|reason| self.skip(row, reason, log)).is_none()
        });
        self.rows = rows;
    }

    pub(crate) fn skip(&self, row: usize, reason: &'static str, log: &mut Log) {
        let is_count = |(column, text): (usize, &str)| column >= self.shift && is_number(text);
        match self.grid.filled(row).any(is_count) {
            true => log.skip_aloud(self.grid.number(row), reason),
            false => log.skip(self.grid.number(row), reason),
        }
    }

    /// Drops what can be no row of any table, and accounts for what stands above the header.
    /// `is_name` tells a label that starts with `#` from a comment, by what follows that.
    pub(crate) fn tidy(&mut self, is_name: impl Fn(&str) -> bool + Copy, log: &mut Log) {
        for row in 0..self.header.start {
            let numbers = self.grid.texts(row).filter(|text| is_number(text)).count();
            let note = if numbers > 1 { Log::skip_aloud } else { Log::skip };
            note(log, self.grid.number(row), "it is above the header");
        }
        if !self.rows.iter().all(|&row| self.is_comment(row, is_name)) {
            self.drop_rows(log, |body, row| {
                body.is_comment(row, is_name).then_some("it starts with #")
            });
        }
        self.find_row_names();
        let mut rows = std::mem::take(&mut self.rows);
        rows.retain(|&row| {
            let is_header = self
                .header
                .clone()
                .any(|header| self.grid.filled(row).eq(self.grid.filled(header)));
            let reason = is_header
                .then_some("it repeats the header")
                .or(self.is_ruling(row).then_some("it is a ruling or units"));
            reason.inspect(|reason| log.skip(self.grid.number(row), reason)).is_none()
        });
        self.rows = rows;
        self.note_hidden(log);
    }

    pub(crate) fn note_hidden(&self, log: &mut Log) {
        let is_hidden =
            |row: &&usize| self.grid.hidden.binary_search(&self.grid.number(**row)).is_ok();
        if let Some(&first) = self.rows.iter().find(is_hidden) {
            let (count, first) =
                (self.rows.iter().filter(is_hidden).count(), self.grid.number(first));
            log.note(
                "hidden-rows",
                format!(
                    "rows that the sheet hides or filters out were read too: {count}, from row \
                     {first}"
                ),
            );
        }
    }

    fn is_comment(&self, row: usize, is_name: impl Fn(&str) -> bool) -> bool {
        let first = self.grid.cell(row, 0);
        let Some(rest) = first.strip_prefix('#') else { return false };
        !(is_missing(first)
            || ((is_error(first) || is_name(rest)) && self.grid.filled_width(row) > 1))
    }

    /// R's `write.table` starts each row with a name that has no header.
    fn find_row_names(&mut self) {
        let (grid, rows, width) = (&self.grid, &self.rows, self.headings.len());
        let longer = rows.iter().all(|&row| grid.width(row) == width + 1)
            && rows.iter().any(|&row| grid.filled_width(row) > width);
        let is_numbered = |&row: &usize| {
            grid.cell(row, 0).parse::<usize>().is_ok_and(|number| number <= rows.len())
        };
        // With commas, an unquoted thousands separator in every row looks the same.
        if longer
            && (grid.rows_quoted
                || (grid.delimiter.is_some_and(|mark| mark != b',')
                    && rows.iter().all(is_numbered)))
        {
            self.shift = 1;
        }
    }

    /// A row of dashes, or of units in brackets.
    fn is_ruling(&self, row: usize) -> bool {
        let is_unit = |cell: &str| cell.starts_with(['(', '[']) && !cell.contains(char::is_numeric);
        self.grid.texts(row).all(|cell| is_unit(cell) || cell.chars().all(|c| "-=_:".contains(c)))
    }

    /// Fails if there are no rows, or one does not line up with the header.
    pub(crate) fn check_rows(&self) -> Result<(), Error> {
        // A note beside a sheet's table has no header, but in text it may be a cell pushed along.
        let width = self.headings.len() + self.shift;
        for &row in
            self.rows.iter().filter(|_| self.grid.delimiter.is_some() && !self.is_reshaped())
        {
            let cells = self.grid.filled_width(row);
            if cells > width || (self.grid.delimiter == Some(b' ') && self.grid.width(row) < width)
            {
                let problem = format!(
                    "this row has {cells} cells and the header has {width}; put quotes round any \
                     value that holds the separator, such as \"1,234\""
                );
                return Err(Error::new(self.grid.place(row), problem));
            }
        }
        match self.rows.is_empty() {
            true => Err(Error::new(&self.place, "there are no rows of data under this header")),
            false => Ok(()),
        }
    }

    /// Fails at a spreadsheet's error, or a formula with no value, in one of these columns.
    pub(crate) fn check_cells(&self, columns: &[usize]) -> Result<(), Error> {
        for &row in self.rows.iter().filter(|_| self.grid.delimiter.is_none()) {
            if let Some(&column) = columns.iter().find(|&&column| is_error(self.cell(row, column)))
            {
                let problem = match self.cell(row, column) {
                    UNSTORED => "this is a formula with no stored value; open the workbook in a \
                                 spreadsheet and save it, so that it is worked out"
                        .into(),
                    error => {
                        format!(
                            "the cell holds the error {error}; mend its formula, or clear it if \
                             the value is not known"
                        )
                    }
                };
                return Err(Error::new(self.place_of(row, column), problem));
            }
        }
        Ok(())
    }

    /// Merged cells, and tables that give a label once, leave it blank in the rows below. This is
    /// done before any filter, which could take away the row that has the label.
    pub(crate) fn fill_down(&mut self, column: usize, log: &mut Log) {
        let (mut sources, mut source): (Vec<_>, _) = ((0..self.grid.len() as u32).collect(), None);
        for &row in &self.rows {
            match (self.cell(row, column), source) {
                ("", Some(above)) => {
                    sources[row] = above as u32;
                    // A row of totals has no label because it belongs to no group.
                    let mut texts = self.grid.texts(row);
                    if texts.clone().any(is_number) && !texts.next().is_some_and(is_total) {
                        log.note_once("filled-down", || {
                            let (name, row) =
                                (quoted(self.cell(above, column)), self.grid.number(row));
                            format!(
                                "blank labels were read as the one above, starting with {name} \
                                 in row {row}"
                            )
                        });
                    }
                }
                ("", None) => {}
                _ => source = Some(row),
            }
        }
        self.carried.insert(column, sources);
    }

    /// Keeps the rows whose label in `column` is among the `values`, which commas part.
    pub(crate) fn keep(&mut self, column: usize, values: &str, log: &mut Log) -> Result<(), Error> {
        self.check_cells(&[column])?;
        let found: IndexSet<_> = self.rows.iter().map(|&row| self.label(row, column)).collect();
        let forms: HashMap<_, _> = found.iter().map(|&value| (value, folded(value))).collect();
        let is_found = |value: &str| forms.values().any(|form| form == value);
        let wanted = wanted(values, is_found).map_err(|value| {
            let problem =
                format!("no row has {}; the values are {}", quoted(value.trim()), listed(found));
            Error::new(self.place.clone().with_column(self.heading(column)), problem)
        })?;
        let (kept, others): (Vec<_>, _) =
            self.rows.iter().partition(|&&row| wanted.contains(&forms[self.label(row, column)]));
        others
            .into_iter()
            .for_each(|row| log.skip(self.grid.number(row), "the filter leaves it out"));
        self.rows = kept;
        Ok(())
    }
}

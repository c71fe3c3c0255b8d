//! What shows that a grid is a list of people, before any of its cells is given a meaning.
//!
//! To take a table of counts for a list only hides its rows until its columns are named. To take a
//! list for a table shows people. So any one sign will do, unless the table is convincing.

use super::heading::{Heading, headings};
use super::matching::Matcher;
use super::personal::{DETAILS, DIAGNOSIS_DATE, ENDS, ID, NAMES, RESULT};
use super::role::{Schema, has};
use crate::ReadOptions;
use crate::cells::{Grid, SEARCHED_ROWS};
use crate::number::is_number;
use crate::outcomes::{event, is_absent, test_result, yes_or_no};
use crate::period::{is_period, looks_dated, looks_like_a_year};
use std::collections::HashSet;

const SAMPLED_ROWS: usize = 100;
const SAMPLED_COLUMNS: usize = 250;
/// With fewer rows than this, labels that all differ may as well be places.
const MANY_ROWS: usize = 10;
/// A sign holds for a column if it does for this share of its filled cells.
const MOST: f64 = 0.8;
/// Where people have several rows each, their identifiers still differ in this share of the rows.
pub(crate) const LEAST_VARIETY: f64 = 0.2;

#[derive(Debug, Clone, Default)]
pub(crate) struct Signs {
    /// The row of names, unless the first row is a person's.
    pub(crate) header: Option<usize>,
    /// The columns that may tell people apart, the likeliest first.
    pub(crate) identifiers: Vec<usize>,
    /// Whether one of them does.
    pub(super) has_identifier: bool,
    /// Whether a header is one that only a list has, such as `Surname`.
    pub(super) has_details: bool,
    pub(super) has_results: bool,
    /// A date of diagnosis, or how follow-up ended.
    pub(super) has_events: bool,
    pub(super) date_columns: usize,
    year_columns: usize,
}

/// The first filled cells of a column.
struct Sample<'a>(Vec<&'a str>);

impl<'a> Sample<'a> {
    fn new(grid: &'a Grid, first: usize, column: usize) -> Self {
        let cells = (first..grid.len()).take(SAMPLED_ROWS).map(|row| grid.cell(row, column));
        Self(cells.filter(|text| !is_absent(text)).collect())
    }

    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let spare = ((1.0 - MOST) * self.0.len() as f64) as usize;
        !self.0.is_empty() && self.0.iter().filter(|text| !test(text)).nth(spare).is_none()
    }

    fn different(&self) -> usize {
        self.0.iter().collect::<HashSet<_>>().len()
    }
}

/// Whether a header can only be that of something personal, such as `patient_id` or `Surname`.
pub(crate) fn is_personal(heading: &Heading) -> bool {
    ID.is_surely_called(&heading.key) || has(DETAILS, &heading.key)
}

/// Whether a column that should hold counts holds only ones and noughts, or yes and no.
pub(super) fn is_binary(grid: &Grid, first: usize, column: usize) -> bool {
    let sample = Sample::new(grid, first, column);
    sample.0.len() > 1 && sample.0.iter().all(|text| test_result(text).is_some())
}

impl Signs {
    pub(crate) fn of(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Self {
        let header = find_header(grid, schema, options);
        let names = header.map_or(Vec::new(), |row| headings(grid, row..row + 1));
        let (first, unnamed) = (header.map_or(0, |row| row + 1), Heading::default());
        let rows = (grid.len() - first).min(SAMPLED_ROWS);
        let width = (first..first + rows).map(|row| grid.width(row)).max().unwrap_or(0);
        let has_details = names.iter().any(|name| has(DETAILS, &name.key));
        let mut signs = Self { header, has_details, ..Self::default() };
        let mut candidates = Vec::new();
        for column in 0..width.min(SAMPLED_COLUMNS) {
            let (sample, name) = (Sample::new(grid, first, column), names.get(column));
            let key = name.unwrap_or(&unnamed).key.as_str();
            let is_worded = sample.mostly(|text| text.contains(char::is_alphabetic));
            let is_named = ID.is_called(key) || has(DETAILS, key) || has(NAMES, key);
            signs.has_events |= DIAGNOSIS_DATE.is_surely_called(key)
                || (has(ENDS, key)
                    && sample.mostly(|text| yes_or_no(text).or(event(text)).is_some()));
            signs.has_results |= match RESULT.is_surely_called(key) {
                true => sample.mostly(|text| test_result(text).is_some()),
                false => is_worded && rows >= MANY_ROWS && sample.mostly(is_result_word),
            };
            if sample.mostly(looks_dated) {
                signs.date_columns += 1;
            } else if is_named
                || (is_worded && !sample.0.iter().take(3).all(|text| is_period(text)))
            {
                candidates.push((sample.different(), is_named, column));
            } else if rows >= MANY_ROWS && sample.mostly(looks_like_a_year) {
                signs.year_columns += 1;
            }
        }
        let is_varied = |count: usize| count > 1 && count as f64 >= LEAST_VARIETY * rows as f64;
        let are_all_different = |count: usize| count as f64 >= MOST * rows as f64;
        signs.has_identifier = candidates.iter().any(|&(count, is_named, _)| {
            let hints =
                [is_named, are_all_different(count), count >= MANY_ROWS, signs.date_columns > 0];
            (is_varied(count) || signs.date_columns > 0)
                && hints.into_iter().filter(|hint| *hint).count() >= 2
        });
        candidates.retain(|&(count, is_named, _)| {
            is_named
                || (is_varied(count) && count >= MANY_ROWS)
                || (are_all_different(count) && count > 3)
        });
        candidates.sort_by_key(|&(count, is_named, _)| std::cmp::Reverse((count, is_named)));
        signs.identifiers = candidates.into_iter().map(|(.., column)| column).collect();
        signs
    }

    /// Whether anything points to a list.
    pub(super) fn are_any(&self) -> bool {
        self.are_strong() || self.has_identifier || self.date_columns + self.year_columns > 1
    }

    /// Whether they could not be those of a grid of numbers with a label for each row.
    pub(super) fn are_strong(&self) -> bool {
        self.has_details
            || self.has_results
            || self.has_events
            || (self.date_columns > 0 && (self.has_identifier || self.header.is_none()))
            || self.date_columns > 1
    }
}

/// A result that is not merely yes or no.
fn is_result_word(text: &str) -> bool {
    text.len() > 2 && test_result(text).is_some() && yes_or_no(text).is_none()
}

/// The row that has a list's roles, or else the fullest row of names above the first person.
fn find_header(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Option<usize> {
    let (rows, filled) = (0..grid.len().min(SEARCHED_ROWS), |row| grid.texts(row).count());
    let has_roles = |&row: &usize| {
        2 * grid.texts(row).filter(|text| is_number(text)).count() < filled(row)
            && !grid.texts(row).any(looks_dated)
            && Matcher::of_list(&headings(grid, row..row + 1), schema, options).is_complete()
    };
    let recurs = |row: usize, (column, text): (usize, &str)| {
        let mut below = (row + 1..grid.len()).take(SAMPLED_ROWS);
        below.any(|other| {
            grid.cell(other, column) == text && !grid.filled(other).eq(grid.filled(row))
        })
    };
    // An identifier such as `C0001` has digits where the one below has.
    let is_like_next = |row: usize, (column, text): (usize, &str)| {
        let digits =
            |text: &str| text.bytes().map(|byte| byte.is_ascii_digit()).collect::<Vec<_>>();
        text.contains(char::is_numeric)
            && row + 1 < grid.len()
            && digits(text) == digits(grid.cell(row + 1, column))
    };
    let is_names = |&row: &usize| {
        !grid.filled(row).take(SAMPLED_COLUMNS).any(|cell| {
            is_number(cell.1) || looks_dated(cell.1) || is_like_next(row, cell) || recurs(row, cell)
        })
    };
    let widest = rows.clone().map(filled).max()?;
    let is_comment = |row: usize| grid.cell(row, 0).starts_with("# ");
    let wide = rows.clone().filter(|&row| 2 * filled(row) > widest && !is_comment(row));
    let fullest = || wide.take_while(is_names).min_by_key(|&row| widest - filled(row));
    rows.clone().find(has_roles).or_else(fullest)
}

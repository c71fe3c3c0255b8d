//! The cells of a list of people, which nothing outside this file can show.
//!
//! A cell comes out only as a [`Private`], which has no `Display` or `Debug`. It can be turned into
//! plain data, which cannot hold its text. [`Private::label`] and [`Private::period`] alone give text.

use crate::Place;
use crate::account::Log;
use crate::cells::Grid;
use crate::layout::{Body, Heading};
use crate::period::{Calendar, Unit, as_number, is_plain, looks_like_a_year, without_time};

/// A label may be shown if at least this many people share it.
pub(crate) const FEWEST_PEOPLE: usize = 5;

/// One cell of one person's row.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Private<'a>(&'a str);

impl<'a> Private<'a> {
    /// What is `Copy` and borrows nothing is neither a `String` nor the cell's `&str`.
    pub(super) fn read<T: Copy + 'static>(self, read: impl FnOnce(&str) -> T) -> T {
        read(self.0)
    }

    /// The same for cells that are read together.
    pub(super) fn read_all<T: Copy + 'static>(
        cells: impl Iterator<Item = Self>,
        read: impl FnOnce(Vec<&str>) -> Vec<T>,
    ) -> Vec<T> {
        read(cells.map(|cell| cell.0).collect())
    }

    pub(super) fn without_time(self) -> Self {
        Self(without_time(self.0))
    }

    /// The text, if so many `people` share it that it tells of none of them.
    pub(super) fn label(self, people: usize) -> Option<&'a str> {
        (people >= FEWEST_PEOPLE).then_some(self.0)
    }

    /// The text, if it is only a year, a part of one or a round's number. Results are by those.
    pub(super) fn period(self) -> Option<&'a str> {
        let unit =
            || Calendar::of_periods([self.0].into_iter(), None).period(self.0).map(|own| own.unit);
        let is_coarse = match as_number(self.0) {
            Some(number) => number < 100.0 || looks_like_a_year(self.0),
            None => unit().is_none_or(|unit| unit > Unit::Week) && self.0.len() < 16,
        };
        (is_plain(self.0) && is_coarse).then_some(self.0)
    }
}

/// A list's header and rows. The header's text and the rows' numbers are no secret.
pub(super) struct Sealed(Body);

impl Sealed {
    pub(super) fn new(grid: Grid, header: Option<usize>) -> Self {
        Self(Body::new(grid, header.map_or(0..0, |row| row..row + 1)))
    }

    #[inline]
    pub(super) fn cell(&self, row: usize, column: usize) -> Private<'_> {
        Private(self.0.cell(row, column))
    }

    /// The row's filled cells, each with its column.
    pub(super) fn filled(&self, row: usize) -> impl Iterator<Item = (usize, Private<'_>)> {
        let cells = self.0.grid.filled(row);
        cells.filter_map(|(column, text)| Some((column.checked_sub(self.0.shift)?, Private(text))))
    }

    pub(super) fn headings(&self) -> &[Heading] {
        &self.0.headings
    }

    /// The rows that are still thought to be people's.
    pub(super) fn rows(&self) -> &[usize] {
        &self.0.rows
    }

    /// Every row under the header.
    pub(super) fn all_rows(&self) -> std::ops::Range<usize> {
        self.0.header.end..self.0.grid.len()
    }

    pub(super) fn number(&self, row: usize) -> u32 {
        self.0.grid.number(row)
    }

    /// The header's.
    pub(super) fn place(&self) -> &Place {
        &self.0.place
    }

    pub(super) fn sheets(&self) -> &[String] {
        &self.0.grid.sheets
    }

    pub(super) fn delimiter(&self) -> Option<u8> {
        self.0.grid.delimiter
    }

    pub(super) fn guessed_encoding(&self) -> Option<&'static str> {
        self.0.grid.guessed_encoding
    }

    /// By how many columns a column of row names has moved the others.
    pub(super) fn shift(&self) -> usize {
        self.0.shift
    }

    pub(super) fn keep(&mut self, rows: Vec<usize>) {
        self.0.rows = rows;
    }

    /// Drops comments, rulings and repeated headers. An identifier may be `#1001`.
    pub(super) fn tidy(&mut self, log: &mut Log) {
        self.0.tidy(|rest| !rest.starts_with(' '), log);
    }

    pub(super) fn check_rows(&self) -> Result<(), crate::Error> {
        self.0.check_rows()
    }

    /// Fails at a spreadsheet's error in one of these columns.
    pub(super) fn check_cells(&self, columns: &[usize]) -> Result<(), crate::Error> {
        self.0.check_cells(columns)
    }
}

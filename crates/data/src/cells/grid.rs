//! Cells as text, before any meaning is given to them.

use crate::source::{MOST_BYTES, too_large};
use crate::{Error, Place};
use std::ops::Range;

/// The header must be among this many first rows.
pub(crate) const SEARCHED_ROWS: usize = 200;
const MOST_ROWS: usize = 20_000_000;
const MOST_CELLS: usize = 150_000_000;

/// The bytes of a line that are searched together. A `u8` counts them, and so needs no check of bounds.
const BLOCK: usize = 255;
/// One byte follows each cell, so that a line can be kept with its delimiters in place.
const GAP: char = ',';

/// A sheet or a delimited file. Blank rows are left out. The cells share one string, and a sheet
/// keeps only those that are filled, so memory stays close to the size of the contents.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    /// How errors name it: the file, and the sheet if there is one.
    pub(crate) name: Place,
    /// `None` for a sheet.
    pub(crate) delimiter: Option<u8>,
    /// Whether every row starts with a quote, as R writes them.
    pub(crate) rows_quoted: bool,
    /// The numbers of the rows that a spreadsheet does not show, in order.
    pub(crate) hidden: Vec<u32>,
    /// The workbook's sheets, hidden ones too.
    pub(crate) sheets: Vec<String>,
    /// The text's encoding, if that was a guess.
    pub(crate) guessed_encoding: Option<&'static str>,
    text: String,
    ends: Vec<u32>,
    /// Each cell's column, if they were [`put`](Self::put). Otherwise none is left out.
    columns: Vec<u32>,
    rows: Vec<Row>,
}

#[derive(Debug, Clone, Copy)]
struct Row {
    /// As the user sees it.
    number: u32,
    /// The end of its cells in `ends`.
    end: u32,
}

/// How near a grid comes to holding the table that is wanted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    pub(crate) is_complete: bool,
    /// The needed columns that it has.
    pub(crate) found: usize,
    /// Whether it is a list of people under a header of several columns.
    pub(crate) lists_people: bool,
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'))
}

impl Grid {
    pub(crate) fn new(name: Place, delimiter: Option<u8>) -> Self {
        Self { name, delimiter, ..Self::default() }
    }

    /// Makes room for this much more at once, which spares copying it as it grows.
    pub(crate) fn reserve(&mut self, bytes: usize, cells: usize) -> Result<(), Error> {
        self.check_room(0, 0, bytes)?;
        let cells = cells.min(MOST_CELLS);
        let room = self.text.try_reserve_exact(bytes + 1).and(self.ends.try_reserve_exact(cells));
        let problem = "there is not enough memory to read this; keep only the columns needed";
        room.map_err(|_| Error::new(&self.name, problem))
    }

    /// Adds the row's next cell.
    #[inline]
    pub(crate) fn push_cell(&mut self, text: &str) {
        self.text.push_str(trimmed(text));
        self.ends.push(self.text.len() as u32);
        self.text.push(GAP);
    }

    /// Adds the cells that `delimiter` parts in a line that has no quotes.
    pub(crate) fn push_line(&mut self, line: &str, delimiter: u8) {
        // Rows of plain numbers have nothing to trim, and are copied whole.
        if line
            .bytes()
            .fold(true, |plain, byte| plain & (byte.is_ascii_graphic() | (byte == delimiter)))
        {
            let start = self.text.len();
            self.text.push_str(line);
            // Every byte's place is written and only a delimiter's is kept, since a search or a
            // branch for each short cell would cost more.
            let mut found = [0; BLOCK + 1];
            for (block, from) in line.as_bytes().chunks(BLOCK).zip((start as u32..).step_by(BLOCK))
            {
                let mut count = 0_u8;
                for (&byte, at) in block.iter().zip(from..) {
                    found[usize::from(count)] = at;
                    count += u8::from(byte == delimiter);
                }
                self.ends.extend_from_slice(&found[..usize::from(count)]);
            }
            self.push_cell("");
        } else {
            line.split(char::from(delimiter)).for_each(|cell| self.push_cell(cell));
        }
    }

    /// Adds a cell to the right of the row's others. A grid is filled this way or by pushing.
    pub(crate) fn put(&mut self, column: usize, text: &str) {
        if !trimmed(text).is_empty() {
            self.push_cell(text);
            self.columns.push(column as u32);
        }
    }

    pub(crate) fn end_row(&mut self, number: usize) -> Result<(), Error> {
        let first = self.first_cell(self.rows.len());
        if self.text.len() - self.start(first) == self.ends.len() - first {
            self.text.truncate(self.start(first));
            self.ends.truncate(first);
        } else {
            self.rows.push(Row { number: number as u32, end: self.ends.len() as u32 });
        }
        self.check_room(0, 0, 0)
    }

    /// Fails if so many more rows, cells and bytes would pass a limit.
    pub(crate) fn check_room(&self, rows: usize, cells: usize, bytes: usize) -> Result<(), Error> {
        if self.size().saturating_add(bytes) > MOST_BYTES as usize {
            Err(too_large(&self.name.source))
        } else if self.rows.len().saturating_add(rows) > MOST_ROWS
            || self.ends.len().saturating_add(cells) > MOST_CELLS
        {
            let problem = "this passes the limit of 20 million rows or 150 million cells; split \
                           the file, or keep only the columns needed";
            Err(Error::new(&self.name, problem))
        } else {
            Ok(())
        }
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].end as usize)
    }

    fn span(&self, row: usize) -> Range<usize> {
        self.first_cell(row)..self.rows[row].end as usize
    }

    fn start(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.ends[before] as usize + 1)
    }

    #[inline]
    fn text_of(&self, cell: usize) -> &str {
        &self.text[self.start(cell)..self.ends[cell] as usize]
    }

    /// Roughly the bytes held.
    pub(crate) fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.columns[..]) * 2
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The number of cells in a row, empty ones included.
    pub(crate) fn width(&self, row: usize) -> usize {
        let span = self.span(row);
        self.columns.get(span.end - 1).map_or(span.len(), |&last| last as usize + 1)
    }

    /// The number of cells up to the last that holds anything.
    pub(crate) fn filled_width(&self, row: usize) -> usize {
        self.filled(row).next_back().map_or(0, |(column, _)| column + 1)
    }

    /// Where a cell stands among all that are held.
    #[inline]
    pub(crate) fn index(&self, row: usize, column: usize) -> Option<usize> {
        let span = self.span(row);
        let offset = match self.columns.get(span.clone()) {
            Some(columns) => columns.binary_search(&(column as u32)).ok()?,
            None => column,
        };
        (offset < span.len()).then_some(span.start + offset)
    }

    /// Empty past the end of the row.
    #[inline]
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        self.index(row, column).map_or("", |cell| self.text_of(cell))
    }

    /// As [`cell`](Self::cell), for reading many cells of one row.
    #[inline]
    pub(crate) fn cells<'a>(&'a self, row: usize) -> impl Fn(usize) -> &'a [u8] {
        let span = self.span(row);
        let dense = if self.columns.is_empty() { &self.ends[span.clone()] } else { &[] };
        move |column| match dense.get(column.wrapping_sub(1)..=column) {
            Some(&[before, end]) => &self.text.as_bytes()[before as usize + 1..end as usize],
            _ => self.cell(row, column).as_bytes(),
        }
    }

    /// The cells that hold anything, each with its column.
    pub(crate) fn filled(
        &self,
        row: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, &str)> + Clone {
        let span = self.span(row);
        let column = move |cell: usize| {
            self.columns.get(cell).map_or(cell - span.start, |&column| column as usize)
        };
        let cells = self.span(row).map(move |cell| (column(cell), self.text_of(cell)));
        cells.filter(|(_, text)| !text.is_empty())
    }

    /// Their text alone.
    pub(crate) fn texts(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        self.filled(row).map(|(_, text)| text)
    }

    /// The row's number as the user sees it.
    pub(crate) fn number(&self, row: usize) -> u32 {
        self.rows[row].number
    }

    /// A row's place, for errors.
    pub(crate) fn place(&self, row: usize) -> Place {
        self.name.clone().with_row(self.number(row))
    }
}

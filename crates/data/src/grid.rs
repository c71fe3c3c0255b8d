//! Cells as text, before any meaning is given to them.

use crate::Place;

/// A sheet or a delimited file. Blank rows are left out. The cells share one string, so memory
/// stays close to the size of the file.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    /// How errors name it: the file, and the sheet if there is one.
    pub(crate) name: Place,
    /// `None` for a sheet.
    pub(crate) delimiter: Option<u8>,
    /// Whether every row starts with a quote, as R writes them.
    pub(crate) rows_quoted: bool,
    text: String,
    ends: Vec<u32>,
    /// For each row, its number in the file and the end of its cells in `ends`.
    rows: Vec<(u32, u32)>,
}

impl Grid {
    pub(crate) fn new(name: Place, delimiter: Option<u8>) -> Self {
        Self { name, delimiter, ..Self::default() }
    }

    #[inline]
    pub(crate) fn push_cell(&mut self, text: &str) {
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
        self.text.push_str(text.trim_matches(is_blank));
        self.ends.push(self.text.len() as u32);
    }

    /// Adds cells that lie end to end in `text`, with these lengths.
    pub(crate) fn push_cells(&mut self, text: &str, lengths: impl Iterator<Item = usize>) {
        let mut end = 0;
        let ranges = lengths.map(|length| {
            end += length;
            end - length..end
        });
        // Rows of plain numbers have nothing to trim, and are copied whole.
        if text.bytes().fold(true, |plain, byte| plain & byte.is_ascii_graphic()) {
            let start = self.text.len();
            self.text.push_str(text);
            self.ends.extend(ranges.map(|range| (start + range.end) as u32));
        } else {
            ranges.for_each(|range| self.push_cell(&text[range]));
        }
    }

    pub(crate) fn end_row(&mut self, number: usize) {
        let first = self.first_cell(self.rows.len());
        if self.start(first) == self.text.len() {
            self.ends.truncate(first);
        } else {
            self.rows.push((number as u32, self.ends.len() as u32));
        }
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].1 as usize)
    }

    fn start(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    /// Roughly the bytes held.
    pub(crate) fn size(&self) -> usize {
        self.text.len() + self.ends.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// The number of cells in a row, empty ones included.
    pub(crate) fn width(&self, row: usize) -> usize {
        self.rows[row].1 as usize - self.first_cell(row)
    }

    /// The number of cells up to the last that holds anything.
    pub(crate) fn filled_width(&self, row: usize) -> usize {
        (0..self.width(row))
            .rfind(|&column| !self.cell(row, column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Empty past the end of the row.
    #[inline]
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        let cell = self.first_cell(row) + column;
        if cell < self.rows[row].1 as usize {
            &self.text[self.start(cell)..self.ends[cell] as usize]
        } else {
            ""
        }
    }

    pub(crate) fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// The row's number as the user sees it.
    pub(crate) fn number(&self, row: usize) -> u32 {
        self.rows[row].0
    }

    /// A row's place, for errors.
    pub(crate) fn place(&self, row: usize) -> Place {
        self.name.clone().with_row(self.number(row))
    }
}

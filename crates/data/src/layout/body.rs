//! The rows under a header.

use super::heading::{Heading, headings};
use crate::Place;
use crate::cells::Grid;
use std::collections::HashMap;
use std::ops::Range;

pub(crate) const PLAIN: &str = "one row a record";

/// Where a cell of a reshaped table stood in the file.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) row: u32,
    pub(crate) column: u32,
}

pub(crate) struct Body {
    pub(crate) grid: Grid,
    pub(crate) headings: Vec<Heading>,
    /// The grid's rows that are the header; none, if it was reshaped.
    pub(crate) header: Range<usize>,
    /// Where the header is in the file.
    pub(crate) place: Place,
    /// 1 if each row starts with a name that the header has no cell for.
    pub(crate) shift: usize,
    /// The grid's rows that are still thought to be data.
    pub(crate) rows: Vec<usize>,
    pub(crate) shape: &'static str,
    /// For the columns that are filled down, the row whose label each row has.
    pub(super) carried: HashMap<usize, Vec<u32>>,
    /// If it was reshaped, where each cell came from, and the headers there.
    pub(super) origins: Vec<Origin>,
    pub(super) former: Vec<Heading>,
}

impl Body {
    pub(crate) fn new(grid: Grid, header: Range<usize>) -> Self {
        Self {
            headings: headings(&grid, header.clone()),
            place: if header.is_empty() { grid.name.clone() } else { grid.place(header.start) },
            shift: 0,
            rows: (header.end..grid.len()).collect(),
            shape: if header.len() > 1 { "a header in several rows, joined" } else { PLAIN },
            carried: HashMap::new(),
            origins: Vec::new(),
            former: Vec::new(),
            header,
            grid,
        }
    }

    pub(crate) fn is_reshaped(&self) -> bool {
        self.header.is_empty()
    }

    #[inline]
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        self.grid.cell(row, column + self.shift)
    }

    /// The same, or for a blank in a column that is filled down, the label above.
    pub(crate) fn label(&self, row: usize, column: usize) -> &str {
        match self.cell(row, column) {
            "" => {
                self.carried.get(&column).map_or("", |rows| self.cell(rows[row] as usize, column))
            }
            text => text,
        }
    }

    pub(crate) fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", |heading| &heading.text)
    }

    /// Where the user will find a cell.
    pub(crate) fn place_of(&self, row: usize, column: usize) -> Place {
        match self.grid.index(row, column).and_then(|cell| self.origins.get(cell)) {
            Some(origin) => {
                let heading =
                    self.former.get(origin.column as usize).map_or("", |heading| &heading.text);
                self.grid.name.clone().with_row(origin.row).with_column(heading)
            }
            None => self.grid.place(row).with_column(self.heading(column)),
        }
    }
}

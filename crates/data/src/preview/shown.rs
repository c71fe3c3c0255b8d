//! What a preview holds.

use crate::Skipped;
use serde::Serialize;

/// The first rows of a table, and any later ones that were skipped or are at fault. It is for
/// showing, so serialising it is all that it offers. Of a list of people it holds no cells, but only
/// the place of a fault, and the labels that five people share.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Preview {
    pub(super) source: String,
    pub(super) sheets: Vec<String>,
    pub(super) sheet: Option<String>,
    pub(super) shape: &'static str,
    pub(super) lists_people: bool,
    /// Those that a column may be given.
    pub(super) roles: Vec<Offer>,
    pub(super) columns: Vec<Column>,
    pub(super) all_columns: usize,
    pub(super) rows: Vec<Row>,
    pub(super) all_rows: usize,
    /// The skipped rows that are not among `rows`.
    pub(super) skipped: Vec<Skipped>,
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Offer {
    pub(super) name: &'static str,
    pub(super) meaning: &'static str,
    pub(super) is_needed: bool,
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Column {
    pub(super) header: String,
    pub(super) role: Option<&'static str>,
    pub(super) values: Vec<String>,
    /// Whether the fault is in the column as a whole.
    pub(super) is_at_fault: bool,
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Row {
    /// In the file; a reshaped table's rows have none.
    pub(super) number: Option<u32>,
    pub(super) cells: Vec<String>,
    pub(super) skipped: Option<&'static str>,
    pub(super) is_at_fault: bool,
    pub(super) faulty_cell: Option<usize>,
}

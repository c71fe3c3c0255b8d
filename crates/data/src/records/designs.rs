//! Designs for simulated surveys.

use crate::header::{Kind, Role, Schema};
use crate::table::Table;
use crate::{Error, Loaded, ReadOptions, Source};

const SCHEMA: Schema = Schema {
    roles: &[
        Role("infected", Kind::Count, "size truesize n"),
        Role("capture", Kind::Share, "p probability captureprobability"),
        Role("group", Kind::Label, "design"),
    ],
    forms: &[&["infected", "capture"]],
};

/// One round of a design.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DesignRound {
    /// The true number infected.
    pub infected: u64,
    /// The chance that one of them, not yet found, is tested.
    pub capture: f64,
}

impl DesignRound {
    /// A round from its truth.
    pub fn new(infected: u64, capture: f64) -> Self {
        Self { infected, capture }
    }
}

/// Reads `infected` and `capture`, a row for each round in order, and optionally `design`.
///
/// # Errors
/// If the table cannot be read without guessing, or holds an impossible value.
pub fn read_designs(source: &Source, options: &ReadOptions) -> Result<Loaded<DesignRound>, Error> {
    Table::read(source, &SCHEMA, options)?.into_records(|table, rows, _| {
        let pairs =
            rows.into_iter().filter_map(|row| table.pair(row, ["infected", "capture"]).transpose());
        pairs
            .map(|pair| {
                pair.map(|(infected, capture)| DesignRound { infected: infected as u64, capture })
            })
            .collect()
    })
}

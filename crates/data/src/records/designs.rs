//! Designs for simulated surveys.

use crate::account::Log;
use crate::layout::{Form, Kind, Role, Schema};
use crate::reading::Reader;
use crate::table::Table;
use crate::{Error, Loaded, ReadOptions, Source};

const INFECTED: Role =
    Role::new("infected", Kind::Count, "the true number infected").usual("size truesize n");
const CAPTURE: Role =
    Role::new("capture", Kind::Share, "the chance that an infected person is tested")
        .usual("p probability captureprobability");
const DESIGN: Role = Role::new("group", Kind::Label, "the design's name").usual("design");
const SCHEMA: Schema = Schema::new(&[Form::new(&[&INFECTED, &CAPTURE], &[&DESIGN])]);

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
    Reader { schema: &SCHEMA, of_table: Some(of_table), of_list: None }.read(source, options)
}

fn of_table(table: &Table<'_>, log: Log) -> Result<Loaded<DesignRound>, Error> {
    table.records(log, |rows, log| {
        let mut rounds = Vec::new();
        for row in rows {
            match table.pair(&[row], [&INFECTED, &CAPTURE])? {
                Some((infected, capture)) => {
                    rounds.push(DesignRound { infected: infected as u64, capture })
                }
                None => table.body.skip(row, "it has no design", log),
            }
        }
        Ok(rounds)
    })
}

//! The way in for files that can only hold numbers, such as draws and the ECDC tool's.

use super::role::Schema;
use super::signs::Signs;
use crate::account::Log;
use crate::cells::{Grid, Score, load};
use crate::quote::quoted;
use crate::{Error, ReadOptions, Source};

/// As [`load`], but a list of people is refused before anything can quote it.
pub(crate) fn load_counts(
    source: &Source,
    options: &ReadOptions,
    log: &mut Log,
    comments: bool,
    rate: impl Fn(&Grid) -> Score,
) -> Result<Grid, Error> {
    let grid = load(source, options, &mut log.notices, comments, &rate)?;
    // Stan's own columns end so, and its variables may have any name.
    let is_known = rate(&grid).is_complete || grid.cell(0, 0).ends_with("__");
    if !is_known && Signs::of(&grid, &Schema::ANY, options).are_strong() {
        return Err(not_for_people(source));
    }
    note_encoding(&grid, log);
    Ok(grid)
}

pub(crate) fn not_for_people(source: &Source) -> Error {
    let problem = "this looks like a list of people, which this analysis does not take";
    Error::new(&source.name, problem)
}

/// Shows a sample of a guessed encoding. The grid must be no list of people.
pub(crate) fn note_encoding(grid: &Grid, log: &mut Log) {
    if let Some(encoding) = grid.guessed_encoding {
        let mut cells = (0..grid.len()).flat_map(|row| grid.texts(row));
        let sample = cells.find(|cell| !cell.is_ascii()).unwrap_or("");
        log.note_encoding(encoding, &format!(", giving {}", quoted(sample)));
    }
}

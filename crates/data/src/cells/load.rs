//! Tells the kind of file, and chooses among a workbook's sheets.

use super::grid::{Grid, Score};
use super::sheet::Sheet;
use super::{archive, delimited, encoding, ods, xls, xlsx};
use crate::quote::{listed, quoted};
use crate::{Error, Hint, Notice, ReadOptions, Source};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The grid that `rate` likes best. With `comments`, lines that start with `#` are dropped.
pub(crate) fn load(
    source: &Source,
    options: &ReadOptions,
    notices: &mut Vec<Notice>,
    comments: bool,
    rate: impl Fn(&Grid) -> Score,
) -> Result<Grid, Error> {
    let source = &*archive::unpacked(source)?;
    let grid = if source.is_zip() || source.is_old_workbook() {
        // The parsers can panic on a malformed workbook.
        let sheets = catch_unwind(AssertUnwindSafe(|| sheets(source, options)))
            .unwrap_or_else(|_| Err(archive::damaged(source, "it cannot be parsed")))?;
        choose(source, sheets, options, notices, rate)?
    } else if options.sheet.is_some() {
        let problem = "a sheet was chosen, but this is a text file and has none";
        return Err(Error::new(&source.name, problem));
    } else {
        let (text, guessed_encoding) = encoding::decode(source, options)?;
        let mut grid = delimited::split(&source.name, &text, options, comments, rate)?;
        grid.guessed_encoding = guessed_encoding;
        grid
    };
    if grid.len() == 0 {
        let problem = "the file is empty; it needs a header row and rows of data";
        return Err(Error::new(&source.name, problem));
    }
    Ok(grid)
}

fn sheets(source: &Source, options: &ReadOptions) -> Result<Vec<Sheet>, Error> {
    if source.is_old_workbook() {
        return xls::sheets(source);
    }
    archive::check(source)?;
    let names = archive::names(source);
    if names.iter().any(|name| name.ends_with("workbook.xml")) {
        xlsx::sheets(source, options)
    } else if names.iter().any(|name| name == ods::CONTENT) {
        ods::sheets(source, options)
    } else {
        let problem = "this is a zip file but not an xlsx or ods workbook, nor one table; unpack \
                       it, and name the table";
        Err(Error::new(&source.name, problem))
    }
}

fn choose(
    source: &Source,
    mut sheets: Vec<Sheet>,
    options: &ReadOptions,
    notices: &mut Vec<Notice>,
    rate: impl Fn(&Grid) -> Score,
) -> Result<Grid, Error> {
    let names: Vec<_> = sheets.iter().map(|sheet| sheet.name().to_owned()).collect();
    let fail = |problem: String| Error::new(&source.name, problem).with_hint(Hint::Sheet);
    let index = if let Some(chosen) = options.sheet.as_deref() {
        let by_name = names
            .iter()
            .position(|name| name.trim().to_lowercase() == chosen.trim().to_lowercase());
        let by_number = chosen.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        by_name.or(by_number.filter(|&index| index < names.len())).ok_or_else(|| {
            let all = listed(names.iter().map(String::as_str));
            fail(format!("there is no sheet {}; the sheets are {all}", quoted(chosen)))
        })?
    } else {
        let scores: Vec<_> = sheets.iter().map(|sheet| rate(&sheet.grid)).collect();
        let complete = |is_hidden: bool| {
            let each = sheets.iter().zip(&scores);
            let each =
                each.filter(|(sheet, score)| score.is_complete && sheet.is_hidden == is_hidden);
            each.map(|(sheet, _)| sheet.name()).collect::<Vec<_>>()
        };
        let (shown, hidden) = (complete(false), complete(true));
        if shown.len() > 1 {
            return Err(fail(format!("the sheets {} each hold such a table", listed(shown))));
        } else if !hidden.is_empty() {
            let message = format!("hidden, and so not read: {}", listed(hidden.iter().copied()));
            notices.push(Notice::new(
                "hidden-sheet",
                format!("such a table is also in a sheet that is {message}"),
            ));
        }
        let usable = (0..sheets.len())
            .filter(|&index| !sheets[index].is_hidden && sheets[index].grid.len() > 0);
        match usable.rev().max_by_key(|&index| scores[index]) {
            Some(index) => index,
            None if hidden.is_empty() => return Ok(Grid::default()),
            None => {
                return Err(fail(format!(
                    "the only such table is in the hidden sheet {}",
                    listed(hidden)
                )));
            }
        }
    };
    let mut grid = sheets.swap_remove(index).grid;
    grid.sheets = names;
    Ok(grid)
}

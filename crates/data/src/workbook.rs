//! The sheets of an xlsx workbook.

use crate::archive::{self, damaged};
use crate::grid::Grid;
use crate::number::from_sheet;
use crate::quote::{listed, quoted};
use crate::source::{MOST_BYTES, too_large};
use crate::{Error, Hint, Place, ReadOptions, Source};
use calamine::{DataRef, Reader, Xlsx};
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

const MOST_COLUMNS: u32 = 16_384;

/// The chosen sheet, or every sheet that has cells, each with its name.
pub(crate) fn sheets(source: &Source, options: &ReadOptions) -> Result<Vec<(String, Grid)>, Error> {
    archive::open(source)?;
    if !archive::names(source).iter().any(|name| name.ends_with("workbook.xml")) {
        return Err(Error::new(
            &source.name,
            "this is a zip file but not an xlsx workbook; unpack it, or save it as xlsx or CSV",
        ));
    }
    // The parser can panic on a malformed workbook.
    catch_unwind(AssertUnwindSafe(|| read(source, options)))
        .unwrap_or_else(|_| Err(damaged(source, "it cannot be parsed")))
}

fn read(source: &Source, options: &ReadOptions) -> Result<Vec<(String, Grid)>, Error> {
    let mut workbook =
        Xlsx::new(Cursor::new(&source.bytes[..])).map_err(|error| damaged(source, error))?;
    let worksheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let mut names: Vec<_> = worksheets.map(|sheet| sheet.name.clone()).collect();
    if let Some(chosen) = options.sheet.as_deref() {
        let by_number =
            chosen.parse::<usize>().ok().and_then(|number| names.get(number.checked_sub(1)?));
        let Some(name) = names
            .iter()
            .find(|name| name.trim().to_lowercase() == chosen.trim().to_lowercase())
            .or(by_number)
        else {
            let problem = format!(
                "there is no sheet {}; the sheets are {}",
                quoted(chosen),
                listed(names.iter().map(String::as_str))
            );
            return Err(Error::new(&source.name, problem).with_hint(Hint::Sheet));
        };
        names = vec![name.clone()];
    }
    let mut sheets = Vec::new();
    let mut room = MOST_BYTES as usize;
    for name in names {
        let grid = sheet(source, &mut workbook, &name, options, room)?;
        room = room.saturating_sub(grid.size());
        sheets.extend((grid.len() > 0).then_some((name, grid)));
    }
    Ok(sheets)
}

/// Streams the cells, because a stray one far down would make a dense range enormous.
fn sheet(
    source: &Source,
    workbook: &mut Workbook<'_>,
    name: &str,
    options: &ReadOptions,
    room: usize,
) -> Result<Grid, Error> {
    let mut cells =
        workbook.worksheet_cells_reader(name).map_err(|error| damaged(source, error))?;
    let is_percent = |style: &calamine::Style| {
        style.number_format.as_ref().is_some_and(|format| scales_by_100(&format.format_code))
    };
    let percent: Vec<_> = cells.styles().iter().map(is_percent).collect();
    let mut grid = Grid::new(Place { sheet: Some(name.into()), ..source.name().into() }, None);
    let (mut row, mut column) = (0, 0);
    while let Some((cell, style)) =
        cells.next_cell_with_style_id().map_err(|error| damaged(source, error))?
    {
        options.carry_on(source.name())?;
        let text = text(cell.get_value(), percent.get(style) == Some(&true));
        let place = cell.get_position();
        if text.is_empty() {
            continue;
        } else if place < (row, column) || place.1 >= MOST_COLUMNS {
            return Err(damaged(source, "its cells are out of order"));
        } else if grid.size() > room {
            return Err(too_large(&source.name));
        } else if place.0 > row {
            grid.end_row(row as usize + 1);
            (row, column) = (place.0, 0);
        }
        (column..place.1).for_each(|_| grid.push_cell(""));
        grid.push_cell(&text);
        column = place.1 + 1;
    }
    grid.end_row(row as usize + 1);
    Ok(grid)
}

/// A percent sign in a number format multiplies what is shown, unless it is quoted or escaped.
fn scales_by_100(format: &str) -> bool {
    format.replace("\\%", "").split('"').step_by(2).any(|unquoted| unquoted.contains('%'))
}

fn text(value: &DataRef<'_>, percent: bool) -> String {
    let number = |value: f64| {
        if percent { format!("{}%", from_sheet(100.0 * value)) } else { from_sheet(value) }
    };
    match value {
        DataRef::Int(value) => number(*value as f64),
        DataRef::Float(value) => number(*value),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

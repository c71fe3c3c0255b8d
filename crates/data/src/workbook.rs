//! Tidy tables as xlsx. A cell holds every digit, and its format rounds it for reading.

use crate::frame::{Frame, IsShare, Value};
use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};
use std::io::{self, Write};

/// A sheet with more rows than this is streamed.
const MOST_HELD_ROWS: usize = 5_000;
/// Widths, in characters.
const OF_A_NUMBER: usize = 11;
const WIDEST: usize = 110;
/// By the number of decimals.
const DECIMALS: [&str; 4] = ["#,##0", "#,##0.0", "#,##0.00", "0.000"];
/// Under this, three decimals would show under two digits.
const SMALL: f64 = 0.01;

impl Frame<'_> {
    /// Writes a workbook with one sheet for each named frame.
    ///
    /// # Errors
    /// If a frame is too large for a sheet, or `writer` fails.
    pub fn write_xlsx(sheets: Vec<(&str, Self)>, mut writer: impl Write) -> io::Result<()> {
        let build = || {
            let mut workbook = Workbook::new();
            for (name, frame) in sheets {
                let (is_share, mut lines) = (frame.is_share.clone(), frame.lines());
                let first: Vec<_> = lines.by_ref().take(MOST_HELD_ROWS).collect();
                // A streamed sheet goes through a temporary file, which WebAssembly lacks.
                let sheet = match first.len() < MOST_HELD_ROWS || cfg!(target_family = "wasm") {
                    true => workbook.add_worksheet(),
                    false => workbook.add_worksheet_with_constant_memory()?,
                };
                let header = Format::new().set_bold().set_align(FormatAlign::Left);
                sheet.set_name(name)?.set_freeze_panes(1, 0)?.set_row_format(0, &header)?;
                let mut decimals = Vec::new();
                for column in 0..first[0].len() {
                    let cells = first.iter().map(|line| &line[column]);
                    sheet.set_column_width(column as u16, width(cells.clone()))?;
                    decimals.push(usual_decimals(cells));
                }
                fill(sheet, first.into_iter().chain(lines), &decimals, &is_share)?;
            }
            workbook.save_to_buffer()
        };
        let bytes =
            build().map_err(|error| io::Error::other(format!("{error} Write CSV instead.")))?;
        writer.write_all(&bytes)
    }
}

fn width<'a>(cells: impl Iterator<Item = &'a Value>) -> f64 {
    let length = |cell: &Value| match cell {
        Value::Text(text) => text.chars().count(),
        _ => OF_A_NUMBER,
    };
    (cells.map(length).max().unwrap_or(0).min(WIDEST) + 2) as f64
}

/// Those that give this many digits.
fn decimals_for(digits: f64, number: f64) -> usize {
    ((digits - 1.0 - number.abs().log10().floor()).max(0.0) as usize).min(DECIMALS.len() - 1)
}

/// Those of a column, from its header down. Years have no format.
fn usual_decimals<'a>(mut cells: impl Iterator<Item = &'a Value>) -> Option<usize> {
    if cells.next() == Some(&"year".into()) {
        return None;
    }
    let fractions = cells.filter_map(|cell| match cell {
        Value::Number(number) if number.fract() != 0.0 => Some(number.abs()),
        _ => None,
    });
    Some(fractions.reduce(f64::max).map_or(0, |largest| decimals_for(4.0, largest)))
}

fn fill(
    sheet: &mut Worksheet,
    lines: impl Iterator<Item = Vec<Value>>,
    decimals: &[Option<usize>],
    is_share: &IsShare<'_>,
) -> Result<(), XlsxError> {
    let format = |code| Format::new().set_num_format(code);
    let (fixed, share, small) = (DECIMALS.map(format), format("0.0%"), format("0.00E+00"));
    for (line, row) in lines.zip(0..) {
        for (place, cell) in line.iter().enumerate() {
            let column = place as u16;
            match (cell, decimals[place]) {
                (Value::Text(text), _) => sheet.write_string(row, column, text)?,
                (Value::Number(number), None) => sheet.write_number(row, column, *number)?,
                (Value::Number(number), Some(usual)) => {
                    let format = match number.abs() {
                        size if is_share(&line, place) && !(1e-12..1e-3).contains(&size) => &share,
                        size if size.fract() == 0.0 => &fixed[usual],
                        ..SMALL => &small,
                        size => &fixed[usual.max(decimals_for(2.0, size))],
                    };
                    sheet.write_number_with_format(row, column, *number, format)?
                }
                (Value::Missing, _) => continue,
            };
        }
    }
    Ok(())
}

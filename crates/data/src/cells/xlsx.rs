//! The sheets of an xlsx workbook.

use super::archive::{damaged, damaged_sheet, mended};
use super::sheet::{Sheet, UNSTORED, check_sheets, scales_by_100, text};
use super::xlsx_marks::{Index, Marks};
use crate::{Error, ReadOptions, Source};
use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use std::io::Cursor;

pub(super) fn sheets(source: &Source, options: &ReadOptions) -> Result<Vec<Sheet>, Error> {
    let bytes = mended(&source.bytes);
    let mut workbook =
        Xlsx::new(Cursor::new(&bytes[..])).map_err(|error| damaged(source, error))?;
    check_sheets(source.name(), workbook.sheets_metadata().len())?;
    let mut index = Index::read(&bytes).map_err(|error| damaged(source, error))?;
    let mut sheets = Vec::new();
    for about in workbook.sheets_metadata().to_vec() {
        if about.typ == SheetType::WorkSheet {
            let mut sheet = Sheet::new(source, &about.name, about.visible != SheetVisible::Visible);
            let marks = index.marks(&about.name).map_err(|_| damaged_sheet(source))?;
            fill(source, &mut workbook, &mut sheet, marks, options)?;
            sheet.join(&mut sheets)?;
        }
    }
    Ok(sheets)
}

/// Streams the cells, because a stray one far away would make a dense range enormous.
fn fill(
    source: &Source,
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &mut Sheet,
    marks: Marks,
    options: &ReadOptions,
) -> Result<(), Error> {
    let mut cells =
        workbook.worksheet_cells_reader(sheet.name()).map_err(|error| damaged(source, error))?;
    let is_percent = |style: &calamine::Style| {
        style.number_format.as_ref().is_some_and(|format| scales_by_100(&format.format_code))
    };
    let percent: Vec<_> = cells.styles().iter().map(is_percent).collect();
    let mut count = 0;
    while let Some((cell, style)) =
        cells.next_cell_with_style_id().map_err(|_| damaged_sheet(source))?
    {
        options.carry_on(source.name())?;
        let text = match marks.unstored.binary_search(&count) {
            Ok(_) => UNSTORED.into(),
            Err(_) => text(cell.get_value(), percent.get(style) == Some(&true)),
        };
        let (row, column) = cell.get_position();
        sheet.add(row as usize, column as usize, &text)?;
        count += 1;
    }
    sheet.grid.hidden = marks.hidden;
    Ok(())
}

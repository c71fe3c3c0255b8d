//! The sheets of an OpenDocument workbook.
//!
//! calamine reads these into dense ranges, and drops percent signs and hidden rows, so the cells are
//! streamed here.

use super::archive::{self, damaged_sheet};
use super::sheet::{MOST_COLUMNS, Sheet, UNSTORED, is_error, number};
use super::xml::{Failure, Step, attribute, walk};
use crate::{Error, ReadOptions, Source};
use quick_xml::events::BytesStart;
use std::collections::HashSet;

pub(super) const CONTENT: &str = "content.xml";
/// A few bytes can ask for billions of cells, so what repeats add is counted before it is made.
const MOST_REPEATED_BYTES: usize = 100_000_000;
/// What a cell and a row take beside their text, through all the steps of reading.
const CELL_BYTES: usize = 16;
const ROW_BYTES: usize = 64;

#[derive(Default)]
struct Cell {
    repeats: usize,
    /// A number or a date, which stands in place of the text that is shown.
    value: Option<String>,
    has_formula: bool,
    text: String,
}

#[derive(Default)]
struct Row {
    repeats: usize,
    is_hidden: bool,
    /// The filled cells, each with its first column.
    cells: Vec<(usize, Cell)>,
    width: usize,
}

struct Reading<'a> {
    source: &'a Source,
    sheets: Vec<Sheet>,
    sheet: Option<Sheet>,
    rows_read: usize,
    row: Row,
    cell: Cell,
    /// The style being defined, and those that hide a sheet.
    style: String,
    hiding: HashSet<String>,
    is_in_paragraph: bool,
    /// How deep this is within a comment or a drawing, such as a text box, which is no part of its cell.
    aside_depth: usize,
    /// The bytes that repeated rows and cells have added so far.
    repeated: usize,
}

pub(super) fn sheets(source: &Source, options: &ReadOptions) -> Result<Vec<Sheet>, Error> {
    let bytes = archive::mended(&source.bytes);
    let mut reading = Reading {
        source,
        sheets: Vec::new(),
        sheet: None,
        rows_read: 0,
        row: Row::default(),
        cell: Cell::default(),
        style: String::new(),
        hiding: HashSet::new(),
        is_in_paragraph: false,
        aside_depth: 0,
        repeated: 0,
    };
    let walked = walk(&mut archive::of(source, &bytes)?, CONTENT, |step| {
        options.carry_on(source.name())?;
        Ok(reading.take(&step)?)
    });
    let explain = |failure: Failure| {
        failure.downcast::<Error>().map_or_else(|_| damaged_sheet(source), |own| *own)
    };
    walked.map(|()| reading.sheets).map_err(explain)
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> usize {
    attribute(tag, name).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1).max(1) as usize
}

fn is_aside(name: &str, tag: &BytesStart<'_>) -> bool {
    ["annotation", "tracked-changes"].contains(&name)
        || tag.name().prefix().is_some_and(|prefix| prefix.as_ref() == "draw")
}

impl Cell {
    fn new(tag: &BytesStart<'_>) -> Self {
        let amount = |is_percent| Some(number(attribute(tag, "value")?.parse().ok()?, is_percent));
        let value = match attribute(tag, "value-type").as_deref() {
            Some("float" | "currency") => amount(false),
            Some("percentage") => amount(true),
            Some("date") => {
                attribute(tag, "date-value").map(|date| date.chars().take(10).collect())
            }
            Some("boolean") => attribute(tag, "boolean-value"),
            _ => None,
        };
        let has_formula =
            attribute(tag, "formula").is_some() && attribute(tag, "value-type").is_none();
        Self {
            repeats: repeats(tag, "number-columns-repeated"),
            value,
            has_formula,
            text: String::new(),
        }
    }

    fn shown(&self) -> &str {
        // An error is stored as nought. It is shown in the user's language, as `#NV` or `Err:502`.
        let text = self.text.as_str();
        let shows_error = text.starts_with("Err:")
            || (text.starts_with('#') && text.contains(char::is_alphabetic));
        match self.value.as_deref().unwrap_or(text) {
            _ if is_error(text) => text,
            _ if shows_error && self.value.is_some() => "#ERROR!",
            "" if self.has_formula => UNSTORED,
            text => text,
        }
    }
}

impl Reading<'_> {
    fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        match *step {
            Step::Open(name, tag) if self.aside_depth > 0 || is_aside(name, tag) => {
                self.aside_depth += 1
            }
            Step::Close(_) if self.aside_depth > 0 => self.aside_depth -= 1,
            _ if self.aside_depth > 0 => {}
            Step::Open("style", tag) => self.style = attribute(tag, "name").unwrap_or_default(),
            Step::Open("table-properties", tag)
                if attribute(tag, "display").as_deref() == Some("false") =>
            {
                self.hiding.insert(self.style.clone());
            }
            Step::Open("table", tag) => {
                let is_hidden =
                    attribute(tag, "style-name").is_some_and(|style| self.hiding.contains(&style));
                self.sheet = Some(Sheet::new(
                    self.source,
                    &attribute(tag, "name").unwrap_or_default(),
                    is_hidden,
                ));
                self.rows_read = 0;
            }
            Step::Open("table-row", tag) => {
                let is_hidden =
                    attribute(tag, "visibility").is_some_and(|state| state != "visible");
                self.row = Row {
                    repeats: repeats(tag, "number-rows-repeated"),
                    is_hidden,
                    ..Row::default()
                };
            }
            Step::Open("table-cell" | "covered-table-cell", tag) => self.cell = Cell::new(tag),
            Step::Open("p", _) => {
                self.is_in_paragraph = true;
                self.cell.text.extend((!self.cell.text.is_empty()).then_some('\n'));
            }
            Step::Open("s" | "tab" | "line-break", _) => self.cell.text.push(' '),
            Step::Text(text) if self.is_in_paragraph => self.cell.text.push_str(text),
            Step::Close("p") => self.is_in_paragraph = false,
            Step::Close("table-cell" | "covered-table-cell") => {
                let (cell, column) = (std::mem::take(&mut self.cell), self.row.width);
                self.row.width = column.saturating_add(cell.repeats);
                self.row.cells.extend(
                    (!cell.shown().is_empty() && column <= MOST_COLUMNS).then_some((column, cell)),
                );
            }
            Step::Close("table-row") => self.end_row()?,
            Step::Close("table") => {
                self.sheet.take().into_iter().try_for_each(|sheet| sheet.join(&mut self.sheets))?
            }
            _ => {}
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        let Row { repeats, is_hidden, cells, .. } = std::mem::take(&mut self.row);
        let rows = self.rows_read..self.rows_read.saturating_add(repeats);
        self.rows_read = rows.end;
        let Some(sheet) = self.sheet.as_mut().filter(|_| !cells.is_empty()) else { return Ok(()) };
        let size = |cell: &Cell| cell.shown().len() + CELL_BYTES;
        let written = ROW_BYTES + cells.iter().map(|(_, cell)| size(cell)).sum::<usize>();
        let made = (cells.iter().map(|(_, cell)| cell.repeats.saturating_mul(size(cell))))
            .fold(ROW_BYTES, usize::saturating_add)
            .saturating_mul(repeats);
        self.repeated = self.repeated.saturating_add(made.saturating_sub(written));
        if self.repeated > MOST_REPEATED_BYTES || rows.end >= u32::MAX as usize {
            let problem = "its repeated rows and cells pass the limit of 100 MB; delete those that \
                           are not data, or save it as CSV";
            return Err(Error::new(&sheet.grid.name, problem));
        }
        for row in rows {
            sheet.grid.hidden.extend(is_hidden.then_some(row as u32 + 1));
            for (first, cell) in &cells {
                (*first..first + cell.repeats)
                    .try_for_each(|column| sheet.add(row, column, cell.shown()))?;
            }
        }
        Ok(())
    }
}

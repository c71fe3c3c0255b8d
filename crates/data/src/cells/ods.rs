//! The sheets of an OpenDocument workbook.
//!
//! calamine reads these into dense ranges, and drops percent signs and hidden rows, so the cells are
//! streamed here.

use super::archive::{self, damaged};
use super::sheet::{MOST_COLUMNS, Sheet, UNSTORED, number};
use super::xml::{Failure, Step, attribute, walk};
use crate::{Error, ReadOptions, Source};
use quick_xml::events::BytesStart;
use std::collections::HashSet;

pub(super) const CONTENT: &str = "content.xml";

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
    is_in_comment: bool,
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
        is_in_comment: false,
    };
    let walked = walk(&mut archive::of(source, &bytes)?, CONTENT, |step| {
        options.carry_on(source.name())?;
        Ok(reading.take(&step)?)
    });
    let explain = |failure: Failure| {
        failure.downcast::<Error>().map_or_else(|other| damaged(source, other), |own| *own)
    };
    walked.map(|()| reading.sheets).map_err(explain)
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> usize {
    attribute(tag, name).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1) as usize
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
        match self.value.as_deref().unwrap_or(&self.text) {
            "" if self.has_formula => UNSTORED,
            text => text,
        }
    }
}

impl Reading<'_> {
    fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        match *step {
            Step::Open("annotation", _) => self.is_in_comment = true,
            Step::Close("annotation") => self.is_in_comment = false,
            _ if self.is_in_comment => {}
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
                self.row.width += cell.repeats;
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
        let rows = self.rows_read..self.rows_read + repeats;
        self.rows_read = rows.end;
        let Some(sheet) = self.sheet.as_mut().filter(|_| !cells.is_empty()) else { return Ok(()) };
        // A few bytes can ask for billions of cells, so they are counted before they are made.
        let total = |each: fn(&Cell) -> usize| {
            let sizes = cells.iter().map(|(_, cell)| cell.repeats.saturating_mul(each(cell)));
            sizes.fold(0, usize::saturating_add).saturating_mul(repeats)
        };
        sheet.grid.check_room(
            repeats,
            total(|_| 1),
            total(|cell| cell.shown().len() + size_of::<u64>()),
        )?;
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

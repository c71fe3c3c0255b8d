//! What calamine does not tell of an xlsx sheet: its hidden rows, and formulas with no stored value.

use super::xml::{Failure, Step, attribute, walk};
use std::collections::HashMap;
use std::io::Cursor;
use zip::ZipArchive;

#[derive(Default)]
pub(super) struct Marks {
    /// Row numbers.
    pub(super) hidden: Vec<u32>,
    /// Cells, counted in the order in which they are stored.
    pub(super) unstored: Vec<usize>,
}

/// Where each sheet is in the archive.
pub(super) struct Index<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    paths: HashMap<String, String>,
    /// Set by libraries that cannot work formulas out, and store 0 for each.
    awaits_calculation: bool,
}

/// The cell that is being read.
#[derive(Default)]
struct Cell {
    is_text: bool,
    has_formula: bool,
    value: String,
}

fn is_on(flag: Option<String>) -> bool {
    matches!(flag.as_deref(), Some("1" | "true"))
}

impl<'a> Index<'a> {
    pub(super) fn read(bytes: &'a [u8]) -> Result<Self, Failure> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let (mut ids, mut paths, mut awaits_calculation) = (HashMap::new(), HashMap::new(), false);
        walk(&mut archive, "workbook.xml", |step| {
            match step {
                Step::Open("sheet", tag) => {
                    ids.extend(attribute(tag, "id").zip(attribute(tag, "name")))
                }
                Step::Open("calcPr", tag) => {
                    awaits_calculation = is_on(attribute(tag, "fullCalcOnLoad"))
                }
                _ => {}
            }
            Ok(())
        })?;
        walk(&mut archive, "workbook.xml.rels", |step| {
            if let Step::Open("Relationship", tag) = step {
                let name = attribute(tag, "Id").and_then(|id| ids.remove(&id));
                paths.extend(name.zip(attribute(tag, "Target")));
            }
            Ok(())
        })?;
        Ok(Self { archive, paths, awaits_calculation })
    }

    pub(super) fn marks(&mut self, sheet: &str) -> Result<Marks, Failure> {
        let path = self.paths.get(sheet).ok_or("a sheet is missing")?;
        let (mut marks, mut zeros, mut has_results) = (Marks::default(), Vec::new(), false);
        let (mut row, mut count, mut cell, mut is_in_value) = (0_u32, 0, Cell::default(), false);
        walk(&mut self.archive, path.trim_start_matches(['/', '.']), |step| {
            match step {
                Step::Open("row", tag) => {
                    row = attribute(tag, "r")
                        .and_then(|number| number.parse().ok())
                        .unwrap_or(row.saturating_add(1));
                    marks.hidden.extend(is_on(attribute(tag, "hidden")).then_some(row));
                }
                Step::Open("c", tag) => {
                    let is_text =
                        matches!(attribute(tag, "t").as_deref(), Some("str" | "inlineStr"));
                    cell = Cell { is_text, ..Cell::default() };
                }
                Step::Open("f", _) => cell.has_formula = true,
                Step::Open("v", _) => is_in_value = cell.has_formula,
                Step::Text(text) if is_in_value => cell.value.push_str(text),
                Step::Close("v") => is_in_value = false,
                Step::Close("c") => {
                    match cell.value.trim() {
                        _ if !cell.has_formula => {}
                        "" if !cell.is_text => marks.unstored.push(count),
                        "0" => zeros.push(count),
                        _ => has_results = true,
                    }
                    count += 1;
                }
                _ => {}
            }
            Ok(())
        })?;
        if self.awaits_calculation && !has_results {
            marks.unstored.append(&mut zeros);
            marks.unstored.sort_unstable();
        }
        marks.hidden.sort_unstable();
        Ok(marks)
    }
}

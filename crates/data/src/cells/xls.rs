//! The sheets of an old Excel workbook.
//!
//! calamine gives the values. Percent formats, hidden rows and formulas with no stored value are
//! read here from the workbook's records,
//! which Microsoft's MS-XLS specification describes.

use super::archive::damaged;
use super::sheet::{Sheet, UNSTORED, check_sheets, scales_by_100, text};
use crate::source::too_large;
use crate::{Error, Source};
use calamine::{Data, DataRef, Reader, SheetVisible, Xls, XlsError, XlsOptions};
use std::collections::{BTreeMap, HashSet};
use std::io::{Cursor, Read};

/// One full sheet. calamine holds the empty cells between the filled ones too.
const MOST_CELLS: usize = 65_536 * 256;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000A;
const SHEET: u16 = 0x0085;
const NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
/// `0%` and `0.00%`, which a file need not define.
const BUILT_IN_PERCENTS: [u16; 2] = [9, 10];
const ROW_IS_HIDDEN: u16 = 0x20;

#[derive(Default)]
struct Marks {
    hidden: Vec<u32>,
    /// Rows and columns.
    percents: HashSet<(usize, usize)>,
    /// Those of the formulas that have no stored value.
    unstored: Vec<(usize, usize)>,
}

pub(super) fn sheets(source: &Source) -> Result<Vec<Sheet>, Error> {
    let Some(stream) = stream(&source.bytes) else {
        let problem = "this is a password-protected workbook, or another kind of Office file; \
                       save it as plain xlsx or CSV";
        return Err(Error::new(&source.name, problem));
    };
    check_sheets(source.name(), records(&stream).filter(|(kind, _)| *kind == SHEET).count())?;
    let explain = |error| match error {
        XlsError::Password => {
            Error::new(&source.name, "this workbook has a password; save it without one")
        }
        XlsError::CellLimitExceeded { .. } => too_large(&source.name),
        error => damaged(source, error),
    };
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let mut workbook =
        Xls::new_with_options(Cursor::new(&source.bytes[..]), options).map_err(explain)?;
    let (mut sheets, mut marks) = (Vec::new(), marks(&stream).into_iter());
    for about in workbook.sheets_metadata().to_vec() {
        let mut sheet = Sheet::new(source, &about.name, about.visible != SheetVisible::Visible);
        let (range, marks) = (
            workbook.worksheet_range(&about.name).map_err(explain)?,
            marks.next().unwrap_or_default(),
        );
        let (top, left) = range.start().unwrap_or_default();
        let values = range.used_cells().map(|(row, column, value)| {
            let at = (row + top as usize, column + left as usize);
            (at, text(&borrowed(value), marks.percents.contains(&at)))
        });
        let unstored = marks.unstored.iter().map(|&at| (at, UNSTORED.into()));
        for ((row, column), text) in values.chain(unstored).collect::<BTreeMap<_, _>>() {
            sheet.add(row, column, &text)?;
        }
        sheet.grid.hidden = marks.hidden;
        sheet.join(&mut sheets)?;
    }
    Ok(sheets)
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Bool(state) => DataRef::Bool(*state),
        Data::DateTime(time) => DataRef::DateTime(*time),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

fn stream(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    let mut stream = Vec::new();
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    Some(stream)
}

/// The two bytes at `offset`, or 0 past the end.
fn word(data: &[u8], offset: usize) -> u16 {
    data.get(offset..offset + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]))
}

/// Each record's kind and data, up to the end of this part of the stream.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let each = std::iter::from_fn(move || {
        let (record, after) = rest.split_at_checked(4 + usize::from(word(rest, 2)))?;
        rest = after;
        Some((word(record, 0), &record[4..]))
    });
    each.take_while(|(kind, _)| *kind != END)
}

/// What a formula's record holds for its result.
enum Stored {
    Value,
    Nothing,
    /// Nought, with a request to work it out on opening.
    Placeholder,
}

fn stored(record: &[u8]) -> Stored {
    const EMPTY_TEXT: [u8; 8] = [3, 0, 0, 0, 0, 0, 0xFF, 0xFF];
    /// The token for `""`. Only a formula that has one is taken to have given empty text.
    const NO_LETTERS: [u8; 2] = [0x17, 0];
    const RECALCULATE: u16 = 0b11;
    let (result, tokens) = (record.get(6..14).unwrap_or(&[]), record.get(22..).unwrap_or(&[]));
    if result == EMPTY_TEXT && !tokens.windows(2).any(|pair| pair == NO_LETTERS) {
        Stored::Nothing
    } else if result == [0; 8] && word(record, 14) & RECALCULATE != 0 {
        Stored::Placeholder
    } else {
        Stored::Value
    }
}

fn marks(stream: &[u8]) -> Vec<Marks> {
    let (mut formats, mut styles, mut starts) =
        (HashSet::from(BUILT_IN_PERCENTS), Vec::new(), Vec::new());
    for (kind, data) in records(stream) {
        match kind {
            // Without its zero bytes, UTF-16 is near enough to find a percent sign in.
            FORMAT
                if scales_by_100(
                    &String::from_utf8_lossy(data.get(5..).unwrap_or(&[])).replace('\0', ""),
                ) =>
            {
                formats.insert(word(data, 0));
            }
            STYLE => styles.push(word(data, 2)),
            SHEET => starts.push(usize::from(word(data, 0)) | usize::from(word(data, 2)) << 16),
            _ => {}
        }
    }
    let is_percent =
        |style: u16| styles.get(usize::from(style)).is_some_and(|format| formats.contains(format));
    let sheet = |start: usize| {
        let (mut marks, mut zeros, mut has_results) = (Marks::default(), Vec::new(), false);
        for (kind, data) in records(stream.get(start..).unwrap_or(&[])) {
            // A cell's record is its row, its column, and then a style in each six bytes.
            let cells = match kind {
                NUMBER | SHORT_NUMBER | FORMULA => 1,
                NUMBERS => (data.len() / 6).saturating_sub(1),
                _ => 0,
            };
            let (row, column) = (word(data, 0), usize::from(word(data, 2)));
            match (kind == FORMULA).then(|| stored(data)) {
                Some(Stored::Nothing) => marks.unstored.push((usize::from(row), column)),
                Some(Stored::Placeholder) => zeros.push((usize::from(row), column)),
                Some(Stored::Value) => has_results = true,
                None => {}
            }
            let percents = (0..cells).filter(|cell| is_percent(word(data, 4 + 6 * cell)));
            marks.percents.extend(percents.map(|cell| (usize::from(row), column + cell)));
            marks.hidden.extend(
                (kind == ROW && word(data, 12) & ROW_IS_HIDDEN != 0).then_some(u32::from(row) + 1),
            );
        }
        marks.unstored.extend(zeros.into_iter().filter(|_| !has_results));
        marks
    };
    starts.into_iter().map(sheet).collect()
}

//! Splits text into cells.

use super::grid::{Grid, SEARCHED_ROWS, Score};
use crate::{Error, Place, ReadOptions};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// A mark that is not in this much of the text parts no header.
const SEARCHED_BYTES: usize = 1 << 20;

/// Splits by Excel's `sep=` line, or else by the delimiter under which `score` likes the first
/// rows best. With `comments`, lines that start with `#` are dropped.
pub(crate) fn split(
    name: &str,
    text: &str,
    options: &ReadOptions,
    comments: bool,
    score: impl Fn(&Grid) -> Score,
) -> Result<Grid, Error> {
    let first = text.lines().next().unwrap_or("");
    if let Some(&[delimiter, ..]) =
        first.trim_start_matches('"').to_lowercase().strip_prefix("sep=").map(str::as_bytes)
        && delimiter.is_ascii()
    {
        return parse(name, &text[first.len()..], delimiter, options, comments, usize::MAX);
    }
    let rate = |delimiter: u8| {
        let head =
            parse(name, text, delimiter, options, comments, SEARCHED_ROWS).unwrap_or_default();
        let rows = || (0..head.len()).map(|row| head.width(row));
        let (wide, parted) = (rows().filter(|&width| width > 2), rows().filter(|&width| width > 1));
        (score(&head), parted.count(), 2 * wide.count() > head.len())
    };
    // Rating costs more than reading a small table does, so only marks that occur are rated. The
    // comma always is, since it stands for a table of one column.
    let top = &text.as_bytes()[..text.len().min(SEARCHED_BYTES)];
    let occurs = |mark: &u8| *mark == b',' || memchr::memchr(*mark, top).is_some();
    let mut delimiter = b',';
    if DELIMITERS.iter().chain(b" ").filter(|mark| occurs(mark)).count() > 1 {
        let rated = DELIMITERS.into_iter().rev().filter(occurs).map(|mark| (mark, rate(mark)));
        let (best, (score, _, is_wide)) =
            rated.max_by_key(|(_, rating)| *rating).unwrap_or_default();
        // Titles and labels hold spaces too, so spaces part the columns only if nothing else does as well.
        // The remarks in a list of people must never pass for a header, even if it has lost its own.
        let is_better = |spaced: Score| spaced > score && (spaced.is_complete || !is_wide);
        let may_be_spaced = !(score.lists_people || (is_wide && best != b','));
        delimiter = if may_be_spaced && is_better(rate(b' ').0) { b' ' } else { best };
    }
    parse(name, text, delimiter, options, comments, usize::MAX)
}

/// Cells parted by any run of spaces, and in quotes if they hold one.
fn parse_spaced(
    name: &str,
    text: &str,
    options: &ReadOptions,
    comments: bool,
    most_rows: usize,
) -> Result<Grid, Error> {
    let mut grid = Grid::new(name.into(), Some(b' '));
    grid.rows_quoted = true;
    let lines = text.lines().map(str::trim).zip(1..);
    for (mut rest, number) in lines
        .filter(|(line, _)| !(line.is_empty() || (comments && line.starts_with('#'))))
        .take(most_rows)
    {
        options.carry_on(name)?;
        grid.rows_quoted &= rest.starts_with('"');
        while !rest.is_empty() {
            let (cell, after) = match rest.strip_prefix('"') {
                Some(inside) => inside
                    .split_once("\" ")
                    .unwrap_or((inside.strip_suffix('"').unwrap_or(inside), "")),
                None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
            };
            grid.push_cell(cell);
            rest = after.trim_start();
        }
        grid.end_row(number)?;
    }
    Ok(grid)
}

fn parse(
    name: &str,
    text: &str,
    delimiter: u8,
    options: &ReadOptions,
    comments: bool,
    most_rows: usize,
) -> Result<Grid, Error> {
    if delimiter == b' ' {
        return parse_spaced(name, text, options, comments, most_rows);
    }
    let mut grid = Grid::new(name.into(), Some(delimiter));
    grid.rows_quoted = true;
    let (start, number) = parse_quoted(&mut grid, text, delimiter, options, comments, most_rows)?;
    // With no quotes left, a line is a row. Splitting it is three times quicker than parsing it.
    let (rest, mut from) = (text.get(start..).unwrap_or(""), 0);
    if most_rows == usize::MAX {
        let marks = memchr::memchr_iter(delimiter, rest.as_bytes()).count();
        let lines = memchr::memchr_iter(b'\n', rest.as_bytes()).count();
        grid.reserve(rest.len(), marks + lines + 1)?;
    }
    for (end, number) in
        memchr::memchr_iter(b'\n', rest.as_bytes()).chain([rest.len()]).zip(number..)
    {
        let line = &rest[from..end];
        from = end + 1;
        if grid.len() >= most_rows {
            break;
        } else if !(line.is_empty() || (comments && line.starts_with('#'))) {
            options.carry_on(name)?;
            grid.rows_quoted = false;
            grid.push_line(line, delimiter);
            grid.end_row(number)?;
        }
    }
    Ok(grid)
}

/// Adds the rows up to the last quotation mark, and gives the byte and the line at which it stopped.
fn parse_quoted(
    grid: &mut Grid,
    text: &str,
    delimiter: u8,
    options: &ReadOptions,
    comments: bool,
    most_rows: usize,
) -> Result<(usize, usize), Error> {
    let Some(last_quote) = memchr::memrchr(b'"', text.as_bytes()) else { return Ok((0, 1)) };
    let name = &*grid.name.source.clone();
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .comment(comments.then_some(b'#'))
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while grid.len() < most_rows
        && reader.position().byte() <= last_quote as u64
        && reader.read_record(&mut record).map_err(|error| Error::new(name, error))?
    {
        options.carry_on(name)?;
        // A record's position is that of any blank or comment lines before it.
        let (mut rest, mut number) = record.position().map_or((text, 1), |at| {
            (text.get(at.byte() as usize..).unwrap_or(""), at.line() as usize)
        });
        while rest.starts_with('\n') || (comments && rest.starts_with('#')) {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
            number += 1;
        }
        grid.rows_quoted &= rest.starts_with('"');
        if most_rows == usize::MAX
            && record.as_slice().contains('\n')
            && swallows_rows(&record, delimiter)
        {
            let problem = "a quotation mark here is never closed, so the rows below run into one \
                           cell; remove or close it";
            return Err(Error::new(Place::from(name).with_row(number as u32), problem));
        }
        record.iter().for_each(|cell| grid.push_cell(cell));
        grid.end_row(number)?;
    }
    Ok((reader.position().byte() as usize, reader.position().line() as usize))
}

/// Whether a cell holds a whole further row of numbers.
fn swallows_rows(record: &csv::StringRecord, delimiter: u8) -> bool {
    let is_row = |line: &str| {
        let cells = || line.split(char::from(delimiter));
        cells().count() >= record.len().max(2) && cells().any(|cell| cell.parse::<f64>().is_ok())
    };
    record.iter().any(|cell| cell.lines().skip(1).any(is_row))
}

//! Finds the header and the shape that come nearest to a schema.

use super::body::Body;
use super::heading::{extent, headings};
use super::long::{Long, value_column};
use super::matching::Matcher;
use super::role::Schema;
use super::rows::Filter;
use super::turned::Turned;
use crate::account::Log;
use crate::cells::{Grid, SEARCHED_ROWS, Score};
use crate::number::is_number;
use crate::{Error, ReadOptions};
use std::ops::Range;

enum Shape {
    Plain,
    Long(Long),
    Turned(Turned),
}

struct Found {
    header: Range<usize>,
    shape: Shape,
    score: Score,
}

/// How near the grid comes to the schema.
pub(crate) fn rate(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Score {
    find(grid, schema, options).score
}

fn find(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Found {
    let plain = find_header(grid, schema, options);
    if grid.len() == 0 {
        return plain;
    }
    let names = headings(grid, plain.header.clone());
    // A result beside a count is a long table, and not a list of people.
    let lists_people = Matcher::new(&names, schema, options).best_form().0.lists_people;
    if plain.score.is_complete && !(lists_people && value_column(&names).is_some()) {
        return plain;
    }
    let long = Long::find(grid, &names, plain.header.end, schema, options).map(|(long, score)| {
        Found { header: plain.header.clone(), shape: Shape::Long(long), score }
    });
    let turned = || {
        let (turned, score) = Turned::find(grid, schema, options)?;
        Some(Found { header: turned.header.clone(), shape: Shape::Turned(turned), score })
    };
    let is_as_good = |other: &Found| other.score.is_complete || other.score >= plain.score;
    long.filter(is_as_good)
        .or_else(|| turned().filter(|other| !plain.score.is_complete && is_as_good(other)))
        .unwrap_or(plain)
}

/// The first header that has all the roles of a form, or else the first that has the most.
fn find_header(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Found {
    let rate = |rows: Range<usize>| {
        let names = headings(grid, rows);
        let matcher = Matcher::new(&names, schema, options);
        (matcher.best_form().1, matcher.is_settled())
    };
    // With no role in sight, the header is the first row that is wider than a title.
    let first =
        (0..grid.len().min(SEARCHED_ROWS)).find(|&row| grid.texts(row).count() > 1).unwrap_or(0);
    let mut best = Found { header: first..first + 1, shape: Shape::Plain, score: Score::default() };
    for top in (0..grid.len().min(SEARCHED_ROWS)).filter(|&row| !grid.texts(row).all(is_number)) {
        let mut header = extent(grid, top);
        if header.len() > 1 {
            let alone = rate(top..top + 1).0;
            // A row above a header that needs nothing from it is a title.
            if !alone.is_complete
                && [top + 1..top + 2, top + 1..header.end].into_iter().any(|rows| rate(rows).1)
            {
                continue;
            } else if !alone.is_complete && alone > rate(header.clone()).0 {
                header = top..top + 1;
            }
        }
        let score = rate(header.clone()).0;
        if score > best.score {
            best = Found { header, shape: Shape::Plain, score };
        }
        if score.is_complete {
            break;
        }
    }
    best
}

/// The table under its likeliest header, in the shape that the file gives it.
pub(crate) fn as_it_stands(grid: Grid, schema: &Schema, options: &ReadOptions) -> Body {
    let header = find(&grid, schema, options).header;
    Body::new(grid, header)
}

/// The table with one row a record, and the headers that reshaping left out. The `filters` that it
/// used are taken from the list.
pub(crate) fn lay_out(
    grid: Grid,
    schema: &Schema,
    options: &ReadOptions,
    filters: &mut Vec<Filter<'_>>,
    log: &mut Log,
) -> Result<(Body, Vec<String>), Error> {
    let found = find(&grid, schema, options);
    let mut body = Body::new(grid, found.header);
    let (labels, indicator, values) = match &found.shape {
        Shape::Plain => return Ok((body, Vec::new())),
        Shape::Long(long) => {
            (long.labels(&body, schema, options), long.indicator, vec![long.value])
        }
        Shape::Turned(turned) => (turned.labels(&body), turned.indicator, turned.values(&body)),
    };
    // An indicator may well be called `# tested`.
    body.tidy(|_| indicator == 0, log);
    let matcher = Matcher::new(&body.headings, schema, options);
    let mut own = Vec::new();
    filters.retain(|&(header, wanted)| {
        matcher.only(header, &body.place).map(|column| own.push((column, wanted))).is_err()
    });
    let is_long = matches!(found.shape, Shape::Long(_));
    for column in labels
        .iter()
        .copied()
        .chain(own.iter().map(|filter| filter.0))
        .chain(is_long.then_some(indicator))
    {
        body.fill_down(column, log);
    }
    body.drop_rows(log, |body, row| {
        let is_bare = body.grid.texts(row).count() == 1
            && values.iter().all(|&column| body.cell(row, column).is_empty());
        (is_bare || body.label(row, indicator).is_empty())
            .then_some("it has no indicator with a value")
    });
    body.check_rows()?;
    own.into_iter().try_for_each(|(column, wanted)| body.keep(column, wanted, log))?;
    body.check_cells(&[indicator])?;
    match found.shape {
        Shape::Long(long) => long.spread(&body, labels),
        Shape::Turned(turned) => turned.spread(&body, schema, options),
        Shape::Plain => Ok((body, Vec::new())),
    }
}

//! Finds the header and the shape that come nearest to a schema.

use super::body::Body;
use super::heading::{extent, headings};
use super::long::Long;
use super::matching::Matcher;
use super::personal::COUNT;
use super::role::Schema;
use super::rows::Filter;
use super::signs::{Signs, is_binary};
use super::wide::Wide;
use crate::account::Log;
use crate::cells::{Grid, SEARCHED_ROWS, Score};
use crate::number::is_number;
use crate::{Error, ReadOptions};
use std::ops::Range;

pub(crate) enum Shape {
    Plain,
    Long(Long),
    Wide(Wide),
    List(Signs),
}

pub(crate) struct Found {
    pub(crate) header: Range<usize>,
    pub(crate) shape: Shape,
    score: Score,
}

/// How near the grid comes to the schema.
pub(crate) fn rate(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Score {
    find(grid, schema, options).score
}

/// Whether it is a list of people is decided first, so that no person's row can become a header.
pub(crate) fn find(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Found {
    let signs = Signs::of(grid, schema, options);
    let header = signs.header.map_or(0..0, |row| row..row + 1);
    let names = headings(grid, header.clone());
    let list = Matcher::of_list(&names, schema, options);
    let (form, score) = list.best_form();
    let is_asked_for = score.is_complete && Matcher::new(&names, schema, options).is_overruled();
    let is_misused =
        (signs.has_results || signs.has_events) && signs.has_identifier && list.is_overruled();
    let has_tables = schema.forms.iter().any(|form| !form.lists_people);
    if has_tables && !(signs.has_details || is_asked_for || is_misused) {
        let table = find_table(grid, schema, options);
        // Counts under `diagnoses` or `tested` are a table's, even if another column is lacking.
        let holds_counts = |column: usize| {
            !is_binary(grid, header.end, column) && !list.candidates(&COUNT).contains(&column)
        };
        let has_counts = !signs.has_identifier
            && signs.date_columns < 2
            && form.lacks.iter().flat_map(|role| list.candidates(role)).any(holds_counts);
        let is_read_as_list = score.is_complete && !list.is_overruled();
        if !(signs.are_any() || score.is_complete)
            || has_counts
            || table.is_convincing(grid, &signs, is_read_as_list, schema, options)
        {
            return table;
        }
    }
    let score = Score { lists_people: names.len() > 1, ..score };
    Found { header, shape: Shape::List(signs), score }
}

impl Found {
    /// Whether it is a table of counts in spite of the `signs`.
    fn is_convincing(
        &self,
        grid: &Grid,
        signs: &Signs,
        is_read_as_list: bool,
        schema: &Schema,
        options: &ReadOptions,
    ) -> bool {
        let has_people = signs.has_identifier || (signs.has_results && is_read_as_list);
        match &self.shape {
            Shape::Plain if self.score.is_complete => {
                let names = headings(grid, self.header.clone());
                let matcher = Matcher::new(&names, schema, options);
                let sizes = matcher.best_form().0.needs.get(1).map(|role| matcher.candidates(role));
                !(has_people
                    && sizes.iter().flatten().any(|&at| is_binary(grid, self.header.end, at)))
            }
            Shape::Long(long) if long.is_named && self.score.is_complete => {
                !(signs.has_results && has_people)
            }
            Shape::Long(_) => !(signs.has_results || signs.has_identifier),
            Shape::Wide(wide) => {
                let is_only_label =
                    signs.identifiers.iter().all(|&column| column <= wide.indicator);
                let is_first = signs.header.is_none_or(|row| self.header.start <= row);
                self.score.is_complete && is_only_label && is_first && signs.date_columns == 0
            }
            _ => false,
        }
    }
}

fn find_table(grid: &Grid, schema: &Schema, options: &ReadOptions) -> Found {
    let plain = find_header(grid, schema, options);
    if grid.len() == 0 || plain.score.is_complete {
        return plain;
    }
    let names = headings(grid, plain.header.clone());
    let long = Long::find(grid, &names, plain.header.end, schema, options).map(|(long, score)| {
        Found { header: plain.header.clone(), shape: Shape::Long(long), score }
    });
    let wide = || {
        let (wide, score) = Wide::find(grid, schema, options)?;
        Some(Found { header: wide.header.clone(), shape: Shape::Wide(wide), score })
    };
    let is_as_good = |other: &Found| other.score.is_complete || other.score >= plain.score;
    long.filter(is_as_good).or_else(|| wide().filter(is_as_good)).unwrap_or(plain)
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

/// Brings the table to one row a record, and gives the headers that this left out. The `filters`
/// that it used are taken from the list.
pub(crate) fn reshape(
    body: &mut Body,
    shape: Shape,
    schema: &Schema,
    options: &ReadOptions,
    filters: &mut Vec<Filter<'_>>,
    log: &mut Log,
) -> Result<Vec<String>, Error> {
    let (labels, indicator, values) = match &shape {
        Shape::Plain | Shape::List(_) => return Ok(Vec::new()),
        Shape::Long(long) => (long.labels(body, schema, options), long.indicator, vec![long.value]),
        Shape::Wide(wide) => (wide.labels(body), wide.indicator, wide.values(body)),
    };
    // An indicator may well be called `# tested`.
    body.tidy(|_| indicator == 0, log);
    let matcher = Matcher::new(&body.headings, schema, options);
    let mut own = Vec::new();
    filters.retain(|&(header, wanted)| {
        matcher.only(header, &body.place).map(|column| own.push((column, wanted))).is_err()
    });
    let is_long = matches!(shape, Shape::Long(_));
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
    let (spread, left_out) = match shape {
        Shape::Long(long) => long.spread(body, labels)?,
        Shape::Wide(wide) => wide.spread(body, schema, options)?,
        Shape::Plain | Shape::List(_) => return Ok(Vec::new()),
    };
    *body = spread;
    Ok(left_out)
}

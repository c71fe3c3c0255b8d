//! Tables with their periods across the top, and an indicator in each row.

use super::body::{Body, Origin};
use super::heading::{Heading, MOST_COLUMNS, is_total};
use super::long::as_headings;
use super::matching::Matcher;
use super::role::Schema;
use super::spread::{Fact, check_size, spread};
use crate::cells::{Grid, SEARCHED_ROWS, Score};
use crate::number::is_number;
use crate::period::{as_number, is_period, is_unknown};
use crate::{Error, ReadOptions};
use std::ops::Range;

/// The indicators must be among this many first columns.
const SEARCHED_COLUMNS: usize = 8;
/// Plain numbers in this range are years, Buddhist ones included.
const YEARS: Range<f64> = 1900.0..2700.0;

#[derive(Debug, Clone)]
pub(crate) struct Wide {
    /// The row of periods, and the one below if that divides them.
    pub(super) header: Range<usize>,
    pub(super) indicator: usize,
}

fn is_dated(label: &str) -> bool {
    as_number(label).map_or_else(
        || is_period(label),
        |number| YEARS.contains(&number) || YEARS.contains(&(number / 100.0).floor()),
    )
}

impl Wide {
    pub(super) fn find(
        grid: &Grid,
        schema: &Schema,
        options: &ReadOptions,
    ) -> Option<(Self, Score)> {
        let period = schema.period?;
        let name = period_name(schema, options);
        let is_period_name = |text: &str| {
            !Matcher::new(&[Heading::new(&[text])], schema, options).candidates(period).is_empty()
        };
        let rated = (0..SEARCHED_COLUMNS).filter_map(|indicator| {
            let right = |row: usize| {
                grid.filled(row).filter(move |cell| cell.0 > indicator).map(|cell| cell.1)
            };
            let dates = |row: usize| {
                right(row).take(SEARCHED_COLUMNS + 4).filter(|text| is_dated(text)).count()
            };
            let heads = |&row: &usize| {
                let is_named = is_period_name(grid.cell(row, indicator)) && right(row).count() >= 2;
                let are_words = right(row).count() >= 2
                    && !right(row).any(is_number)
                    && row + 1 < grid.len()
                    && right(row + 1).count() >= 2
                    && right(row + 1).all(|text| is_number(text) && !is_dated(text));
                dates(row) >= 2 || is_named || are_words
            };
            let top = (0..grid.len().min(SEARCHED_ROWS)).find(heads)?;
            let is_divided = top + 1 < grid.len()
                && grid.cell(top + 1, indicator).is_empty()
                && right(top + 1).count() > right(top).count();
            let header = top..top + 1 + usize::from(is_divided);
            let mut wide = as_headings(grid, header.end..grid.len(), indicator);
            wide.push(Heading::new(&[name]));
            let (_, score) = Matcher::new(&wide, schema, options).best_form();
            let is_plausible = score.is_complete || (dates(top) >= 3 && wide.len() > 1);
            is_plausible.then_some((Self { header, indicator }, score))
        });
        rated.max_by_key(|(_, score)| *score)
    }

    /// The columns of values. Where they are dated, a column such as `Change` is left out.
    pub(super) fn values(&self, body: &Body) -> Vec<usize> {
        let right = self.indicator + 1..body.headings.len().min(MOST_COLUMNS);
        let labelled: Vec<_> = right.filter(|&column| !body.heading(column).is_empty()).collect();
        let top = |column: usize| self.top(body, column);
        let Some(&first) = labelled.iter().find(|&&column| is_period(top(column))) else {
            return labelled;
        };
        let is_kept = |label: &str| {
            label.contains(char::is_numeric)
                || is_period(label)
                || is_total(label)
                || is_unknown(label)
        };
        labelled
            .into_iter()
            .filter(|&column| {
                column >= first && is_kept(top(column)) && !body.headings[column].is_rate
            })
            .collect()
    }

    /// The period over a column, which a merged cell leaves in a column further left.
    fn top<'a>(&self, body: &'a Body, column: usize) -> &'a str {
        let cells = (self.indicator + 1..=column)
            .rev()
            .map(|column| body.grid.cell(self.header.start, column));
        cells.into_iter().find(|text| !text.is_empty()).unwrap_or("")
    }

    /// The columns that label the rows.
    pub(super) fn labels(&self, body: &Body) -> Vec<usize> {
        (0..self.indicator).filter(|&column| !body.heading(column).is_empty()).collect()
    }

    /// Gives the columns that were left out too.
    pub(super) fn spread(
        &self,
        body: &Body,
        schema: &Schema,
        options: &ReadOptions,
    ) -> Result<(Body, Vec<String>), Error> {
        let (labels, values) = (self.labels(body), self.values(body));
        check_size(body, body.rows.len() * values.len())?;
        // Under a year, `Q1` is part of the period, and `Men` is a label of its own.
        let heads = values.iter().map(|&column| match body.heading(column) {
            whole if self.header.len() == 1 || is_period(whole) => [whole, ""],
            _ => [self.top(body, column), body.grid.cell(self.header.end - 1, column)],
        });
        let heads: Vec<_> = heads.collect();
        let facts = body.rows.iter().flat_map(|&row| {
            let labels = &labels;
            values.iter().zip(&heads).map(move |(&column, head)| {
                let origin =
                    Origin { row: body.grid.number(self.header.start), column: column as u32 };
                let own = labels.iter().map(|&label| body.located(row, label));
                let keys = head
                    .iter()
                    .take(self.header.len())
                    .map(|text| (*text, origin))
                    .chain(own)
                    .collect();
                Fact {
                    keys,
                    indicator: body.cell(row, self.indicator),
                    value: body.located(row, column),
                }
            })
        });
        let own = [period_name(schema, options), "subheader"].into_iter().take(self.header.len());
        let names: Vec<_> = own.chain(labels.iter().map(|&column| body.heading(column))).collect();
        let unused = (self.indicator + 1..body.headings.len())
            .filter(|column| values.binary_search(column).is_err());
        let unused = unused.map(|column| body.heading(column).into()).collect();
        Ok((spread(body, &names, facts, "periods across the columns, turned")?, unused))
    }
}

/// The header that the column of periods is given.
fn period_name<'a>(schema: &Schema, options: &'a ReadOptions) -> &'a str {
    let role = schema.period.map_or("", |role| role.name);
    options.columns.iter().find(|(name, _)| name == role).map_or(role, |(_, header)| header)
}

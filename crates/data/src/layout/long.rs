//! Long tables, which have a column of indicators and a column of values.

use super::body::Body;
use super::heading::{Heading, MOST_COLUMNS};
use super::matching::Matcher;
use super::role::{GROUP, Schema};
use super::spread::{Fact, check_size, spread};
use crate::cells::{Grid, Score};
use crate::number::is_number;
use crate::{Error, ReadOptions};
use indexmap::IndexSet;
use std::collections::HashMap;

const VALUES: [&str; 2] = [
    "value values obsvalue numvalue numericvalue factvaluenumeric datavalue valor valeur wert",
    "count counts n number freq frequency total amount people persons result estimate",
];
const INDICATORS: &str = "indicator indicators indicatorname variable measure metric dataelement \
                          series item indicador indicateur";
/// Columns that part a population. Values that differ in one are never put in the same row.
const STRATA: &str = "sex gender age agegroup ageband region country site district province \
                      population orgunit organisationunit";
/// Only the first columns are searched for indicators.
const SEARCHED_COLUMNS: usize = 64;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Long {
    pub(super) indicator: usize,
    pub(super) value: usize,
    /// Whether its header says that it holds values or counts.
    pub(super) is_named: bool,
}

fn is_among(list: &str, heading: &Heading) -> bool {
    list.split(' ').any(|word| word == heading.key)
}

/// The different labels in a column, as the headers that they would be. Numbers are left out.
pub(super) fn as_headings(
    grid: &Grid,
    rows: std::ops::Range<usize>,
    column: usize,
) -> Vec<Heading> {
    let mut labels = IndexSet::new();
    for text in rows.map(|row| grid.cell(row, column)) {
        if labels.len() == MOST_COLUMNS {
            break;
        } else if text.contains(char::is_alphabetic) || text.contains('%') {
            labels.insert(text);
        }
    }
    labels.into_iter().map(|label| Heading::new(&[label])).collect()
}

impl Long {
    /// Whether the table with these `headings`, whose rows start at `first`, is a long one.
    pub(super) fn find(
        grid: &Grid,
        headings: &[Heading],
        first: usize,
        schema: &Schema,
        options: &ReadOptions,
    ) -> Option<(Self, Score)> {
        let periods = Matcher::new(headings, schema, options).candidates(schema.period?);
        let is_numeric = |&column: &usize| {
            !periods.contains(&column)
                && !headings[column].text.is_empty()
                && (first..grid.len()).take(5).any(|row| is_number(grid.cell(row, column)))
        };
        let numeric: Vec<_> = (0..headings.len()).filter(is_numeric).collect();
        let named = VALUES
            .iter()
            .find_map(|list| numeric.iter().find(|&&column| is_among(list, &headings[column])));
        let value = *named.or(numeric.first().filter(|_| numeric.len() == 1))?;
        let others = (0..headings.len().min(SEARCHED_COLUMNS))
            .filter(|column| !numeric.contains(column) && !periods.contains(column));
        let rated = others.map(|indicator| {
            let kept = headings
                .iter()
                .enumerate()
                .filter(|(column, _)| ![indicator, value].contains(column));
            let spread: Vec<_> = kept
                .map(|(_, heading)| heading.clone())
                .chain(as_headings(grid, first..grid.len(), indicator))
                .collect();
            let (_, score) = Matcher::new(&spread, schema, options).best_form();
            (
                Self { indicator, value, is_named: named.is_some() },
                score,
                is_among(INDICATORS, &headings[indicator]),
            )
        });
        let (long, score, is_named) =
            rated.rev().max_by_key(|(_, score, is_named)| (*score, *is_named))?;
        (!periods.is_empty() && (score.is_complete || is_named)).then_some((long, score))
    }

    /// The columns that label a row whatever they hold.
    pub(super) fn labels(self, body: &Body, schema: &Schema, options: &ReadOptions) -> Vec<usize> {
        let matcher = Matcher::new(&body.headings, schema, options);
        let roles = schema
            .roles_where(|form| !form.lists_people)
            .into_iter()
            .filter(|role| !role.kind.is_number());
        let mut columns: Vec<_> =
            roles.chain([&GROUP]).flat_map(|role| matcher.candidates(role)).collect();
        columns.extend(options.group_by.iter().flat_map(|name| matcher.named(name)));
        columns.extend(
            (0..body.headings.len()).filter(|&column| is_among(STRATA, &body.headings[column])),
        );
        columns.retain(|column| ![self.indicator, self.value].contains(column));
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Other columns join the `keys` only where values would otherwise share a cell, since those
    /// such as a unit or a footnote would part values that belong in one row.
    pub(super) fn spread(
        self,
        body: &Body,
        mut keys: Vec<usize>,
    ) -> Result<(Body, Vec<String>), Error> {
        check_size(body, body.rows.len())?;
        let is_free = |keys: &[usize], column: &usize| {
            !keys.contains(column) && ![self.indicator, self.value].contains(column)
        };
        while let Some((one, other)) = self.clash(body, &keys) {
            let differ = (0..body.headings.len()).filter(|column| {
                is_free(&keys, column) && body.cell(one, *column) != body.cell(other, *column)
            });
            let Some(column) = differ.min_by_key(|&column| is_number(body.cell(one, column)))
            else {
                break;
            };
            keys.push(column);
        }
        let facts = body.rows.iter().map(|&row| Fact {
            keys: keys.iter().map(|&column| body.located(row, column)).collect(),
            indicator: body.label(row, self.indicator),
            value: body.located(row, self.value),
        });
        let names: Vec<_> = keys.iter().map(|&column| body.heading(column)).collect();
        let unused = (0..body.headings.len())
            .filter(|column| is_free(&keys, column))
            .map(|column| body.heading(column).into());
        Ok((spread(body, &names, facts, "long, spread by indicator")?, unused.collect()))
    }

    /// Two rows with the same keys and indicator.
    fn clash(self, body: &Body, keys: &[usize]) -> Option<(usize, usize)> {
        let mut seen = HashMap::new();
        body.rows.iter().find_map(|&row| {
            let labels: Vec<_> = keys
                .iter()
                .chain([&self.indicator])
                .map(|&column| body.label(row, column))
                .collect();
            Some((seen.insert(labels, row)?, row))
        })
    }
}

//! A table as the reader sees it, for a front end to show. It goes as far as the reader can, so a
//! table with a fault has a preview too.

use crate::account::Log;
use crate::cells::{Grid, load};
use crate::layout::{Body, Form, Matcher, Role, Schema, as_it_stands, filters, lay_out, rate};
use crate::records::{cases, diagnoses, ecdc, surveys};
use crate::{Account, Place, ReadOptions, Skipped, Source, are_ecdc};
use indexmap::IndexSet;
use serde::Serialize;
use std::collections::HashMap;

const MOST_ROWS: usize = 100;
/// Columns that have a role are shown even past this many.
const MOST_COLUMNS: usize = 60;
const MOST_CHARACTERS: usize = 120;
/// A column with more different values than this is no category to filter by.
const MOST_VALUES: usize = 40;
/// In a list of people, a column is a category only if it has this many rows for each value.
const ROWS_A_VALUE: usize = 10;

/// For tables whose columns have no roles to choose.
const ANY: Schema = Schema { forms: &[Form::new(&[], &[])], period: None };

/// What a table is expected to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// As [`read_surveys`](crate::read_surveys) reads.
    Surveys,
    /// As [`read_diagnoses`](crate::read_diagnoses) or [`read_ecdc`](crate::read_ecdc) reads.
    Diagnoses,
    /// As [`read_cases`](crate::read_cases) reads.
    Cases,
    /// As [`read_draws`](crate::read_draws) reads.
    Draws,
}

/// The first rows of a table, and any later ones that were skipped or are at fault. It is for
/// showing, so serialising it is all that it offers. Of a list of people it holds no rows, but only
/// the cell at fault.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Preview {
    source: String,
    sheets: Vec<String>,
    sheet: Option<String>,
    shape: &'static str,
    lists_people: bool,
    /// Those that a column may be given.
    roles: Vec<Offer>,
    columns: Vec<Column>,
    all_columns: usize,
    rows: Vec<Row>,
    all_rows: usize,
    /// The skipped rows that are not among `rows`.
    skipped: Vec<Skipped>,
}

#[derive(Debug, Clone, Serialize)]
struct Offer {
    name: &'static str,
    meaning: &'static str,
    is_needed: bool,
}

#[derive(Debug, Clone, Serialize)]
struct Column {
    header: String,
    role: Option<&'static str>,
    values: Vec<String>,
    /// Whether the fault is in the column as a whole.
    is_at_fault: bool,
}

#[derive(Debug, Clone, Serialize)]
struct Row {
    /// In the file; a reshaped table's rows have none.
    number: Option<u32>,
    cells: Vec<String>,
    skipped: Option<&'static str>,
    is_at_fault: bool,
    faulty_cell: Option<usize>,
}

impl Preview {
    /// `read` and `fault` are what a full reading gave, once that is known. Of several sources it
    /// shows the one at fault, or else the first.
    pub fn new(
        sources: &[Source],
        contents: Contents,
        options: &ReadOptions,
        read: Option<&Account>,
        fault: Option<&Place>,
    ) -> Self {
        let is_ecdc = contents == Contents::Diagnoses && are_ecdc(sources);
        let schema = match contents {
            Contents::Surveys => &surveys::SCHEMA,
            Contents::Diagnoses if !is_ecdc => &diagnoses::SCHEMA,
            Contents::Cases => &cases::SCHEMA,
            _ => &ANY,
        };
        let unzipped = match sources {
            [zip] if is_ecdc => ecdc::unzip(zip).unwrap_or_default(),
            _ => Vec::new(),
        };
        let sources = if unzipped.is_empty() { sources } else { &unzipped };
        let at_fault =
            sources.iter().find(|source| fault.is_some_and(|place| place.source == source.name));
        let Some(source) = at_fault.or(sources.first()) else { return Self::default() };
        let cells = |options: &ReadOptions| {
            let has_comments = contents == Contents::Draws;
            load(source, options, &mut Vec::new(), has_comments, |grid| rate(grid, schema, options))
                .ok()
        };
        let laid_out = |grid: Grid| {
            lay_out(grid, schema, options, &mut filters(options), &mut Log::default()).ok()
        };
        let body = cells(options).and_then(|grid| {
            let sheets = grid.sheets.clone();
            let mut body = match laid_out(grid) {
                Some((body, _)) => body,
                None => as_it_stands(cells(options)?, schema, options),
            };
            body.grid.sheets = sheets;
            Some(body)
        });
        let Some(body) = body else {
            // The fault may be that no sheet has been chosen.
            let mut first = options.clone();
            first.sheet = Some("1".into());
            let sheets = cells(&first).map(|grid| grid.sheets).unwrap_or_default();
            return Self { source: source.name.clone(), sheets, ..Self::default() };
        };
        let skipped = read.filter(|_| sources.len() == 1).map_or(&[][..], |read| &read.skipped);
        Self::of_body(body, schema, options, skipped, at_fault.and(fault))
    }

    fn of_body(
        mut body: Body,
        schema: &Schema,
        options: &ReadOptions,
        skipped: &[Skipped],
        fault: Option<&Place>,
    ) -> Self {
        if !body.is_reshaped() {
            // This finds a column of row names, which has no header.
            body.tidy(|_| true, &mut Log::default());
        }
        let matcher = Matcher::new(&body.headings, schema, options);
        let (form, score) = matcher.best_form();
        let lists_people = form.lists_people && score.found > 0;
        let sole =
            |role| if let [column] = matcher.candidates(role)[..] { Some(column) } else { None };
        let mut roles = HashMap::new();
        for (column, role) in form.roles().filter_map(|role| Some((sole(role)?, role.name))) {
            roles.entry(column).or_insert(role);
        }
        let shown: Vec<_> = (0..body.headings.len())
            .filter(|column| *column < MOST_COLUMNS || roles.contains_key(column))
            .collect();
        let column = |&column: &usize| Column {
            header: body.heading(column).into(),
            role: roles.get(&column).copied(),
            values: values(&body, column, lists_people),
            is_at_fault: fault.is_some_and(|place| {
                place.row == body.place.row && place.column.as_deref() == Some(body.heading(column))
            }),
        };
        let rows = rows(&body, &shown, skipped, fault, lists_people);
        let is_unseen = |skipped: &&Skipped| rows.iter().all(|row| row.number != Some(skipped.row));
        let offer = |role: &&'static Role| Offer {
            name: role.name,
            meaning: role.meaning,
            is_needed: form.needs.contains(role),
        };
        Self {
            source: body.place.source.clone(),
            sheets: body.grid.sheets.clone(),
            sheet: body.place.sheet.clone(),
            shape: body.shape,
            lists_people,
            roles: schema.roles().iter().map(offer).collect(),
            columns: shown.iter().map(column).collect(),
            all_columns: body.headings.len(),
            all_rows: body.grid.len() - body.header.len(),
            skipped: skipped.iter().filter(is_unseen).take(MOST_ROWS).cloned().collect(),
            rows,
        }
    }
}

fn clipped(text: &str) -> String {
    let end = text.char_indices().nth(MOST_CHARACTERS);
    end.map_or_else(|| text.into(), |(at, _)| format!("{}…", &text[..at]))
}

/// A column's different values, if they are few.
fn values(body: &Body, column: usize, lists_people: bool) -> Vec<String> {
    let most =
        if lists_people { MOST_VALUES.min(body.rows.len() / ROWS_A_VALUE) } else { MOST_VALUES };
    let mut values = IndexSet::new();
    for text in body.rows.iter().map(|&row| body.cell(row, column)).filter(|text| !text.is_empty())
    {
        if values.insert(text) && values.len() > most {
            return Vec::new();
        }
    }
    values.into_iter().map(clipped).collect()
}

fn rows(
    body: &Body,
    shown: &[usize],
    skipped: &[Skipped],
    fault: Option<&Place>,
    lists_people: bool,
) -> Vec<Row> {
    let reasons: HashMap<_, _> =
        skipped.iter().map(|skipped| (skipped.row, skipped.reason)).collect();
    let number = |row: usize| (!body.is_reshaped()).then(|| body.grid.number(row));
    let is_at_fault =
        |row: usize| fault.is_some_and(|place| place.row.is_some() && place.row == number(row));
    let faulty_cell = |row: usize| {
        let fault = fault.filter(|_| body.is_reshaped() || is_at_fault(row))?;
        shown.iter().position(|&column| body.place_of(row, column) == *fault)
    };
    let mut rows = Vec::new();
    for (index, row) in (0..body.grid.len()).filter(|row| !body.header.contains(row)).enumerate() {
        let (skipped, faulty_cell) =
            (number(row).and_then(|number| reasons.get(&number).copied()), faulty_cell(row));
        let is_at_fault = is_at_fault(row) || faulty_cell.is_some();
        let is_wanted = index < MOST_ROWS || (skipped.is_some() && rows.len() < 2 * MOST_ROWS);
        if is_at_fault || (is_wanted && !lists_people) {
            let cell = |(place, &column): (usize, &usize)| match lists_people
                && faulty_cell != Some(place)
            {
                true => String::new(),
                false => clipped(body.cell(row, column)),
            };
            let cells = shown.iter().enumerate().map(cell).collect();
            rows.push(Row { number: number(row), cells, skipped, is_at_fault, faulty_cell });
        }
    }
    rows
}

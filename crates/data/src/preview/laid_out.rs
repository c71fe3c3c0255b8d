//! A preview of what the reader has laid out.

use super::shown::{Column, Offer, Preview, Row};
use crate::layout::{Body, Heading, Matcher, Role, Roles, Schema};
use crate::list::List;
use crate::{Error, Loaded, Place, ReadOptions, Skipped};
use indexmap::IndexSet;
use std::collections::HashMap;

const MOST_ROWS: usize = 100;
/// Columns that have a role are shown even past this many.
const MOST_COLUMNS: usize = 60;
const MOST_CHARACTERS: usize = 120;
/// A column with more different values than this is no category to filter by.
const MOST_VALUES: usize = 40;

/// The rows that a reading skipped, and where it failed.
fn marks<T>(read: &Result<Loaded<T>, Error>) -> (&[Skipped], Option<&Place>) {
    let account = read.as_ref().ok().and_then(|loaded| loaded.account.as_ref());
    (account.map_or(&[], |account| &account.skipped), read.as_ref().err().map(Error::place))
}

impl Preview {
    /// Of a table whose columns have no roles to choose.
    pub(crate) fn of_cells(body: &Body, fault: Option<&Place>) -> Self {
        Self::of_body(body, &Schema::ANY, &ReadOptions::default(), &[], fault)
    }

    pub(crate) fn of_table<T>(
        body: &Body,
        schema: &Schema,
        options: &ReadOptions,
        read: &Result<Loaded<T>, Error>,
    ) -> Self {
        let (skipped, fault) = marks(read);
        Self::of_body(body, schema, options, skipped, fault)
    }

    fn of_body(
        body: &Body,
        schema: &Schema,
        options: &ReadOptions,
        skipped: &[Skipped],
        fault: Option<&Place>,
    ) -> Self {
        let matcher = Matcher::new(&body.headings, schema, options);
        let (shown, header) =
            Self::of_header(&body.headings, &body.place, &matcher, schema, None, fault);
        let mut own = Self {
            sheets: body.grid.sheets.clone(),
            shape: body.shape,
            all_rows: body.grid.len() - body.header.len(),
            rows: rows(body, &shown, skipped, fault),
            ..header
        };
        own.columns.iter_mut().zip(shown).for_each(|(column, at)| column.values = values(body, at));
        own.with_skipped(skipped)
    }

    pub(crate) fn of_list<T>(list: &List<'_>, read: &Result<Loaded<T>, Error>) -> Self {
        let ((skipped, fault), headings) = (marks(read), list.headings());
        let matcher = Matcher::of_list(headings, list.schema, list.options);
        let found = Some(&list.roles).filter(|roles| !roles.columns.is_empty());
        let (shown, mut own) =
            Self::of_header(headings, list.place(), &matcher, list.schema, found, fault);
        let at_fault = fault.filter(|place| place.row > list.place().row).map(|place| Row {
            number: place.row,
            cells: vec![String::new(); shown.len()],
            skipped: None,
            is_at_fault: true,
            faulty_cell: shown
                .iter()
                .position(|&at| place.column.as_ref() == Some(&headings[at].text)),
        });
        for (column, at) in own.columns.iter_mut().zip(shown) {
            column.values = list.labels(at).into_iter().map(clipped).collect();
        }
        let (sheets, rows) = (list.sheets().to_vec(), at_fault.into_iter().collect());
        Self {
            sheets,
            shape: "one row a person",
            lists_people: true,
            all_rows: list.len(),
            rows,
            ..own
        }
        .with_skipped(skipped)
    }

    /// With no rows or values, and with the columns that it shows. Unless the roles were `found`,
    /// they are those that the headers suggest.
    fn of_header(
        headings: &[Heading],
        place: &Place,
        matcher: &Matcher<'_>,
        schema: &Schema,
        found: Option<&Roles>,
        fault: Option<&Place>,
    ) -> (Vec<usize>, Self) {
        let form = matcher.best_form().0;
        let sole = |role| match (found, &matcher.candidates(role)[..]) {
            (Some(roles), _) => roles.column(role),
            (None, &[column]) => Some(column),
            _ => None,
        };
        let mut roles = HashMap::new();
        for (column, role) in form.roles().filter_map(|role| Some((sole(role)?, role.name))) {
            roles.entry(column).or_insert(role);
        }
        let shown: Vec<_> = (0..headings.len())
            .filter(|column| *column < MOST_COLUMNS || roles.contains_key(column))
            .collect();
        let column = |&column: &usize| Column {
            header: headings[column].text.clone(),
            role: roles.get(&column).copied(),
            values: Vec::new(),
            is_at_fault: fault.is_some_and(|own| {
                own.row == place.row && own.column.as_ref() == Some(&headings[column].text)
            }),
        };
        // The roles of the form that it has come first, and so have their own meanings.
        let mut offered: Vec<_> = form.roles().collect();
        offered
            .extend(schema.roles().into_iter().filter(|role| form.roles().all(|own| own != *role)));
        let offer = |role: &'static Role| Offer {
            name: role.name,
            meaning: role.meaning,
            is_needed: form.needs.contains(&role),
        };
        let own = Self {
            source: place.source.clone(),
            sheet: place.sheet.clone(),
            roles: offered.into_iter().map(offer).collect(),
            columns: shown.iter().map(column).collect(),
            all_columns: headings.len(),
            ..Self::default()
        };
        (shown, own)
    }

    fn with_skipped(self, skipped: &[Skipped]) -> Self {
        let is_unseen = |own: &&Skipped| self.rows.iter().all(|row| row.number != Some(own.row));
        Self {
            skipped: skipped.iter().filter(is_unseen).take(MOST_ROWS).cloned().collect(),
            ..self
        }
    }
}

fn clipped(text: &str) -> String {
    let end = text.char_indices().nth(MOST_CHARACTERS);
    end.map_or_else(|| text.into(), |(at, _)| format!("{}…", &text[..at]))
}

/// A column's different values, if they are few. Those that a filter leaves out are among them.
fn values(body: &Body, column: usize) -> Vec<String> {
    let mut values = IndexSet::new();
    let cells = (body.header.end..body.grid.len()).map(|row| body.cell(row, column));
    for text in cells.filter(|text| !text.is_empty()) {
        if values.insert(text) && values.len() > MOST_VALUES {
            return Vec::new();
        }
    }
    values.into_iter().map(clipped).collect()
}

fn rows(body: &Body, shown: &[usize], skipped: &[Skipped], fault: Option<&Place>) -> Vec<Row> {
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
        if is_at_fault || is_wanted {
            let cells = shown.iter().map(|&column| clipped(body.cell(row, column))).collect();
            rows.push(Row { number: number(row), cells, skipped, is_at_fault, faulty_cell });
        }
    }
    rows
}

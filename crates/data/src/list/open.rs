//! The steps that come before any value is read, in their order.

use super::column::Column;
use super::sealed::Sealed;
use super::table::List;
use crate::account::Log;
use crate::cells::Grid;
use crate::layout::personal::{COUNT, ID};
use crate::layout::{LEAST_VARIETY, Matcher, Role, Roles, Schema, Signs, is_personal};
use crate::quote::quoted;
use crate::{Error, Hint, ReadOptions};

/// In a list of frequencies, only a column that differs in this share of the rows names people.
const NEARLY_ALL: f64 = 0.8;

impl<'a> List<'a> {
    /// With no roles until it is [opened](Self::open).
    pub(crate) fn new(
        grid: Grid,
        signs: Signs,
        schema: &'static Schema,
        options: &'a ReadOptions,
    ) -> Self {
        let (cells, roles) = (Sealed::new(grid, signs.header), Roles::none(schema));
        Self { cells, signs, schema, roles, options, filtered: Vec::new(), identity: None }
    }

    /// Finds the roles and chooses the rows.
    pub(crate) fn open(&mut self, log: &mut Log) -> Result<(), Error> {
        if self.signs.header.is_none() {
            let problem = "this may be a list of people, and it has no header; put a row of column \
                           names above the first row";
            return Err(Error::new(self.place(), problem));
        }
        self.cells.tidy(log);
        // The identity is needed to show the list safely, even if a role is lacking.
        let found = self.find_roles();
        self.find_identity();
        found?;
        self.drop_row_numbers();
        self.drop_unproved();
        let matcher = Matcher::of_list(self.cells.headings(), self.schema, self.options);
        let filters = self.options.filters.iter();
        self.filtered = (filters.map(|(header, _)| matcher.only(header, self.cells.place())))
            .collect::<Result<_, _>>()?;
        log.note_doubtful(&matcher.doubtful(&self.used()));
        self.note_encoding(log);
        self.drop_notes(log);
        self.cells.check_rows()?;
        self.filter(log)?;
        self.keep_hiv_tests(log)?;
        self.cells.check_cells(&self.used())
    }

    fn find_roles(&mut self) -> Result<(), Error> {
        let (headings, place) = (self.cells.headings(), self.cells.place());
        let list = Matcher::of_list(headings, self.schema, self.options);
        let table = Matcher::new(headings, self.schema, self.options);
        let (form, score) = table.best_form();
        let needs: Vec<_> = form.needs.iter().map(|role| role.name).collect();
        self.roles = list.roles(place).map_err(|error| match error.hint() {
            _ if list.is_overruled() && !score.is_complete => {
                table.roles(place).err().unwrap_or(error)
            }
            Some(Hint::Column(..)) if !(form.lists_people || list.is_complete()) => {
                error.and(&format!(
                    "this was taken for a list of people, and a table of counts needs {}",
                    needs.join(", ")
                ))
            }
            _ => error,
        })?;
        // REDCap's first column is its identifier, whatever a project calls it.
        let is_redcap = headings.iter().any(|heading| heading.key.starts_with("redcap"));
        if is_redcap && !self.has(&ID) && self.unused().next() == Some(0) {
            self.roles.columns.push((&ID, 0));
        }
        Ok(())
    }

    /// Whether the role's header could well mean something else.
    pub(crate) fn is_vague(&self, role: &Role) -> bool {
        !self.is_mapped(role)
            && self.header(role).is_some_and(|own| !role.is_surely_called(&own.key))
    }

    /// A vague header such as `code` is no identifier if its values are few.
    fn find_identity(&mut self) {
        let varied = |column: usize, least: f64| {
            let codes = Column::new(&self.cells, self.cells.all_rows(), column).codes;
            (codes.len() as f64 >= least * self.len() as f64).then_some((column, codes))
        };
        let least = if self.is_vague(&ID) { LEAST_VARIETY } else { 0.0 };
        let own = self.roles.column(&ID).and_then(|column| varied(column, least));
        let is_own = own.is_some();
        let least = |column: usize| match self.headings().get(column) {
            Some(heading) if is_personal(heading) => 0.0,
            _ if self.has(&COUNT) => NEARLY_ALL,
            _ => LEAST_VARIETY,
        };
        let mut others =
            self.signs.identifiers.iter().filter_map(|at| at.checked_sub(self.cells.shift()));
        self.identity = own.or_else(|| others.find_map(|column| varied(column, least(column))));
        self.roles.columns.retain(|(role, _)| is_own || **role != ID);
    }

    /// A column `n` may only number the rows.
    fn drop_row_numbers(&mut self) {
        let Some(column) = self.roles.column(&COUNT).filter(|_| self.is_vague(&COUNT)) else {
            return;
        };
        let number =
            |row: usize| self.cells.cell(row, column).read(|text| text.parse::<u64>().ok());
        let steps_up = |pair: &&[usize]| {
            number(pair[0]).is_some_and(|own| number(pair[1]) == own.checked_add(1))
        };
        let rows = self.cells.rows();
        if 2 * rows.windows(2).filter(steps_up).count() >= rows.len() {
            self.roles.columns.retain(|(role, _)| **role != COUNT);
        }
    }

    fn drop_unproved(&mut self) {
        let mut columns = self.roles.columns.clone();
        columns.retain(|&(role, column)| {
            let cells = self.cells.rows().iter().map(|&row| self.cells.cell(row, column));
            let holds = |proof| {
                cells.clone().any(|cell| cell.read(|text| text.eq_ignore_ascii_case(proof)))
            };
            role.proof.filter(|_| self.is_vague(role)).is_none_or(holds)
        });
        self.roles.columns = columns;
    }

    /// The sample is a header or a shared label. Failing those, the user is told where to look.
    fn note_encoding(&self, log: &mut Log) {
        let Some(encoding) = self.cells.guessed_encoding() else { return };
        let headers = self.headings().iter().map(|heading| heading.text.as_str());
        let labels = self.used().into_iter().flat_map(|column| self.labels(column));
        let sample = match headers.chain(labels).find(|text| !text.is_ascii()) {
            Some(text) => format!(", giving {}", quoted(text)),
            None => ", which matters only if a group's name is not plain English letters".into(),
        };
        log.note_encoding(encoding, &sample);
    }
}

//! Tells people's rows from notes, and applies the user's filters.

use super::column::Column;
use super::sealed::{FEWEST_PEOPLE, Private};
use super::table::List;
use crate::Error;
use crate::account::Log;
use crate::cells::is_error;
use crate::layout::personal::ID;
use crate::layout::{GROUP, folded, is_note, says_total, wanted};
use crate::outcomes::{event, is_absent, test_result};
use crate::quote::listed;
use std::collections::HashSet;

/// Text that is longer than this, and has spaces, is a sentence.
const LONGEST_VALUE: usize = 20;

fn is_value(text: &str) -> bool {
    text.starts_with(char::is_numeric)
        || (text.len() <= LONGEST_VALUE && text.contains(char::is_numeric) && !says_total(text))
        || (!is_absent(text) && (test_result(text).is_some() || event(text).is_some()))
        || is_error(text)
}

impl List<'_> {
    /// Drops the rows to which `reason` gives one, with a warning if `aloud`.
    pub(super) fn drop_rows(
        &mut self,
        log: &mut Log,
        aloud: bool,
        reason: impl Fn(&Self, usize) -> Option<&'static str>,
    ) {
        let skip = if aloud { Log::skip_aloud } else { Log::skip };
        let mut rows = self.cells.rows().to_vec();
        rows.retain(|&row| {
            reason(self, row).inspect(|why| skip(log, self.number_of(row), why)).is_none()
        });
        self.cells.keep(rows);
    }

    fn holds_value(&self, row: usize) -> bool {
        let mut needed = self.roles.form.needs.iter().filter_map(|role| self.roles.column(role));
        needed.any(|column| self.cells.cell(row, column).read(is_value))
    }

    /// Drops totals, footnotes, and rows that hold nothing but a name or a subheading.
    pub(super) fn drop_notes(&mut self, log: &mut Log) {
        let key = self.roles.column(self.roles.form.needs[0]).unwrap_or(0);
        let first = |list: &Self, row: usize, test: fn(&str) -> bool| {
            list.cells.filled(row).next().is_some_and(|(_, cell)| cell.read(test))
        };
        self.drop_rows(log, true, |list, row| {
            let label = list.cells.cell(row, key);
            let is_total =
                label.read(says_total) || (label.read(is_absent) && first(list, row, says_total));
            is_total.then_some("it is called a total")
        });
        let last = self.cells.rows().iter().copied().rfind(|&row| self.holds_value(row));
        let has_meaning = |column: usize| {
            let mut roles = self.roles.columns.iter();
            roles.any(|&(role, own)| own == column && ![&ID, &GROUP].contains(&role))
        };
        let meaningful: Vec<_> = (0..self.headings().len()).map(has_meaning).collect();
        self.drop_rows(log, false, |list, row| {
            if list.holds_value(row) {
                return None;
            }
            let is_sentence =
                |text: &str| is_note(text) || (text.contains(' ') && text.len() > LONGEST_VALUE);
            let is_alone = list.cells.filled(row).nth(1).is_none();
            let is_aside = list.cells.filled(row).all(|(at, _)| meaningful.get(at) != Some(&true));
            match Some(row) > last && !first(list, row, is_absent) {
                true => (is_alone || first(list, row, is_sentence)).then_some("it is a note"),
                false => (is_alone && is_aside).then_some("it has no data"),
            }
        });
    }

    /// Keeps the rows that the user's filters ask for. An error repeats neither what was asked for
    /// nor any rare value, since either may be a name.
    pub(super) fn filter(&mut self, log: &mut Log) -> Result<(), Error> {
        for (index, (_, values)) in self.options.filters.iter().enumerate() {
            let at = self.filtered[index];
            self.cells.check_cells(&[at])?;
            let Column { codes, values: found } = Column::of(&self.cells, at);
            let is_kept = Private::read_all(found.into_iter(), |texts| {
                let forms: Vec<_> = texts.into_iter().map(folded).collect();
                let all: HashSet<_> = forms.iter().map(String::as_str).collect();
                let wanted = wanted(values, |value| all.contains(value)).unwrap_or_default();
                forms.iter().map(|form| wanted.contains(form)).collect()
            });
            let kept = self.cells.rows().iter().filter(|&&row| is_kept[codes.at(row)]);
            let fewest = if self.schema.shows_each_person { 2 } else { FEWEST_PEOPLE };
            if self.people_with(1, kept.map(|&row| (row, 0)))[0] < fewest {
                let shared = match &self.labels(at)[..] {
                    [] => "no value here is a category that five people share".into(),
                    labels => format!(
                        "the values that five people share are {}",
                        listed(labels.iter().copied())
                    ),
                };
                let problem = "a value of the filter is in no row, or it keeps too few people to \
                               hide any one";
                let place = self.place().clone().with_column(&self.headings()[at].text);
                return Err(Error::new(place, problem).and(&shared));
            }
            self.drop_rows(log, false, |_, row| {
                (!is_kept[codes.at(row)]).then_some("the filter leaves it out")
            });
        }
        Ok(())
    }
}

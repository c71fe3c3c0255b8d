//! Periods that have several rows: refused, or added up if the user asks.

use super::entry::Entry;
use super::sheet::Table;
use crate::account::Log;
use crate::layout::{Kind, Role, says_all};
use crate::quote::{listed, quoted};
use crate::{Error, Hint};

impl Table<'_> {
    /// Refuses a period that has several rows, unless they can rightly be added up.
    pub(crate) fn check_repeats(&self, line: &mut [Entry<'_>], log: &mut Log) -> Result<(), Error> {
        if self.roles.form.lists_people {
            return Ok(());
        }
        for entry in line.iter_mut().filter(|entry| entry.rows.len() > 1) {
            entry.rows.sort_unstable();
            if !self.options.sum {
                return Err(self.repeat(entry));
            }
            self.check_parts(&entry.rows)?;
            let is_kept = |row: &usize| !self.is_empty(*row);
            if entry.rows.iter().any(is_kept) {
                let empty = entry.rows.iter().filter(|row| !is_kept(row));
                empty.for_each(|&row| {
                    log.skip_aloud(self.number_of(row), "it has no counts to add to its period's")
                });
                entry.rows.retain(is_kept);
            }
        }
        if !self.options.sum {
            return Ok(());
        } else if let Some(role) = self.share() {
            let problem =
                "shares cannot be added up; keep one row for each period, or leave this column out";
            return Err(self.column_error(role, problem).with_hint(Hint::Filter(String::new())));
        }
        self.check_hidden_total(line)?;
        let most = line.iter().map(|entry| entry.rows.len()).max().unwrap_or(0);
        let fewer: Vec<_> =
            line.iter().filter(|entry| entry.rows.len() < most).map(|entry| entry.label).collect();
        log.note_all(
            "uneven-sum",
            &format!("most periods add up {most} rows, so some may be missing from"),
            &fewer,
        );
        Ok(())
    }

    /// The columns with no role in which these rows differ, those with words first.
    fn differing(&self, rows: &[usize]) -> Vec<usize> {
        let has_role = |column: usize| self.roles.columns.iter().any(|own| own.1 == column);
        let differs = |&column: &usize| {
            !has_role(column)
                && rows
                    .iter()
                    .any(|&row| self.body.label(row, column) != self.body.label(rows[0], column))
        };
        let mut columns: Vec<_> = (0..self.body.headings.len()).filter(differs).collect();
        columns.retain(|&column| !self.body.heading(column).is_empty());
        columns.sort_by_key(|&column| {
            !rows.iter().any(|&row| self.body.label(row, column).contains(char::is_alphabetic))
        });
        columns
    }

    fn repeat(&self, entry: &Entry<'_>) -> Error {
        let names: Vec<_> = self
            .differing(&entry.rows)
            .into_iter()
            .map(|column| self.body.heading(column))
            .collect();
        let how = match names.is_empty() {
            true => "and no other column tells them apart".into(),
            false => format!("from which it differs in {}", listed(names.iter().copied())),
        };
        let problem =
            format!("{} repeats row {}, {how}", quoted(entry.label), self.number_of(entry.rows[0]));
        let column = names.first().map(|name| (*name).into());
        let adds_up = self.share().is_none() && self.check_parts(&entry.rows).is_ok();
        let hint = if adds_up { Hint::GroupBy(column) } else { Hint::KeepApart(column) };
        self.error(entry.rows[1], self.key(), problem).with_hint(hint)
    }

    /// A role that cannot be added up. A percentage of those tested can, as the count that it stands for.
    fn share(&self) -> Option<&'static Role> {
        self.roles.columns.iter().map(|own| own.0).find(|role| role.kind == Kind::Share)
    }

    /// Adding a total to its own parts would count everyone twice.
    fn check_parts(&self, rows: &[usize]) -> Result<(), Error> {
        for column in self.differing(rows) {
            let is_whole = |row: &&usize| says_all(self.body.label(**row, column));
            if let Some(&row) = rows.iter().find(is_whole) {
                return Err(self.counted_twice(row, column));
            }
        }
        Ok(())
    }

    /// The same for a total under another name: one label that equals the rest in every period.
    fn check_hidden_total(&self, line: &[Entry<'_>]) -> Result<(), Error> {
        let total_of = |entry: &Entry<'_>| {
            let halves = |row: &&usize| {
                self.roles.form.needs[1..].iter().filter(|role| role.kind.adds_up()).all(|role| {
                    let (own, all) = (self.cell_value(**row, role), self.value(&entry.rows, role));
                    own.ok().flatten().map(|own| 2.0 * own) == all.ok().flatten()
                })
            };
            let largest = entry
                .rows
                .iter()
                .max_by_key(|&&row| self.count(&[row], self.roles.form.needs[1]).ok());
            largest.filter(|row| entry.rows.len() > 2 && halves(row)).copied()
        };
        let totals: Option<Vec<_>> = line.iter().map(total_of).collect();
        match totals
            .filter(|totals| totals.len() > 1)
            .and_then(|totals| Some((totals[0], *self.differing(&line[0].rows).first()?)))
        {
            Some((row, column)) => Err(self.counted_twice(row, column)),
            None => Ok(()),
        }
    }

    fn counted_twice(&self, row: usize, column: usize) -> Error {
        let problem = format!(
            "{} stands beside its own parts, so adding them up would count people twice",
            quoted(self.body.label(row, column))
        );
        Error::new(self.body.place_of(row, column), problem)
            .with_hint(Hint::Filter(self.body.heading(column).into()))
    }
}

//! Tells the rows of data from totals and notes.

use super::sheet::Table;
use crate::account::Log;
use crate::cells::is_error;
use crate::layout::{Role, is_note, says_total};
use crate::number::{is_missing, is_suppressed};
use crate::period::{is_period, is_unknown};
use std::collections::HashMap;

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * a.abs().max(1.0)
}

impl Table<'_> {
    fn values(&self) -> &'static [&'static Role] {
        &self.roles.form.needs[1..]
    }

    /// Whether the row has a count in its column, even a bad one.
    fn holds_value(&self, row: usize) -> bool {
        self.values().iter().any(|role| {
            let text = self.text(row, role);
            text.starts_with(|c: char| c.is_numeric())
                || (text.len() < 12 && text.contains(char::is_numeric))
                || is_suppressed(text)
                || is_error(text)
        })
    }

    /// Whether none of the needed values is given.
    pub(crate) fn is_empty(&self, row: usize) -> bool {
        self.values().iter().all(|role| is_missing(self.text(row, role)))
    }

    /// A group called "Total" that has periods of its own is data.
    fn is_total(&self, row: usize) -> bool {
        let key = self.label(row);
        says_total(key) || (is_missing(key) && self.body.grid.texts(row).any(says_total))
    }

    /// The row's needed counts, with 0 for any that is not a number.
    fn counts(&self, row: usize) -> Vec<f64> {
        let counts = self.values().iter().filter(|role| role.kind.adds_up());
        counts.map(|role| self.cell_value(row, role).ok().flatten().unwrap_or(0.0)).collect()
    }

    /// A total goes in silence if it is the sum of the rows since the last one, of its group's, or
    /// of all those above.
    pub(super) fn drop_totals(&mut self, log: &mut Log) {
        if !self.body.rows.iter().any(|&row| self.is_total(row)) {
            return;
        }
        let (mut run, mut all, mut groups) =
            (Vec::new(), Vec::new(), HashMap::<_, Vec<f64>>::new());
        let mut kept = Vec::new();
        for &row in &self.body.rows {
            let (counts, group) =
                (self.counts(row), groups.entry(self.group_key(row)).or_default());
            if !self.is_total(row) {
                for sums in [&mut run, &mut all, group] {
                    sums.resize(counts.len(), 0.0);
                    sums.iter_mut().zip(&counts).for_each(|(sum, count)| *sum += count);
                }
                kept.push(row);
                continue;
            }
            let agrees = |sums: &&Vec<f64>| {
                !sums.is_empty() && sums.iter().zip(&counts).all(|(a, b)| is_near(*a, *b))
            };
            match [&run, &all, &*group].iter().any(agrees) {
                true => log.skip(self.number_of(row), "it is the total of the rows above"),
                false => self.body.skip(
                    row,
                    "it is called a total, but is not the sum of the rows above",
                    log,
                ),
            }
            run.clear();
        }
        self.body.rows = kept;
    }

    /// Whether the last of `rows` holds the sums of the others, under a label that is no period.
    pub(super) fn ends_in_sums(&self, rows: &[usize]) -> bool {
        let [before @ .., last] = rows else { return false };
        if before.len() < 2
            || self.roles.form.lists_people
            || is_period(self.label(*last))
            || is_unknown(self.label(*last))
        {
            return false;
        }
        let (totals, each) =
            (self.counts(*last), before.iter().map(|&row| self.counts(row)).collect::<Vec<_>>());
        let agrees = |(which, total): (usize, &f64)| {
            *total > 0.0 && is_near(*total, each.iter().map(|counts| counts[which]).sum())
        };
        totals.iter().enumerate().all(agrees)
            && (self.label(*last).is_empty()
                || before.iter().all(|&row| is_period(self.label(row))))
    }

    /// Drops the footnotes, and the subheadings that stand in no role's column.
    pub(super) fn drop_notes(&mut self, log: &mut Log) {
        let mut rows = std::mem::take(&mut self.body.rows);
        while let Some(row) = rows.pop_if(|row| self.is_note(*row)) {
            self.body.skip(row, "it is a note", log);
        }
        rows.retain(|&row| {
            let is_aside = self.label(row).is_empty()
                && !self.holds_value(row)
                && self.body.grid.texts(row).count() == 1;
            is_aside.then(|| self.body.skip(row, "it has no data", log)).is_none()
        });
        self.body.rows = rows;
    }

    /// A row with no period, and with nothing or only words where the values go.
    fn is_note(&self, row: usize) -> bool {
        let (label, first) = (self.label(row), self.body.grid.texts(row).next().unwrap_or(""));
        // Commas in a footnote can put a year under a count, but never fill the row.
        if is_note(first)
            && first == label
            && !self.values().iter().all(|role| self.text(row, role).starts_with(char::is_numeric))
        {
            return true;
        }
        let says_missing =
            |role: &&Role| !self.text(row, role).is_empty() && is_missing(self.text(row, role));
        !(self.holds_value(row)
            || is_period(label)
            || is_unknown(label)
            || is_error(label)
            || self.values().iter().any(says_missing))
    }
}

//! Puts a group's rows in time order, one entry to a period.

use super::entry::Entry;
use super::sheet::Table;
use crate::account::Log;
use crate::number::is_missing;
use crate::period::{Calendar, Doubt, Order, order};
use crate::quote::quoted;
use crate::{Error, Hint};
use indexmap::IndexMap;

impl Table<'_> {
    /// The rows by label, in the file's order, without subheadings and a last row of sums.
    pub(crate) fn entries(
        &self,
        mut rows: Vec<usize>,
        calendar: &Calendar,
        log: &mut Log,
    ) -> Result<Vec<Entry<'_>>, Error> {
        if let Some(&last) = rows.last().filter(|_| self.ends_in_sums(&rows)) {
            log.skip_aloud(self.number_of(last), "it is the sum of the rows above, and so a total");
            rows.pop();
        }
        let any_dated = rows.iter().any(|&row| calendar.knows(self.label(row)));
        let mut entries = IndexMap::<_, Vec<_>>::new();
        for row in rows {
            let label = self.label(row);
            if self.is_empty(row) && !calendar.knows(label) && (any_dated || label.is_empty()) {
                self.body.skip(row, "it has no period and no counts", log);
            } else if is_missing(label) {
                let role = self.key();
                return Err(self.error(
                    row,
                    role,
                    format!("the {} is missing; fill it in, or remove the row", role.name),
                ));
            } else {
                entries.entry(label).or_default().push(row);
            }
        }
        Ok(entries.into_iter().map(|(label, rows)| Entry { rows, label, time: None }).collect())
    }

    /// Sorts the entries where their labels allow it, and joins those of one period.
    pub(crate) fn in_order<'a>(
        &self,
        mut entries: Vec<Entry<'a>>,
        calendar: &Calendar,
        log: &mut Log,
    ) -> Result<Vec<Entry<'a>>, Error> {
        let labels: Vec<_> = entries.iter().map(|entry| entry.label).collect();
        let is_sorting = !self.options.keep_order;
        let (keys, are_times) = match order(&labels, calendar) {
            Order::Times(times) => (Some(times), true),
            Order::TwoDigitYears(years) => {
                if is_sorting {
                    log.note(
                        "two-digit-years",
                        "the labels were read as two-digit years on both sides of 2000, and \
                         sorted so",
                    );
                }
                (Some(years), true)
            }
            Order::Ranks(ranks) => (Some(ranks), false),
            Order::InDoubt(doubt, place) if is_sorting => {
                (self.doubt(doubt, &entries[place], log).map(|()| None)?, false)
            }
            Order::AsGiven | Order::InDoubt(..) => (None, false),
        };
        let mut periods = IndexMap::<_, (f64, Entry<'a>)>::new();
        for (place, entry) in entries.drain(..).enumerate() {
            let key = keys.as_ref().map(|keys| keys[place]);
            let identity =
                key.map(|key| (key + 0.0).to_bits()).ok_or_else(|| entry.label.to_lowercase());
            let first =
                Entry { rows: Vec::new(), label: entry.label, time: key.filter(|_| are_times) };
            periods
                .entry(identity)
                .or_insert((key.unwrap_or(0.0), first))
                .1
                .rows
                .extend(entry.rows);
        }
        let mut line: Vec<_> = periods.into_values().collect();
        if is_sorting {
            line.sort_by(|a, b| a.0.total_cmp(&b.0));
        } else if !line.is_sorted_by(|a, b| a.0 <= b.0) {
            line.iter_mut().for_each(|(_, entry)| entry.time = None);
        }
        let mut line: Vec<_> = line.into_iter().map(|(_, entry)| entry).collect();
        self.check_repeats(&mut line, log).map(|()| line)
    }

    fn doubt(&self, doubt: Doubt, entry: &Entry<'_>, log: &mut Log) -> Result<(), Error> {
        let label = quoted(entry.label);
        let reason = match doubt {
            Doubt::DayOrMonth => {
                let problem = format!(
                    "{label} could be day/month or month/day, and the order of the rows depends on which"
                );
                return Err(self
                    .error(entry.rows[0], self.key(), problem)
                    .with_hint(Hint::DateOrder));
            }
            _ if self.is_shuffled => {
                let problem = format!(
                    "the order in time of {label} and the other periods is not clear; number or date them"
                );
                return Err(self.error(entry.rows[0], self.key(), problem));
            }
            Doubt::TwoReadings => "can be read in two ways that give different orders",
            Doubt::NotUnderstood => "is not understood as a period among the others",
        };
        log.note(
            "unsorted-periods",
            format!(
                "{label} {reason}, so rows were kept in the file's order; check that it is the \
                 order in time"
            ),
        );
        Ok(())
    }
}

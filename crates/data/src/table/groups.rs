//! Parts the rows into groups, and turns each into records.

use super::sheet::Table;
use crate::account::Log;
use crate::names::{MOST_GROUPS, TOO_MANY_GROUPS, looks, note_similar};
use crate::{Error, Group, Hint, Loaded};
use std::collections::HashMap;

impl Table<'_> {
    pub(super) fn group_key(&self, row: usize) -> Vec<&str> {
        self.roles.group_by.iter().map(|&column| self.body.label(row, column)).collect()
    }

    /// The rows of each group, in order of first appearance.
    fn groups(&self, log: &mut Log) -> Result<Vec<Group<usize>>, Error> {
        let mut groups: Vec<Group<usize>> = Vec::new();
        let (mut index, mut by_looks) = (HashMap::new(), HashMap::new());
        for &row in &self.body.rows {
            let place = *index.entry(self.group_key(row)).or_insert_with_key(|key| {
                let name = if key.iter().all(|part| part.is_empty()) {
                    "all".into()
                } else {
                    key.join(" / ")
                };
                *by_looks
                    .entry(key.iter().map(|part| looks(part)).collect::<Vec<_>>())
                    .or_insert_with(|| {
                        groups.push(Group::new(name, Vec::new()));
                        groups.len() - 1
                    })
            });
            groups[place].rows.push(row);
            if groups.len() > MOST_GROUPS {
                return Err(Error::new(self.body.grid.place(row), TOO_MANY_GROUPS));
            }
        }
        note_similar(groups.iter().map(|group| group.name.as_str()), log);
        Ok(groups)
    }

    /// `convert` makes one group's records from its rows. What it notes is about that group.
    pub(crate) fn records<T>(
        &self,
        mut log: Log,
        convert: impl Fn(Vec<usize>, &mut Log) -> Result<Vec<T>, Error>,
    ) -> Result<Loaded<T>, Error> {
        let parts = self.groups(&mut log)?;
        let (notices, skipped_before) = (log.take_notices(), log.rows_skipped);
        let (spares, mut groups) = (self.options.spare_other_groups && parts.len() > 1, Vec::new());
        for Group { name, rows, .. } in parts {
            self.options.carry_on(&self.body.place.source)?;
            let numbers: Vec<_> =
                rows.iter().filter(|_| spares).map(|&row| self.number_of(row)).collect();
            let (rows, failure) = match convert(rows, &mut log) {
                Err(error) if spares && error.hint() == Some(&Hint::Suppressed) => {
                    numbers
                        .into_iter()
                        .for_each(|row| log.skip(row, "its group has a suppressed count"));
                    (Vec::new(), Some(error))
                }
                rows => (rows?, None),
            };
            groups.push(Group { name, rows, notices: log.take_notices(), failure });
        }
        Ok(Loaded { groups, notices, account: Some(self.account(skipped_before, &mut log)) })
    }
}

//! Parts a list's rows into groups and rounds, and gives each a name that tells of no one person.

use super::column::{Codes, Column};
use super::people::{People, Person};
use super::sealed::{FEWEST_PEOPLE, Private};
use super::table::List;
use crate::account::Log;
use crate::layout::{GROUP, Role};
use crate::names::{MOST_GROUPS, TOO_MANY_GROUPS, looks, note_similar};
use crate::outcomes::is_absent;
use crate::{Error, Group, Loaded};
use indexmap::IndexSet;

/// The rows' different combinations of labels in some columns.
pub(crate) struct Parts<'a> {
    codes: Codes,
    labels: Vec<Vec<Private<'a>>>,
    /// How many have each, counted only as far as privacy needs.
    people: Vec<usize>,
}

impl<'a> Parts<'a> {
    #[inline]
    pub(crate) fn at(&self, row: usize) -> usize {
        self.codes.at(row)
    }

    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    pub(crate) fn is_small(&self, part: usize) -> bool {
        self.people[part] < FEWEST_PEOPLE
    }

    /// Whether the first label says that there is no value.
    pub(crate) fn is_absent(&self, part: usize) -> bool {
        self.labels[part][0].read(is_absent)
    }

    /// The labels, if enough people share them or they are only periods.
    pub(crate) fn periods(&self, part: usize) -> Option<Vec<&'a str>> {
        let labels = self.labels[part].iter();
        labels.map(|label| label.label(self.people[part]).or_else(|| label.period())).collect()
    }
}

impl List<'_> {
    /// Labels that no reader could tell apart are the same.
    fn parts_by(&self, columns: &[usize]) -> Parts<'_> {
        let (rows, mut codes) = (|| self.cells.rows().iter().copied(), Codes::default());
        for &at in columns {
            let column = Column::of(&self.cells, at);
            let same = Private::read_all(column.values.into_iter(), |texts| {
                let mut seen = IndexSet::new();
                texts.into_iter().map(|text| seen.insert_full(looks(text)).0).collect()
            });
            codes = Codes::of(rows(), |row| (codes.at(row), same[column.codes.at(row)])).0;
        }
        let mut labels = Vec::new();
        for row in rows() {
            if codes.at(row) == labels.len() {
                labels.push(columns.iter().map(|&at| self.cells.cell(row, at)).collect());
            }
        }
        let people = self.people_with(labels.len(), rows().map(|row| (row, codes.at(row))));
        Parts { codes, labels, people }
    }

    /// By those of the `roles` that the list has.
    pub(crate) fn parts(&self, roles: &[&Role]) -> Parts<'_> {
        self.parts_by(&roles.iter().filter_map(|role| self.roles.column(role)).collect::<Vec<_>>())
    }

    /// Each row's group, and each group's name. A group of under five people is named by its number,
    /// except where each person's time is the result anyway.
    pub(super) fn groups(&self, log: &mut Log) -> Result<(Codes, Vec<String>), Error> {
        let Some(&first) = self.roles.group_by.first() else {
            return Ok((Codes::default(), vec!["all".into()]));
        };
        let parts = self.parts_by(&self.roles.group_by);
        let place = self.place().clone().with_column(&self.headings()[first].text);
        let are_mostly = |fewest: usize| {
            2 * parts.people.iter().filter(|&&count| count < fewest).count() > parts.len()
        };
        let is_chosen = !self.options.group_by.is_empty() || self.is_mapped(&GROUP);
        let are_people = match self.schema.shows_each_person {
            true => {
                is_chosen && are_mostly(if parts.len() < FEWEST_PEOPLE { 2 } else { FEWEST_PEOPLE })
            }
            false => are_mostly(FEWEST_PEOPLE),
        };
        if are_people {
            let problem = "most of these groups hold under five people, so their results would \
                           tell of single persons; group by something broader";
            return Err(Error::new(place, problem));
        } else if parts.len() > MOST_GROUPS {
            return Err(Error::new(place, TOO_MANY_GROUPS));
        }
        let name = |part: usize| {
            let people =
                if self.schema.shows_each_person { FEWEST_PEOPLE } else { parts.people[part] };
            let labels = parts.labels[part].iter().map(|label| label.label(people));
            let labels = labels
                .map(|label| label.map(|text| if text.is_empty() { "unknown" } else { text }));
            labels.collect::<Option<Vec<_>>>().map(|labels| labels.join(" / "))
        };
        let names: Vec<_> = (0..parts.len()).map(name).collect();
        let hidden = names.iter().filter(|name| name.is_none()).count();
        log.note_count(
            "small-groups",
            "groups of under five people are named by their number",
            hidden as u32,
        );
        note_similar(names.iter().flatten().map(String::as_str), log);
        let numbered =
            |(name, number): (Option<String>, _)| name.unwrap_or(format!("small group {number}"));
        Ok((parts.codes, names.into_iter().zip(1..).map(numbered).collect()))
    }

    /// `convert` makes one group's records from its people, each with what was `read` of them. What
    /// it notes is about that group.
    pub(crate) fn records<P, T>(
        &self,
        people: &People,
        read: impl IntoIterator<Item = P>,
        mut log: Log,
        convert: impl Fn(&[(Person<'_>, P)], &mut Log) -> Result<Vec<T>, Error>,
    ) -> Result<Loaded<T>, Error> {
        let mut members: Vec<_> = people.names.iter().map(|_| Vec::new()).collect();
        people.each().zip(read).for_each(|own| members[own.0.group].push(own));
        let (notices, mut groups) = (log.take_notices(), Vec::new());
        for (name, members) in people.names.iter().zip(members).filter(|own| !own.1.is_empty()) {
            self.options.carry_on(&self.place().source)?;
            let rows = convert(&members, &mut log)?;
            groups.push(Group { notices: log.take_notices(), ..Group::new(name.clone(), rows) });
        }
        Ok(Loaded { groups, notices, account: Some(self.account(&mut log)) })
    }
}

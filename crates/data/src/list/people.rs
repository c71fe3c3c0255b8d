//! From rows to people: repeated identifiers, stacked imputations and counts.

use super::column::{Codes, Column};
use super::table::List;
use crate::account::Log;
use crate::layout::personal::{COUNT, ID, IMPUTATION};
use crate::layout::says_all;
use crate::outcomes::is_absent;
use crate::period::as_number;
use crate::quote::quoted;
use crate::{Error, Hint};

/// An identifier with this many rows, and this many times the usual number, means "not known".
const FEWEST_SHARING: u32 = 10;
const SPIKE: f64 = 8.0;

/// One person, or several who are alike.
#[derive(Clone, Copy)]
pub(crate) struct Person<'a> {
    /// In the file's order.
    pub(crate) rows: &'a [usize],
    /// How many people this is. Sums of it are to be divided by [`People::copies`].
    pub(crate) count: f64,
    pub(crate) group: usize,
}

pub(crate) struct People {
    /// Each person's rows stand together.
    rows: Vec<usize>,
    /// Where each person's rows end, and their count.
    ends: Vec<(u32, f64)>,
    pub(super) groups: Codes,
    /// Each group's name, which is safe to show.
    pub(crate) names: Vec<String>,
    /// How many imputed copies of the list these are.
    pub(crate) copies: f64,
}

impl People {
    pub(crate) fn each(&self) -> impl Iterator<Item = Person<'_>> + Clone {
        self.ends.iter().scan(0, |start, &(end, count)| {
            let rows = &self.rows[std::mem::replace(start, end as usize)..end as usize];
            Some(Person { rows, count, group: self.groups.at(rows[0]) })
        })
    }

    /// Fails if most identifiers have rows that `differ` as one person's would not.
    pub(crate) fn check_identifiers(
        &self,
        list: &List<'_>,
        differ: impl Fn(&[usize]) -> bool,
    ) -> Result<(), Error> {
        let split =
            self.each().filter(|person| person.rows.len() > 1 && differ(person.rows)).count();
        if list.is_mapped(&ID) || 2 * split <= self.ends.len() {
            return Ok(());
        }
        let problem = "most of these stand in several rows that look like different people; if \
                       they are numbers that start again, leave the column out";
        let hint = Hint::Column(ID.name.into(), Some(list.heading(&ID).into()));
        Err(list.column_error(&ID, problem).with_hint(hint))
    }
}

impl List<'_> {
    /// Rows with one identifier are one person if `within` gives them the same number, as it does
    /// for the rows of one round. Rows to which it gives none are left out.
    pub(crate) fn people(
        &self,
        within: impl Fn(usize) -> Option<usize>,
        log: &mut Log,
    ) -> Result<People, Error> {
        let (groups, names) = self.groups(log)?;
        let (copies, original) = self.copies();
        let id = self.identifier(log);
        let is_local = self.schema.shows_each_person || self.are_numbered_by_group(&id, &groups);
        let mut keys = Vec::with_capacity(self.cells.rows().len());
        for &row in self.cells.rows() {
            if Some(copies.at(row)) == original {
                log.skip(self.number_of(row), "it is in the copy that was not imputed");
            } else if let Some(round) = within(row) {
                let (scope, own) =
                    (if is_local { groups.at(row) } else { 0 }, self.cells.all_rows().end + row);
                keys.push((
                    [copies.at(row), scope, round, id(row).unwrap_or(own)].map(|part| part as u32),
                    row as u32,
                ));
            }
        }
        keys.sort_unstable();
        let mut each: Vec<_> = keys.chunk_by(|a, b| a.0 == b.0).collect();
        each.sort_unstable_by_key(|rows| rows[0].1);

        self.check_parts()?;
        let kind =
            self.roles.columns.iter().find(|(role, _)| **role == COUNT).map_or(&COUNT, |own| own.0);
        let [counts] = self.numbers([kind])?;
        let copies_used = (copies.len() - usize::from(original.is_some())).max(1);
        let mut people = People {
            rows: Vec::new(),
            ends: Vec::new(),
            groups,
            names,
            copies: copies_used as f64,
        };
        for rows in each {
            let first = rows[0].1 as usize;
            let count = counts.at(first).or((!self.has(&COUNT)).then_some(1.0));
            let count = count
                .ok_or_else(|| self.error(first, &COUNT, "the count is missing; fill it in"))?;
            people.rows.extend(rows.iter().map(|(_, row)| *row as usize));
            people.ends.push((people.rows.len() as u32, count));
        }
        let repeated = people.each().filter(|person| person.rows.len() > 1).count();
        let what = format!(
            "people with several rows under one {} were counted once",
            quoted(self.heading(&ID))
        );
        log.note_count("repeated-people", &what, repeated.div_ceil(copies_used) as u32);
        self.doubt_repeats(&copies, log);
        if copies_used > 1 {
            log.note(
                "imputed",
                format!(
                    "the counts are the mean of {copies_used} imputed copies; the intervals \
                     leave out how far those differ"
                ),
            );
        }
        Ok(people)
    }

    /// Each row's person, if it has an identifier. One such as 0 or `anonymous` is none.
    fn identifier(&self, log: &mut Log) -> impl Fn(usize) -> Option<usize> + use<'_> {
        let identity = self.identity.as_ref().filter(|_| self.has(&ID));
        let mut sizes = identity.map_or(Vec::new(), |(_, codes)| codes.rows.clone());
        sizes.sort_unstable();
        let usual = sizes.get(sizes.len().saturating_sub(1) * 9 / 10).copied().unwrap_or(0);
        let most = FEWEST_SHARING.max((SPIKE * f64::from(usual)) as u32);
        let named = move |row: usize| {
            let (column, codes) = identity?;
            (!self.cells.cell(row, *column).read(is_absent))
                .then(|| (codes.at(row), codes.rows[codes.at(row)]))
        };
        let shared = self
            .cells
            .rows()
            .iter()
            .filter(|&&row| named(row).is_some_and(|(_, rows)| rows > most));
        let what = format!(
            "rows whose {} is far too common to be one person's were each counted",
            quoted(self.heading(&ID))
        );
        log.note_count("repeated-people", &what, shared.count() as u32);
        move |row| named(row).filter(|(_, rows)| *rows <= most).map(|(code, _)| code)
    }

    /// Whether most identifiers are in several groups, as when each site numbers its own people.
    fn are_numbered_by_group(&self, id: &impl Fn(usize) -> Option<usize>, groups: &Codes) -> bool {
        if groups.len() < 2 {
            return false;
        }
        let mut pairs: Vec<_> = self
            .cells
            .rows()
            .iter()
            .filter_map(|&row| Some((id(row)? as u32, groups.at(row) as u32)))
            .collect();
        pairs.sort_unstable();
        pairs.dedup();
        let shared = pairs.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).filter(|count| *count > 1);
        2 * shared.sum::<usize>() > pairs.len()
    }

    /// Each row's imputed copy, and the one that is the original. Programs number that 0, and it
    /// has the blanks that the others fill.
    fn copies(&self) -> (Codes, Option<usize>) {
        let Column { codes, values } = self.column(&IMPUTATION);
        let nought = values.iter().position(|value| {
            value.read(|text| as_number(text) == Some(0.0) || text == "Original data")
        });
        let mut filled = vec![0; values.len()];
        for &row in self.cells.rows().iter().filter(|_| nought.is_some()) {
            let cells = self.roles.used().map(|column| self.cells.cell(row, column));
            filled[codes.at(row)] += cells.filter(|cell| !cell.read(is_absent)).count();
        }
        (codes, nought.filter(|&copy| filled.iter().any(|&other| other > filled[copy])))
    }

    /// In a list of frequencies, a total beside its own parts would count people twice.
    fn check_parts(&self) -> Result<(), Error> {
        for at in self.unused().filter(|_| self.has(&COUNT) && self.identity.is_none()) {
            let column = Column::of(&self.cells, at);
            if column.values.len() > 1 && column.values.iter().any(|value| value.read(says_all)) {
                let (header, problem) = (
                    &self.headings()[at].text,
                    "a total stands beside its own parts here, so people would be counted twice",
                );
                return Err(Error::new(self.place().clone().with_column(header), problem)
                    .with_hint(Hint::Filter(header.clone())));
            }
        }
        Ok(())
    }

    /// Warns if a column that looks like an identifier, but has no role, repeats with its date.
    fn doubt_repeats(&self, copies: &Codes, log: &mut Log) {
        let is_unused = |(column, _): &&(usize, Codes)| {
            let header = &self.headings()[*column].text;
            !(self.has(&ID)
                || self.used().contains(column)
                || self.options.ignored.contains(header))
        };
        let Some((column, codes)) = self.identity.as_ref().filter(is_unused) else { return };
        let (key, rows) = (self.column(self.roles.form.needs[0]).codes, self.cells.rows());
        let named =
            rows.iter().copied().filter(|&row| !self.cells.cell(row, *column).read(is_absent));
        let mut keys: Vec<_> = named
            .map(|row| [copies.at(row), codes.at(row), key.at(row)].map(|part| part as u32))
            .collect();
        keys.sort_unstable();
        let repeats = |parts: usize| {
            keys.windows(2).filter(|pair| pair[0][..parts] == pair[1][..parts]).count()
        };
        // A place repeats too, but seldom with the same date each time.
        if 2 * repeats(2) < keys.len() || 10 * repeats(3) > 9 * repeats(2) {
            let what = format!(
                "{} looks like an identifier; if it is one, give it the role id, since rows that \
                 repeat it and their date were each counted",
                quoted(&self.headings()[*column].text)
            );
            log.note_count("repeated-people", &what, repeats(3) as u32);
        }
    }
}

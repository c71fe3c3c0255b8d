//! Finds the header row, and the column of each role.

use crate::grid::Grid;
use crate::quote::{listed, quoted};
use crate::{Error, Hint, ReadOptions};

/// The header must be among this many first rows.
pub(crate) const SEARCHED_ROWS: usize = 200;

/// What a column holds, which decides how its cells are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Label,
    /// A whole number.
    Count,
    /// Any number from 0 up.
    Amount,
    /// From 0 to 1, or a percentage with its sign.
    Share,
    /// From 0 to 100.
    Percent,
}

/// A column's meaning. Synonyms are separated by spaces and already normalised.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Role(pub(crate) &'static str, pub(crate) Kind, pub(crate) &'static str);

pub(crate) const GROUP: Role = Role("group", Kind::Label, "groups");

/// The columns that a kind of table may have.
pub(crate) struct Schema {
    pub(crate) roles: &'static [Role],
    /// The table must have all the roles of one of these. The first role labels a row.
    pub(crate) forms: &'static [&'static [&'static str]],
}

/// Lower case, without spacing or punctuation other than what tells `HIV+` from `HIV-` and `%`.
pub(crate) fn normalise(header: &str) -> String {
    let lower = header.to_lowercase().replace("(n)", "").replace('%', "percent").replace('#', "no");
    let mut letters: String = lower.chars().filter(|c| c.is_alphanumeric() || *c == '+').collect();
    if lower.trim_end().ends_with(['-', '−', '–']) {
        letters.push('-');
    }
    letters
}

/// The candidate that `word` is most likely a slip for, if any is close.
pub fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = normalise(word);
    let score = |candidate: &str| match normalise(candidate) {
        other if other.len() > 200 => 0.0,
        other
            if word.len() >= 4
                && other.len() >= 4
                && (other.contains(&word) || word.contains(&other)) =>
        {
            0.7
        }
        other => strsim::normalized_damerau_levenshtein(&word, &other),
    };
    let scored = candidates.into_iter().map(|candidate| (score(candidate), candidate));
    scored
        .filter(|(score, _)| *score >= 0.6)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}

/// The header row, and where the roles are.
pub(crate) struct Header {
    pub(crate) row: usize,
    pub(crate) form: &'static [&'static str],
    pub(crate) columns: Vec<(Role, usize)>,
    pub(crate) group_by: Vec<usize>,
}

/// One row, tried as the header.
struct Candidate<'a> {
    cells: Vec<(&'a str, String)>,
    options: &'a ReadOptions,
}

impl<'a> Candidate<'a> {
    fn new(grid: &'a Grid, row: usize, options: &'a ReadOptions) -> Self {
        Self {
            cells: grid.cells(row).take(20_000).map(|cell| (cell, normalise(cell))).collect(),
            options,
        }
    }

    fn positions(&self, test: impl Fn(&(&str, String)) -> bool) -> Vec<usize> {
        (0..self.cells.len()).filter(|&column| test(&self.cells[column])).collect()
    }

    fn named(&self, header: &str) -> Vec<usize> {
        let (exact, wanted) = (self.positions(|cell| cell.0 == header), normalise(header));
        if exact.is_empty() && !wanted.is_empty() {
            self.positions(|cell| cell.1 == wanted)
        } else {
            exact
        }
    }

    fn mapped(&self, role: &str) -> Option<&'a str> {
        self.options
            .columns
            .iter()
            .find(|(name, _)| name == role)
            .map(|(_, header)| header.as_str())
    }

    /// The user's choice wins over the role's own name, and that over a synonym.
    fn candidates(&self, Role(name, _, synonyms): Role) -> Vec<usize> {
        if let Some(header) = self.mapped(name) {
            return self.named(header);
        }
        let chosen =
            self.options.columns.iter().map(|(_, header)| header).chain(&self.options.group_by);
        let taken: Vec<_> = chosen.flat_map(|header| self.named(header)).collect();
        let own = normalise(name);
        let tiers = [
            self.positions(|cell| cell.1 == own),
            self.positions(|cell| synonyms.split_whitespace().any(|word| word == cell.1)),
        ];
        let free = tiers.map(|tier| {
            tier.into_iter().filter(|column| !taken.contains(column)).collect::<Vec<_>>()
        });
        free.into_iter().find(|tier| !tier.is_empty()).unwrap_or_default()
    }

    /// The form that this row comes nearest to having, and how many of its roles it has.
    fn best_form(&self, schema: &Schema) -> (&'static [&'static str], usize) {
        let present: Vec<_> = schema
            .roles
            .iter()
            .filter(|role| !self.candidates(**role).is_empty())
            .map(|role| role.0)
            .collect();
        let found = |form: &[&str]| form.iter().filter(|role| present.contains(role)).count();
        let chosen = |form: &[&str]| form.iter().filter(|role| self.mapped(role).is_some()).count();
        let form = schema
            .forms
            .iter()
            .rev()
            .max_by_key(|form| (found(form) == form.len(), chosen(form), found(form)));
        form.map_or((&[], 0), |form| (form, found(form)))
    }
}

impl Schema {
    /// The first row that comes nearest to being the header: its place, its count of needed roles,
    /// and whether it has them all.
    pub(crate) fn best_row(&self, grid: &Grid, options: &ReadOptions) -> (usize, usize, bool) {
        let mut best = (0, 0, false);
        for row in 0..grid.len().min(SEARCHED_ROWS) {
            let (form, found) = Candidate::new(grid, row, options).best_form(self);
            if found == form.len() {
                return (row, found, true);
            } else if found > best.1 {
                best = (row, found, false);
            }
        }
        best
    }

    pub(crate) fn header(&self, grid: &Grid, options: &ReadOptions) -> Result<Header, Error> {
        self.check_mappings(grid, options)?;
        let (row, ..) = self.best_row(grid, options);
        let candidate = Candidate::new(grid, row, options);
        let (form, _) = candidate.best_form(self);
        let headers = || grid.cells(row).filter(|cell| !cell.is_empty());
        let fail = |problem: String| Error::new(grid.place(row), problem);
        let absent = |name: &str| {
            fail(format!(
                "there is no column {}; the headers are {}",
                quoted(name),
                listed(headers())
            ))
        };
        let unused = |role: &Role| {
            !form.contains(&role.0) && self.forms.iter().any(|other| other.contains(&role.0))
        };

        let mut columns = Vec::new();
        for &role in self
            .roles
            .iter()
            .filter(|role| !unused(role) && (role.0 != GROUP.0 || options.group_by.is_empty()))
        {
            let wanted = candidate.mapped(role.0).or(form.contains(&role.0).then_some(role.0));
            match (&candidate.candidates(role)[..], wanted) {
                (&[column], _) => columns.push((role, column)),
                ([], None) => {}
                ([], Some(name)) => {
                    let claimed: Vec<_> = self
                        .roles
                        .iter()
                        .flat_map(|&role| candidate.candidates(role))
                        .map(|column| grid.cell(row, column))
                        .collect();
                    let unclaimed: Vec<_> =
                        headers().filter(|header| !claimed.contains(header)).collect();
                    let near = [name]
                        .into_iter()
                        .chain(role.2.split(' '))
                        .find_map(|word| near_miss(word, unclaimed.iter().copied()));
                    return Err(absent(name)
                        .with_hint(Hint::Column(role.0.into(), near.map(str::to_owned))));
                }
                (several, _) => {
                    let names = listed(several.iter().map(|&column| grid.cell(row, column)));
                    let problem = format!(
                        "the columns {names} could each be {}; keep or choose one",
                        quoted(role.0)
                    );
                    return Err(fail(problem).with_hint(Hint::Column(role.0.into(), None)));
                }
            }
        }
        let group_by = options.group_by.iter().map(|name| match candidate.named(name)[..] {
            [column] => Ok(column),
            [] => Err(absent(name)
                .with_hint(Hint::GroupBy(near_miss(name, headers()).map(str::to_owned)))),
            _ => Err(fail(format!(
                "several columns are headed {}; rename all but one",
                quoted(name)
            ))),
        });
        let own_group =
            columns.iter().filter(|(role, _)| role.0 == GROUP.0).map(|&(_, column)| Ok(column));
        let group_by = group_by.chain(own_group).collect::<Result<_, _>>()?;
        Ok(Header { row, form, columns, group_by })
    }

    fn check_mappings(&self, grid: &Grid, options: &ReadOptions) -> Result<(), Error> {
        let roles = || self.roles.iter().map(|role| role.0);
        for (index, (role, header)) in options.columns.iter().enumerate() {
            if !roles().any(|known| known == role) {
                let guess = near_miss(role, roles())
                    .map_or(String::new(), |near| format!(" (did you mean {}?)", quoted(near)));
                return Err(Error::new(
                    &grid.name,
                    format!(
                        "{} is not a role{guess}; the roles are {}",
                        quoted(role),
                        listed(roles())
                    ),
                ));
            } else if options.columns[..index]
                .iter()
                .any(|earlier| earlier.0 == *role || earlier.1 == *header)
            {
                return Err(Error::new(
                    &grid.name,
                    format!(
                        "the role {} or the column {} is mapped twice",
                        quoted(role),
                        quoted(header)
                    ),
                ));
            }
        }
        Ok(())
    }
}

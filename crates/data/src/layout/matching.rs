//! Which column has which role.

use super::heading::{Heading, near_miss, normalise};
use super::role::{Form, GROUP, Role, Schema};
use crate::cells::Score;
use crate::quote::{listed, quoted};
use crate::{Error, Hint, Place, Positives, ReadOptions};
use std::collections::BTreeMap;

/// The table's form, and where its roles are.
#[derive(Debug)]
pub(crate) struct Roles {
    pub(crate) form: &'static Form,
    pub(crate) columns: Vec<(&'static Role, usize)>,
    pub(crate) group_by: Vec<usize>,
}

impl Roles {
    /// Before any have been found.
    pub(crate) fn none(schema: &Schema) -> Self {
        Self { form: &schema.forms[0], columns: Vec::new(), group_by: Vec::new() }
    }

    #[inline]
    pub(crate) fn column(&self, role: &Role) -> Option<usize> {
        self.columns.iter().find(|(own, _)| *own == role).map(|&(_, column)| column)
    }

    /// The columns that have a role or form the groups.
    pub(crate) fn used(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().map(|(_, column)| column).chain(&self.group_by).copied()
    }
}

/// One set of headers, tried against a schema.
pub(crate) struct Matcher<'a> {
    headings: &'a [Heading],
    schema: &'a Schema,
    options: &'a ReadOptions,
    by_key: BTreeMap<&'a str, Vec<usize>>,
    by_part: BTreeMap<&'a str, Vec<usize>>,
    /// In a list of people, the headers without their units.
    by_stem: BTreeMap<&'a str, Vec<usize>>,
    /// Whether the forms to try are those of lists, or those of tables of counts.
    lists_people: bool,
    /// The columns that the user has named.
    taken: Vec<usize>,
}

fn words(list: &str) -> Vec<&str> {
    list.split_ascii_whitespace().collect()
}

impl<'a> Matcher<'a> {
    /// For a list of people.
    pub(crate) fn of_list(
        headings: &'a [Heading],
        schema: &'a Schema,
        options: &'a ReadOptions,
    ) -> Self {
        let mut matcher = Self { lists_people: true, ..Self::new(headings, schema, options) };
        for (column, heading) in headings.iter().enumerate() {
            if let Some(stem) = heading.without_measure() {
                matcher.by_stem.entry(stem).or_default().push(column);
            }
        }
        matcher
    }

    /// For a table of counts.
    pub(crate) fn new(
        headings: &'a [Heading],
        schema: &'a Schema,
        options: &'a ReadOptions,
    ) -> Self {
        let (mut by_key, mut by_part) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (column, heading) in
            headings.iter().enumerate().filter(|(_, heading)| !heading.key.is_empty())
        {
            for key in [&heading.key, &heading.reversed] {
                by_key.entry(key.as_str()).or_default().push(column);
            }
            for part in &heading.parts {
                by_part.entry(part.as_str()).or_default().push(column);
            }
        }
        let (by_stem, taken) = (BTreeMap::new(), Vec::new());
        let mut matcher = Self {
            headings,
            schema,
            options,
            by_key,
            by_part,
            by_stem,
            lists_people: false,
            taken,
        };
        let chosen = options.columns.iter().map(|(_, header)| header).chain(&options.group_by);
        matcher.taken =
            chosen.chain(&options.ignored).flat_map(|header| matcher.named(header)).collect();
        matcher
    }

    fn among(index: &BTreeMap<&str, Vec<usize>>, keys: &[&str]) -> Vec<usize> {
        let mut columns: Vec<_> =
            keys.iter().filter_map(|key| index.get(key)).flatten().copied().collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The columns that the user's word for a header fits best.
    pub(crate) fn named(&self, header: &str) -> Vec<usize> {
        let key = Heading::new(&[header]).key;
        let exact = (0..self.headings.len()).filter(|&column| self.headings[column].text == header);
        let tiers = [
            exact.collect(),
            Self::among(&self.by_key, &[&key]),
            Self::among(&self.by_part, &[&key]),
        ];
        tiers.into_iter().find(|tier: &Vec<_>| !tier.is_empty()).unwrap_or_default()
    }

    pub(super) fn mapped(&self, role: &Role) -> Option<&'a str> {
        self.options
            .columns
            .iter()
            .find(|(name, _)| name == role.name)
            .map(|(_, header)| header.as_str())
    }

    /// The user's choice wins; then a whole header, by the role's lists in turn; then a part of one.
    pub(crate) fn candidates(&self, role: &Role) -> Vec<usize> {
        if let Some(header) = self.mapped(role) {
            return self.named(header);
        }
        if self.by_key.is_empty() {
            return Vec::new();
        }
        let own = normalise(role.name);
        // Whoever says that the positives are all of them does not mean the new ones.
        let exact = if self.options.positives == Some(Positives::All) { "" } else { role.exact };
        let [best, usual, vague] =
            [[words(exact), vec![&own]].concat(), words(role.usual), words(role.vague)];
        let free = |mut columns: Vec<usize>| {
            columns.retain(|column| {
                !(self.taken.contains(column)
                    || (role.kind.adds_up() && self.headings[*column].is_rate))
            });
            Some(columns).filter(|columns| !columns.is_empty())
        };
        let whole = |keys: &[&str]| {
            free(Self::among(&self.by_key, keys)).or_else(|| free(Self::among(&self.by_stem, keys)))
        };
        let by_part = |keys: &[&str]| {
            let mut columns =
                free(Self::among(&self.by_part, keys)).filter(|_| !role.is_incidental)?;
            columns.retain(|&column| !self.means_another(role, &self.headings[column]));
            if columns.iter().any(|&column| self.headings[column].is_whole(keys)) {
                columns.retain(|&column| self.headings[column].is_whole(keys));
            }
            free(columns)
        };
        let sure = || {
            (role.over.iter().find_map(|list| whole(&words(list))))
                .or_else(|| whole(&best))
                .or_else(|| whole(&usual))
                .or_else(|| by_part(&best))
                .or_else(|| by_part(&usual))
        };
        let mut found =
            sure().or_else(|| whole(&vague)).or_else(|| by_part(&vague)).unwrap_or_default();
        found.truncate(if role.is_incidental { 1 } else { usize::MAX });
        found
    }

    fn means_another(&self, role: &Role, heading: &Heading) -> bool {
        let is_others = |key: &String| {
            !role.is_surely_called(key)
                && (self.own_roles().iter())
                    .any(|other| other.kind == role.kind && other.is_surely_called(key))
        };
        [&heading.key, &heading.reversed].into_iter().chain(&heading.parts).any(is_others)
    }

    fn own_roles(&self) -> Vec<&'static Role> {
        self.schema.roles_where(|form| form.lists_people == self.lists_people)
    }

    /// The form that the headers come nearest to having.
    pub(crate) fn best_form(&self) -> (&'static Form, Score) {
        let forms = self.schema.forms.iter().filter(|form| form.lists_people == self.lists_people);
        let rated = forms.rev().map(|form| {
            let found = form.needs.iter().filter(|role| !self.candidates(role).is_empty()).count();
            let chosen = form.needs.iter().filter(|role| self.mapped(role).is_some()).count();
            (
                form,
                Score { is_complete: found == form.needs.len(), found, lists_people: false },
                chosen,
            )
        });
        let best = rated.max_by_key(|(_, score, chosen)| (score.is_complete, *chosen, score.found));
        best.map_or((&self.schema.forms[0], Score::default()), |(form, score, _)| (form, score))
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.best_form().1.is_complete
    }

    /// Whether the user has given a column a role that no form of this kind has.
    pub(crate) fn is_overruled(&self) -> bool {
        let own = self.own_roles();
        self.schema.roles().iter().any(|role| !own.contains(role) && self.mapped(role).is_some())
    }

    /// The unused headers that may be a role's under a name that is not known. In a table of counts,
    /// which often has more indicators than are needed, a word counts only if no used header has it.
    pub(crate) fn doubtful(&self, used: &[usize]) -> Vec<&'a str> {
        let holds = |column: usize, word: &str| self.headings[column].key.contains(word);
        let mut telling = words(self.schema.telling);
        telling.retain(|word| self.lists_people || !used.iter().any(|&column| holds(column, word)));
        let is_doubtful = |column: &usize| {
            !(used.contains(column) || self.taken.contains(column))
                && telling.iter().any(|word| holds(*column, word))
        };
        let columns = (0..self.headings.len()).filter(is_doubtful);
        columns.map(|column| self.headings[column].text.as_str()).collect()
    }

    /// Whether each role of the best form has exactly one column.
    pub(crate) fn is_settled(&self) -> bool {
        self.best_form().0.needs.iter().all(|role| self.candidates(role).len() == 1)
    }

    /// `place` is the header's, for errors.
    pub(crate) fn roles(&self, place: &Place) -> Result<Roles, Error> {
        let (form, _) = self.best_form();
        self.check_mappings(form, place)?;
        if let Some(name) = self.options.ignored.iter().find(|name| self.named(name).is_empty()) {
            return Err(self.absent(&format!("{} to leave out", quoted(name)), place));
        }
        let mut columns = Vec::<(&Role, usize)>::new();
        let roles = form.roles().chain(form.unoffered);
        for role in roles.filter(|role| **role != GROUP || self.options.group_by.is_empty()) {
            let mut found = self.candidates(role);
            found.retain(|column| columns.iter().all(|(_, other)| other != column));
            let problem = match found[..] {
                [column] if role.kind.adds_up() && self.headings[column].is_rate => {
                    format!(
                        "{} is a percentage or a rate, but {} is a count of {}",
                        self.texts(&found),
                        quoted(role.name),
                        role.meaning
                    )
                }
                [column] => {
                    columns.push((role, column));
                    continue;
                }
                [] if self.mapped(role).is_none() && !form.needs.contains(&role) => continue,
                [] => return Err(self.missing(role, place)),
                _ => format!(
                    "the columns {} could each be {} ({}); keep or choose one",
                    self.texts(&found),
                    quoted(role.name),
                    role.meaning
                ),
            };
            return Err(Error::new(place, problem).with_hint(Hint::Column(role.name.into(), None)));
        }
        let near = |name: &str| Hint::GroupBy(near_miss(name, self.all()).map(str::to_owned));
        let group_by = self
            .options
            .group_by
            .iter()
            .map(|name| self.only(name, place).map_err(|error| error.with_hint(near(name))));
        let own_group =
            columns.iter().filter(|(role, _)| **role == GROUP).map(|&(_, column)| Ok(column));
        let group_by = group_by.chain(own_group).collect::<Result<_, _>>()?;
        Ok(Roles { form, columns, group_by })
    }

    /// The one column that the user's word for a header fits.
    pub(crate) fn only(&self, name: &str, place: &Place) -> Result<usize, Error> {
        match self.named(name)[..] {
            [column] => Ok(column),
            [] => Err(self.absent(&quoted(name), place)),
            _ => Err(Error::new(
                place,
                format!("several columns are headed {}; rename all but one", quoted(name)),
            )),
        }
    }

    fn all(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.headings.iter().map(|heading| heading.text.as_str()).filter(|text| !text.is_empty())
    }

    fn texts(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.headings[column].text.as_str()))
    }

    fn absent(&self, what: &str, place: &Place) -> Error {
        Error::new(
            place,
            format!("there is no column {what}; the headers are {}", listed(self.all())),
        )
    }

    /// Only a slip of the pen is proposed, since a header that is merely alike may mean anything.
    fn missing(&self, role: &Role, place: &Place) -> Error {
        let claimed: Vec<_> =
            self.own_roles().iter().flat_map(|role| self.candidates(role)).collect();
        let names = match self.mapped(role) {
            Some(header) => vec![normalise(header)],
            None => [role.name]
                .into_iter()
                .chain(words(role.exact))
                .chain(words(role.usual))
                .map(normalise)
                .collect(),
        };
        let is_slip = |key: &str| {
            let slips =
                |name: &String| strsim::damerau_levenshtein(name, key) <= (name.len() / 5).min(2);
            key.len() < 60
                && names.iter().any(slips)
                && !words(role.unlike).iter().any(|word| key.contains(word))
        };
        let near = self.headings.iter().enumerate().find(|(column, heading)| {
            !(claimed.contains(column) || (role.kind.adds_up() && heading.is_rate))
                && is_slip(&heading.key)
        });
        let what = self
            .mapped(role)
            .map_or_else(|| format!("{} ({})", quoted(role.name), role.meaning), quoted);
        self.absent(&what, place).with_hint(Hint::Column(
            role.name.into(),
            near.map(|(_, heading)| heading.text.clone()),
        ))
    }

    fn check_mappings(&self, form: &Form, place: &Place) -> Result<(), Error> {
        let (roles, mappings) = (self.schema.roles(), &self.options.columns);
        let names = || roles.iter().map(|role| role.name);
        for (index, (role, header)) in mappings.iter().enumerate() {
            let problem = if !names().any(|known| known == role) {
                let guess = near_miss(role, names())
                    .map_or(String::new(), |near| format!(" (did you mean {}?)", quoted(near)));
                format!(
                    "{} is not a role{guess}; the roles are {}",
                    quoted(role),
                    names().collect::<Vec<_>>().join(", ")
                )
            } else if mappings[..index]
                .iter()
                .any(|earlier| earlier.0 == *role || earlier.1 == *header)
            {
                format!(
                    "the role {} or the column {} is mapped twice",
                    quoted(role),
                    quoted(header)
                )
            } else if form.roles().all(|own| own.name != role) {
                if self.named(header).is_empty() {
                    return Err(self
                        .absent(&quoted(header), place)
                        .with_hint(Hint::Column(role.clone(), None)));
                }
                format!(
                    "the role {} has no place in a table of {}",
                    quoted(role),
                    listed(form.needs.iter().map(|role| role.name))
                )
            } else {
                continue;
            };
            return Err(Error::new(Place { row: None, ..place.clone() }, problem));
        }
        Ok(())
    }
}

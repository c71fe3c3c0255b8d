//! What a kind of table's columns may mean.

/// What a column holds, which decides how its cells are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Label,
    /// A word or a code for what happened to one person.
    Outcome,
    /// A whole number.
    Count,
    /// Any number from 0 up.
    Amount,
    /// The same, but not of people, so that it is never added up.
    Factor,
    /// From 0 to 1, or a percentage with its sign.
    Share,
    /// From 0 to 100.
    Percent,
}

impl Kind {
    pub(crate) fn is_number(self) -> bool {
        !matches!(self, Self::Label | Self::Outcome)
    }

    pub(crate) fn adds_up(self) -> bool {
        matches!(self, Self::Count | Self::Amount)
    }
}

/// A column's meaning. Lists of headers are normalised, and parted by spaces.
#[derive(Debug)]
pub(crate) struct Role {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) meaning: &'static str,
    /// Headers that are more exact than the role's own name. Beside it, the user is asked.
    pub(crate) exact: &'static str,
    /// Lists of headers that win over the role's own name, and each over the next.
    pub(crate) over: &'static [&'static str],
    pub(crate) usual: &'static str,
    /// Headers that are taken only if there is nothing better.
    pub(crate) vague: &'static str,
    /// A header that holds one of these means something else, however like it is.
    pub(crate) unlike: &'static str,
    /// If there is one, a vague header is taken only over a column that holds this value.
    pub(crate) proof: Option<&'static str>,
    /// Whether only a whole header is taken for it, and the first of several will do.
    pub(crate) is_incidental: bool,
    /// Whether its header often stands over words, so that it is taken only over numbers.
    pub(crate) needs_numbers: bool,
}

pub(crate) fn has(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}

impl Role {
    pub(crate) const fn new(name: &'static str, kind: Kind, meaning: &'static str) -> Self {
        let (exact, usual, vague, unlike) = ("", "", "", "");
        Self {
            name,
            kind,
            meaning,
            exact,
            over: &[],
            usual,
            vague,
            unlike,
            proof: None,
            is_incidental: false,
            needs_numbers: false,
        }
    }

    pub(crate) const fn over(self, over: &'static [&'static str]) -> Self {
        Self { over, ..self }
    }

    pub(crate) const fn proved_by(self, value: &'static str) -> Self {
        Self { proof: Some(value), ..self }
    }

    pub(crate) const fn incidental(self) -> Self {
        Self { is_incidental: true, ..self }
    }

    pub(crate) const fn if_numbers(self) -> Self {
        Self { needs_numbers: true, ..self.incidental() }
    }

    /// Whether a normalised header is one of its names, other than the vague ones.
    pub(crate) fn is_surely_called(&self, key: &str) -> bool {
        key.chars().eq(self.name.chars().filter(|c| *c != '_'))
            || [self.exact, self.usual].iter().chain(self.over).any(|list| has(list, key))
    }

    pub(crate) fn is_called(&self, key: &str) -> bool {
        self.is_surely_called(key) || has(self.vague, key)
    }

    pub(crate) const fn exact(self, exact: &'static str) -> Self {
        Self { exact, ..self }
    }

    pub(crate) const fn usual(self, usual: &'static str) -> Self {
        Self { usual, ..self }
    }

    pub(crate) const fn vague(self, vague: &'static str) -> Self {
        Self { vague, ..self }
    }

    pub(crate) const fn unlike(self, unlike: &'static str) -> Self {
        Self { unlike, ..self }
    }
}

impl PartialEq for Role {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.name, other.name) || self.name == other.name
    }
}

pub(crate) const GROUP: Role =
    Role::new("group", Kind::Label, "the group that a row belongs to").usual("groups");

/// One set of columns that makes a table.
#[derive(Debug)]
pub(crate) struct Form {
    /// The first of these labels a row.
    pub(crate) needs: &'static [&'static Role],
    pub(crate) may_have: &'static [&'static Role],
    /// More of those, which only files that we wrote have, so that no user is offered them.
    pub(crate) unoffered: &'static [Role],
    /// With counts under one of these, what looks like this list is a table of counts.
    pub(crate) lacks: &'static [&'static Role],
    /// Whether a row is a person.
    pub(crate) lists_people: bool,
}

impl Form {
    pub(crate) const fn new(
        needs: &'static [&'static Role],
        may_have: &'static [&'static Role],
    ) -> Self {
        Self { needs, may_have, unoffered: &[], lacks: &[], lists_people: false }
    }

    pub(crate) const fn of_people(self) -> Self {
        Self { lists_people: true, ..self }
    }

    pub(crate) const fn also(self, unoffered: &'static [Role]) -> Self {
        Self { unoffered, ..self }
    }

    pub(crate) const fn lacking(self, lacks: &'static [&'static Role]) -> Self {
        Self { lacks, ..self }
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = &'static Role> + use<> {
        self.needs.iter().chain(self.may_have).copied()
    }
}

/// The forms that a kind of table may take, the best first.
pub(crate) struct Schema {
    pub(crate) forms: &'static [Form],
    /// The role of the period, in a kind of table that can be wide or long.
    pub(crate) period: Option<&'static Role>,
    /// An unused column whose header holds one of these may be a role under a name that is not known.
    pub(crate) telling: &'static str,
    /// Whether each person's value is in the result, so that a small group's name hides nothing more.
    pub(crate) shows_each_person: bool,
}

impl Schema {
    /// For tables whose columns have no roles to choose.
    pub(crate) const ANY: Self = Self::new(&[Form::new(&[], &[])]);

    pub(crate) const fn new(forms: &'static [Form]) -> Self {
        Self { forms, period: None, telling: "", shows_each_person: false }
    }

    pub(crate) fn roles(&self) -> Vec<&'static Role> {
        self.roles_where(|_| true)
    }

    /// Those of the forms that pass the `test`.
    pub(crate) fn roles_where(&self, test: impl Fn(&Form) -> bool) -> Vec<&'static Role> {
        let mut roles = Vec::new();
        for role in self.forms.iter().filter(|form| test(form)).flat_map(Form::roles) {
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        roles
    }
}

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
    pub(crate) usual: &'static str,
    /// Headers that are taken only if there is nothing better.
    pub(crate) vague: &'static str,
    /// A header that holds one of these means something else, however like it is.
    pub(crate) unlike: &'static str,
}

impl Role {
    pub(crate) const fn new(name: &'static str, kind: Kind, meaning: &'static str) -> Self {
        Self { name, kind, meaning, exact: "", usual: "", vague: "", unlike: "" }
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
    /// A table with one of these is of another form.
    pub(crate) lacks: &'static [&'static Role],
    /// Whether a row is a person.
    pub(crate) lists_people: bool,
}

impl Form {
    pub(crate) const fn new(
        needs: &'static [&'static Role],
        may_have: &'static [&'static Role],
    ) -> Self {
        Self { needs, may_have, lacks: &[], lists_people: false }
    }

    pub(crate) const fn of_people(self) -> Self {
        Self { lists_people: true, ..self }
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
    /// The role of the period, in a kind of table that can be turned or long.
    pub(crate) period: Option<&'static Role>,
}

impl Schema {
    pub(crate) fn roles(&self) -> Vec<&'static Role> {
        let mut roles = Vec::new();
        for role in self.forms.iter().flat_map(Form::roles) {
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        roles
    }
}

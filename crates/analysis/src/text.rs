//! Sentences that name settings, which each front end spells in its own way.

use std::ops::Add;

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How a message names a setting.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// As in a settings file: `group_size`.
    #[default]
    Names,
    /// As in a terminal: `--group-size`.
    Flags,
    /// As on a page: "the size of the group".
    Words,
}

/// Settings whose names do not read well as they are.
const LABELS: &[(&str, &str)] = &[
    ("size_estimate", "an outside estimate of the group's size"),
    ("positives", "what the positives count"),
    ("disclosure", "the share of the diagnosed who say so"),
    ("infected_abroad", "the share infected before arrival"),
    ("age", "the median age at diagnosis"),
    ("outside", "an outside estimate of the undiagnosed"),
    ("country", "this country's name in the list"),
    ("known_share", "the group's share of the known"),
    ("ignore", "the columns to leave out"),
    ("column", "the columns' roles"),
    ("keep_order", "“keep the file's order”"),
    ("sensitivity", "“try other assumptions”"),
    ("level", "the intervals' level"),
    ("back_test", "the years to back-test"),
    ("future_detection", "the future detection rate"),
    ("suspect", "the suspect periods"),
    ("acts_per_partner", "the acts with each partner"),
    ("group_size", "the size of the group"),
    ("min_growth", "the least growth"),
    ("alpha", "alpha"),
    ("beta", "the Beta's shapes"),
    ("thin", "the thinning"),
    ("closed", "a closed population"),
    ("from", "the first year to fit"),
    ("to", "the last year to fit"),
    ("target", "the target share diagnosed"),
    ("baseline", "the baseline year"),
    ("living_known", "the number living with a diagnosis in the first year"),
    ("treatment_year", "the year that treatment began"),
    ("treated_progression", "the rate of AIDS with treatment"),
    ("treated_aids_mortality", "the death rate with treated AIDS"),
    ("known_progression", "the rate of AIDS once diagnosed"),
    ("aids_mortality", "the death rate with AIDS"),
    ("iterations", "the number of iterations"),
    ("burn_in", "the length of warm-up"),
    ("samples", "the number of samples"),
    ("reach", "the share tested in the largest round"),
    ("dispersion", "the variation between rounds"),
    ("source_bias", "the allowance for biased lists"),
    ("sizes", "the number living with HIV in each round"),
    ("tested", "the number tested"),
    ("capture", "the chance of being tested"),
    ("ask", "the extra questions"),
    ("listed", "the length of a client list"),
    ("data_sets", "the number of surveys to simulate"),
    ("project_to", "the projection's last year"),
    ("act_reduction", "the share of acts that stop"),
    ("years", "the years to project"),
    ("set", "the changed inputs"),
    ("group_by", "the grouping"),
    ("decimal", "the decimal mark"),
    ("where", "the filter"),
    ("sum", "“add up rows”"),
    ("total", "“add a total”"),
    ("reported_by", "the date of the reports"),
];

/// Values that a page does not call by their names.
const VALUES: &[(&str, &str, &str)] = &[
    ("method", "trend", "the default method"),
    ("method", "staged", "the default method"),
    ("engine", "exact", "the default engine"),
    ("engine", "normal", "the default engine"),
    ("positives", "all", "the answer “everyone who tested positive”"),
    ("positives", "new", "the answer “only people who were newly diagnosed”"),
    ("disclosure", "confirmed", "the answer “from the register, or from a blood test”"),
    ("disclosure", "self-report", "the answer “people said so themselves”"),
    ("date_order", "dmy", "the date order “dmy” (day first)"),
    ("date_order", "mdy", "the date order “mdy” (month first)"),
];

/// Words and settings in turn. A user's own text is only ever words.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Text(Vec<Part>);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Part {
    Words(String),
    Setting {
        name: String,
        shown: Shown,
    },
    /// Something that is typed in one way and said in another, such as a scenario's input.
    Either {
        typed: Text,
        words: String,
    },
}

/// What follows a setting's name.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Shown {
    Nothing,
    /// The form of its value, such as LO:HI, which only a terminal needs.
    Form(&'static str),
    Value(String),
}

/// Our own sentence, with settings between backticks as `name`, `name FORM` or `name=value`.
pub(crate) fn say(template: &'static str) -> Text {
    let part = |(index, piece): (usize, &'static str)| {
        let (name, shown) = match (piece.split_once(' '), piece.split_once('=')) {
            _ if index.is_multiple_of(2) => return Part::Words(piece.into()),
            (Some((name, form)), _) => (name, Shown::Form(form)),
            (None, Some((name, value))) => (name, Shown::Value(value.into())),
            (None, None) => (piece, Shown::Nothing),
        };
        Part::Setting { name: name.into(), shown }
    };
    Text(template.split('`').enumerate().map(part).collect())
}

impl Text {
    pub(crate) fn setting(name: &str) -> Self {
        Self(vec![Part::Setting { name: name.into(), shown: Shown::Nothing }])
    }

    pub(crate) fn setting_at(name: &str, value: impl ToString) -> Self {
        Self(vec![Part::Setting { name: name.into(), shown: Shown::Value(value.to_string()) }])
    }

    pub(crate) fn either(typed: impl Into<Self>, words: &str) -> Self {
        Self(vec![Part::Either { typed: typed.into(), words: words.into() }])
    }

    pub(crate) fn spell(&self, spelling: Spelling) -> String {
        let each = self.0.iter().map(|part| match part {
            Part::Words(words) => words.clone(),
            Part::Setting { name, shown } => spell_setting(name, shown, spelling),
            Part::Either { words, .. } if spelling == Spelling::Words => words.clone(),
            Part::Either { typed, .. } => typed.spell(spelling),
        });
        each.collect()
    }
}

/// A setting's name as it stands in a sentence on a page.
pub(crate) fn in_words(name: &str) -> String {
    let label = LABELS.iter().find(|label| label.0 == name);
    label.map_or_else(|| format!("the {}", name.replace('_', " ")), |label| label.1.to_owned())
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}

fn spell_setting(name: &str, shown: &Shown, spelling: Spelling) -> String {
    let is_named =
        |own: &&(&str, &str, &str)| own.0 == name && *shown == Shown::Value(own.1.into());
    if let Some((.., words)) = VALUES.iter().find(is_named).filter(|_| spelling == Spelling::Words)
    {
        return (*words).into();
    }
    let name = match spelling {
        Spelling::Names => name.to_owned(),
        Spelling::Flags => format!("--{}", name.replace('_', "-")),
        Spelling::Words => in_words(name),
    };
    match (spelling, shown) {
        (Spelling::Flags, Shown::Form(form)) => format!("{name} {form}"),
        (_, Shown::Nothing | Shown::Form(_)) => name,
        (Spelling::Flags, Shown::Value(value)) => format!("{name} {}", shell_word(value)),
        (Spelling::Names, Shown::Value(value)) if value.parse::<f64>().is_ok() => {
            format!("{name}={value}")
        }
        (Spelling::Names, Shown::Value(value)) => format!("{name}=\"{value}\""),
        (Spelling::Words, Shown::Value(value)) => format!("{name} “{value}”"),
    }
}

/// A word as a shell would need it typed.
pub fn shell_word(word: &str) -> String {
    let plain =
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./:=,+".contains(c));
    if plain {
        word.into()
    } else {
        shlex::try_quote(word).map_or_else(|_| word.into(), Into::into)
    }
}

impl From<String> for Text {
    fn from(words: String) -> Self {
        Self(vec![Part::Words(words)])
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl<T: Into<Self>> Add<T> for Text {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

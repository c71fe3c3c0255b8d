//! How much of a number people are shown. Programs get all of it.

use crate::effects::{Each, Effect};
use undercount_report::format::{interval_label, with_interval};
use undercount_report::{Grade, Headline};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shown {
    Estimate,
    /// Only its interval, since no scale stands behind the median.
    Range,
    Withheld,
}

impl Shown {
    /// From [estimate, lower, upper].
    pub(crate) fn cell(self, values: [f64; 3], format: fn(f64) -> String) -> String {
        match self {
            Self::Estimate => with_interval(values, format),
            Self::Range => format!("{} to {}", format(values[1]), format(values[2])),
            Self::Withheld => "– withheld".into(),
        }
    }

    pub(crate) fn headline(self, label: String, values: [String; 3], level: f64) -> Headline {
        match self {
            Self::Estimate => Headline::estimate(label, values, level),
            Self::Range => Headline::new(
                label,
                format!("{} to {}", values[1], values[2]),
                format!("{}; the data give no best estimate", interval_label(level)),
            ),
            Self::Withheld => Headline::new(label, "Withheld", ""),
        }
    }
}

/// How each of one group's headline numbers is shown.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Showing {
    pub(crate) grades: Effect,
    /// In the lead, the cards and the comparison of groups.
    pub(crate) lead: Each<Shown>,
    /// In the group's own tables and figures.
    pub(crate) detail: Each<Shown>,
}

impl Showing {
    pub(crate) const ALL: Self = Self::up_to(Each::all(Shown::Estimate));

    /// Before the verdict.
    pub(crate) const fn up_to(most: Each<Shown>) -> Self {
        Self { grades: Effect::NONE, lead: most, detail: most }
    }

    /// Withholds what is unsound. A method that is there only to compare with keeps its details,
    /// which are all that it is run for.
    pub(crate) fn graded(self, grades: Effect, is_for_comparing: bool) -> Self {
        let withhold = |shown, grade| if grade == Grade::Unsound { Shown::Withheld } else { shown };
        let lead = self.lead.zip(grades, withhold);
        Self { grades, lead, detail: if is_for_comparing { self.detail } else { lead } }
    }

    /// What stands in the lead for the numbers that are withheld, given each one's name.
    pub(crate) fn apology(&self, names: Each<&str>) -> Option<String> {
        let each = names.values().into_iter().zip(self.lead.values());
        let names: Vec<_> = each.filter(|own| own.1 == Shown::Withheld).map(|own| own.0).collect();
        let (last, rest) = names.split_last()?;
        let (names, verb) = match rest {
            [] => ((*last).to_owned(), "is"),
            _ => (format!("{} and {last}", rest.join(", ")), "are"),
        };
        let place = match self.detail == self.lead {
            true => "The CSV and JSON hold everything",
            false => "The tables hold everything, for comparing methods",
        };
        Some(format!("The {names} {verb} withheld, since a check found a grave fault. {place}."))
    }
}

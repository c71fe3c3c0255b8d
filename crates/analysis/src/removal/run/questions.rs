//! Asks what only the user knows of a survey, and says what the other answer would give.

use super::refit::{Refit, Refitter};
use crate::Warning;
use crate::effects::Effect;
use crate::removal::result::bounds;
use crate::removal::settings::SELF_REPORT;
use crate::removal::{Method, Settings, Setup, input};
use crate::text::{Text, say};
use undercount_data::Positives;
use undercount_removal::Estimate;
use undercount_report::format::to_precision;

/// A question that the settings and the table leave open.
pub(super) struct Open {
    code: &'static str,
    effect: Effect,
    /// What was assumed for now.
    assumed: &'static str,
    /// How to give each answer, the other one last.
    answers: &'static str,
    other: Settings,
}

pub(super) fn open(refitter: &Refitter<'_>, setup: &Setup) -> Vec<Open> {
    let (settings, rounds) = (&refitter.settings, refitter.rounds);
    let positives = input::positives(rounds, settings).is_none().then(|| Open {
        code: "positives-unstated",
        effect: Effect::CARE,
        assumed: "nothing says whether the positives include people who were known before, so \
                  they were taken to be new",
        answers: "if they are, say so with `positives=new`; if they count everyone, use `positives=all`",
        other: Settings { positives: Some(Positives::All), ..settings.clone() },
    });
    let has_register = rounds.iter().any(|round| round.known.is_some());
    let uses_known = rounds.iter().any(|round| round.known_positive.is_some())
        && (!setup.is_ordered() || (has_register && !setup.method.is_papers()));
    let disclosure = (uses_known && settings.model.disclosure.is_none()).then(|| {
        let mut other = settings.clone();
        if setup.is_ordered() {
            other.model = other.model.under(Method::Trend);
        }
        other.model.disclosure = Some(SELF_REPORT);
        Open {
            code: "disclosure-unstated",
            effect: if has_register { Effect::CARE } else { Effect::ON_THE_SPLIT },
            assumed: "everyone diagnosed was taken to have said so, though a fifth or more often do not",
            answers: "if the register or a test for treatment told, say so with \
                      `disclosure=confirmed`; if people were only asked, use \
                      `disclosure=self-report`",
            other,
        }
    });
    positives.into_iter().chain(disclosure).collect()
}

impl Open {
    /// With `refits`, the warning holds the other answer's numbers.
    pub(super) fn warning(&self, refitter: &Refitter<'_>, setup: &Setup, refits: bool) -> Warning {
        let has_scale = setup.is_size_stated()
            || input::survey(refitter.rounds, &refitter.settings, 0.0)
                .is_ok_and(|survey| survey.has_lists() == Ok(true));
        let number = |estimate: Estimate| match (to_precision(bounds(estimate)), has_scale) {
            ([median, lower, upper], true) => format!("{median} ({lower} to {upper})"),
            ([_, lower, upper], false) => format!("{lower} to {upper}"),
        };
        let outcome = |Refit { infected, undetected }| {
            let hidden = undetected.map(|own| format!(", of whom {} not found", number(own)));
            format!(", which gives {} infected{}", number(infected), hidden.unwrap_or_default())
        };
        let outcome = refits.then(|| refitter.fit(&self.other, 0.0).ok().map(outcome)).flatten();
        let text =
            Text::from(self.assumed) + "; " + say(self.answers) + outcome.unwrap_or_default();
        Warning::saying(self.code, text).touching(self.effect)
    }
}

//! Warnings and failures, with the settings that help.

use crate::effects::{Each, Effect};
use crate::removal::{Method, Setup};
use crate::text::{Text, say};
use crate::{Problem, Warning};
use undercount_data::SurveyRound;
use undercount_removal::{Error, Fit, Reach, RoundFit, Survey, Warning as Found};
use undercount_report::Grade;
use undercount_report::format::{fixed, some_of};

/// From here on, simulated surveys under the order lose coverage (see docs/choosing.md).
const MANY_ROUNDS: usize = 7;
/// Ordinary surveys move the reach's median by well under this factor.
const FAR: f64 = 3.0;
pub(super) const PULL: &str = "assuming that the number infected never falls can itself pull the \
                               estimate far from the truth; compare `method=trend`";

/// What would fix the scale, as it follows "add".
pub(super) fn evidence() -> Text {
    Text::either(
        "a column returning, the columns known_positive and known, the columns listed and listed_seen",
        "counts of returning participants, of positives who were already known, or of people on \
         a service's list",
    ) + Text::either(
        say(", `size_estimate LO:HI` or `group_size LO:HI`"),
        ", or give the size of the group",
    )
}

pub(in crate::removal) fn failure(error: Error, method: &Method) -> Problem {
    let (code, cure) = match error {
        Error::TooFewRounds(_) => ("too-few-rounds", "use `method=trend`, or add another round"),
        Error::Alpha(_) => ("no-alpha", "use `method=trend`, which needs no alpha, or set `alpha`"),
        Error::EmptyRange(_) => ("no-alpha", "lower `alpha`, or use `method=trend`"),
        Error::NoBeta { .. } => ("no-beta", "give `beta G1,G2`, or use `method=trend`"),
        Error::GroupTooSmall { .. } => {
            ("group-too-small", "check `group_size` or `size_estimate`, which count people")
        }
        Error::Improper | Error::TailTooHeavy => {
            ("improper", "set `ceiling`, raise the first of `beta`, or use `method=trend`")
        }
        Error::TooIrregular if *method == Method::Trend => {
            ("too-irregular", "raise `dispersion`, or narrow the range by giving `group_size`")
        }
        Error::TooIrregular => ("too-irregular", "use `method=trend`"),
        Error::NoRoom { .. } => ("no-room", "raise `ceiling`"),
        _ => return Problem::no_fit(error),
    };
    Problem::new(code, error.to_string()).with_hint(say(cure))
}

/// The model's own warnings with their cures, and ours.
pub(in crate::removal) fn warnings(
    fit: &Fit,
    setup: &Setup,
    rounds: &[SurveyRound],
    survey: &Survey,
) -> Vec<Warning> {
    // The share found in two pools needs no scale.
    let of_scale = match survey.lacks_register() && !setup.is_ordered() {
        true => |effect: Effect| Each { share: Grade::Sound, ..effect },
        false => |effect| effect,
    };
    let graded = |found: &Found| {
        let own = warning(found, setup, fit, rounds)?;
        let effect = match found {
            Found::PriorDriven if setup.is_size_stated() => Effect::NONE,
            Found::PriorDriven
            | Found::ReachAtBottom
            | Found::ReachAtTop
            | Found::SourcesConflict => of_scale(own.effect),
            Found::MoreKnewThanDisclose if survey.lacks_register() => {
                Each { total: Grade::Qualified, ..own.effect }
            }
            Found::MoreTreatedThanKnown(_) => Effect::ON_THE_SPLIT,
            Found::MoreSuppressedThanTreated(_) => Effect::NONE,
            _ => own.effect,
        };
        Some(own.touching(effect))
    };
    let own = fit.warnings.iter().filter_map(graded);
    let unscaled =
        (lacks_scale(fit, setup) && !fit.warnings.contains(&Found::PriorDriven)).then(|| {
            let text =
                say("nothing but the shape of the counts bears on the scale; to fix it, add ");
            Warning::saying("no-scale", text + evidence()).touching(of_scale(Effect::CARE))
        });
    let pull = is_pulled(fit.rounds.iter(), setup)
        .then(|| Warning::saying("order-pulls", say("on a long or falling survey, ") + say(PULL)));
    let shape =
        fit.reach.as_ref().filter(|reach| fit.scale.is_empty() && is_shape_driven(reach, setup));
    let shape = shape.map(|_| {
        let cause = "the scale has been moved by how the counts scatter against `dispersion`, \
                     which is no safe guide, so the interval may miss; to fix the scale, add ";
        Warning::saying("shape-driven", say(cause) + evidence()).touching(of_scale(Effect::GRAVE))
    });
    own.chain(poor_fit(fit, rounds))
        .chain(pull)
        .chain(shape.or(unscaled))
        .chain(register_gaps(rounds, setup))
        .collect()
}

/// Whether a median would be no more than the middle of a range that nobody chose.
pub(in crate::removal) fn lacks_scale(fit: &Fit, setup: &Setup) -> bool {
    let is_prior_driven = fit.reach.as_ref().is_some_and(Reach::is_prior_driven);
    setup.method.has_range()
        && !setup.is_range_stated
        && fit.scale.is_empty()
        && (is_prior_driven || !setup.is_ordered())
}

/// Whether the counts alone have moved the reach far. Over many rounds, counts that are steadier
/// than the dispersion allows favour a high reach, under which a count varies less.
pub(super) fn is_shape_driven(reach: &Reach, setup: &Setup) -> bool {
    let shift = reach.interval.median / reach.prior.quantile(0.5);
    !setup.is_ordered() && !(1.0 / FAR..=FAR).contains(&shift)
}

fn warning(found: &Found, setup: &Setup, fit: &Fit, rounds: &[SurveyRound]) -> Option<Warning> {
    let has_range = setup.method.has_range();
    let cure = match found {
        Found::PoorFit(_) => return None,
        Found::PriorDriven if has_range && setup.is_range_stated => {
            say("it is as good as the range you gave")
        }
        Found::PriorDriven if !fit.scale.is_empty() => {
            say("the other counts that fix its size are thin")
        }
        Found::PriorDriven if has_range => say("to fix the scale, add ") + evidence(),
        Found::ReachAtBottom | Found::ReachAtTop if has_range => {
            say("check `reach`, or give `group_size`")
        }
        Found::PriorDriven | Found::ReachAtBottom | Found::ReachAtTop => {
            say("compare `method=trend`")
        }
        Found::EvidenceUnused | Found::KnownLeftOut => say("`method=trend` uses it"),
        Found::HeavyTail if setup.is_ordered() => {
            say("quote the median and interval, or set `ceiling`")
        }
        Found::HeavyTail => {
            say("quote the median and interval, or give `size_estimate` or `group_size`")
        }
        Found::CeilingBinds => say("keep `ceiling` only if the limit is known"),
        Found::NotConverged => say("raise `iterations`, or use `engine=exact`"),
        Found::SourcesConflict => {
            say("check each source, leave out the doubtful one, or raise `source_bias`")
        }
        Found::MoreThanPeople(_) if fit.rounds.iter().all(|round| round.prevalence.is_none()) => {
            say("most likely the positives count known cases again, which needs `positives=all`; \
                 or else `survival` is too high, or the group is larger")
        }
        Found::MoreThanPeople(_) | Found::MoreKnownThanInfected(_) => {
            say("most likely the register holds people from outside the group, or people who \
                 have died or left, which `known_share` allows for; or else the group is larger")
        }
        Found::MoreKnewThanDisclose => {
            say("`disclosure` is too low for these counts, or the known positives are miscounted")
        }
        Found::MoreTreatedThanKnown(_) => {
            say("count everyone on treatment among the known positives")
        }
        Found::MoreSuppressedThanTreated(_) => say("count only the treated among the suppressed"),
        _ => say("read the estimate with care"),
    };
    let when = match *found {
        Found::MoreThanPeople(round)
        | Found::MoreKnownThanInfected(round)
        | Found::MoreTreatedThanKnown(round)
        | Found::MoreSuppressedThanTreated(round) => format!(", first in {}", rounds[round].period),
        _ => String::new(),
    };
    Some(Warning::saying(found.code(), Text::from(format!("{found}{when}; ")) + cure))
}

/// One warning for all the rounds that the model cannot explain.
fn poor_fit(fit: &Fit, rounds: &[SurveyRound]) -> Option<Warning> {
    let flagged = || {
        fit.warnings
            .iter()
            .filter_map(|found| if let Found::PoorFit(round) = found { Some(*round) } else { None })
    };
    let least = flagged().map(|round| fit.rounds[round].predictive_p).reduce(f64::min)?;
    let (found, p) =
        (Found::PoorFit(0), if least < 0.001 { "below 0.001".into() } else { fixed(least, 3) });
    let periods = some_of(flagged().map(|round| rounds[round].period.as_str()));
    let message =
        Text::from(format!("{found} in {periods} (predictive p {p}); check the counts, or raise "))
            + say("`dispersion`");
    Some(Warning::saying(found.code(), message))
}

/// Without the register's count, a round's known are only those whom the surveys found.
fn register_gaps(rounds: &[SurveyRound], setup: &Setup) -> Option<Warning> {
    let mut gaps = rounds.iter().filter(|round| round.known.is_none()).peekable();
    let has_gaps = !setup.is_ordered()
        && gaps.peek().is_some()
        && rounds.iter().any(|round| round.known.is_some());
    has_gaps.then(|| {
        let periods = some_of(gaps.map(|round| round.period.as_str()));
        Warning::new(
            "known-missing",
            format!(
                "known is blank in {periods}, where people diagnosed outside the surveys are \
                 therefore left out; fill it in"
            ),
        )
    })
}

/// Whether this is a kind of survey on which the order is known to mislead.
pub(super) fn is_pulled<'a>(
    rounds: impl Iterator<Item = &'a RoundFit> + Clone,
    setup: &Setup,
) -> bool {
    let (count, mut ends) = (rounds.clone().count(), rounds);
    let falls = ends.next().zip(ends.last()).is_some_and(|(first, last)| {
        // By more than two standard errors, as far as the square root of a count tells.
        let expected = first.positive as f64 * last.tested as f64 / first.tested as f64;
        expected.sqrt() - (last.positive as f64).sqrt() > std::f64::consts::SQRT_2
    });
    let has_order = setup.is_ordered() && setup.model.min_growth() >= 1.0 && !setup.settings.closed;
    has_order && !setup.method.is_papers() && (count >= MANY_ROUNDS || falls)
}

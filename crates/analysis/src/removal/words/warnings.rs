//! Warnings and failures, with the settings that help.

use crate::removal::{Method, Setup};
use crate::text::{Text, say};
use crate::{Problem, Warning};
use undercount_data::SurveyRound;
use undercount_removal::{Error, Fit, Reach, RoundFit, Warning as Found};
use undercount_report::format::{fixed, some_of};

/// From here on, simulated surveys under the order lose coverage (see docs/choosing.md).
const MANY_ROUNDS: usize = 7;
/// Ordinary surveys move the reach's median by well under this factor.
const FAR: f64 = 3.0;
pub(super) const PULL: &str = "assuming that the number infected never falls can itself pull the estimate far from the truth; compare `method=trend`";

/// What would fix the scale, as it follows "add".
pub(super) fn evidence() -> Text {
    Text::either(
        "a column returning, the columns known_positive and known, the columns listed and listed_seen",
        "counts of returning participants, of positives who were already known, or of people on a service's list",
    ) + say(", `size_estimate LO:HI` or `group_size LO:HI`")
}

pub(in crate::removal) fn failure(error: Error, method: &Method) -> Problem {
    let (code, cure) = match error {
        Error::TooFewRounds(_) => ("too-few-rounds", "add another round, or leave this group out"),
        Error::Alpha(_) => {
            ("no-alpha", "use `method=trend`, which needs no alpha, or give one with `alpha`")
        }
        Error::EmptyRange(_) => ("no-alpha", "give a smaller `alpha`, or use `method=trend`"),
        Error::NoBeta { .. } => {
            ("no-beta", "give the shapes with `beta G1,G2`, or use `method=trend`")
        }
        Error::GroupTooSmall { .. } => ("group-too-small", "raise the top of `group_size`"),
        Error::Improper | Error::TailTooHeavy => {
            ("improper", "set a `ceiling`, give `beta` a larger first shape, or use `method=trend`")
        }
        Error::TooIrregular if *method == Method::Trend => {
            ("too-irregular", "allow more `dispersion`, or narrow the range with `group_size`")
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
) -> Vec<Warning> {
    let own = fit.warnings.iter().filter_map(|found| warning(found, setup, fit));
    let pull = is_pulled(fit.rounds.iter(), setup)
        .then(|| Warning::saying("order-pulls", say("on a long or falling survey, ") + say(PULL)));
    let shape =
        fit.reach.as_ref().filter(|reach| fit.scale.is_empty() && is_shape_driven(reach, setup));
    let shape = shape.map(|_| {
        let cause = "the scale has been moved by how the counts scatter against `dispersion`, which is no safe guide, so the interval may miss; to fix the scale, add ";
        Warning::saying("shape-driven", say(cause) + evidence())
    });
    own.chain(poor_fit(fit, rounds))
        .chain(pull)
        .chain(shape)
        .chain(register_gaps(rounds, setup))
        .collect()
}

/// Whether the counts alone have moved the reach far. Over many rounds, counts that are steadier
/// than the dispersion allows favour a high reach, under which a count varies less.
pub(super) fn is_shape_driven(reach: &Reach, setup: &Setup) -> bool {
    let shift = reach.interval.median / reach.prior.quantile(0.5);
    !setup.is_ordered() && !(1.0 / FAR..=FAR).contains(&shift)
}

fn warning(found: &Found, setup: &Setup, fit: &Fit) -> Option<Warning> {
    let has_range = setup.method.has_range();
    let cure = match found {
        Found::PoorFit(_) => return None,
        Found::PriorDriven if has_range && setup.is_range_stated => {
            say("it is as good as the range you gave")
        }
        Found::PriorDriven if !fit.scale.is_empty() => say("the evidence on scale is thin"),
        Found::PriorDriven if has_range => say("to fix the scale, add ") + evidence(),
        Found::ReachAtBottom | Found::ReachAtTop if has_range => {
            say("check the range with `reach` or `group_size`")
        }
        Found::PriorDriven | Found::ReachAtBottom | Found::ReachAtTop => {
            say("compare `method=trend`")
        }
        Found::EvidenceUnused | Found::KnownLeftOut => say("`method=trend` uses it"),
        Found::HeavyTail if setup.is_ordered() => {
            say("quote the median and interval, or set a `ceiling`")
        }
        Found::HeavyTail => {
            say("quote the median and interval, or give `size_estimate` or `group_size`")
        }
        Found::CeilingBinds => say("keep `ceiling` only if the limit is known"),
        Found::NotConverged => say("raise `iterations`, or use `engine=exact`"),
        Found::SourcesConflict => {
            say("check each source, leave out the doubtful one, or raise `source_bias`")
        }
        _ => say("read the estimate with care"),
    };
    Some(Warning::saying(found.code(), Text::from(format!("{found}; ")) + cure))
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
    let message = Text::from(format!(
        "{found} in {periods} (predictive p {p}); check the counts, or allow more "
    )) + say("`dispersion`");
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
        Warning::new("known-missing", format!("known is blank in {periods}, where people diagnosed outside the surveys are therefore left out; fill it in"))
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

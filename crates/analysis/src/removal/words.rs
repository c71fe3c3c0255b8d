//! The results, warnings and failures in plain words, with the settings that help.

use super::result::{GroupFit, Sampler};
use super::{Method, Setup, SizePrior};
use crate::settings::name_of;
use crate::text::{Text, say};
use crate::{Problem, Warning};
use undercount_data::SurveyRound;
use undercount_removal::{Error, Fit, Reach, Robust, Warning as Found};
use undercount_report::format::{exact_percent, fixed, optional, people, percent, short};

/// From here on, simulated surveys with a low reach lose coverage (see docs/choosing.md).
const MANY_ROUNDS: usize = 7;
const PULL: &str = "assuming that the number infected never falls can itself pull the estimate well below the truth; compare `min_growth=0.9`";

pub(super) fn failure(error: Error) -> Problem {
    let (code, cure) = match error {
        Error::TooFewRounds(_) => ("too-few-rounds", "add another round, or leave this group out"),
        Error::Alpha(_) => {
            ("no-alpha", "use `method=robust`, which needs no alpha, or give one with `alpha`")
        }
        Error::EmptyRange(_) => ("no-alpha", "give a smaller `alpha`, or use `method=robust`"),
        Error::NoBeta { .. } => {
            ("no-beta", "give the shapes with `beta G1,G2`, or use `method=robust`")
        }
        Error::GroupTooSmall { .. } => ("group-too-small", "raise the top of `group_size`"),
        Error::Improper | Error::TailTooHeavy => (
            "improper",
            "set a `ceiling`, give `beta` a larger first shape, or use `method=robust`",
        ),
        Error::TooIrregular => (
            "too-irregular",
            "use `method=robust` with some `dispersion`, or a `min_growth` below 1",
        ),
        Error::NoRoom { .. } => ("no-room", "raise `ceiling`"),
        _ => return Problem::no_fit(error),
    };
    Problem::new(code, error.to_string()).with_hint(say(cure))
}

/// The model's own warnings with their cures, and ours.
pub(super) fn warnings(fit: &Fit, setup: &Setup, rounds: &[SurveyRound]) -> Vec<Warning> {
    let own = fit.warnings.iter().map(|found| warning(found, setup, rounds, fit));
    let is_pulled = fit.reach.as_ref().is_some_and(|reach| is_pulled(reach, rounds.len(), setup));
    let pull = is_pulled
        .then(|| Warning::saying("order-pulls", say("over this many rounds, ") + say(PULL)));
    own.chain(pull).collect()
}

fn warning(found: &Found, setup: &Setup, rounds: &[SurveyRound], fit: &Fit) -> Warning {
    let is_robust = setup.method == Method::Robust;
    let stated = is_robust && setup.settings.reach != Robust::new().reach();
    let cure = match found {
        Found::PriorDriven if stated => "it is as good as the range you gave",
        Found::PriorDriven if is_robust => {
            "if you know roughly how large the group is, give `group_size LO:HI`"
        }
        Found::ReachAtBottom | Found::ReachAtTop if is_robust => {
            "check the range with `reach` or `group_size`"
        }
        Found::PriorDriven | Found::ReachAtBottom | Found::ReachAtTop => "compare `method=robust`",
        Found::HeavyTail => "quote the median and interval, or set a `ceiling`",
        Found::CeilingBinds => "keep `ceiling` only if the limit is known",
        Found::NotConverged => "raise `iterations`, or use `engine=exact`",
        Found::PoorFit(round) => {
            let p = fit.rounds[*round].predictive_p;
            let p = if p < 0.001 { "below 0.001".into() } else { fixed(p, 3) };
            let message = format!(
                "{found} in {} (predictive p {p}); check that round, or allow more dispersion or a falling epidemic",
                rounds[*round].period
            );
            return Warning::new(found.code(), message);
        }
        _ => "read the estimate with care",
    };
    Warning::saying(found.code(), Text::from(format!("{found}; ")) + say(cure))
}

/// Whether this is the kind of survey on which the order drags the estimate down.
fn is_pulled(reach: &Reach, rounds: usize, setup: &Setup) -> bool {
    setup.settings.size_prior == Some(SizePrior::Jeffreys)
        && setup.model.min_growth() >= 1.0
        && !setup.settings.closed
        && rounds >= MANY_ROUNDS
        && reach.prior.upper() > 10.0 * reach.prior.lower()
}

pub(super) fn finding(fit: &GroupFit, level: f64) -> String {
    let (last, infected) = (fit.last(), fit.last().fit.infected);
    let is_numbered = last.period.parse::<u16>().is_ok_and(|number| number < 1_000);
    format!(
        "In {}{}, an estimated {} people were infected ({} interval {} to {}), of whom about {} had not been found.",
        if is_numbered { "period " } else { "" },
        last.period,
        people(infected.median),
        exact_percent(level),
        people(infected.lower),
        people(infected.upper),
        people(last.fit.undetected.median),
    )
}

/// How much of the answer is the data's.
pub(super) fn trust(fit: &GroupFit, setup: &Setup) -> Text {
    let narrow = say(match setup.method {
        Method::Robust if setup.settings.group_size.is_some() => {
            " A tighter `group_size` would narrow the estimate."
        }
        Method::Robust => {
            " Knowing the size of the whole group (`group_size LO:HI`) would narrow the estimate."
        }
        Method::Own(_) => "",
        _ => {
            " To state what you know of the scale instead, use `method=robust` with `group_size LO:HI`."
        }
    });
    let Some(reach) = &fit.reach else {
        return say(
            "Under this method the prior on the chance of being tested sets the scale, and the data only the shape.",
        ) + narrow;
    };
    let (prior, posterior) = (reach.prior, reach.interval);
    if prior.lower() == prior.upper() {
        return Text::from(format!(
            "The largest round is taken to have reached {} of the infected not yet found, and the scale rests wholly on that.",
            percent(prior.lower())
        ));
    }
    let is_pulled = is_pulled(reach, fit.rounds.len(), setup);
    let pull =
        if is_pulled { say(" Over this many rounds, ") + say(PULL) + "." } else { Text::default() };
    let verdict = match reach.width_ratio {
        ratio if ratio > 0.8 => "so the scale is almost wholly the prior's",
        ratio if ratio > 0.5 => "so the scale is more the prior's than the data's",
        _ if is_pulled => "which is much narrower",
        _ => {
            "so the scale is mostly the data's, provided that only removal makes the positives fall"
        }
    };
    let ranges = format!(
        "The prior let the largest round reach {} to {} of the infected not yet found; with the data, that is {} to {}, {verdict}.",
        percent(prior.lower()),
        percent(prior.upper()),
        percent(posterior.lower),
        percent(posterior.upper),
    );
    Text::from(ranges) + pull + narrow
}

/// The main assumptions, in one sentence.
pub(super) fn assumed(setup: &Setup, survival: Option<f64>) -> String {
    let settings = &setup.settings;
    let order = match setup.model.min_growth() {
        _ if settings.closed => "the number infected stays the same".into(),
        1.0 => "the number infected never falls".into(),
        0.0 => "the number infected may rise or fall freely".into(),
        growth => {
            format!("each round has at least {} times the last one's infected", short(growth))
        }
    };
    let survival = match survival {
        None => "they survive between rounds as the table says".into(),
        Some(1.0) => "all of them survive between rounds".into(),
        Some(survival) => format!("{} of them survive between rounds", exact_percent(survival)),
    };
    let ceiling = settings.ceiling.map_or(String::new(), |ceiling| {
        format!(", that there are at most {}", fixed(ceiling as f64, 0))
    });
    format!(
        "This assumes that {order}, that {survival}{ceiling}, and that people once found are not counted again (method {}, size prior {}).",
        name_of(&setup.method),
        name_of(&settings.size_prior)
    )
}

pub(super) fn assumptions(setup: &Setup, survival: Option<f64>) -> Vec<String> {
    let capture = match (&setup.method, setup.settings.dispersion) {
        (Method::Own(name), _) => format!("The chance of being tested follows the capture model \"{name}\"."),
        (Method::Empirical, _) => "Each round's chance of testing an infected person is drawn from one Beta prior, whatever the number tested.".into(),
        (_, Some(dispersion)) if dispersion > 0.0 => {
            format!("The chance of being tested is in proportion to the round's number of tests, give or take {}.", exact_percent(dispersion))
        }
        _ => "The chance of being tested is in exact proportion to the round's number of tests.".into(),
    };
    vec![
        assumed(setup, survival),
        capture,
        "Within a round, every infected person not yet found is equally likely to be tested. People whom the surveys can never reach are not counted.".into(),
        "Estimates are posterior medians with central intervals. The whole group's size is the infected divided by that round's share of positives, and ignores the noise in that share.".into(),
    ]
}

pub(super) fn predictive(fit: &GroupFit) -> String {
    let worst = fit
        .rounds
        .iter()
        .min_by(|a, b| a.fit.predictive_p.total_cmp(&b.fit.predictive_p))
        .unwrap_or(fit.last());
    format!(
        "The round that the model explains least well is {}, with a posterior predictive p-value of {}; below 0.05 a round is flagged.",
        worst.period,
        fixed(worst.fit.predictive_p, 2)
    )
}

pub(super) fn sampling(sampler: &Sampler) -> String {
    let rates: Vec<_> = sampler
        .acceptance
        .iter()
        .map(|kernel| format!("{} {}", kernel.kernel, percent(kernel.rate)))
        .collect();
    format!(
        "MCMC: the largest R-hat is {}, and the smallest ESS is {} (bulk) and {} (tail). Accepted: {}.",
        optional(sampler.rhat, |rhat| fixed(rhat, 3)),
        optional(sampler.ess_bulk, |ess| fixed(ess, 0)),
        optional(sampler.ess_tail, |ess| fixed(ess, 0)),
        rates.join(", ")
    )
}

//! The results, warnings and failures in plain words, with the flags that help.

use crate::fitting::{GroupFit, Job};
use crate::method::{Method, Name};
use undercount_cli::data::SurveyRound;
use undercount_cli::report::format::{exact_percent, fixed, people, percent, short};
use undercount_removal::{Error, Fit, Warning};

/// From here on, simulated surveys with a low reach lose coverage (see docs/choosing.md).
const MANY_ROUNDS: usize = 7;

pub(crate) fn failure(error: &Error) -> String {
    let cure = match error {
        Error::TooFewRounds(_) => "add another round, or leave this group out",
        Error::Alpha(_) => "use --method robust, which needs no alpha, or give one with --alpha",
        Error::EmptyRange(_) => "give a smaller --alpha, or use --method robust",
        Error::NoBeta { .. } => "give the shapes with --beta G1,G2, or use --method robust",
        Error::GroupTooSmall { .. } => "raise the top of --group-size",
        Error::Improper | Error::TailTooHeavy => {
            "set a --ceiling, give --beta a larger first shape, or use --method robust"
        }
        Error::TooIrregular => {
            "use --method robust with some --dispersion, or a --min-growth below 1"
        }
        Error::NoRoom { .. } => "raise --ceiling",
        _ => return error.to_string(),
    };
    format!("{error}; {cure}")
}

pub(crate) fn warning(
    warning: &Warning,
    method: &Method,
    rounds: &[SurveyRound],
    fit: &Fit,
) -> undercount_cli::Warning {
    let is_robust = method.name == Some(Name::Robust);
    let stated = is_robust
        && (method.group_size.is_some()
            || method.reach != undercount_removal::Robust::new().reach());
    let cure = match warning {
        Warning::PriorDriven if stated => "it is as good as the range you gave".into(),
        Warning::PriorDriven if is_robust => {
            "if you know roughly how large the group is, give --group-size LO:HI".into()
        }
        Warning::ReachAtBottom | Warning::ReachAtTop if is_robust => {
            "check the range with --reach or --group-size".into()
        }
        Warning::PriorDriven | Warning::ReachAtBottom | Warning::ReachAtTop => {
            "compare --method robust".into()
        }
        Warning::HeavyTail => "quote the median and interval, or set a --ceiling".into(),
        Warning::CeilingBinds => "keep --ceiling only if the limit is known".into(),
        Warning::NotConverged => "raise --iterations, or use --engine exact".into(),
        Warning::PoorFit(round) => {
            let p = fit.rounds[*round].predictive_p;
            let p = if p < 0.001 { "below 0.001".into() } else { fixed(p, 3) };
            let message = format!(
                "{warning} in {} (predictive p {p}); check that round, or allow more dispersion or a falling epidemic",
                rounds[*round].period
            );
            return undercount_cli::Warning::new(warning.code(), message);
        }
        _ => String::from("read the estimate with care"),
    };
    undercount_cli::Warning::new(warning.code(), format!("{warning}; {cure}"))
}

pub(crate) fn finding(fit: &GroupFit, level: f64) -> String {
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
pub(crate) fn trust(fit: &GroupFit, method: &Method) -> String {
    let narrow = match method.name {
        Some(Name::Robust) if method.group_size.is_some() => {
            " A tighter --group-size would narrow the estimate."
        }
        Some(Name::Robust) => {
            " Knowing the size of the whole group (--group-size LO:HI) would narrow the estimate."
        }
        Some(_) => {
            " To state what you know of the scale instead, use --method robust with --group-size LO:HI."
        }
        None => "",
    };
    let Some(reach) = &fit.reach else {
        return format!(
            "Under this method the prior on the chance of being tested sets the scale, and the data only the shape.{narrow}"
        );
    };
    let (prior, posterior) = (reach.prior, reach.interval);
    if prior.lower() == prior.upper() {
        return format!(
            "The largest round is taken to have reached {} of the infected not yet found, and the scale rests wholly on that.",
            percent(prior.lower())
        );
    }
    let is_pulled = method.size_prior == "jeffreys"
        && method.min_growth >= 1.0
        && !method.closed
        && fit.rounds.len() >= MANY_ROUNDS
        && prior.upper() > 10.0 * prior.lower();
    let pull = if is_pulled {
        " Over this many rounds, assuming that the number infected never falls can itself pull the estimate well below the truth; compare --min-growth 0.9."
    } else {
        ""
    };
    let verdict = match reach.width_ratio {
        ratio if ratio > 0.8 => "so the scale is almost wholly the prior's",
        ratio if ratio > 0.5 => "so the scale is more the prior's than the data's",
        _ if is_pulled => "which is much narrower",
        _ => {
            "so the scale is mostly the data's, provided that only removal makes the positives fall"
        }
    };
    format!(
        "The prior let the largest round reach {} to {} of the infected not yet found; with the data, that is {} to {}, {verdict}.{pull}{narrow}",
        percent(prior.lower()),
        percent(prior.upper()),
        percent(posterior.lower),
        percent(posterior.upper),
    )
}

/// The main assumptions, in one sentence.
pub(crate) fn assumed(job: &Job<'_>) -> String {
    let method = &job.method;
    let order = match method.min_growth {
        _ if method.closed => "the number infected stays the same".into(),
        1.0 => "the number infected never falls".into(),
        0.0 => "the number infected may rise or fall freely".into(),
        growth => {
            format!("each round has at least {} times the last one's infected", short(growth))
        }
    };
    let survival = match job.survival {
        None => "they survive between rounds as the table says".into(),
        Some(1.0) => "all of them survive between rounds".into(),
        Some(survival) => format!("{} of them survive between rounds", exact_percent(survival)),
    };
    let ceiling = method.ceiling.map_or(String::new(), |ceiling| {
        format!(", that there are at most {}", fixed(ceiling as f64, 0))
    });
    format!(
        "This assumes that {order}, that {survival}{ceiling}, and that people once found are not counted again (method {}, size prior {}).",
        method.method, method.size_prior
    )
}

pub(crate) fn assumptions(job: &Job<'_>) -> Vec<String> {
    let capture = match (job.method.name, job.method.dispersion) {
        (Some(Name::Empirical), _) => "Each round's chance of testing an infected person is drawn from one Beta prior, whatever the number tested.".into(),
        (Some(_), Some(dispersion)) if dispersion > 0.0 => {
            format!("The chance of being tested is in proportion to the round's number of tests, give or take {}.", exact_percent(dispersion))
        }
        (Some(_), _) => "The chance of being tested is in exact proportion to the round's number of tests.".into(),
        (None, _) => format!("The chance of being tested follows the capture model \"{}\".", job.method.method),
    };
    vec![
        assumed(job),
        capture,
        "Within a round, every infected person not yet found is equally likely to be tested. People whom the surveys can never reach are not counted.".into(),
        "Estimates are posterior medians with central intervals. The whole group's size is the infected divided by that round's share of positives, and ignores the noise in that share.".into(),
    ]
}

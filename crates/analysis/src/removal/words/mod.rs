//! The results in plain words, with the settings that help.

mod findings;
mod narrowing;
mod warnings;

pub(super) use findings::{
    TARGET, WHY_NO_SCALE, cascade, finding, headlines, no_scale, overview, share_label,
};
pub(super) use narrowing::narrowing;
pub(super) use warnings::{failure, lacks_scale, warnings};

use super::result::{Estimates, GroupFit};
use super::{Method, Setup};
use crate::settings::name_of;
use crate::text::{Text, say};
use undercount_data::Positives;
use undercount_removal::Round;
use undercount_report::format::{count, exact_percent, fixed, percent, short};
use warnings::{PULL, is_pulled, is_shape_driven};

/// A source of evidence in words.
pub(super) fn source(name: &str) -> &str {
    match name {
        "known_positive" => "Known positives",
        "returning" => "Returning participants",
        "listed_seen" => "The list",
        "size_estimate" => "The size estimate",
        own => own,
    }
}

/// How much of the answer is the data's.
pub(super) fn trust(fit: &GroupFit, setup: &Setup) -> Text {
    let narrow = say(match setup.method {
        Method::Own(_) => "",
        _ if setup.method.is_papers() => {
            " To state what you know of the scale instead, use `method=trend` with `group_size LO:HI`."
        }
        _ => "",
    });
    let Some(reach) = &fit.reach else {
        return say("Under this method what is assumed about the chance of being tested sets the \
                    scale, and the data only the shape.")
            + narrow;
    };
    let (prior, posterior) = (reach.prior, reach.interval);
    if prior.lower() == prior.upper() {
        return Text::from(format!(
            "The largest round is taken to have tested {} of the people with HIV not yet found, \
             and the scale rests wholly on that.",
            percent(prior.lower())
        ));
    }
    let is_pulled = is_pulled(fit.rounds.iter().map(|round| &round.fit), setup);
    let pull = if is_pulled {
        say(" On a long or falling survey, ") + say(PULL) + "."
    } else {
        Text::default()
    };
    let found = format!("{} to {}", percent(posterior.lower), percent(posterior.upper));
    if !fit.scale.is_empty() {
        let scale = format!(
            "By the other counts, the largest round tested {found} of the group. That holds as \
             far as the people behind those counts are about as likely to be tested as people \
             with HIV not yet found."
        );
        return Text::from(scale) + pull;
    }
    let verdict = match reach.width_ratio {
        _ if is_shape_driven(reach, setup) => "but that rests on the shape of the counts",
        ratio if ratio > 0.8 => "so the scale is almost wholly assumed",
        _ if reach.is_prior_driven() => "so the scale is more assumed than measured",
        _ if is_pulled || !setup.is_ordered() => {
            "which is narrower, but rests on the shape of the counts"
        }
        _ => "so the scale is mostly measured, provided that only removal makes the positives fall",
    };
    let (lower, upper) = (percent(prior.lower()), percent(prior.upper()));
    let ranges = format!(
        "The largest round was assumed to test {lower} to {upper} of the people with HIV not yet \
         found; with the data, that is {found}, {verdict}."
    );
    Text::from(ranges) + pull + narrow
}

/// The main assumptions, as they follow "assumes".
pub(super) fn suppositions(estimates: &Estimates) -> String {
    let (setup, settings) = (&estimates.setup, &estimates.setup.settings);
    let order = match setup.model.min_growth() {
        _ if !setup.is_ordered() => {
            "the number not yet found may rise or fall, mostly by small steps".into()
        }
        _ if settings.closed => "the number infected stays the same".into(),
        1.0 => "the number infected never falls".into(),
        0.0 => "the number infected may rise or fall freely".into(),
        growth => {
            format!("each round has at least {} times the last one's infected", short(growth))
        }
    };
    let survival = match estimates.survival {
        None => "the infected survive between rounds as the table says".into(),
        Some(1.0) => "all the infected survive between rounds".into(),
        Some(survival) => {
            format!("{} of the infected survive between rounds", exact_percent(survival))
        }
    };
    let ceiling = settings
        .ceiling
        .map_or(String::new(), |ceiling| format!(", that there are at most {}", count(ceiling)));
    let counted = match estimates.positives {
        Positives::All => "the positives include known cases",
        _ => "people once found are not counted again",
    };
    format!("that {order}, that {survival}{ceiling}, and that {counted}")
}

/// The prior on the sizes, if it has a name.
pub(super) fn prior(estimates: &Estimates) -> Option<String> {
    let settings = &estimates.setup.settings;
    let size = settings.size_prior.as_ref().map(|prior| format!("size prior {}", name_of(prior)));
    size.or(settings.growth_prior.as_ref().map(|name| format!("growth prior {name}")))
}

/// The suppositions in a sentence, with the method.
pub(super) fn assumed(estimates: &Estimates) -> String {
    let method = name_of(&estimates.setup.method);
    let prior = prior(estimates).map_or(String::new(), |prior| format!(", {prior}"));
    format!("This assumes {} (method {method}{prior}).", suppositions(estimates))
}

pub(super) fn assumptions(estimates: &Estimates) -> Vec<String> {
    let setup = &estimates.setup;
    let capture = match (&setup.method, setup.settings.dispersion) {
        (Method::Own(name), _) => {
            format!("The chance of being tested follows the capture model \"{name}\".")
        }
        (Method::Empirical, _) => {
            "Each round's chance of testing an infected person is drawn from one Beta prior, \
             whatever the number tested."
                .into()
        }
        (_, Some(dispersion)) if dispersion > 0.0 => {
            format!(
                "The chance of being tested is in proportion to the round's number of tests, \
                 give or take {}.",
                exact_percent(dispersion)
            )
        }
        _ => "The chance of being tested is in exact proportion to the round's number of tests."
            .into(),
    };
    let group = match setup.is_ordered() {
        true => {
            "the infected divided by that round's share of positives, and ignores the noise in that share"
        }
        false => "the largest round divided by the share that it tested",
    };
    let fits = || estimates.groups.fitted().map(|(_, fit)| fit);
    let lists =
        fits().any(|fit| fit.survey.has_lists() == Ok(true) && !fit.scale.is_empty()).then(|| {
            let amount = setup.settings.source_bias.map_or(
                "0.2 for known positives, 0.35 about a mean of 0.35 for returning participants, \
                 and 0.7 for a service's list"
                    .into(),
                short,
            );
            format!(
                "People on a list may be more or less likely to be tested than others: their \
                 log-odds differ by an unknown amount with an SD of {amount}."
            )
        });
    let register =
        fits().any(|fit| fit.survey.lacks_register() && !setup.is_ordered()).then(|| {
            "With no register, the number already diagnosed is estimated too, from the known \
             positives. They are taken to be as likely to be tested as anyone."
                .to_owned()
        });
    let always = [
        format!("This assumes {}.", suppositions(estimates)),
        capture,
        "Within a round, every infected person not yet found is equally likely to be tested. \
         People whom the surveys can never meet are not counted."
            .into(),
        format!("Estimates are medians with central intervals. The whole group's size is {group}."),
    ];
    always.into_iter().chain(lists).chain(register).chain(fieldwork(estimates)).collect()
}

/// What was allowed for in how the surveys were run.
pub(super) fn fieldwork(estimates: &Estimates) -> Vec<String> {
    let silent =
        estimates.setup.settings.disclosure.filter(|range| range.0 < 1.0).map(|(low, high)| {
            let range =
                if low < high { format!(" to {}", exact_percent(high)) } else { String::new() };
            format!(
                "Of the people diagnosed before, {}{range} were taken to say so, and the rest to \
                 be counted as new.",
                exact_percent(low)
            )
        });
    let rounds = estimates.groups.fitted().flat_map(|(_, fit)| fit.survey.rounds());
    let effect = rounds.map(Round::design_effect).fold(1.0, f64::max);
    let widened = (effect > 1.0)
        .then(|| format!("The intervals allow for a design effect of up to {}.", fixed(effect, 1)));
    silent.into_iter().chain(widened).collect()
}

pub(super) fn predictive(fit: &GroupFit) -> String {
    let worst = fit
        .rounds
        .iter()
        .min_by(|a, b| a.fit.predictive_p.total_cmp(&b.fit.predictive_p))
        .unwrap_or(fit.last());
    format!(
        "The round that the model explains least well is {}, with a posterior predictive p-value \
         of {}; a round is flagged below 0.05 over the number of rounds.",
        worst.period,
        fixed(worst.fit.predictive_p, 2)
    )
}

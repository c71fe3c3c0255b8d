//! Refits a survey with one assumption changed at a time.

use crate::Cancel;
use crate::removal::result::Variant;
use crate::removal::{Custom, Method, ModelSettings, Settings, Setup, SizePrior, input};
use crate::settings::name_of;
use rayon::prelude::*;
use undercount_data::SurveyRound;
use undercount_removal::{Fit, ReachScale, Robust};
use undercount_report::format::{optional, short};

const DISPERSIONS: [f64; 3] = [0.0, 0.15, 0.3];
const SOURCE_BIASES: [f64; 3] = [0.0, 0.2, 0.5];
const SURVIVAL_SHIFTS: [f64; 3] = [-0.1, -0.05, 0.05];

/// One refit.
struct Change {
    assumption: &'static str,
    value: String,
    model: ModelSettings,
    survival_shift: f64,
}

fn change(assumption: &'static str, value: String, model: ModelSettings) -> Change {
    Change { assumption, value, model, survival_shift: 0.0 }
}

/// The first variant is the fit as asked for. All use the exact engine.
pub(super) fn explore(
    settings: &Settings,
    setup: &Setup,
    custom: &Custom,
    rounds: &[SurveyRound],
    fit: &Fit,
    cancel: &Cancel,
) -> Vec<Variant> {
    // A default range must stay one, since evidence widens it.
    let base = &ModelSettings {
        reach: setup.settings.reach.filter(|_| setup.is_range_stated),
        ..setup.settings.clone()
    };
    let mut changes = vec![change("as fitted", String::new(), base.clone())];
    changes.extend(of_method(base));
    changes.extend(of_capture(base, fit));
    changes.extend(of_survival(base, settings, rounds));
    changes.extend(of_evidence(base, fit));
    changes.extend(
        (setup.method != Method::Trend)
            .then(|| change("method", "trend".into(), base.under(Method::Trend))),
    );
    let refit = |change: &Change| {
        let model =
            change.model.resolve(custom, false).map_err(|problem| problem.to_string())?.model;
        let posterior = input::survey(rounds, settings, change.survival_shift)
            .and_then(|survey| model.with_stop(cancel.flag()).posterior(&survey));
        posterior
            .map(|posterior| posterior.infected(rounds.len() - 1))
            .map_err(|error| error.to_string())
    };
    let each = changes.into_par_iter().map(|change| {
        let (result, Change { assumption, value, .. }) = (refit(&change), change);
        Variant { assumption, value, error: result.as_ref().err().cloned(), infected: result.ok() }
    });
    each.collect()
}

fn of_method(base: &ModelSettings) -> Vec<Change> {
    let methods = [Method::Robust, Method::Hierarchical, Method::Empirical]
        .into_iter()
        .filter(|method| base.method.as_ref() != Some(method))
        .map(|method| change("method", name_of(&method), base.under(method)));
    let priors = [SizePrior::Flat, SizePrior::Jeffreys]
        .map(Some)
        .into_iter()
        .filter(|prior| base.size_prior.is_some() && *prior != base.size_prior)
        .map(|size_prior| {
            change("size prior", name_of(&size_prior), ModelSettings { size_prior, ..base.clone() })
        });
    methods.chain(priors).collect()
}

/// The papers' methods have no reach range and no dispersion, so their fits borrow the robust one.
fn of_capture(base: &ModelSettings, fit: &Fit) -> Vec<Change> {
    let has_range = base.method.as_ref().is_some_and(Method::has_range);
    let (base, under) =
        if has_range { (base.clone(), "") } else { (base.under(Method::Robust), " (robust)") };
    let usual = Robust::new();
    let prior = fit.reach.as_ref().filter(|_| has_range).map(|reach| reach.prior);
    let (low, high) =
        prior.map(|prior| (prior.lower(), prior.upper())).or(usual.reach()).unwrap_or_default();
    let middle = (low * high).sqrt();
    let wider = ((low / 5.0).max(1e-9), (2.0 * high).min(0.99).max(high));
    let ranges = [(low, middle), (middle, high), wider]
        .into_iter()
        .filter(|range| *range != (low, high) && fit.scale.is_empty())
        .map(|range| {
            let value = format!("{} to {}{under}", short(range.0), short(range.1));
            change(
                "reach",
                value,
                ModelSettings { reach: Some(range), group_size: None, ..base.clone() },
            )
        });
    let is_uniform = base.reach_prior == Some(ReachScale::Uniform);
    let reach_prior = Some(if is_uniform { ReachScale::LogUniform } else { ReachScale::Uniform });
    let scale = change(
        "reach prior",
        name_of(&reach_prior) + under,
        ModelSettings { reach_prior, ..base.clone() },
    );
    let dispersions = DISPERSIONS
        .into_iter()
        .filter(|&dispersion| dispersion != base.dispersion.unwrap_or(usual.dispersion()))
        .map(|d| {
            change(
                "dispersion",
                short(d) + under,
                ModelSettings { dispersion: Some(d), ..base.clone() },
            )
        });
    ranges.chain([scale]).chain(dispersions).collect()
}

fn of_evidence(base: &ModelSettings, fit: &Fit) -> Vec<Change> {
    let is_outside = |name: &String| name == "size_estimate" || base.own_evidence.contains(name);
    let has_lists = fit.scale.iter().any(|source| !is_outside(&source.name));
    let biases =
        SOURCE_BIASES.map(Some).into_iter().filter(|bias| has_lists && *bias != base.source_bias);
    let each = biases.map(|source_bias| {
        change(
            "source bias",
            optional(source_bias, short),
            ModelSettings { source_bias, ..base.clone() },
        )
    });
    each.collect()
}

fn of_survival(base: &ModelSettings, settings: &Settings, rounds: &[SurveyRound]) -> Vec<Change> {
    // The last round's survival plays no part.
    let survivals = |shift| {
        let survey = input::survey(rounds, settings, shift).ok()?;
        Some(survey.rounds()[..rounds.len() - 1].to_vec())
    };
    let each = SURVIVAL_SHIFTS.into_iter().filter(|&shift| survivals(shift) != survivals(0.0)).map(
        |shift| {
            let value = settings.survival.map_or_else(
                || format!("{shift:+} each round"),
                |survival| short((survival + shift).clamp(0.0, 1.0)),
            );
            Change { survival_shift: shift, ..change("survival", value, base.clone()) }
        },
    );
    each.collect()
}

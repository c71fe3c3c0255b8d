//! Refits a survey with one assumption changed at a time.

use super::refit::Refitter;
use crate::removal::result::Variant;
use crate::removal::settings::{CONFIRMED, SELF_REPORT};
use crate::removal::{Method, ModelSettings, Settings, Setup, SizePrior, input};
use crate::settings::name_of;
use rayon::prelude::*;
use undercount_data::SurveyRound;
use undercount_removal::{Fit, ReachScale, Robust};
use undercount_report::format::{optional, short};

const DISPERSIONS: [f64; 3] = [0.0, 0.15, 0.3];
const SOURCE_BIASES: [f64; 3] = [0.0, 0.2, 0.5];
const SURVIVAL_SHIFTS: [f64; 3] = [-0.1, -0.05, 0.05];
/// The mean and the largest of Johnston et al. (2013).
const DESIGN_EFFECTS: [f64; 3] = [1.0, 2.3, 5.9];
const DISCLOSURES: [(&str, (f64, f64)); 4] = [
    ("confirmed", CONFIRMED),
    ("self-report", SELF_REPORT),
    ("0.8", (0.8, 0.8)),
    ("0.68", (0.68, 0.68)),
];

/// One refit.
struct Change {
    assumption: &'static str,
    value: String,
    model: ModelSettings,
    survival_shift: f64,
    design_effect: Option<f64>,
}

fn change(assumption: &'static str, value: String, model: ModelSettings) -> Change {
    Change { assumption, value, model, survival_shift: 0.0, design_effect: None }
}

/// The first variant is the fit as asked for.
pub(super) fn explore(refitter: &Refitter<'_>, setup: &Setup, fit: &Fit) -> Vec<Variant> {
    let (settings, rounds) = (&refitter.settings, refitter.rounds);
    let base = &settings.model;
    let mut changes = vec![change("as fitted", String::new(), base.clone())];
    changes.extend(of_method(base));
    changes.extend(of_capture(base, fit));
    changes.extend(of_survival(base, settings, rounds));
    changes.extend(of_evidence(base, fit));
    changes.extend(
        (setup.method != Method::Trend)
            .then(|| change("method", "trend".into(), base.under(Method::Trend))),
    );
    changes.extend(of_fieldwork(settings, setup, rounds));
    let each = changes.into_par_iter().map(|change| {
        let Change { assumption, value, model, survival_shift, design_effect } = change;
        let design_effect = design_effect.or(settings.design_effect);
        let result =
            refitter.fit(&Settings { model, design_effect, ..settings.clone() }, survival_shift);
        let (infected, undetected) =
            result.as_ref().ok().map(|own| (own.infected, own.undetected)).unzip();
        Variant {
            assumption,
            value,
            infected,
            undetected: undetected.flatten(),
            error: result.err(),
        }
    });
    each.collect()
}

fn of_fieldwork(settings: &Settings, setup: &Setup, rounds: &[SurveyRound]) -> Vec<Change> {
    let base = &settings.model;
    let has_known = rounds.iter().any(|round| round.known.or(round.known_positive).is_some());
    let applies = has_known && !setup.is_ordered() && !input::is_anonymous(rounds, settings);
    let disclosures = DISCLOSURES
        .into_iter()
        .filter(|(_, range)| applies && *range != base.disclosure.unwrap_or(CONFIRMED))
        .map(|(name, range)| {
            change(
                "disclosure",
                name.into(),
                ModelSettings { disclosure: Some(range), ..base.clone() },
            )
        });
    let least =
        rounds.iter().map(|round| round.design_effect.unwrap_or(1.0)).fold(f64::MAX, f64::min);
    let now = settings.design_effect.unwrap_or(1.0).max(least);
    let effects = DESIGN_EFFECTS
        .into_iter()
        .filter(|&effect| !setup.method.is_papers() && effect >= least && effect != now)
        .map(|effect| Change {
            design_effect: Some(effect),
            ..change("design effect", short(effect), base.clone())
        });
    disclosures.chain(effects).collect()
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

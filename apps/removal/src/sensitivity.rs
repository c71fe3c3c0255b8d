//! Refits a survey with one assumption changed at a time.

use crate::fitting::Job;
use crate::method::{MethodArgs, Name, Prior, Scale, spelling};
use rayon::prelude::*;
use undercount_cli::report::format::short;
use undercount_removal::{Estimate, Reach, Round, Survey};

/// The last round's infected under one changed assumption.
#[derive(serde::Serialize)]
pub(crate) struct Variant {
    pub(crate) assumption: &'static str,
    pub(crate) value: String,
    pub(crate) infected: Option<Estimate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<String>,
}

impl Variant {
    pub(crate) fn label(&self) -> String {
        format!("{} {}", self.assumption, self.value).trim_end().into()
    }
}

/// The first variant is the fit as asked for. All use the exact engine.
pub(crate) fn explore(job: &Job<'_>, survey: &Survey, reach: Option<&Reach>) -> Vec<Variant> {
    let (base, method) = (&job.args.method, &job.method);
    let mut variants = vec![("as fitted", String::new(), base.clone(), None)];
    for name in [Name::Robust, Name::Hierarchical, Name::Empirical]
        .into_iter()
        .filter(|name| method.name != Some(*name))
    {
        variants.push(("method", spelling(&name), base.under(name), None));
    }
    for prior in [Prior::Flat, Prior::Jeffreys]
        .into_iter()
        .filter(|prior| spelling(prior) != method.size_prior)
    {
        variants.push((
            "size prior",
            spelling(&prior),
            edited(base, |args| args.size_prior = Some(prior)),
            None,
        ));
    }
    // Only the robust method has a reach range and a dispersion, so other fits borrow it.
    let is_robust = method.name == Some(Name::Robust);
    let (robust, under) =
        if is_robust { (base.clone(), "") } else { (base.under(Name::Robust), " (robust)") };
    let (low, high) = reach
        .filter(|_| is_robust)
        .map_or((0.005, 0.5), |reach| (reach.prior.lower(), reach.prior.upper()));
    let middle = (low * high).sqrt();
    let mut ranges = vec![
        (low, middle),
        (middle, high),
        ((low / 5.0).max(1e-9), (2.0 * high).min(0.99).max(high)),
    ];
    ranges.retain(|range| *range != (low, high));
    for range in ranges {
        let args = edited(&robust, |args| (args.reach, args.group_size) = (Some(range), None));
        variants.push((
            "reach",
            format!("{} to {}{under}", short(range.0), short(range.1)),
            args,
            None,
        ));
    }
    let scale =
        if robust.reach_prior == Some(Scale::Uniform) { Scale::LogUniform } else { Scale::Uniform };
    variants.push((
        "reach prior",
        spelling(&scale) + under,
        edited(&robust, |args| args.reach_prior = Some(scale)),
        None,
    ));
    for dispersion in [0.0, 0.15, 0.3]
        .into_iter()
        .filter(|&dispersion| dispersion != method.dispersion.unwrap_or(0.15))
    {
        variants.push((
            "dispersion",
            short(dispersion) + under,
            edited(&robust, |args| args.dispersion = Some(dispersion)),
            None,
        ));
    }
    for change in [-0.1, -0.05, 0.05] {
        let shifted =
            |round: &Round| round.with_survival((round.survival() + change).clamp(0.0, 1.0));
        if survey.rounds().iter().rev().skip(1).any(|round| shifted(round) != *round) {
            let value = job.survival.map_or_else(
                || format!("{change:+} each round"),
                |survival| short((survival + change).clamp(0.0, 1.0)),
            );
            variants.push((
                "survival",
                value,
                base.clone(),
                Some(survey.rounds().iter().map(shifted).collect()),
            ));
        }
    }
    let each = variants.into_par_iter().map(|(assumption, value, args, rounds)| {
        let result = refit(job, &args, survey, rounds);
        Variant { assumption, value, error: result.as_ref().err().cloned(), infected: result.ok() }
    });
    each.collect()
}

fn edited(args: &MethodArgs, edit: impl FnOnce(&mut MethodArgs)) -> MethodArgs {
    let mut args = args.clone();
    edit(&mut args);
    args
}

fn refit(
    job: &Job<'_>,
    args: &MethodArgs,
    survey: &Survey,
    rounds: Option<Vec<Round>>,
) -> Result<Estimate, String> {
    let model = args.resolve(&job.method.custom).map_err(|failure| failure.to_string())?.model;
    let changed = rounds
        .map(|rounds| Survey::new(rounds)?.with_known_share(job.args.known_share.unwrap_or(1.0)));
    let posterior =
        changed.unwrap_or_else(|| Ok(survey.clone())).and_then(|survey| model.posterior(&survey));
    posterior
        .map(|posterior| posterior.infected(survey.rounds().len() - 1))
        .map_err(|error| error.to_string())
}

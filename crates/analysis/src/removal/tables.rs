//! The tables of a fit, for people and for programs.

use super::result::{GroupFit, Period, Sampler, bounds, ends};
use super::words::{share_label, source};
use crate::effects::Each;
use crate::verdict::Shown;
use crate::{Groups, chains};
use undercount_data::{Frame, Value};
use undercount_removal::{Estimate, Interval, RoundFit, Source};
use undercount_report::Table;
use undercount_report::format::{count, fixed, optional, people, percent, with_interval};

const QUANTITIES: [&str; 4] = ["infected", "undetected", "population", "new_infections"];
const SHARES: [&str; 4] = ["share_found", "prevalence", "share_treated", "share_suppressed"];
const STATISTICS: [&str; 6] = ["median", "mean", "sd", "mode", "lower", "upper"];

/// In the order of [`SHARES`].
fn shares(fit: &RoundFit) -> [Option<Interval>; 4] {
    [fit.share_found, fit.prevalence, fit.share_treated, fit.share_suppressed]
}

fn cell(shown: Shown) -> impl Fn(Estimate) -> String {
    move |estimate| shown.cell(bounds(estimate), people)
}

/// The found, the infected, the undetected and the share found.
fn estimates(fit: &GroupFit, round: &Period, shown: Each<Shown>) -> [String; 4] {
    let is_estimated = round.knows_diagnosed && fit.survey.lacks_register();
    let is_shown = round.is_counted && (!is_estimated || shown.hidden == Shown::Estimate);
    [
        optional(is_shown.then_some(round.fit.detected), count),
        cell(shown.total)(round.fit.infected),
        optional(round.undetected(), cell(shown.hidden)),
        optional(round.fit.share_found, |share| shown.share.cell(ends(share), percent)),
    ]
}

/// The group's size by each source alone, and then by everything together.
pub(super) fn sizes(fit: &GroupFit) -> Vec<(&str, [f64; 3])> {
    let tested = fit.survey.most_tested() as f64;
    let alone = fit.scale.iter().map(|Source { name, population: size, .. }| {
        (source(name), [size.median, size.lower, size.upper])
    });
    let together = fit.reach.iter().map(|reach| {
        (
            "All together",
            [reach.interval.median, reach.interval.upper, reach.interval.lower]
                .map(|reach| tested / reach),
        )
    });
    alone.chain(together).collect()
}

pub(super) fn scale(fit: &GroupFit) -> Table {
    let rows =
        sizes(fit).into_iter().map(|(name, size)| vec![name.into(), with_interval(size, people)]);
    Table::new(["Source", "Size of the whole group"], rows)
}

pub(super) fn rounds(fit: &GroupFit) -> Table {
    let rows = fit.rounds.iter().map(|round| {
        let counts = [round.period.clone(), count(round.fit.tested), count(round.fit.positive)];
        counts.into_iter().chain(estimates(fit, round, fit.showing.detail)).collect()
    });
    let positive = if fit.survey.rounds().iter().any(|round| round.known_positive().is_some()) {
        "New positives"
    } else {
        "Positive"
    };
    let share = share_label(fit.last());
    Table::new(
        ["Period", "Tested", positive, "Found", "Living with HIV", "Not yet found", share],
        rows,
    )
}

/// What the rounds measure with no model, if anything.
pub(super) fn cascade(fit: &GroupFit) -> Option<Table> {
    let names = ["Prevalence", "Known positives on treatment", "Treated with a suppressed virus"];
    let is_measured = |&at: &usize| fit.rounds.iter().any(|round| shares(&round.fit)[at].is_some());
    let measured: Vec<_> = (1..SHARES.len()).filter(is_measured).collect();
    let rows = fit.rounds.iter().map(|round| {
        let share =
            |&at: &usize| optional(shares(&round.fit)[at], |own| with_interval(ends(own), percent));
        [round.period.clone()].into_iter().chain(measured.iter().map(share)).collect()
    });
    let headers = ["Period"].into_iter().chain(measured.iter().map(|at| names[at - 1]));
    (!measured.is_empty()).then(|| Table::new(headers, rows))
}

pub(super) fn derived(fit: &GroupFit) -> Table {
    let shown = fit.showing.detail.total;
    let rows = fit.rounds.iter().map(|Period { period, fit, .. }| {
        let point = |value: Option<f64>| value.filter(|_| shown == Shown::Estimate);
        vec![
            period.clone(),
            optional(point(fit.increase_percent), |increase| percent(increase / 100.0)),
            optional(fit.new_infections, cell(shown)),
            optional(fit.population, cell(shown)),
            optional(point(fit.infected.mean), people),
            optional(point(fit.infected.sd), people),
            fixed(fit.predictive_p, 2),
        ]
    });
    let header = [
        "Period",
        "Increase",
        "New infections",
        "Whole group",
        "Mean infected",
        "SD",
        "Predictive p",
    ];
    Table::new(header, rows)
}

pub(super) fn overview(fits: &[(&str, &GroupFit)]) -> Table {
    let rows = fits.iter().map(|&(name, fit)| {
        let (last, grade) = (fit.last(), fit.showing.grades.worst());
        let cells = [name.into(), last.period.clone()].into_iter();
        cells.chain(estimates(fit, last, fit.showing.lead)).chain([grade.name().into()]).collect()
    });
    let weakest = fits.iter().map(|(_, fit)| fit.last()).min_by_key(|last| last.knows_diagnosed);
    let share = weakest.map_or("", share_label);
    Table::new(
        ["Group", "Last round", "Found", "Living with HIV", "Not yet found", share, "Verdict"],
        rows,
    )
}

pub(super) fn sensitivity(fit: &GroupFit) -> Table {
    let base = fit.sensitivity.first().and_then(|variant| variant.infected);
    let (base, shown) = (base.filter(|base| base.median > 0.0), fit.showing.detail);
    let rows = fit.sensitivity.iter().map(|variant| {
        let ratio = |(own, base): (Estimate, Estimate)| fixed(own.median / base.median, 2);
        vec![
            variant.label(),
            optional(variant.infected, cell(shown.total)),
            optional(variant.infected.zip(base), ratio),
            optional(variant.undetected, cell(shown.hidden)),
            variant.error.clone().unwrap_or_default(),
        ]
    });
    let infected = format!("Infected in {}", fit.last().period);
    let mut headers = vec!["Assumption".into(), infected, "Ratio".into(), "Not yet found".into()];
    let failed = fit.sensitivity.iter().any(|variant| variant.error.is_some());
    headers.extend(failed.then(|| "Why there is no answer".into()));
    let width = headers.len();
    Table::new(headers, rows.map(|row| row[..width].to_vec()))
}

pub(super) fn convergence(fit: &GroupFit, sampler: &Sampler) -> Table {
    let rounds = fit.rounds.iter().filter_map(|round| {
        Some((format!("Infected, {}", round.period), round.convergence.as_ref()?))
    });
    chains::table(rounds.chain(sampler.reach.as_ref().map(|reach| ("Reach".into(), reach))))
}

pub(super) fn tidy_columns() -> Vec<String> {
    let estimates = QUANTITIES
        .iter()
        .flat_map(|quantity| STATISTICS.map(|statistic| format!("{quantity}_{statistic}")));
    let rest = [
        "increase_percent",
        "predictive_p",
        "reach_median",
        "reach_lower",
        "reach_upper",
        "rhat",
        "ess_bulk",
        "ess_tail",
    ];
    ["period", "tested", "positive", "detected"]
        .map(String::from)
        .into_iter()
        .chain(estimates)
        .chain(rest.map(String::from))
        .collect()
}

/// Those that follow `error`.
pub(super) fn later_columns() -> Vec<String> {
    let each = SHARES.map(|name| ["median", "lower", "upper"].map(|part| format!("{name}_{part}")));
    each.concat()
}

pub(super) fn tidy_rows(group: &GroupFit) -> Vec<Vec<Value>> {
    let reach = group.reach.as_ref().map_or([None; 3], |reach| {
        [reach.interval.median, reach.interval.lower, reach.interval.upper].map(Some)
    });
    let rows = group.rounds.iter().map(|round @ Period { period, fit, convergence, .. }| {
        let counts = [fit.tested, fit.positive, fit.detected].map(|count| Some(count as f64));
        let statistics = |e: Estimate| {
            [Some(e.median), e.mean, e.sd, Some(e.mode), Some(e.lower), Some(e.upper)]
        };
        let estimates =
            [Some(fit.infected), round.undetected(), fit.population, fit.new_infections]
                .map(|e| e.map_or([None; 6], statistics));
        let mixing = convergence.as_ref().map_or([None; 3], |c| [c.rhat, c.ess_bulk, c.ess_tail]);
        let numbers = [
            &counts[..],
            estimates.as_flattened(),
            &[fit.increase_percent, Some(fit.predictive_p)],
            &reach,
            &mixing,
            shares(fit)
                .map(|share| share.map_or([None; 3], |own| ends(own).map(Some)))
                .as_flattened(),
        ]
        .concat();
        [period.as_str().into()].into_iter().chain(numbers.into_iter().map(Value::from)).collect()
    });
    rows.collect()
}

/// Joint draws in the layout of R's posterior package: `infected[round]` and `reach`, or with
/// several groups `infected[group,round]` and `reach[group]`.
pub(super) fn draws(groups: &Groups<GroupFit>) -> Frame<'_> {
    let mut variables = Vec::new();
    for (group, number) in groups.groups.iter().zip(1..) {
        let Some(draws) = group.result.as_ref().and_then(|fit| fit.draws.as_ref()) else {
            continue;
        };
        let (first, only) = if groups.groups.len() > 1 {
            (format!("{number},"), format!("[{number}]"))
        } else {
            Default::default()
        };
        let infected =
            |round: usize| (format!("infected[{first}{}]", round + 1), draws.infected(round));
        variables.extend((0..draws.rounds()).map(infected));
        variables.extend(draws.reach().map(|reach| (format!("reach{only}"), reach)));
    }
    chains::frame(variables)
}

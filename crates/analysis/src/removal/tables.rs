//! The tables of a fit, for people and for programs.

use super::result::{GroupFit, Period, Sampler, bounds};
use super::words::source;
use crate::Groups;
use undercount_data::{Frame, Value};
use undercount_removal::{Estimate, Source};
use undercount_report::Table;
use undercount_report::format::{count, fixed, optional, people, percent, with_interval};

const QUANTITIES: [&str; 4] = ["infected", "undetected", "population", "new_infections"];
pub(super) const LATER_COLUMNS: [&str; 3] =
    ["share_found_median", "share_found_lower", "share_found_upper"];
const STATISTICS: [&str; 6] = ["median", "mean", "sd", "mode", "lower", "upper"];

fn cell(estimate: Estimate) -> String {
    with_interval(bounds(estimate), people)
}

fn found(round: &Period) -> String {
    optional(round.is_counted.then_some(round.fit.detected), count)
}

fn share(round: &Period) -> String {
    optional(round.fit.share_found, |share| {
        with_interval([share.median, share.lower, share.upper], percent)
    })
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
    let rows = fit.rounds.iter().map(|round @ Period { period, fit, .. }| {
        vec![
            period.clone(),
            count(fit.tested),
            count(fit.positive),
            found(round),
            cell(fit.infected),
            optional(round.undetected(), cell),
            share(round),
        ]
    });
    Table::new(
        ["Period", "Tested", "Positive", "Found", "Infected", "Undetected", "Share found"],
        rows,
    )
}

pub(super) fn derived(fit: &GroupFit) -> Table {
    let rows = fit.rounds.iter().map(|Period { period, fit, .. }| {
        let moments = [fit.infected.mean, fit.infected.sd].map(|moment| optional(moment, people));
        let increase = optional(fit.increase_percent, |increase| percent(increase / 100.0));
        [
            &[
                period.clone(),
                increase,
                optional(fit.new_infections, cell),
                optional(fit.population, cell),
            ],
            &moments[..],
            &[fixed(fit.predictive_p, 2)],
        ]
        .concat()
    });
    Table::new(
        [
            "Period",
            "Increase",
            "New infections",
            "Whole group",
            "Mean infected",
            "SD",
            "Predictive p",
        ],
        rows,
    )
}

pub(super) fn overview<'a>(fits: impl Iterator<Item = (&'a str, &'a GroupFit)>) -> Table {
    let rows = fits.map(|(name, fit)| {
        let round @ Period { period, fit, .. } = fit.last();
        vec![
            name.into(),
            period.clone(),
            found(round),
            cell(fit.infected),
            optional(round.undetected(), cell),
            share(round),
        ]
    });
    Table::new(["Group", "Last round", "Found", "Infected", "Undetected", "Share found"], rows)
}

pub(super) fn sensitivity(fit: &GroupFit) -> Table {
    let base = fit
        .sensitivity
        .first()
        .and_then(|variant| variant.infected)
        .map(|estimate| estimate.median)
        .filter(|&median| median > 0.0);
    let rows = fit.sensitivity.iter().map(|variant| {
        let ratio = optional(variant.infected.zip(base), |(estimate, base)| {
            fixed(estimate.median / base, 2)
        });
        vec![
            variant.label(),
            optional(variant.infected, cell),
            ratio,
            variant.error.clone().unwrap_or_default(),
        ]
    });
    let mut headers =
        vec!["Assumption".into(), format!("Infected in {}", fit.last().period), "Ratio".into()];
    let failed = fit.sensitivity.iter().any(|variant| variant.error.is_some());
    headers.extend(failed.then(|| "Why there is no answer".into()));
    let width = headers.len();
    Table::new(headers, rows.map(|row| row[..width].to_vec()))
}

pub(super) fn convergence(fit: &GroupFit, sampler: &Sampler) -> Table {
    let rounds = fit.rounds.iter().filter_map(|round| {
        Some((format!("Infected, {}", round.period), round.convergence.as_ref()?))
    });
    let rows = rounds.chain(sampler.reach.as_ref().map(|reach| ("Reach".into(), reach))).map(
        |(name, c)| {
            vec![
                name,
                optional(c.rhat, |x| fixed(x, 3)),
                optional(c.ess_bulk, |x| fixed(x, 0)),
                optional(c.ess_tail, |x| fixed(x, 0)),
            ]
        },
    );
    Table::new(["Variable", "R-hat", "Bulk ESS", "Tail ESS"], rows)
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
            &fit.share_found
                .map_or([None; 3], |share| [share.median, share.lower, share.upper].map(Some)),
        ]
        .concat();
        [period.as_str().into()].into_iter().chain(numbers.into_iter().map(Value::from)).collect()
    });
    rows.collect()
}

/// Joint draws in the layout of R's posterior package: `infected[round]` and `reach`, or with
/// several groups `infected[group,round]` and `reach[group]`.
pub(super) fn draws(groups: &Groups<GroupFit>) -> Frame<'_> {
    let mut names: Vec<_> = [".chain", ".iteration", ".draw"].map(String::from).into();
    let mut columns = Vec::new();
    for (group, number) in groups.groups.iter().zip(1..) {
        let Some(draws) = group.result.as_ref().and_then(|fit| fit.draws.as_ref()) else {
            continue;
        };
        let (first, only) = if groups.groups.len() > 1 {
            (format!("{number},"), format!("[{number}]"))
        } else {
            Default::default()
        };
        names.extend(
            (1..=draws.rounds())
                .map(|round| format!("infected[{first}{round}]"))
                .chain(draws.reach().map(|_| format!("reach{only}"))),
        );
        columns.extend((0..draws.rounds()).map(|round| draws.infected(round)).chain(draws.reach()));
    }
    let (chains, length) = columns.first().map_or((0, 0), |column| (column.len(), column[0].len()));
    let rows = (0..chains * length).map(move |draw| {
        let (chain, iteration) = (draw / length, draw % length);
        let numbers = [chain, iteration, draw].map(|index| index as f64 + 1.0);
        numbers
            .into_iter()
            .chain(columns.iter().map(|column| column[chain][iteration]))
            .map(Value::from)
            .collect()
    });
    Frame::new(names, rows)
}

//! What `transmission` says in plain words.

use super::result::{LISTED, Policies};
use super::settings::ACT_REDUCTION;
use crate::Warning;
use crate::text::{Text, say};
use undercount_report::format::{exact_percent, fixed, percent, short, significant};
use undercount_transmission::{Comparison, Scenario, Uncertainty};

/// Expected infections, finely enough to tell close policies apart.
pub(super) fn amount(value: f64) -> String {
    if value.abs() < 1.0 {
        significant(value, 2)
    } else {
        fixed(value, usize::from(value.abs() < 10_000.0))
    }
}

pub(super) fn signed(value: f64) -> String {
    let value = if value.abs() < 1e-9 { 0.0 } else { value };
    format!("{}{}", if value > 0.0 { "+" } else { "" }, amount(value))
}

pub(super) fn rate(value: f64) -> String {
    significant(100.0 * value, 4) + "%"
}

/// Which of open and closed gives fewer infections over `span`, and by how many.
fn verdict([open, closed]: [f64; 2], gap: f64, span: &str) -> String {
    let [open_text, closed_text] = [open, closed].map(amount);
    match gap {
        0.0 => format!(
            "Closing the venue makes no difference: {open_text} new infections {span} either way."
        ),
        _ if gap > 0.0 => format!(
            "Keeping the venue open gives {} fewer new infections {span} than closing it: {open_text} against {closed_text} ({} fewer).",
            amount(gap),
            percent(gap / closed)
        ),
        _ => format!(
            "Closing the venue gives {} fewer new infections {span} than keeping it open: {closed_text} against {open_text} ({} fewer).",
            amount(-gap),
            percent(-gap / open)
        ),
    }
}

fn margins(comparison: &Comparison, reduction: f64) -> Text {
    let assumed = match reduction {
        0.0 => say(
            "This supposes that all the venue's acts move elsewhere when it closes (`act_reduction`).",
        ),
        share => format!(
            "This supposes that closure stops {} of the venue's acts.",
            exact_percent(share)
        )
        .into(),
    };
    let break_even = match comparison.break_even_reduction {
        Some(share) => format!("The two break even if {} of those acts stop.", percent(share)),
        None => "No share of those acts stopping would make the two break even.".into(),
    };
    let condoms = match comparison.equivalent_condom_change {
        Some(0.0) => String::new(),
        Some(change) => format!(
            " Closure does as much as a {} of {} percentage points in venue-goers' condom use.",
            if change < 0.0 { "fall" } else { "rise" },
            significant(100.0 * change.abs(), 2)
        ),
        None => " No change in venue-goers' condom use would equal closure.".into(),
    };
    assumed + format!(" {break_even}{condoms}")
}

fn is_reduction_ranged(scenario: &Scenario) -> bool {
    scenario.ranges().iter().any(|range| range.path == ACT_REDUCTION)
}

fn uncertainty(found: &Uncertainty, scenario: &Scenario, level: f64) -> String {
    let harm = found.probability_of_harm;
    let chance = if harm > 0.995 && harm < 1.0 { "over 99%".into() } else { percent(harm) };
    format!(
        "Over the scenario's ranges, closure does harm in {chance} of {} samples, and changes the year's infections by {} ({} interval {} to {}).{}",
        fixed(found.samples as f64, 0),
        signed(found.difference.median),
        exact_percent(level),
        signed(found.difference.lower),
        signed(found.difference.upper),
        if is_reduction_ranged(scenario) {
            ""
        } else {
            " They include no range for closure.act_reduction, which can reverse the answer."
        }
    )
}

pub(super) fn findings(analysis: &Policies) -> Vec<Text> {
    let Policies { comparison, policies, scenario, .. } = analysis;
    let mut findings = vec![
        verdict(
            [comparison.open.new_infections, comparison.closed.new_infections],
            comparison.difference,
            "a year",
        )
        .into(),
    ];
    if let Some((open, closed)) = policies[0].years.last().zip(policies[1].years.last()) {
        let totals = [open.cumulative_infections, closed.cumulative_infections];
        let gap = if (totals[1] - totals[0]).abs() < 1e-12 * totals[0] {
            0.0
        } else {
            totals[1] - totals[0]
        };
        findings.push(
            verdict(
                totals,
                gap,
                &format!(
                    "over a projection of {} year{}",
                    open.year,
                    if open.year == 1 { "" } else { "s" }
                ),
            )
            .into(),
        );
    }
    findings.push(margins(comparison, scenario.get(ACT_REDUCTION).unwrap_or(0.0)));
    let scored = policies
        .iter()
        .filter_map(|policy| Some((policy, policy.outcome.as_ref()?.new_infections)));
    if let Some((best, infections)) =
        scored.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| policies.len() > 2)
    {
        findings.push(
            format!(
                "Of all {} policies, “{}” gives the fewest: {} a year.",
                policies.len(),
                best.name,
                amount(infections)
            )
            .into(),
        );
    }
    findings.extend(
        analysis
            .uncertainty
            .as_ref()
            .map(|found| uncertainty(found, scenario, analysis.level).into()),
    );
    findings
}

pub(super) fn warnings(analysis: &Policies) -> Vec<Warning> {
    let Policies { policies, scenario, .. } = analysis;
    let unbalanced = policies.iter().find_map(|policy| {
        let found = policy.outcome.as_ref()?.imbalance.as_ref()?;
        let ([first, second], [reported, returned]) = (&found.groups, found.acts.map(|acts| fixed(acts, 0)));
        let message = format!("under “{}”, {first} report {reported} {} acts with {second}, who report {returned}; both cannot be right, so check the condom use and the mixing", policy.name, found.kind);
        Some(Warning::new("unbalanced", message))
    });
    let idle = (scenario.has_dynamics() && analysis.years.is_none()).then(|| {
        Warning::saying(
            "unused-inputs",
            say("the inputs under dynamics, stages and awareness apply only with `years`"),
        )
    });
    let ranged = scenario.ranges().iter().find(|range| Scenario::is_dynamic(&range.path));
    let ranged = ranged.map(|range| {
        Warning::new(
            "unused-inputs",
            format!("ranges apply to the one-year result, in which {} plays no part", range.path),
        )
    });
    [unbalanced, idle, ranged]
        .into_iter()
        .flatten()
        .chain(of_sweep(analysis))
        .chain(of_closure(analysis))
        .collect()
}

fn of_sweep(analysis: &Policies) -> Vec<Warning> {
    let points = analysis.sweep.iter().flat_map(|grid| grid.sample(LISTED)).flatten();
    let points: Vec<_> = points.collect();
    let fault = points.iter().find_map(|point| point.error.as_ref());
    let fault = fault.map(|fault| {
        Warning::new("invalid-points", format!("some points of the sweep have no result: {fault}"))
    });
    let unbalanced = points.iter().any(|point| point.balanced == Some(false)).then(|| {
        Warning::new("unbalanced-points", "at some points of the sweep, the groups' reports of their acts together cannot both hold")
    });
    fault.into_iter().chain(unbalanced).collect()
}

/// The answer turns on how many acts closure stops, which no survey measures.
fn of_closure(analysis: &Policies) -> Vec<Warning> {
    let all_move = (analysis.scenario.get(ACT_REDUCTION).unwrap_or(0.0) == 0.0).then(|| {
        Warning::saying("acts-all-move", say("closure is taken to stop none of the venue's acts; compare another `act_reduction`"))
    });
    let unranged = (analysis.uncertainty.is_some() && !is_reduction_ranged(&analysis.scenario))
        .then(|| {
            Warning::new(
                "reduction-not-ranged",
                "the ranges include none for closure.act_reduction, which can reverse the answer",
            )
        });
    all_move.into_iter().chain(unranged).collect()
}

pub(super) fn invalid_samples(invalid: u64, samples: u64) -> Warning {
    let message = format!(
        "{invalid} of {samples} samples from the ranges make no valid scenario, such as a per-act risk above 1, and are left out; narrow the ranges"
    );
    Warning::new("invalid-samples", message)
}

pub(super) fn assumptions(analysis: &Policies) -> Vec<Text> {
    let partners = analysis
        .scenario
        .get("partnership.acts")
        .map_or("Each non-main act is with a new partner".into(), |acts| {
            format!("Each non-main partnership has {} acts", short(acts))
        });
    let outright = analysis
        .scenario
        .inputs()
        .any(|(path, _)| path.starts_with("mixing.") || path.ends_with(".within_share"));
    let mixing = match &analysis.custom.mixing {
        _ if outright => "as the scenario says".into(),
        Some(name) => format!("by the rule “{name}”"),
        None => "in proportion to their acts, in the venue and out of it".into(),
    };
    let horizon = match analysis.years {
        Some(_) => {
            "In the projection, the newly infected take on the acts of the HIV-positive in their group, and behaviour is otherwise fixed. The one-year results leave out stages and awareness."
        }
        None => "New infections infect nobody else within the year (`years` lifts this).",
    };
    vec![
        format!(
            "{partners}, and partners are drawn {mixing}. Closure changes no one's condom use, and no other venue takes its place."
        ).into(),
        say(horizon),
    ]
}

pub(super) fn few_samples(samples: u64) -> Warning {
    Warning::saying(
        "few-samples",
        Text::from(format!("with so many groups, the ranges were sampled only {samples} times; "))
            + say("`samples` asks for more"),
    )
}

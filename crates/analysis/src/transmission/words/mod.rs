//! What `transmission` says in plain words.

mod warnings;

pub(super) use warnings::{few_samples, invalid_samples, warnings};

use super::result::Policies;
use super::settings::ACT_REDUCTION;
use crate::text::{Text, say};
use undercount_report::Headline;
use undercount_report::format::{exact_percent, fixed, percent, short, significant};
use undercount_transmission::{Comparison, Scenario, Uncertainty};
use warnings::is_reduction_ranged;

pub(super) const BASIS: &str = "The answer turns on behaviour that surveys do not measure, above \
                                all how many acts stop when the venue closes.";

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
            "Keeping the venue open gives {} fewer new infections {span} than closing it: \
             {open_text} against {closed_text} ({} fewer).",
            amount(gap),
            percent(gap / closed)
        ),
        _ => format!(
            "Closing the venue gives {} fewer new infections {span} than keeping it open: \
             {closed_text} against {open_text} ({} fewer).",
            amount(-gap),
            percent(-gap / open)
        ),
    }
}

/// The share of the venue's acts that closure is taken to stop.
fn stopping(scenario: &Scenario) -> String {
    match scenario.get(ACT_REDUCTION).unwrap_or(0.0) {
        0.0 => "none".into(),
        share => exact_percent(share),
    }
}

/// Nobody knows how many acts would stop, so the share at which the answer turns comes first.
fn break_even(comparison: &Comparison) -> String {
    match comparison.break_even_reduction {
        Some(0.0) => "Closing the venue prevents infections if any of its acts stop.".into(),
        Some(share) => format!(
            "Closing the venue prevents infections if more than {} of its acts then stop, and adds to them \
             if fewer do. No survey measures that share.",
            percent(share)
        ),
        None => format!(
            "Closing the venue {}, however many of its acts then stop.",
            if comparison.difference < 0.0 {
                "prevents infections"
            } else {
                "prevents no infections"
            }
        ),
    }
}

fn margins(comparison: &Comparison, reduction: f64) -> Text {
    let assumed = match reduction {
        0.0 => {
            say("This supposes that all the venue's acts move elsewhere when it closes")
                + Text::either(say(" (`act_reduction`)"), "")
                + "."
        }
        share => format!(
            "This supposes that closure stops {} of the venue's acts.",
            exact_percent(share)
        )
        .into(),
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
    assumed + condoms
}

fn chance(share: f64) -> String {
    if share > 0.995 && share < 1.0 { "over 99%".into() } else { percent(share) }
}

pub(super) fn headlines(analysis: &Policies) -> Vec<Headline> {
    let (comparison, found) = (&analysis.comparison, analysis.uncertainty.as_ref());
    let rough = |value: f64| significant(value, 3);
    let headline =
        |label: &str, value: f64, range: Option<[f64; 3]>, format: &dyn Fn(f64) -> String| {
            let detail = range.map_or("at the scenario's inputs".into(), |[_, lower, upper]| {
                format!("{} to {} over the inputs' ranges", format(lower), format(upper))
            });
            Headline::new(label, format(value), detail)
        };
    let change = |value: f64| match value {
        _ if value.abs() < 1e-9 => "0".into(),
        _ => format!("{}{}", if value > 0.0 { "+" } else { "" }, significant(value, 2)),
    };
    let even = match comparison.break_even_reduction {
        Some(share) => {
            Headline::new("Closure breaks even if", percent(share), "of the venue's acts stop")
        }
        None => Headline::new("Closure breaks even", "Never", "however many acts stop"),
    };
    vec![
        even,
        headline(
            "New infections a year, venue open",
            comparison.open.new_infections,
            found.map(|found| found.open.into()),
            &rough,
        ),
        headline(
            &format!("Change if it closes, and {} of its acts stop", stopping(&analysis.scenario)),
            comparison.difference,
            found.map(|found| found.difference.into()),
            &change,
        ),
    ]
}

fn uncertainty(found: &Uncertainty, scenario: &Scenario, level: f64) -> String {
    let chance = chance(found.probability_of_harm);
    format!(
        "{} the scenario's ranges, closure does harm in {chance} of {} samples, and changes the \
         year's infections by {} ({} interval {} to {}).{}",
        match is_reduction_ranged(scenario) {
            true => "Over".into(),
            false => format!("If {} of its acts stop, then over", stopping(scenario)),
        },
        fixed(found.samples as f64, 0),
        signed(found.difference.median),
        exact_percent(level),
        signed(found.difference.lower),
        signed(found.difference.upper),
        if is_reduction_ranged(scenario) { "" } else { " Another share can reverse that." }
    )
}

pub(super) fn findings(analysis: &Policies) -> Vec<Text> {
    let Policies { comparison, policies, scenario, .. } = analysis;
    let mut findings = vec![
        break_even(comparison).into(),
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
        let plural = if open.year == 1 { "" } else { "s" };
        let span = format!("over a projection of {} year{plural}", open.year);
        findings.push(verdict(totals, gap, &span).into());
    }
    findings.push(margins(comparison, scenario.get(ACT_REDUCTION).unwrap_or(0.0)));
    let scored = policies
        .iter()
        .filter_map(|policy| Some((policy, policy.outcome.as_ref()?.new_infections)));
    if let Some((best, infections)) =
        scored.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| policies.len() > 2)
    {
        let (count, name, fewest) = (policies.len(), &best.name, amount(infections));
        let text = format!("Of all {count} policies, “{name}” gives the fewest: {fewest} a year.");
        findings.push(text.into());
    }
    let sampled = analysis.uncertainty.as_ref();
    findings.extend(sampled.map(|found| uncertainty(found, scenario, analysis.level).into()));
    findings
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
            "In the projection, the newly infected take on the acts of the HIV-positive in their \
             group, and behaviour is otherwise fixed. The one-year results leave out stages and \
             awareness."
        }
        None => "New infections infect nobody else within the year, unless `years` is set.",
    };
    vec![
        format!(
            "{partners}, and partners are drawn {mixing}. Closure changes no one's condom use, \
             and no other venue takes its place."
        )
        .into(),
        say(horizon),
    ]
}

//! What `transmission` says in plain words.

use crate::Args;
use crate::analysis::{Analysis, Choice};
use crate::tables::{amount, signed};
use undercount_cli::Warning;
use undercount_cli::report::format::{exact_percent, fixed, percent, short, significant};
use undercount_transmission::{Comparison, Scenario, Uncertainty};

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

fn margins(comparison: &Comparison, reduction: f64) -> String {
    let assumed = match reduction {
        0.0 => "This supposes that all the venue's acts move elsewhere when it closes (--act-reduction).".into(),
        share => format!("This supposes that closure stops {} of the venue's acts.", exact_percent(share)),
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
    format!("{assumed} {break_even}{condoms}")
}

fn uncertainty(found: &Uncertainty, scenario: &Scenario, level: f64) -> String {
    let harm = found.probability_of_harm;
    let chance = if harm > 0.995 && harm < 1.0 { "over 99%".into() } else { percent(harm) };
    let ranged = scenario.ranges().iter().any(|range| range.path == "closure.act_reduction");
    format!(
        "Over the scenario's ranges, closure does harm in {chance} of {} samples, and changes the year's infections by {} ({} interval {} to {}).{}",
        fixed(found.samples as f64, 0),
        signed(found.difference.median),
        exact_percent(level),
        signed(found.difference.lower),
        signed(found.difference.upper),
        if ranged {
            ""
        } else {
            " They include no range for closure.act_reduction, which can reverse the answer."
        }
    )
}

pub(crate) fn findings(analysis: &Analysis<'_>) -> Vec<String> {
    let Analysis { comparison, policies, scenario, .. } = analysis;
    let mut findings = vec![verdict(
        [comparison.open.new_infections, comparison.closed.new_infections],
        comparison.difference,
        "a year",
    )];
    if let Some((open, closed)) = policies[0].years.last().zip(policies[1].years.last()) {
        let totals = [open.cumulative_infections, closed.cumulative_infections];
        let gap = if (totals[1] - totals[0]).abs() < 1e-12 * totals[0] {
            0.0
        } else {
            totals[1] - totals[0]
        };
        findings.push(verdict(
            totals,
            gap,
            &format!(
                "over a projection of {} year{}",
                open.year,
                if open.year == 1 { "" } else { "s" }
            ),
        ));
    }
    findings.push(margins(comparison, scenario.get("closure.act_reduction").unwrap_or(0.0)));
    let scored = policies
        .iter()
        .filter_map(|policy| Some((policy, policy.outcome.as_ref()?.new_infections)));
    if let Some((best, infections)) =
        scored.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| policies.len() > 2)
    {
        findings.push(format!(
            "Of all {} policies, “{}” gives the fewest: {} a year.",
            policies.len(),
            best.name,
            amount(infections)
        ));
    }
    findings.extend(
        analysis
            .uncertainty
            .as_ref()
            .map(|found| uncertainty(found, scenario, analysis.args.level)),
    );
    findings
}

pub(crate) fn warnings(policies: &[Choice], scenario: &Scenario, args: &Args) -> Vec<Warning> {
    let unbalanced = policies.iter().find_map(|policy| {
        let found = policy.outcome.as_ref()?.imbalance.as_ref()?;
        let ([first, second], [reported, returned]) = (&found.groups, found.acts.map(|acts| fixed(acts, 0)));
        let message = format!("under “{}”, {first} report {reported} {} acts with {second}, who report {returned}; both cannot be right, so check the condom use and the mixing", policy.name, found.kind);
        Some(Warning::new("unbalanced", message))
    });
    let idle = (scenario.has_dynamics() && args.years.is_none()).then(|| {
        Warning::new(
            "unused-inputs",
            "the inputs under dynamics, stages and awareness apply only with --years",
        )
    });
    let ranged = scenario.ranges().iter().find(|range| Scenario::is_dynamic(&range.path));
    let ranged = ranged.map(|range| {
        Warning::new(
            "unused-inputs",
            format!("ranges apply to the one-year result, in which {} plays no part", range.path),
        )
    });
    [unbalanced, idle, ranged].into_iter().flatten().collect()
}

pub(crate) fn assumptions(analysis: &Analysis<'_>) -> Vec<String> {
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
    let horizon = match analysis.args.years {
        Some(_) => {
            "In the projection, the newly infected take on the acts of the HIV-positive in their group, and behaviour is otherwise fixed. The one-year results leave out stages and awareness."
        }
        None => "New infections infect nobody else within the year (--years lifts this).",
    };
    vec![
        format!(
            "{partners}, and partners are drawn {mixing}. Closure changes no one's condom use, and no other venue takes its place."
        ),
        horizon.into(),
    ]
}

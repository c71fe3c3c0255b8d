//! The warnings of `transmission`.

use crate::Warning;
use crate::text::{Text, say};
use crate::transmission::labels::in_words;
use crate::transmission::result::{LISTED, Policies};
use crate::transmission::settings::ACT_REDUCTION;
use undercount_report::format::fixed;
use undercount_transmission::Scenario;

pub(super) fn is_reduction_ranged(scenario: &Scenario) -> bool {
    scenario.ranges().iter().any(|range| range.path == ACT_REDUCTION)
}

pub(in crate::transmission) fn warnings(analysis: &Policies) -> Vec<Warning> {
    let Policies { policies, scenario, .. } = analysis;
    let unbalanced = policies.iter().find_map(|policy| {
        let found = policy.outcome.as_ref()?.imbalance.as_ref()?;
        let ([first, second], [reported, returned]) =
            (&found.groups, found.acts.map(|acts| fixed(acts, 0)));
        let message = format!(
            "under “{}”, {first} report {reported} {} acts with {second}, who report {returned}; \
             both cannot be right, so check the condom use and the mixing",
            policy.name, found.kind
        );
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
        Warning::saying(
            "unused-inputs",
            say("ranges apply to the one-year result, in which ")
                + Text::either(range.path.as_str(), &format!("“{}”", in_words(&range.path)))
                + " plays no part",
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
        Warning::new(
            "unbalanced-points",
            "at some points of the sweep, the groups' reports of their acts together cannot both \
             hold",
        )
    });
    fault.into_iter().chain(unbalanced).collect()
}

/// The answer turns on how many acts closure stops, which no survey measures.
fn of_closure(analysis: &Policies) -> Vec<Warning> {
    let all_move = (analysis.scenario.get(ACT_REDUCTION).unwrap_or(0.0) == 0.0).then(|| {
        Warning::saying(
            "acts-all-move",
            say("closure is taken to stop none of the venue's acts; try another value for \
                 `act_reduction`"),
        )
    });
    let unranged = (analysis.uncertainty.is_some() && !is_reduction_ranged(&analysis.scenario))
        .then(|| {
            Warning::saying(
                "reduction-not-ranged",
                say("the ranges include none for ")
                    + Text::either(ACT_REDUCTION, "the share of acts that stop")
                    + ", which can reverse the answer",
            )
        });
    all_move.into_iter().chain(unranged).collect()
}

pub(in crate::transmission) fn invalid_samples(invalid: u64, samples: u64) -> Warning {
    let message = format!(
        "{invalid} of {samples} samples from the ranges make no valid scenario, such as a \
         per-act risk above 1, and are left out; narrow the ranges"
    );
    Warning::new("invalid-samples", message)
}

pub(in crate::transmission) fn few_samples(samples: u64) -> Warning {
    Warning::saying(
        "few-samples",
        Text::from(format!("with so many groups, the ranges were sampled only {samples} times; "))
            + say("for more, set `samples`"),
    )
}

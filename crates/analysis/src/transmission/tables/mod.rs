//! The tables of `transmission`.

pub(super) mod sweep;

use super::labels::in_words;
use super::result::{Choice, Policies};
use super::words::{amount, rate, signed};
use undercount_data::{Frame, Value};
use undercount_report::Table;
use undercount_report::format::{fixed, optional, percent, short, with_interval};
use undercount_transmission::{Comparison, Scenario, Uncertainty};

pub(super) fn policies(policies: &[Choice]) -> Table {
    let rows = policies.iter().map(|policy| {
        let outcome = policy.outcome.as_ref();
        vec![
            policy.name.clone(),
            optional(outcome, |found| amount(found.new_infections)),
            optional(policy.difference, signed),
            optional(outcome.and_then(|found| found.attack_rate), rate),
        ]
    });
    Table::new(["Policy", "New infections", "Against open", "Attack rate"], rows)
}

pub(super) fn groups(comparison: &Comparison) -> Table {
    let rows = comparison.open.groups.iter().zip(&comparison.closed.groups).enumerate().map(
        |(index, (open, closed))| {
            let both = |texts: [String; 2]| texts.join(" / ");
            vec![
                open.name.clone(),
                fixed(open.at_risk, 0),
                both([open, closed].map(|group| amount(group.new_infections))),
                both([open, closed].map(|group| optional(group.attack_rate, rate))),
                both([open, closed].map(|group| percent(group.mixing[index]))),
            ]
        },
    );
    let header = [
        "Group (open / closed)",
        "HIV-negative",
        "New infections",
        "Attack rate",
        "Acts within the group",
    ];
    Table::new(header, rows)
}

pub(super) fn intervals(found: &Uncertainty) -> Table {
    let rows = [
        ("Open", found.open, amount as fn(f64) -> String),
        ("Closed", found.closed, amount),
        ("Closed less open", found.difference, signed),
    ];
    Table::new(
        ["Over the ranges", "New infections"],
        rows.map(|(name, interval, format)| {
            vec![name.into(), with_interval(interval.into(), format)]
        }),
    )
}

pub(super) fn tornado(found: &Uncertainty, name: fn(&str) -> String) -> Table {
    let rows = found.tornado.iter().map(|swing| {
        let ends = [
            [swing.range.low, swing.range.high].map(short),
            swing.open.map(|end| optional(end, amount)),
            swing.difference.map(|end| optional(end, signed)),
        ];
        [name(&swing.range.path)].into_iter().chain(ends.map(|ends| ends.join(" to "))).collect()
    });
    Table::new(["One input at a time", "Range", "Infections, open", "Closed less open"], rows)
}

/// Open and closed, year by year.
pub(super) fn years(policies: &[Choice]) -> Table {
    let rows = policies[0].years.iter().zip(&policies[1].years).map(|(open, closed)| {
        let prevalence = [open, closed].map(|year| optional(year.prevalence, rate)).join(" / ");
        let infections = [open, closed].map(|year| amount(year.new_infections)).join(" / ");
        vec![
            open.year.to_string(),
            infections,
            prevalence,
            signed(closed.cumulative_infections - open.cumulative_infections),
        ]
    });
    Table::new(
        ["Year (open / closed)", "New infections", "Prevalence", "Closed less open, so far"],
        rows,
    )
}

/// Every policy at the projection's end.
pub(super) fn totals(policies: &[Choice]) -> Table {
    let open = policies[0].years.last().map_or(0.0, |year| year.cumulative_infections);
    let rows = policies.iter().filter_map(|policy| {
        let last = policy.years.last()?;
        Some(vec![
            policy.name.clone(),
            amount(last.cumulative_infections),
            signed(last.cumulative_infections - open),
            optional(last.prevalence, rate),
        ])
    });
    Table::new(["Policy", "Infections in all", "Against open", "Final prevalence"], rows)
}

pub(super) fn inputs(scenario: &Scenario, projected: bool) -> Table {
    let used = scenario.inputs().filter(|(path, _)| projected || !Scenario::is_dynamic(path));
    Table::new(
        ["Input", "Value"],
        used.take(500).map(|(path, value)| vec![in_words(path), value.to_string()]),
    )
}

/// A row for each policy and group, with `all` for the whole; then the same for each projected year.
pub(super) fn frame(analysis: &Policies) -> Frame<'_> {
    let margins = [
        analysis.comparison.break_even_reduction,
        analysis.comparison.equivalent_condom_change,
        analysis.uncertainty.as_ref().map(|found| found.probability_of_harm),
    ];
    let rows = analysis.policies.iter().flat_map(move |policy| {
        let row = move |group: &str, numbers: [Option<f64>; 5]| {
            let texts = [policy.name.as_str(), group].map(Value::from);
            texts
                .into_iter()
                .chain(numbers.into_iter().chain(margins).map(Value::from))
                .chain([policy.error.as_deref().into()])
                .collect()
        };
        let found = policy.outcome.as_ref();
        let values = [
            None,
            found.map(|found| found.at_risk),
            found.map(|found| found.new_infections),
            found.and_then(|found| found.attack_rate),
            None,
        ];
        let whole = row("all", values);
        let groups = found.into_iter().flat_map(|found| &found.groups).map(move |group| {
            row(
                &group.name,
                [None, Some(group.at_risk), Some(group.new_infections), group.attack_rate, None],
            )
        });
        let years = policy.years.iter().flat_map(move |year| {
            let number = Some(f64::from(year.year));
            let groups = year.groups.iter().map(move |group| {
                row(&group.name, [number, None, Some(group.new_infections), None, group.prevalence])
            });
            [row(
                "all",
                [number, None, Some(year.new_infections), year.attack_rate, year.prevalence],
            )]
            .into_iter()
            .chain(groups)
        });
        [whole].into_iter().chain(groups).chain(years)
    });
    Frame::new(
        [
            "policy",
            "group",
            "year",
            "at_risk",
            "new_infections",
            "attack_rate",
            "prevalence",
            "break_even_reduction",
            "equivalent_condom_change",
            "probability_of_harm",
            "error",
        ],
        rows,
    )
}

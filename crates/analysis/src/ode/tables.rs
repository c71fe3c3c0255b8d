//! The tables of `ode`.

use super::indicators;
use super::result::{BackTest, GroupFit};
use crate::effects::Each;
use crate::verdict::Shown;
use undercount_data::Value;
use undercount_ode::{Compared, Estimate, Parameters, STAGE_NAMES, Staged, YearFit};
use undercount_report::Table;
use undercount_report::format::{
    MISSING, fixed, optional, people, percent, significant, with_interval,
};

fn count(value: Estimate) -> String {
    with_interval(value.into(), people)
}

fn label(year: &YearFit) -> String {
    format!("{}{}", year.year, if year.projected { " (projected)" } else { "" })
}

fn estimates(label: String, year: &YearFit, shown: Each<Shown>) -> Vec<String> {
    vec![
        label,
        shown.hidden.cell(year.undiagnosed.into(), people),
        shown.total.cell(year.infections.into(), people),
        shown.share.cell(year.share_diagnosed.into(), percent),
        shown.hidden.cell(year.detection_rate.into(), |rate| significant(rate, 2)),
    ]
}

fn headers(first: &str) -> [&str; 5] {
    [first, "Undiagnosed", "New infections", "Share diagnosed", "Detection rate"]
}

pub(super) fn years(years: &[YearFit], shown: Each<Shown>) -> Table {
    Table::new(headers("Year"), years.iter().map(|year| estimates(label(year), year, shown)))
}

pub(super) fn overview(fits: &[(&str, &GroupFit)]) -> Table {
    let rows = fits.iter().map(|(name, fit)| {
        let cells = estimates(format!("{name}, {}", fit.last().year), fit.last(), fit.showing.lead);
        cells.into_iter().chain([fit.showing.grades.worst().name().into()]).collect()
    });
    Table::new(headers("Group").into_iter().chain(["Verdict"]), rows)
}

/// A series that the model fits: its heading, its column in CSV, and its values.
pub(super) type Observable = (&'static str, &'static str, fn(&YearFit) -> Compared);

pub(super) const OBSERVABLES: [Observable; 7] = [
    ("Diagnosed before AIDS", "early", |year| year.early),
    ("Diagnosed with AIDS", "late", |year| year.late),
    ("Alive and diagnosed, no AIDS (Y)", "living_known", |year| year.living_known),
    ("Alive with AIDS, diagnosed with it (Z)", "living_aids_late", |year| year.living_aids_late),
    ("Alive with AIDS, diagnosed before (W)", "living_aids_known", |year| year.living_aids_known),
    ("All diagnoses", "diagnoses", |year| year.diagnoses),
    ("Cumulative diagnoses", "cumulative", |year| year.cumulative),
];

/// Those of the first five that the table has.
pub(super) fn observed(fit: &GroupFit) -> impl Iterator<Item = &'static Observable> + Clone {
    OBSERVABLES[..5]
        .iter()
        .filter(|(.., pick)| fit.years.iter().any(|year| pick(year).observed.is_some()))
}

/// The same for the streams that only some series have.
pub(super) type Stream = (&'static str, &'static str, fn(&Staged) -> Option<Compared>);

pub(super) const STREAMS: [Stream; 3] = [
    ("Diagnoses of people born abroad", "born_abroad", |year| year.born_abroad),
    ("Diagnoses with evidence of recent infection", "recent", |year| year.recent),
    ("AIDS cases before treatment", "aids_cases", |year| year.aids_cases),
];

type OfMigrants = (&'static str, fn(&Staged) -> Option<Estimate>);

const OF_MIGRANTS: [OfMigrants; 3] = [
    ("arrivals", |year| year.arrivals),
    ("undiagnosed_arrived", |year| year.undiagnosed_arrived),
    ("infections_born_abroad", |year| year.infections_born_abroad),
];

pub(super) fn migration(fit: &GroupFit) -> Option<Table> {
    let shown = fit.showing.detail;
    let rows = fit.years.iter().filter_map(|year| {
        let staged = year.staged.as_ref().filter(|own| own.arrivals.is_some())?;
        let cells = OF_MIGRANTS.iter().zip([shown.total, shown.hidden, shown.total]);
        let cells = cells
            .map(|((_, pick), shown)| optional(pick(staged), |own| shown.cell(own.into(), people)));
        Some([label(year)].into_iter().chain(cells).collect())
    });
    let rows: Vec<_> = rows.collect();
    let headers = [
        "Year",
        "Arrived with undiagnosed HIV",
        "Undiagnosed, infected before arrival",
        "Infected here, born abroad",
    ];
    (!rows.is_empty()).then(|| Table::new(headers, rows))
}

pub(super) fn outside(fit: &GroupFit) -> Option<Table> {
    let rows = fit.without_outside.iter().filter_map(|alone| {
        let joined = fit.years.iter().find(|year| year.year == alone.year)?.undiagnosed;
        let outside = fit.outside.iter().filter(|own| own.year == alone.year);
        let outside: Vec<_> =
            outside.map(|own| format!("{} to {}", people(own.lower), people(own.upper))).collect();
        let outside = if outside.is_empty() { MISSING.into() } else { outside.join("; ") };
        Some(vec![
            alone.year.to_string(),
            count(alone.undiagnosed),
            outside,
            fit.showing.detail.hidden.cell(joined.into(), people),
        ])
    });
    let headers =
        ["Undiagnosed in", "By the diagnoses alone", "By the outside estimate", "By both"];
    (!fit.outside.is_empty()).then(|| Table::new(headers, rows))
}

pub(super) fn hindsight(test: &BackTest, fit: &GroupFit) -> Table {
    let cell = |value: Estimate| fit.showing.detail.hidden.cell(value.into(), people);
    let rows =
        test.hindsight.iter().map(|own| vec![own.year.to_string(), cell(own.then), cell(own.now)]);
    Table::new(["Undiagnosed in", "By the data up to then", "By all the data"], rows)
}

pub(super) const STAGES: [&str; 5] =
    ["Primary infection", "CD4 500 and over", "CD4 350 to 499", "CD4 200 to 349", "CD4 under 200"];

pub(super) fn by_stage(fit: &GroupFit) -> Option<Table> {
    let stages = fit.last().staged.as_ref()?.undiagnosed_by_stage.iter().zip(STAGES);
    let rows = stages.map(|(stage, name)| {
        vec![name.into(), fit.showing.detail.hidden.cell(stage.value.into(), people)]
    });
    Some(Table::new(["Stage".into(), format!("Undiagnosed in {}", fit.last().year)], rows))
}

pub(super) fn comparison(fit: &GroupFit) -> Table {
    let cell = |value: Compared| {
        format!(
            "{} / {}",
            optional(value.observed, |count| fixed(count, 0)),
            fixed(value.fitted.estimate, 0)
        )
    };
    let rows = fit.years.iter().filter(|year| !year.projected);
    let rows = rows.map(|year| {
        [label(year)].into_iter().chain(observed(fit).map(|(.., pick)| cell(pick(year)))).collect()
    });
    Table::new(
        ["Year (observed / fitted)"].into_iter().chain(observed(fit).map(|series| series.0)),
        rows,
    )
}

pub(super) fn parameters(found: &Parameters) -> Table {
    let three = |value: Estimate| with_interval(value.into(), |value| significant(value, 3));
    let rows = [
        ("Detection rate, k", three(found.detection)),
        ("Infection rate, λ", three(found.infection)),
        ("Growth rate, r", three(found.growth)),
        ("Undiagnosed in the first year", count(found.initial_undiagnosed)),
        ("Reproduction number, R0", optional(found.r0, three)),
        ("Mean years to detection", three(found.time_to_detection)),
        ("Doubling time in years", optional(found.doubling_time, |years| significant(years, 3))),
    ];
    Table::new(["Parameter", "Estimate"], rows.map(|(name, value)| vec![name.into(), value]))
}

pub(super) fn sensitivity(fit: &GroupFit) -> Table {
    let count = |value: Estimate| fit.showing.detail.hidden.cell(value.into(), people);
    let own = vec!["as fitted".into(), count(fit.last().undiagnosed), fixed(fit.dispersion, 1)];
    let others = fit.sensitivity.iter().map(|variant| {
        let value = variant.undiagnosed.map(count).or_else(|| variant.error.clone());
        vec![
            variant.label.clone(),
            value.unwrap_or(MISSING.into()),
            optional(variant.dispersion, |value| fixed(value, 1)),
        ]
    });
    Table::new(
        ["Assumption".into(), format!("Undiagnosed in {}", fit.last().year), "Dispersion".into()],
        [own].into_iter().chain(others),
    )
}

pub(super) fn back_test(test: &BackTest) -> Table {
    let both =
        |value: Compared| [optional(value.observed, |count| fixed(count, 0)), count(value.fitted)];
    let rows = test.years.iter().map(|year| {
        [&[year.year.to_string()][..], &both(year.diagnoses), &both(year.cumulative)].concat()
    });
    Table::new(["Year", "Diagnoses", "Forecast", "Cumulative", "Forecast"], rows)
}

const ESTIMATES: [&str; 5] =
    ["undiagnosed", "infections", "share_diagnosed", "detection_rate", "infection_rate"];

pub(super) fn tidy_columns() -> Vec<String> {
    let estimates = ESTIMATES
        .iter()
        .flat_map(|name| ["estimate", "lower", "upper"].map(|part| format!("{name}_{part}")));
    let compared = OBSERVABLES.iter().flat_map(|series| {
        ["observed", "estimate", "lower", "upper"].map(|part| format!("{}_{part}", series.1))
    });
    ["year".into(), "kind".into()]
        .into_iter()
        .chain(estimates)
        .chain(compared)
        .chain(["prevalence".into()])
        .collect()
}

/// The columns that only the staged method fills.
pub(super) fn staged_columns() -> Vec<String> {
    let stages = STAGE_NAMES.map(|stage| format!("undiagnosed_{stage}"));
    let names = ["years_to_diagnosis", "living_infected", "living_diagnosed"]
        .map(String::from)
        .into_iter()
        .chain(stages);
    let estimates =
        names.flat_map(|name| ["estimate", "lower", "upper"].map(|part| format!("{name}_{part}")));
    let counts = STAGE_NAMES[1..].iter().flat_map(|stage| {
        ["observed", "estimate", "lower", "upper"].map(|part| format!("{stage}_{part}"))
    });
    let of_migrants = OF_MIGRANTS
        .iter()
        .flat_map(|(name, _)| ["estimate", "lower", "upper"].map(|part| format!("{name}_{part}")));
    let streams = STREAMS.iter().flat_map(|own| {
        ["observed", "estimate", "lower", "upper"].map(|part| format!("{}_{part}", own.1))
    });
    estimates
        .chain(counts)
        .chain(["completeness".into()])
        .chain(of_migrants)
        .chain(streams)
        .chain(indicators::tidy_columns())
        .collect()
}

fn with_observed(Compared { observed, fitted, .. }: Compared) -> [Option<f64>; 4] {
    [observed, Some(fitted.estimate), Some(fitted.lower), Some(fitted.upper)]
}

fn staged_values(year: &YearFit) -> impl Iterator<Item = Option<f64>> {
    year.staged.iter().flat_map(|staged| {
        let own = [staged.years_to_diagnosis, staged.living_infected, staged.living_diagnosed];
        let estimates =
            own.into_iter().chain(staged.undiagnosed_by_stage.iter().map(|stage| stage.value));
        let counts = staged.cd4.iter().flat_map(|stage| with_observed(stage.value));
        estimates
            .flat_map(<[f64; 3]>::from)
            .map(Some)
            .chain(counts)
            .chain([Some(staged.completeness)])
            .chain(OF_MIGRANTS.iter().flat_map(|(_, pick)| {
                pick(staged).map_or([None; 3], |own| <[f64; 3]>::from(own).map(Some))
            }))
            .chain(
                STREAMS.iter().flat_map(|(.., pick)| pick(staged).map_or([None; 4], with_observed)),
            )
            .chain(indicators::tidy_values(year))
    })
}

pub(super) fn tidy_rows(fit: &GroupFit) -> Vec<Vec<Value>> {
    let row = |kind: &str, year: &YearFit| {
        let estimates = [
            year.undiagnosed,
            year.infections,
            year.share_diagnosed,
            year.detection_rate,
            year.infection_rate,
        ];
        let compared = OBSERVABLES.map(|(.., pick)| with_observed(pick(year)));
        let numbers = estimates
            .into_iter()
            .flat_map(<[f64; 3]>::from)
            .map(Some)
            .chain(compared.into_iter().flatten())
            .chain([year.prevalence])
            .chain(staged_values(year));
        [f64::from(year.year).into(), kind.into()]
            .into_iter()
            .chain(numbers.map(Value::from))
            .collect()
    };
    let main =
        fit.years.iter().map(|year| row(if year.projected { "projected" } else { "fitted" }, year));
    let what_if =
        fit.what_if.iter().flat_map(|what_if| &what_if.years).map(|year| row("what-if", year));
    let back_test =
        fit.back_test.iter().flat_map(|test| &test.years).map(|year| row("back-test", year));
    main.chain(what_if).chain(back_test).collect()
}

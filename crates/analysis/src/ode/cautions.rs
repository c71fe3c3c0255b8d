//! The warnings and failures of `ode`.

use super::result::{BackTest, Estimates, GroupFit};
use super::settings::{Method, Setup, YearSettings};
use super::words::{NO_TREATMENT, WITHOUT_CD4, unchosen};
use crate::text::{Text, say};
use crate::{Problem, Warning};
use undercount_data::{Counts, DiagnosisYear};
use undercount_ode::{Error, Warning as Found};
use undercount_report::format::{people, some_of};

/// A year with less than this reported is worth a word.
const COMPLETE: f64 = 0.95;

pub(super) fn failure(error: &Error, years: &YearSettings) -> Problem {
    let (code, cure) = match error {
        Error::TooFewYears { .. } if years.from.or(years.to).is_some() => {
            ("too-few-years", "widen `from` and `to`")
        }
        Error::TooFewYears { found: 3.., .. } => {
            ("too-few-years", "add years, or use `method=constant`")
        }
        Error::TooFewYears { .. } => ("too-few-years", "add years"),
        Error::NoLateDiagnoses(..) => {
            ("no-late-diagnoses", "start later with `from`, or use `method=smooth`")
        }
        Error::FallsTooFast => ("falls-too-fast", "check the counts, or use `method=smooth`"),
        Error::PopulationTooSmall(_) => ("population-too-small", "raise `population`"),
        _ => return Problem::no_fit(error),
    };
    Problem::new(code, error.to_string()).with_hint(say(cure))
}

pub(super) fn of_fit(found: &Found, setup: &Setup) -> Warning {
    let cure = match found {
        Found::NotConverged => "try a later `from`",
        Found::PoorFit(_) if setup.method == Method::Constant => {
            "constant rates do not suit these years: use `method=smooth`, or a later `from`"
        }
        Found::PoorFit(_) => {
            "look for a change in reporting, and fit the years after it with `from`"
        }
        Found::FewLate(_) => "if some went unrecorded, it is too low",
        Found::NoHistory => "add earlier years, or living_known for the first year",
        Found::LivingMismatch(_) => "adjust `known_progression` or `treatment_year`",
        Found::HighPrevalence(_) => {
            "the infection rate and any projection depend on `population` and `recruitment`"
        }
        Found::ProjectionCut(_) => "`population` would limit it",
        Found::NoCd4 => "add CD4 counts if you have them",
        Found::Vague => "add years or CD4 counts, or fit larger groups",
        Found::NegativeLiving(_) => {
            "deaths must be only those of the diagnosed, and the table must hold everyone diagnosed"
        }
        _ => "read the estimate with care",
    };
    Warning::saying(found.code(), Text::from(format!("{found}; ")) + say(cure))
}

/// What the findings say against the method, as warnings about every group.
pub(super) fn about_method(estimates: &Estimates, years: &YearSettings) -> Vec<Warning> {
    let (setup, method) = (&estimates.setup, estimates.setup.method);
    let left_out =
        || format!("the intervals leave out {}, which the data cannot choose", unchosen(setup));
    let cautions = [
        (
            method != Method::Staged,
            "assumptions-left-out",
            Text::from(left_out())
                + say(", and so miss the truth far too often; `method=staged` allows for it"),
        ),
        (
            method != Method::Constant,
            "recent-years",
            say(
                "the last few years are the least certain, since recent infections are rarely diagnosed yet",
            ),
        ),
        (
            method == Method::Constant,
            "constant-rates",
            say(
                "constant rates and a single stage suit only a young epidemic; compare `method=staged`",
            ),
        ),
        (
            method == Method::Staged,
            "migration",
            say(
                "people who were infected before they came, and first diagnosed here, are counted as if they had been here all along; where they are many, the estimates are too high",
            ),
        ),
        (
            setup.rates.treatment.is_none() && !estimates.counts_deaths(),
            "no-treatment",
            say("the diagnosed are taken to be untreated; where they are treated, ")
                + say(NO_TREATMENT),
        ),
        (
            years.project_to.is_some() || years.threshold.is_some(),
            "rates-held",
            say(
                "projections hold infection and detection at their last rates, and leave out any change in them",
            ),
        ),
    ];
    let held = cautions.into_iter().filter(|(holds, ..)| *holds);
    held.map(|(_, code, text)| Warning::saying(code, text)).collect()
}

/// Says what is missing from the years that were asked for, and what the method does not use.
pub(super) fn about_counts(
    rows: &[DiagnosisYear],
    fitted: &[i32],
    setup: &Setup,
    years: &YearSettings,
) -> Vec<Warning> {
    let (asked, is_staged) = (
        years.from.unwrap_or(i32::MIN)..=years.to.unwrap_or(i32::MAX),
        setup.method == Method::Staged,
    );
    let those = |test: &dyn Fn(&DiagnosisYear) -> bool| {
        rows.iter()
            .filter(|row| !row.is_pooled && asked.contains(&row.year) && test(row))
            .map(|row| row.year)
            .collect::<Vec<_>>()
    };
    let has_deaths = is_staged && rows.iter().any(|row| row.deaths.is_some());
    let listings = [
        (
            "unsplit-years",
            those(&|row| matches!(row.counts, Counts::Unsplit(_))),
            match is_staged {
                true => "with no count of late diagnoses, only the totals are fitted in",
                false => "with no count of late diagnoses, these years are not fitted:",
            },
        ),
        (
            "missing-year",
            fitted.windows(2).flat_map(|pair| pair[0] + 1..pair[1]).collect(),
            "the model bridges years that have no counts:",
        ),
        (
            "incomplete-years",
            those(&|row| row.completeness.is_some_and(|share| share < COMPLETE)),
            match is_staged {
                true => {
                    "the estimate allows for reports still to come, and takes their share as exact, in"
                }
                false => {
                    "this method takes incomplete years as whole ones, which makes the estimate too low:"
                }
            },
        ),
        (
            "deaths-missing",
            those(&|row| has_deaths && row.deaths.is_none()),
            "with no count of deaths, the last recorded rate, if any, is used for",
        ),
    ];
    let listed = listings.into_iter().filter(|(_, years, _)| !years.is_empty()).map(
        |(code, years, text)| {
            let names: Vec<_> = years.iter().map(ToString::to_string).collect();
            Warning::new(code, format!("{text} {}", some_of(names.iter().map(String::as_str))))
        },
    );
    let has_more = |row: &DiagnosisYear| {
        row.cd4.is_some()
            || [row.deaths, row.emigrated, row.diagnosed_abroad].iter().any(Option::is_some)
    };
    let unused =
        say("CD4 counts, deaths, emigrants and diagnoses abroad are used only by `method=staged`");
    listed
        .chain(
            (!is_staged && rows.iter().any(has_more))
                .then(|| Warning::saying("columns-unused", unused)),
        )
        .collect()
}

/// Whether the late diagnoses alone give an interval that the estimate lies outside.
pub(super) fn cd4_conflict(fit: &GroupFit) -> Option<Warning> {
    let without =
        fit.sensitivity.iter().find(|variant| variant.label == WITHOUT_CD4)?.undiagnosed?;
    let message = format!(
        "the CD4 counts and the late diagnoses disagree: without the counts, the estimate is {}; check how each is recorded, and who lacks a count",
        people(without.estimate)
    );
    (!(without.lower..=without.upper).contains(&fit.last().undiagnosed.estimate))
        .then(|| Warning::new("cd4-conflict", message))
}

pub(super) fn missed_back_test(test: &BackTest) -> Option<Warning> {
    let (inside, seen) = test.score();
    let message = format!(
        "the back-test's interval missed the observed diagnoses in {} of {seen} years, so projections may be further off than theirs say",
        seen - inside
    );
    (inside < seen).then(|| Warning::new("back-test-missed", message))
}

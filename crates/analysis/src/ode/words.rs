//! What `ode` says in plain words.

use super::result::{BackTest, GroupFit};
use super::settings::{Method, Setup, YearSettings};
use crate::text::{Text, say};
use crate::{Problem, Warning};
use undercount_data::{Counts, DiagnosisYear};
use undercount_ode::{Error, Passing, Warning as Found};
use undercount_report::format::{
    exact_percent, fixed, people, percent, short, some_of, with_interval,
};

const NO_TREATMENT: &str = "the share diagnosed is too low unless `treatment_year` is given";

pub(super) fn stages(count: usize) -> String {
    format!("{count} stage{}", if count == 1 { "" } else { "s" })
}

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

pub(super) fn warning(found: &Found, setup: &Setup) -> Warning {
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
        _ => "read the estimate with care",
    };
    Warning::saying(found.code(), Text::from(format!("{found}; ")) + say(cure))
}

/// What the findings say against the method, as warnings about every group.
pub(super) fn cautions(setup: &Setup, years: &YearSettings) -> Vec<Warning> {
    let (is_smooth, is_untreated) =
        (setup.method == Method::Smooth, setup.rates.treatment.is_none());
    let cautions = [
        (
            true,
            "assumptions-left-out",
            Text::from(format!(
                "the intervals leave out {}, which the data cannot choose",
                unchosen(setup)
            )),
        ),
        (
            is_smooth,
            "recent-years",
            say(
                "the last few years are the least certain, since recent infections are rarely diagnosed yet",
            ),
        ),
        (
            !is_smooth,
            "constant-rates",
            say(
                "constant rates and a single stage suit only a young epidemic; compare `method=smooth`",
            ),
        ),
        (
            is_untreated,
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

fn unchosen(setup: &Setup) -> &'static str {
    match setup.method {
        Method::Smooth => "the stages and the progression rate",
        Method::Constant => "the progression rate",
    }
}

/// Says which years in the range asked for have no counts to fit.
pub(super) fn left_out(
    rows: &[DiagnosisYear],
    fitted: &[i32],
    years: &YearSettings,
) -> Vec<Warning> {
    let asked = years.from.unwrap_or(i32::MIN)..=years.to.unwrap_or(i32::MAX);
    let unsplit = rows
        .iter()
        .filter(|row| matches!(row.counts, Counts::Unsplit(_)) && asked.contains(&row.year));
    let absent = fitted.windows(2).flat_map(|pair| pair[0] + 1..pair[1]);
    let say = |code, years: Vec<i32>, text: &str| {
        let names: Vec<_> = years.iter().map(ToString::to_string).collect();
        (!years.is_empty()).then(|| {
            Warning::new(code, format!("{text} {}", some_of(names.iter().map(String::as_str))))
        })
    };
    let found = [
        say(
            "unsplit-years",
            unsplit.map(|row| row.year).collect(),
            "with no count of late diagnoses, these years are not fitted:",
        ),
        say("missing-year", absent.collect(), "the model bridges years that have no counts:"),
    ];
    found.into_iter().flatten().collect()
}

pub(super) fn finding(fit: &GroupFit, level: f64) -> String {
    let last = fit.last();
    format!(
        "At the end of {}, about {} people were infected and undiagnosed ({} interval {} to {}). That year had about {} new infections, and {} of the living infected were diagnosed.",
        last.year,
        people(last.undiagnosed.estimate),
        exact_percent(level),
        people(last.undiagnosed.lower),
        people(last.undiagnosed.upper),
        with_interval(last.infections.into(), people),
        percent(last.share_diagnosed.estimate)
    )
}

/// What the projection, the what-if and the threshold come to.
pub(super) fn outlook(fit: &GroupFit) -> Option<String> {
    let end = fit.years.last().filter(|year| year.projected);
    let projection = end.map(|end| {
        format!(
            "If infection and detection keep their last rates, {} will be undiagnosed in {}.",
            with_interval(end.undiagnosed.into(), people),
            end.year
        )
    });
    let what_if = fit.what_if.as_ref().and_then(|what_if| {
        let end = what_if.years.last()?;
        Some(format!(
            "With detection at {} a year in place of {}, there would be {} in {}.",
            short(what_if.detection_rate),
            fixed(fit.last().detection_rate.estimate, 2),
            with_interval(end.undiagnosed.into(), people),
            end.year
        ))
    });
    let parts: Vec<_> =
        [projection, fit.threshold.map(passing), what_if].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}

fn passing(passing: Passing) -> String {
    let start = format!("The cumulative count of diagnoses passes {}", fixed(passing.count, 0));
    match (passing.year, passing.earliest, passing.latest) {
        (Some(year), Some(earliest), Some(latest)) if earliest < latest => {
            format!("{start} in {year} ({earliest} to {latest}).")
        }
        (Some(year), Some(earliest), None) => {
            format!("{start} in {year} ({earliest} at the earliest, and perhaps never).")
        }
        (Some(year), ..) => format!("{start} in {year}."),
        (None, Some(earliest), _) => format!(
            "{start} in none of the next 100 years on the best estimate, and in {earliest} at the earliest."
        ),
        (None, ..) => format!("{start} in none of the next 100 years."),
    }
}

pub(super) fn trust(fit: &GroupFit, setup: &Setup) -> Text {
    let estimates = || {
        fit.sensitivity
            .iter()
            .filter_map(|variant| variant.undiagnosed)
            .chain([fit.last().undiagnosed])
            .map(|x| x.estimate)
    };
    let caution = say(match setup.method {
        Method::Smooth => {
            "The last few years are the least certain, since recent infections are rarely diagnosed yet."
        }
        Method::Constant => {
            "Constant rates and a single stage suit only a young epidemic; `method=smooth` needs neither."
        }
    });
    let range = match fit.sensitivity.is_empty() {
        true => String::new(),
        false => format!(
            ": other choices give {} to {} undiagnosed",
            people(estimates().fold(f64::MAX, f64::min)),
            people(estimates().fold(0.0, f64::max))
        ),
    };
    let choice = unchosen(setup);
    Text::from(format!(
        "The intervals allow for noise in the counts, but not for {choice}, which the data cannot choose{range}. "
    )) + caution
}

pub(super) fn back_test(test: &BackTest) -> String {
    let (inside, seen) = test.score();
    format!(
        "Fitted only to {}, the model's interval held the observed diagnoses in {inside} of the {seen} later years.",
        test.fitted_to
    )
}

pub(super) fn missed_back_test(test: &BackTest) -> Option<Warning> {
    let (inside, seen) = test.score();
    let message = format!(
        "the back-test's interval missed the observed diagnoses in {} of {seen} years, so projections may be further off than theirs say",
        seen - inside
    );
    (inside < seen).then(|| Warning::new("back-test-missed", message))
}

pub(super) fn assumptions(setup: &Setup) -> [Text; 3] {
    let (rates, settings) = (setup.rates, &setup.settings);
    let course = match &settings.own_stages {
        Some(name) => format!("pass through these stages: {name}").into(),
        None => {
            Text::from(format!(
                "reach AIDS after {} years on average (",
                fixed(1.0 / rates.progression, 1)
            )) + Text::setting_at("progression", short(rates.progression))
                + format!("), through {}", stages(setup.model.stages()))
        }
    };
    let treatment = match rates.treatment {
        None => say("There is no treatment; where there is, ") + say(NO_TREATMENT) + ".",
        Some(new) => Text::from(format!(
            "From {}, with treatment, these rates are {} and {}.",
            new.year(),
            short(new.known_progression()),
            short(new.aids_mortality())
        )),
    };
    let spread = match rates.known_infectivity {
        0.0 => "Only the undiagnosed transmit".into(),
        ratio => format!(
            "The diagnosed transmit at {} of the rate of the undiagnosed",
            exact_percent(ratio)
        ),
    };
    let size = settings.population.map_or("prevalence is low".into(), |size| {
        format!("{} people are at risk at the start", fixed(size, 0))
    });
    let fitting = match setup.method {
        Method::Smooth => format!(
            "Infection and detection change smoothly, as far as the data ask; the loss is {}.",
            settings.loss.as_deref().unwrap_or("Poisson deviance")
        ),
        Method::Constant => "Infection and detection are constant.".into(),
    };
    let known = format!(
        "The diagnosed progress to AIDS at {} a year, and people with AIDS die at {}. ",
        short(rates.known_progression),
        short(rates.aids_mortality)
    );
    [
        say("Undiagnosed people ")
            + course
            + ", and are all diagnosed then. Every diagnosis is reported, and nobody migrates.",
        Text::from(known) + treatment,
        format!("{spread}, and {size}. {fitting}").into(),
    ]
}

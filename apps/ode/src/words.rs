//! What `ode` says in plain words.

use crate::Args;
use crate::fitting::{BackTest, GroupFit};
use crate::method::{Method, Name};
use undercount_cli::Warning;
use undercount_cli::data::{Counts, DiagnosisYear};
use undercount_cli::report::format::{
    exact_percent, fixed, people, percent, short, some_of, with_interval,
};
use undercount_ode::{Error, Passing, Warning as Found};

pub(crate) fn stages(count: usize) -> String {
    format!("{count} stage{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn failure(error: &Error, args: &Args) -> String {
    let cure = match error {
        Error::TooFewYears { .. } if args.years.from.or(args.years.to).is_some() => {
            "widen --from and --to"
        }
        Error::TooFewYears { found: 3.., .. } => "add years, or use --method constant",
        Error::TooFewYears { .. } => "add years",
        Error::NoLateDiagnoses(..) => "start later with --from, or use --method smooth",
        Error::FallsTooFast => "check the counts, or use --method smooth",
        Error::PopulationTooSmall(_) => "raise --population",
        _ => return error.to_string(),
    };
    format!("{error}; {cure}")
}

pub(crate) fn warning(found: &Found, method: &Method) -> Warning {
    let cure = match found {
        Found::NotConverged => "try a later --from",
        Found::PoorFit(_) if method.method == Name::Constant => {
            "constant rates do not suit these years: use --method smooth, or a later --from"
        }
        Found::PoorFit(_) => {
            "look for a change in reporting, and fit the years after it with --from"
        }
        Found::FewLate(_) => "if some went unrecorded, it is too low",
        Found::NoHistory => "add earlier years, or living_known for the first year",
        Found::LivingMismatch(_) => "adjust --known-progression or --treatment-year",
        Found::HighPrevalence(_) => {
            "the infection rate and any projection depend on --population and --recruitment"
        }
        Found::ProjectionCut(_) => "--population would limit it",
        _ => "read the estimate with care",
    };
    Warning::new(found.code(), format!("{found}; {cure}"))
}

/// Says which years in the range asked for have no counts to fit.
pub(crate) fn left_out(rows: &[DiagnosisYear], fitted: &[i32], args: &Args) -> Vec<Warning> {
    let asked = args.years.from.unwrap_or(i32::MIN)..=args.years.to.unwrap_or(i32::MAX);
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

pub(crate) fn finding(fit: &GroupFit, level: f64) -> String {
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
pub(crate) fn outlook(fit: &GroupFit) -> Option<String> {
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

pub(crate) fn trust(fit: &GroupFit, method: &Method) -> String {
    let estimates = || {
        fit.sensitivity
            .iter()
            .filter_map(|variant| variant.undiagnosed)
            .chain([fit.last().undiagnosed])
            .map(|x| x.estimate)
    };
    let (choice, caution) = match method.method {
        Name::Smooth => (
            "the stages and the progression rate",
            "The last few years are the least certain, since recent infections are rarely diagnosed yet.",
        ),
        Name::Constant => (
            "the progression rate",
            "Constant rates and a single stage suit only a young epidemic; --method smooth needs neither.",
        ),
    };
    let range = match fit.sensitivity.is_empty() {
        true => String::new(),
        false => format!(
            ": other choices give {} to {} undiagnosed",
            people(estimates().fold(f64::MAX, f64::min)),
            people(estimates().fold(0.0, f64::max))
        ),
    };
    format!(
        "The intervals allow for noise in the counts, but not for {choice}, which the data cannot choose{range}. {caution}"
    )
}

pub(crate) fn back_test(test: &BackTest) -> String {
    let seen: Vec<_> = test
        .years
        .iter()
        .filter_map(|year| Some((year.diagnoses.observed?, year.diagnoses.fitted)))
        .collect();
    let inside = seen
        .iter()
        .filter(|(observed, forecast)| (forecast.lower..=forecast.upper).contains(observed))
        .count();
    format!(
        "Fitted only to {}, the model's interval held the observed diagnoses in {inside} of the {} later years.",
        test.fitted_to,
        seen.len()
    )
}

pub(crate) fn assumptions(method: &Method) -> Vec<String> {
    let rates = method.rates;
    let course = method.own_stages.clone().map_or_else(
        || {
            format!(
                "reach AIDS after {} years on average (--progression {}), through {}",
                fixed(1.0 / rates.progression, 1),
                short(rates.progression),
                stages(method.stages)
            )
        },
        |name| format!("pass through these stages: {name}"),
    );
    let treatment = rates.treatment.map_or_else(
        || "There is no treatment; where there is, the share diagnosed is too low unless --treatment-year is given.".into(),
        |new| format!("From {}, with treatment, these rates are {} and {}.", new.year(), short(new.known_progression()), short(new.aids_mortality())),
    );
    let spread = match rates.known_infectivity {
        0.0 => "Only the undiagnosed transmit".into(),
        ratio => format!(
            "The diagnosed transmit at {} of the rate of the undiagnosed",
            exact_percent(ratio)
        ),
    };
    let size = method.population.map_or("prevalence is low".into(), |size| {
        format!("{} people are at risk at the start", fixed(size, 0))
    });
    let fitting = match method.method {
        Name::Smooth => format!(
            "Infection and detection change smoothly, as far as the data ask; the loss is {}.",
            method.loss.as_deref().unwrap_or("Poisson deviance")
        ),
        Name::Constant => "Infection and detection are constant.".into(),
    };
    vec![
        format!(
            "Undiagnosed people {course}, and are all diagnosed then. Every diagnosis is reported, and nobody migrates."
        ),
        format!(
            "The diagnosed progress to AIDS at {} a year, and people with AIDS die at {}. {treatment}",
            short(rates.known_progression),
            short(rates.aids_mortality)
        ),
        format!("{spread}, and {size}. {fitting}"),
    ]
}

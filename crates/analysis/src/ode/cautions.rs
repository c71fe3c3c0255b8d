//! The warnings and failures of `ode`.

use super::indicators::latest;
use super::result::{BackTest, Estimates, GroupFit};
use super::sensitivity::MISSING_CD4;
use super::settings::{Method, Setup, YearSettings};
use super::words::{NO_TREATMENT, WITHOUT_CD4, unchosen};
use crate::effects::{Each, Effect};
use crate::reading::role_in_words;
use crate::text::{Text, say};
use crate::{Groups, Problem, Warning};
use undercount_data::{Counts, DiagnosisYear};
use undercount_ode::{Error, Warning as Found};
use undercount_report::Grade;
use undercount_report::format::{exact_percent, people, some_of};

/// A year with less than this reported is worth a word.
const COMPLETE: f64 = 0.95;
/// Nearly everyone infected longer ago than this has been diagnosed, so a gap there touches no headline.
const RECENT_YEARS: i32 = 15;
/// An odd count in so many last years has too few after it to take its place.
const LAST_WORD: i32 = 3;
/// A tail that under this share of the paths fail to enter can hardly move a 95% interval.
const FEW_DIVERGENT: f64 = 0.01;

pub(super) fn failure(error: &Error, years: &YearSettings) -> Problem {
    let (code, cure) = match error {
        Error::TooFewYears { .. } if years.from.or(years.to).is_some() => {
            ("too-few-years", "take in more years, by changing `from` or `to`")
        }
        Error::TooFewYears { found: 3.., .. } => {
            ("too-few-years", "add years, or use `method=constant`")
        }
        Error::TooFewYears { .. } => ("too-few-years", "add years"),
        Error::NoLateDiagnoses(..) => {
            ("no-late-diagnoses", "make `from` later, or use `method=smooth`")
        }
        Error::FallsTooFast => ("falls-too-fast", "check the counts, or use `method=smooth`"),
        Error::PopulationTooSmall(_) => ("population-too-small", "raise `population`"),
        _ => return Problem::no_fit(error),
    };
    Problem::new(code, error.to_string()).with_hint(say(cure))
}

/// What the model found, with the cures. Odd counts share one warning.
pub(super) fn of_fit(found: &[Found], fit: &GroupFit, setup: &Setup) -> Vec<Warning> {
    let others = found.iter().filter(|own| !matches!(own, Found::OddCount { .. }));
    others
        .flat_map(|own| cured(own, fit, setup))
        .chain(odd_counts(found, fit.last().year))
        .collect()
}

/// The latest come first, since they matter most. The fit has allowed for them, but where one is the last
/// word on infections, little else is.
fn odd_counts(found: &[Found], last: i32) -> Option<Warning> {
    let odd = found.iter().rev().filter_map(|own| {
        if let Found::OddCount { year, of } = own { Some((*year, *of)) } else { None }
    });
    let listed = |name: fn(&str) -> String| {
        let names: Vec<_> =
            odd.clone().map(|(year, of)| format!("{} in {year}", name(of.column()))).collect();
        some_of(names.iter().map(String::as_str))
    };
    let text = say(
        "these are far from what the other counts imply, and were given little weight; check them: ",
    ) + Text::either(listed(str::to_owned), &listed(role_in_words));
    let (own, (latest, _)) = (Warning::saying("odd-count", text), odd.clone().next()?);
    Some(if last - latest < LAST_WORD { own } else { own.touching(Effect::NONE) })
}

/// The open question. `previews` are shares infected abroad, each with the undiagnosed and the infections.
pub(super) fn migration(previews: &[(f64, [f64; 2])]) -> Warning {
    let each = previews.iter().map(|&(share, found)| {
        let [undiagnosed, infections] = found.map(|count| people(rounded(count)));
        format!(
            "; if {} were, about {undiagnosed} would be undiagnosed, with {infections} \
             infections here",
            exact_percent(share)
        )
    });
    let text = Text::from(format!(
        "nothing says whether people were infected before they came, so all were taken to be infected here{}",
        each.collect::<String>()
    ));
    Warning::saying(
        "migration",
        text + say("; add a column that says who was born abroad, or give `infected_abroad`, \
                    which is 0 if next to none were"),
    )
}

/// To two figures.
fn rounded(count: f64) -> f64 {
    let unit = 10_f64.powf((count.max(10.0).log10() - 1.0).floor());
    (count / unit).round() * unit
}

fn cured(found: &Found, fit: &GroupFit, setup: &Setup) -> Vec<Warning> {
    let refits = fit
        .sensitivity
        .iter()
        .filter(|own| MISSING_CD4.iter().any(|(label, _)| own.label == *label));
    let refits: Vec<_> = refits.filter_map(|own| Some(people(own.undiagnosed?.estimate))).collect();
    let refitted = match (found, &refits[..]) {
        (Found::Cd4Missing(_), [half, twice]) => {
            format!(
                "; with half or twice the odds of being under 350, {half} or {twice} would be undiagnosed"
            )
        }
        _ => String::new(),
    };
    let cure = match found {
        Found::NotConverged => "try making `from` later",
        Found::PoorFit(_) if setup.method == Method::Constant => {
            "constant rates do not suit these years: use `method=smooth`, or make `from` later"
        }
        Found::PoorFit(_) => "look for a change in reporting, and set `from` to the year after it",
        Found::FewLate(_) => "if some went unrecorded, it is too low",
        Found::NoHistory => {
            "add the earlier years; or, for one group at a time, give `living_known`"
        }
        Found::LivingMismatch(_) => "adjust `known_progression` or `treatment_year`",
        Found::HighPrevalence(_) => {
            "the infection rate and any projection depend on `population` and `recruitment`"
        }
        Found::ProjectionCut(_) => "giving `population` would limit it",
        Found::NoCd4 => "add CD4 counts if you have them",
        Found::Vague => "add years or CD4 counts, or fit larger groups",
        Found::NegativeLiving(_) => "the table must hold everyone diagnosed",
        Found::NotMixed => "raise `iterations` and `burn_in`, or use `engine=normal`",
        Found::Divergent(_) => "compare `engine=normal`",
        Found::LeftOut(_) => "check that their years lie between `from` and `to`",
        Found::Cd4Missing(_) => "find out who lacks a count",
        Found::OriginMissing(_) => "find out who lacks one",
        Found::ArrivalUnknown => "add dates of arrival, or give `infected_abroad`",
        Found::OriginUnknown => "add a column that says who was born abroad, if you can",
        Found::EarlyYearsIncomplete { .. } => "if the AIDS cases are at fault, leave them out",
        Found::AidsUnused => "nothing need be done, unless they were meant to be everyone's",
        _ => "read the estimate with care",
    };
    let own = Warning::saying(found.code(), Text::from(format!("{found}{refitted}; ")) + say(cure));
    let own = match found {
        Found::Divergent(share) if *share < FEW_DIVERGENT => own.touching(Effect::CARE),
        Found::EarlyYearsIncomplete { by, from } if from <= by => own.touching(Effect::CARE),
        _ => own,
    };
    let impossible = matches!(found, Found::NegativeLiving(_)).then(|| {
        let message = "a negative number of the diagnosed are alive; most likely the deaths \
                       include people who were never diagnosed, or were diagnosed before the \
                       table starts";
        Warning::new("impossible", message).touching(own.effect)
    });
    impossible.into_iter().chain([own]).collect()
}

/// A sum is no better than its parts, but for the width that makes a small one vague.
pub(super) fn inherited(groups: &Groups<GroupFit>) -> Option<Warning> {
    let warnings = groups.groups.iter().flat_map(|group| &group.warnings);
    let warnings = warnings.filter(|own| !["vague", "few-late"].contains(&own.code));
    let effect = warnings.fold(Effect::NONE, |all, own| all.zip(own.effect, Grade::max));
    let message = "the cautions about the groups hold for their total too";
    (effect != Effect::NONE).then(|| Warning::new("from-groups", message).touching(effect))
}

/// What stands in the way of an indicator.
pub(super) fn of_indicators(fit: &GroupFit, years: &YearSettings) -> Vec<Warning> {
    /// With a count of the treated under this share of the diagnosed, it is most likely a percentage.
    const FEW_TREATED: f64 = 0.05;
    let treated = latest(&fit.years, |own| own.share_treated);
    let suppressed = latest(&fit.years, |own| own.share_suppressed);
    let odd = |message: String, effect| Warning::new("odd-cascade", message).touching(effect);
    let treated = treated.and_then(|(year, share)| match share {
        _ if share > 1.0 => Some(odd(
            format!(
                "in {} more people are on treatment than the data have diagnosed and alive; look for \
                 diagnoses that are missing, and for people counted twice",
                year.year
            ),
            Each { share: Grade::Qualified, ..Effect::NONE },
        )),
        _ if share > 0.0 && share < FEW_TREATED && year.year > 2000 => Some(odd(
            format!("in {} hardly anyone is on treatment; check that the column counts people", year.year),
            Effect::NONE,
        )),
        _ => None,
    });
    let suppressed = suppressed.filter(|own| own.1 > 1.0).map(|(year, _)| {
        let fault =
            "more people have a suppressed virus than are on treatment; count only the treated";
        odd(format!("in {} {fault}", year.year), Effect::NONE)
    });
    let has_change = latest(&fit.years, |own| own.infections_change).is_some();
    let baseline = years.baseline.filter(|_| !has_change).map(|year| {
        let text =
            format!("{year} is not among the years fitted, or had no infections to compare with; ");
        Warning::saying("no-baseline", Text::from(text) + say("change `baseline`"))
    });
    [treated, suppressed, baseline].into_iter().flatten().collect()
}

/// Groups that all have one population may each have been given the country's.
pub(super) fn same_population(counts: &[(String, Vec<DiagnosisYear>)]) -> Option<Warning> {
    let mut each =
        counts.iter().map(|(_, years)| years.iter().rev().find_map(|year| year.population));
    let first = each.next()??;
    let message = "every group has the same population, and the total's is their sum; if each was given \
                   the whole country's, the total's rates per 100,000 are too low";
    each.all(|own| own == Some(first)).then(|| Warning::new("same-population", message))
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
            setup.rates.treatment.is_none() && !estimates.counts_deaths(),
            "no-treatment",
            say("with no deaths recorded, the diagnosed are taken to die as if untreated; ")
                + say(NO_TREATMENT),
        ),
        (
            years.project_to.is_some() || years.threshold.is_some(),
            "rates-held",
            say("projections hold infection and detection at their last rates, and leave out any \
                 change in them"),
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
                true => {
                    "with no count of people diagnosed with AIDS, only the totals are fitted in"
                }
                false => "with no count of people diagnosed with AIDS, these years are not fitted:",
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
            let own =
                Warning::new(code, format!("{text} {}", some_of(names.iter().map(String::as_str))));
            let is_old = years
                .last()
                .zip(fitted.last())
                .is_some_and(|(own, last)| last - own > RECENT_YEARS);
            let is_allowed_for = is_staged && code == "incomplete-years";
            if is_old || is_allowed_for { own.touching(Effect::NONE) } else { own }
        },
    );
    let has_more = |row: &DiagnosisYear| {
        row.cd4.is_some()
            || row.by_origin.is_some()
            || [row.deaths, row.emigrated, row.diagnosed_abroad, row.born_abroad, row.recent]
                .iter()
                .any(Option::is_some)
    };
    let unused = say(
        "CD4 counts, deaths, emigrants, origins and recent infection are used only by `method=staged`",
    );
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
        "the CD4 counts and the diagnoses with AIDS disagree: without the counts, the estimate \
         is {}; check how each is recorded, and who lacks a count",
        people(without.estimate)
    );
    (!(without.lower..=without.upper).contains(&fit.last().undiagnosed.estimate))
        .then(|| Warning::new("cd4-conflict", message))
}

pub(super) fn missed_back_test(test: &BackTest) -> Option<Warning> {
    let (inside, seen) = test.score();
    let message = format!(
        "the back-test's interval missed the observed diagnoses in {} of {seen} years, so \
         projections may be further off than theirs say",
        seen - inside
    );
    (inside < seen).then(|| Warning::new("back-test-missed", message))
}

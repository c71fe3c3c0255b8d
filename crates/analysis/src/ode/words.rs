//! What `ode` says in plain words.

use super::result::{BackTest, Estimates, GroupFit};
use super::settings::{Method, Setup};
use crate::effects::Each;
use crate::text::{Text, say};
use crate::verdict::Shown;
use undercount_ode::{Estimate, NaturalHistory, Passing};
use undercount_report::Headline;
use undercount_report::format::{
    Rounding, exact_percent, fixed, people, percent, short, to_precision, with_interval,
};

pub(super) const NO_TREATMENT: &str = "where people are treated, the number living with HIV and \
                                       the share diagnosed are then too low, so add the deaths, \
                                       or give `treatment_year` and `treated_progression`";
pub(super) const WITHOUT_CD4: &str = "without CD4 counts";
/// The first of the UNAIDS 95-95-95 targets.
pub(super) const TARGET: f64 = 0.95;

pub(super) fn unchosen(setup: &Setup) -> &'static str {
    if setup.method == Method::Constant {
        "the progression rate"
    } else {
        "the stages and the progression rate"
    }
}

pub(super) fn stages(count: usize) -> String {
    format!("{count} stage{}", if count == 1 { "" } else { "s" })
}

pub(super) fn overview(groups: usize) -> String {
    if groups == 1 {
        "One group was fitted.".into()
    } else {
        format!("{groups} groups were fitted, each by itself.")
    }
}

/// A share diagnosed that one cannot judge by is too weak to lead with.
pub(super) fn headlines(fit: &GroupFit, level: f64) -> Vec<Headline> {
    let last = fit.last();
    let (lead, grades) = (fit.showing.lead, fit.showing.grades);
    let undiagnosed = format!("Undiagnosed at the end of {}", last.year);
    let infections = format!("New infections{} in {}", here(fit), last.year);
    let share = (!fit.lacks_known || lead.share == Shown::Withheld).then(|| {
        let label = format!("Share diagnosed (target {})", exact_percent(TARGET));
        let values = <[f64; 3]>::from(last.share_diagnosed).map(percent);
        lead.share.headline(label, values, level).graded(grades.share)
    });
    let living = last.staged.as_ref().map(|staged| {
        let values = to_precision(staged.living_infected.into());
        let label = "People living with HIV";
        let own = match fit.lacks_known && lead.share == Shown::Estimate {
            true => {
                Headline::new(label, &values[0], "Rough: the living diagnosed are not well counted")
            }
            false => lead.share.headline(label.into(), values, level),
        };
        own.graded(grades.share)
    });
    let counts = [
        lead.hidden
            .headline(undiagnosed, to_precision(last.undiagnosed.into()), level)
            .graded(grades.hidden),
        lead.total
            .headline(infections, to_precision(last.infections.into()), level)
            .graded(grades.total),
    ];
    let [undiagnosed, infections] = counts;
    [Some(undiagnosed), living, share, Some(infections)].into_iter().flatten().collect()
}

/// With migration in the model, infections must say where they were acquired.
fn here(fit: &GroupFit) -> &'static str {
    if fit.last().staged.as_ref().is_some_and(|own| own.arrivals.is_some()) {
        " in the country"
    } else {
        ""
    }
}

pub(super) fn migrants(fit: &GroupFit, round: Rounding) -> Option<String> {
    let (staged, lead) = (fit.last().staged.as_ref()?, fit.showing.lead);
    let (arrivals, arrived) = staged
        .arrivals
        .zip(staged.undiagnosed_arrived)
        .filter(|_| lead.hidden == Shown::Estimate)?;
    Some(format!(
        "About {} people arrived in {} with undiagnosed HIV, and {} of all the undiagnosed had \
         been infected before they came.",
        rounded(arrivals, round),
        fit.last().year,
        rounded(arrived, round)
    ))
}

pub(super) fn outside(fit: &GroupFit, round: Rounding) -> Option<String> {
    let alone =
        fit.without_outside.last().filter(|_| fit.showing.lead.hidden == Shown::Estimate)?;
    Some(format!(
        "That takes in an outside estimate; the diagnoses alone give {} undiagnosed.",
        rounded(alone.undiagnosed, round)
    ))
}

fn rounded(estimate: Estimate, round: Rounding) -> String {
    let [value, lower, upper] = round(estimate.into());
    format!("{value} ({lower} to {upper})")
}

pub(super) fn finding(fit: &GroupFit, level: f64, round: Rounding) -> String {
    let last = fit.last();
    let [undiagnosed, lower, upper] = round(last.undiagnosed.into());
    let (year, level, lead) = (last.year, exact_percent(level), fit.showing.lead);
    let diagnosed = percent(last.share_diagnosed.estimate);
    let (infections, fall) = (rounded(last.infections, round), change(fit).unwrap_or_default());
    let sentences = [
        (
            lead.hidden,
            format!(
                "At the end of {year}, about {undiagnosed} people were living with undiagnosed \
                 HIV ({level} interval {lower} to {upper})."
            ),
        ),
        (
            lead.total,
            format!("That year had about {infections} new infections{}{fall}.", here(fit)),
        ),
        (
            lead.share,
            match &last.staged {
                Some(staged) if fit.lacks_known => format!(
                    "Roughly {} were living with HIV in all, on a weak count of the diagnosed who are alive.",
                    round(staged.living_infected.into())[0]
                ),
                Some(staged) => format!(
                    "Of {} people living with HIV, {diagnosed} were diagnosed.",
                    round(staged.living_infected.into())[0]
                ),
                None => format!("Of the people living with HIV, {diagnosed} were diagnosed."),
            },
        ),
    ];
    let shown = sentences.into_iter().filter(|own| own.0 == Shown::Estimate).map(|own| own.1);
    let names = Each {
        total: "number of new infections",
        hidden: "number undiagnosed",
        share: "share diagnosed",
    };
    shown.chain(fit.showing.apology(names)).collect::<Vec<_>>().join(" ")
}

/// How infections compare with the baseline year's, as it follows their number.
fn change(fit: &GroupFit) -> Option<String> {
    let own = fit.indicators.iter().find(|own| own.name == "infections_change")?;
    let (change, year) = (own.estimate?, own.label.rsplit(' ').next()?);
    Some(match (own.lower? > 0.0, own.upper? < 0.0) {
        (true, _) => format!(", {} more than in {year}", percent(change)),
        (_, true) => format!(", {} fewer than in {year}", percent(-change)),
        _ if change == 0.0 => return None,
        _ => format!(", with no clear change since {year}"),
    })
}

/// What it would take to reach the target.
pub(super) fn target(fit: &GroupFit, round: Rounding) -> Option<String> {
    let target = fit.target.as_ref().filter(|_| fit.showing.lead.share == Shown::Estimate)?;
    let aim = format!("{} diagnosed by {}", exact_percent(target.share), target.year);
    if let Some(reason) = &target.reason {
        return Some(format!("No amount of testing would have {aim}: {reason}."));
    }
    let (averted, extra) = target.infections_averted.zip(target.extra_diagnoses)?;
    let years = |wait: Estimate| with_interval(wait.into(), |years| fixed(years, 1));
    let today = fixed(fit.last().staged.as_ref()?.years_to_diagnosis.estimate, 1);
    let needed = years(target.years_to_diagnosis?);
    // Today's testing may do already, and then nothing more is gained.
    let gain = |own: Estimate| {
        let [value, lower, upper] = round(<[f64; 3]>::from(own).map(|count| count.max(0.0)));
        format!("{value} ({lower} to {upper})")
    };
    let answer = match (averted.estimate > 0.0, averted.upper > 0.0) {
        (true, _) => format!(
            "To have {aim}, the time from infection to diagnosis would have to fall from {today} years to \
             {needed}. By then, that would avert {} infections{}.",
            gain(averted),
            match extra.estimate >= 0.5 {
                true => format!(", and bring {} more diagnoses", gain(extra)),
                false => String::new(),
            }
        ),
        (_, is_in_doubt) => format!(
            "Today's testing would {} have {aim}. That needs diagnosis within {needed} years of infection \
             on average, and it now takes {today}.",
            if is_in_doubt { "probably" } else { "already" }
        ),
    };
    let arrivals = " Testing here does not prevent arrivals, which stay at their recent level.";
    let weak = " This rests on a weak count of the diagnosed who are alive.";
    Some(
        answer
            + if here(fit).is_empty() { "" } else { arrivals }
            + if fit.lacks_known { weak } else { "" },
    )
}

pub(super) fn noise(fit: &GroupFit) -> String {
    format!(
        "On the whole the counts vary {} times as much as Poisson noise would, and the intervals \
         allow for that.",
        fixed(fit.dispersion, 1)
    )
}

/// What only the staged method finds.
pub(super) fn by_stage(fit: &GroupFit, round: Rounding) -> Option<String> {
    let (last, lead) = (fit.last(), fit.showing.lead);
    let staged = last.staged.as_ref().filter(|_| lead.hidden == Shown::Estimate)?;
    let latest =
        staged.undiagnosed_by_stage.iter().rev().take(2).map(|stage| <[f64; 3]>::from(stage.value));
    // The sums of the ends are no interval, but they say how finely to round.
    let low = latest.fold([0.0; 3], |sum, stage| std::array::from_fn(|end| sum[end] + stage[end]));
    Some(format!(
        "About {} of the undiagnosed had a CD4 count under 350. At that year's rates, diagnosis \
         takes {} years from infection.",
        round(low)[0],
        with_interval(staged.years_to_diagnosis.into(), |years| fixed(years, 1))
    ))
}

/// What the projection, the what-if and the threshold come to.
pub(super) fn outlook(fit: &GroupFit, round: Rounding) -> Option<String> {
    if fit.showing.detail.hidden == Shown::Withheld {
        return None;
    }
    let end = fit.years.last().filter(|year| year.projected);
    let projection = end.map(|end| {
        format!(
            "If infection and detection keep their last rates, {} will be undiagnosed in {}.",
            rounded(end.undiagnosed, round),
            end.year
        )
    });
    let what_if = fit.what_if.as_ref().and_then(|what_if| {
        let end = what_if.years.last()?;
        Some(format!(
            "With detection at {} a year in place of {}, there would be {} in {}.",
            short(what_if.detection_rate),
            fixed(fit.last().detection_rate.estimate, 2),
            rounded(end.undiagnosed, round),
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
        Method::Staged | Method::Smooth => {
            "The last few years are the least certain, since recent infections are rarely diagnosed yet."
        }
        Method::Constant => {
            "Constant rates and a single stage suit only a young epidemic; `method=staged` needs neither."
        }
    });
    let range = match fit.sensitivity.is_empty() || fit.showing.lead.hidden == Shown::Withheld {
        true => String::new(),
        false => format!(
            ": other choices give {} to {} undiagnosed",
            people(estimates().fold(f64::MAX, f64::min)),
            people(estimates().fold(0.0, f64::max))
        ),
    };
    let allowed = match setup.method {
        Method::Staged => "and for doubt over how fast infection progresses, but not for missed \
                           reports or for people who leave undiagnosed"
            .into(),
        _ => format!("but not for {}, which the data cannot choose", unchosen(setup)),
    };
    Text::from(format!("The intervals allow for noise in the counts, {allowed}{range}. ")) + caution
}

pub(super) fn back_test(test: &BackTest) -> String {
    let (inside, seen) = test.score();
    format!(
        "Fitted only to {}, the model's interval held the observed diagnoses in {inside} of the \
         {seen} later years.",
        test.fitted_to
    )
}

/// The mean years from infection to AIDS, which differ between groups of different ages.
pub(super) fn years_to_aids(estimates: &Estimates) -> String {
    let each =
        || estimates.groups.fitted().filter_map(|(_, fit)| Some(fit.history?.years_to_aids()));
    let usual = estimates.setup.history.years_to_aids();
    let [least, most] =
        [f64::min, f64::max].map(|pick| fixed(each().reduce(pick).unwrap_or(usual), 1));
    let is_aged = estimates
        .groups
        .fitted()
        .any(|(_, fit)| fit.history.is_some_and(|own| own != estimates.setup.history));
    let years = if least == most { least } else { format!("{least} to {most}") };
    format!("{years} years on average{}", if is_aged { " at their age" } else { "" })
}

pub(super) fn assumptions(estimates: &Estimates) -> [Text; 3] {
    let (setup, counts_deaths) = (&estimates.setup, estimates.counts_deaths());
    let (rates, settings) = (setup.rates, &setup.settings);
    let course = match &settings.own_stages {
        _ if setup.method == Method::Staged => {
            let source = if setup.history == NaturalHistory::van_sighem() {
                " (van Sighem et al. 2015)"
            } else {
                ""
            };
            format!(
                "pass through four CD4 stages{source}, reach AIDS after {}",
                years_to_aids(estimates)
            )
            .into()
        }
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
        None => say("Nobody is treated."),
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
        Method::Staged | Method::Smooth => format!(
            "Infection and detection change smoothly, as far as the data ask{}.",
            settings.loss.as_ref().map_or(String::new(), |name| format!("; the loss is {name}"))
        ),
        Method::Constant => "Infection and detection are constant.".into(),
    };
    let known = format!(
        "The diagnosed progress to AIDS at {} a year, and people with AIDS die at {}. ",
        short(rates.known_progression),
        short(rates.aids_mortality)
    );
    let is_staged = setup.method == Method::Staged;
    let reporting = match is_staged {
        true if estimates.any_staged(|own| own.arrivals.is_some()) => {
            "Every diagnosis is reported in the end, and people with no CD4 count, origin or \
             date of arrival are like those who have one. Some arrive infected, and nobody \
             leaves undiagnosed."
        }
        true => {
            "Every diagnosis is reported in the end, and people with no CD4 count are like those \
             who have one. Nobody arrives or leaves undiagnosed."
        }
        false => "Every diagnosis is reported, and nobody migrates.",
    };
    [
        say("Undiagnosed people ") + course + ", and are all diagnosed then. " + reporting,
        if counts_deaths {
            say("The living diagnosed are those recorded, less the deaths and emigrants.")
        } else {
            Text::from(known) + treatment
        },
        if is_staged { fitting } else { format!("{spread}, and {size}. {fitting}") }.into(),
    ]
}

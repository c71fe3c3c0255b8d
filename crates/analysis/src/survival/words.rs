//! What `survival` says in plain words.

use crate::Warning;
use undercount_ode::survival::Survival;
use undercount_report::Headline;
use undercount_report::format::{count, exact_percent, fixed, short, significant};

pub(super) const ADVICE: &str = "The rate is the events over the total time. It compares groups, \
                                 and with times in years it can stand for the diagnosed people's \
                                 rate of AIDS or of death in the diagnosis model. It cannot \
                                 stand for the progression of the undiagnosed, which that model \
                                 takes from published cohorts. 1 / mean is the choice of Hsieh \
                                 et al. (2002); censoring makes it too high.";

pub(super) const BASIS: &str =
    "It holds as far as those who left follow-up were like those who stayed.";

pub(super) fn warnings(found: &Survival) -> Vec<Warning> {
    let is_open = found.curve.last().is_some_and(|step| step.survival > 0.0);
    let cautions = [
        (
            found.curve.iter().rev().skip(1).any(|step| step.survival == 0.0),
            "risk-set-emptied",
            "everyone then under follow-up had the event before others entered, so the curve \
             falls to zero too soon; use the rate",
        ),
        (
            found.events == 0,
            "no-events",
            "there are no events, so the rates say nothing; check that 1 marks an event",
        ),
        (
            found.median.estimate.is_none(),
            "no-median",
            "the curve never falls to one half, so there is no median",
        ),
        (
            is_open,
            "mean-cut-short",
            "follow-up ends before the curve does, which cuts the mean short and makes 1 / mean \
             too high; use the rate",
        ),
    ];
    let held = cautions.into_iter().filter(|(holds, ..)| *holds);
    held.map(|(_, code, message)| Warning::new(code, message)).collect()
}

pub(super) fn headlines(found: &Survival, level: f64) -> Vec<Headline> {
    let time = |time: Option<f64>| time.map_or("not reached".into(), short);
    let median = [found.median.estimate, found.median.lower, found.median.upper].map(time);
    let rate = found.rate.zip(found.rate_se).map(|(rate, error)| {
        Headline::new(
            "Rate per unit of time",
            significant(rate, 3),
            format!("standard error {}", significant(error, 2)),
        )
    });
    let events = Headline::new(
        "Events",
        count(found.events as u64),
        format!("among {} people", count(found.n as u64)),
    );
    [Headline::estimate("Median time", median, level)]
        .into_iter()
        .chain(rate)
        .chain([events])
        .collect()
}

pub(super) fn finding(found: &Survival) -> String {
    let median = found
        .median
        .estimate
        .map_or("The curve never falls to one half, so there is no median".into(), |time| {
            format!("The median time is {}", short(time))
        });
    let rate = found.rate.map_or(String::new(), |rate| {
        format!(", and the rate is {} per unit of time", significant(rate, 3))
    });
    format!(
        "{} of {} people had the event. {median}{rate}.",
        fixed(found.events as f64, 0),
        fixed(found.n as f64, 0)
    )
}

pub(super) fn assumption(level: f64) -> String {
    format!(
        "Censoring is unrelated to the event. Errors are Greenwood's, and the {} intervals are \
         on the log scale. The restricted mean runs to each group's largest time.",
        exact_percent(level)
    )
}

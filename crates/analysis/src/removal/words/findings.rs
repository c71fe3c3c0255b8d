//! The answer: the headline numbers and the first sentences.

use super::warnings::evidence;
use crate::effects::Each;
use crate::removal::Setup;
use crate::removal::result::{GroupFit, Period, bounds, ends};
use crate::text::{Text, say};
use crate::verdict::Shown;
use undercount_report::Headline;
use undercount_report::format::{
    Rounding, exact_percent, interval_label, percent, to_precision, with_interval,
};

/// The first of the UNAIDS 95-95-95 targets.
pub(in crate::removal) const TARGET: f64 = 0.95;

pub(in crate::removal) const WHY_NO_SCALE: &str = "The survey alone cannot fix the scale: few \
                                                   infected and well covered looks the same as \
                                                   many and thinly covered.";

pub(in crate::removal) fn no_scale() -> Text {
    say(WHY_NO_SCALE) + " To fix it, add " + evidence() + "."
}

pub(in crate::removal) fn overview(groups: usize, level: f64) -> String {
    let fitted = if groups == 1 {
        "One group was fitted".into()
    } else {
        format!("{groups} groups were fitted, each by itself")
    };
    format!("{fitted}. Estimates are medians with {} intervals.", exact_percent(level))
}

/// The last round, as it follows "in".
fn when(fit: &GroupFit) -> String {
    let period = &fit.last().period;
    let is_numbered = period.parse::<u16>().is_ok_and(|number| number < 1_000);
    format!("{}{period}", if is_numbered { "period " } else { "" })
}

/// Without a register or known positives, nothing tells of people who were diagnosed elsewhere.
pub(in crate::removal) fn share_label(round: &Period) -> &'static str {
    if round.knows_diagnosed { "Share found" } else { "Share that these surveys found" }
}

pub(in crate::removal) fn headlines(fit: &GroupFit, setup: &Setup) -> Vec<Headline> {
    let last = fit.last();
    let (hidden, share) = match last.knows_diagnosed {
        true => ("Not yet found", format!("Share found (target {})", exact_percent(TARGET))),
        false => ("Not found by these surveys", share_label(last).into()),
    };
    let each = [
        (
            format!("Living with HIV in {}", when(fit)),
            Some(to_precision(bounds(last.fit.infected))),
        ),
        (hidden.into(), last.undetected().map(bounds).map(to_precision)),
        (share, last.fit.share_found.map(|share| ends(share).map(percent))),
    ];
    let marks = fit.showing.lead.values().into_iter().zip(fit.showing.grades.values());
    let graded = each.into_iter().zip(marks).filter_map(|((label, values), (shown, grade))| {
        Some(shown.headline(label, values?, setup.level).graded(grade))
    });
    let prevalence = last.fit.prevalence.map(|share| ends(share).map(percent));
    graded.chain(prevalence.map(|own| Headline::estimate("Prevalence", own, setup.level))).collect()
}

pub(in crate::removal) fn finding(fit: &GroupFit, setup: &Setup, round: Rounding) -> String {
    let (last, lead, interval) = (fit.last(), fit.showing.lead, interval_label(setup.level));
    let ([median, lower, upper], when) = (round(bounds(last.fit.infected)), when(fit));
    let hidden = last.undetected().filter(|_| lead.hidden == Shown::Estimate).map(|hidden| {
        let by = if last.knows_diagnosed { "" } else { " by these surveys" };
        format!(", of whom about {} had not been found{by}", round(bounds(hidden))[0])
    });
    let infected = match lead.total {
        Shown::Estimate => Some(format!(
            "In {when}, an estimated {median} people were living with HIV ({interval} {lower} to {upper}){}.",
            hidden.unwrap_or_default()
        )),
        Shown::Range => Some(format!(
            "In {when}, between {lower} and {upper} people were living with HIV ({interval})."
        )),
        Shown::Withheld => None,
    };
    let share = last.fit.share_found.filter(|_| lead.share != Shown::Withheld).map(|share| {
        let shown = lead.share.cell(ends(share), percent);
        match last.knows_diagnosed {
            true => format!(
                "The share found was {shown}, against a target of {}.",
                exact_percent(TARGET)
            ),
            false => format!(
                "These surveys had found {shown} of them; others may have been diagnosed elsewhere."
            ),
        }
    });
    let names =
        Each { total: "number living with HIV", hidden: "number not found", share: "share found" };
    [infected, share, fit.showing.apology(names)]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
}

/// What the last round measures with no model.
pub(in crate::removal) fn cascade(fit: &GroupFit) -> Option<String> {
    let last = &fit.last().fit;
    let each = [
        ("Of the people tested, ", last.prevalence, " were positive."),
        ("Of the known positives, ", last.share_treated, " were on treatment."),
        ("Of the treated, ", last.share_suppressed, " had a suppressed virus."),
    ];
    let sentences = each.into_iter().filter_map(|(start, share, end)| {
        Some(format!("{start}{}{end}", with_interval(ends(share?), percent)))
    });
    sentences.reduce(|all, next| format!("{all} {next}"))
}

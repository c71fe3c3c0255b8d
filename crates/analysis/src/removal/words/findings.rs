//! The answer: the headline numbers and the first sentences.

use super::warnings::evidence;
use crate::removal::Setup;
use crate::removal::result::{GroupFit, bounds};
use crate::text::{Text, say};
use undercount_removal::Reach;
use undercount_report::Headline;
use undercount_report::format::{
    Rounding, exact_percent, interval_label, percent, to_precision, with_interval,
};

/// The first of the UNAIDS 95-95-95 targets.
pub(in crate::removal) const TARGET: f64 = 0.95;

/// Whether a median would be no more than the middle of a range that nobody chose.
pub(in crate::removal) fn lacks_scale(fit: &GroupFit, setup: &Setup) -> bool {
    let is_prior_driven = fit.reach.as_ref().is_some_and(Reach::is_prior_driven);
    setup.method.has_range()
        && !setup.is_range_stated
        && fit.scale.is_empty()
        && (is_prior_driven || !setup.is_ordered())
}

pub(in crate::removal) const WHY_NO_SCALE: &str = "The survey alone cannot fix the scale: few infected and well covered looks the same as many and thinly covered.";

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

pub(in crate::removal) fn headlines(fit: &GroupFit, setup: &Setup) -> Vec<Headline> {
    let last = fit.last();
    let each = [
        (format!("Infected in {}", when(fit)), Some(to_precision(bounds(last.fit.infected)))),
        ("Not yet found".into(), last.undetected().map(bounds).map(to_precision)),
        (
            format!("Share found (target {})", exact_percent(TARGET)),
            last.fit.share_found.map(|share| [share.median, share.lower, share.upper].map(percent)),
        ),
    ];
    let headline = |(label, values): (String, Option<[String; 3]>)| {
        Some(match values? {
            [_, lower, upper] if lacks_scale(fit, setup) => Headline::new(
                label,
                format!("{lower} to {upper}"),
                format!("{}; the data give no best estimate", interval_label(setup.level)),
            ),
            values => Headline::estimate(label, values, setup.level),
        })
    };
    each.into_iter().filter_map(headline).collect()
}

pub(in crate::removal) fn finding(fit: &GroupFit, setup: &Setup, round: Rounding) -> String {
    let (last, interval) = (fit.last(), interval_label(setup.level));
    let [median, lower, upper] = round(bounds(last.fit.infected));
    let (when, target) = (format!("In {}", when(fit)), exact_percent(TARGET));
    if lacks_scale(fit, setup) {
        let share = last.fit.share_found.map_or(String::new(), |share| {
            format!(
                ", and {} to {} of them had been found",
                percent(share.lower),
                percent(share.upper)
            )
        });
        return format!(
            "{when}, between {lower} and {upper} people were infected ({interval}){share}."
        );
    }
    let hidden = last.undetected().map_or(String::new(), |hidden| {
        format!(", of whom about {} had not been found", round(bounds(hidden))[0])
    });
    let share = last.fit.share_found.map_or(String::new(), |share| {
        let shown = with_interval([share.median, share.lower, share.upper], percent);
        format!(" The share found was {shown}, against a target of {target}.")
    });
    format!(
        "{when}, an estimated {median} people were infected ({interval} {lower} to {upper}){hidden}.{share}"
    )
}

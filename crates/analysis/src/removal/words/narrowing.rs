//! Which one answer or column would narrow a result most.
//!
//! The width of the interval for the undetected, in people, has three nearly independent parts:
//!
//! ```text
//! scale        the undetected, or beside a register the hidden pool, × the width of ln c
//! disclosure   the detected / s × the width of s; beside a register that sets the scale, N / s
//! chance       the hidden pool × the width of a count's own ln, which the rounds before it halve
//! ```

use crate::removal::Setup;
use crate::removal::result::GroupFit;
use crate::text::{Text, say};
use crate::verdict::Shown;

/// The width of a 95% interval in SDs.
const SDS: f64 = 3.92;

pub(in crate::removal) fn narrowing(fit: &GroupFit, setup: &Setup) -> Option<Text> {
    let (last, reach) = (fit.last(), fit.reach.as_ref()?.interval);
    if setup.is_ordered() || fit.showing.lead.total != Shown::Estimate {
        return None;
    }
    let has = |name: &str| fit.scale.iter().any(|source| source.name == name);
    let (infected, positive) = (last.fit.infected.median, last.fit.positive as f64);
    let hidden = positive.max(1.0) / (reach.median * fit.survey.effort(fit.rounds.len() - 1));
    let mut of_reach = (reach.upper / reach.lower).ln();
    let of_disclosure = fit.disclosure.map_or(0.0, |share| {
        let width = (share.upper / share.lower).ln();
        let sets_scale = has("known_positive") && fit.scale.len() == 1 && !setup.is_size_stated();
        if sets_scale {
            of_reach = (of_reach.powi(2) - width.powi(2)).max(0.0).sqrt();
        }
        width * if sets_scale { infected } else { last.fit.detected as f64 * share.median }
    });
    let scaled = if fit.survey.lacks_register() { last.fit.undetected.median } else { hidden };
    let effect = fit.survey.rounds()[fit.rounds.len() - 1].design_effect();
    let dispersion = setup.settings.dispersion.unwrap_or(0.0);
    let variance = (effect / positive.max(1.0)).max(positive.max(1.0).recip() + dispersion.powi(2));
    let of_chance = hidden * SDS * (variance / fit.rounds.len().min(2) as f64).sqrt();
    let of_scale = scaled * of_reach;

    let cure = if of_disclosure > of_scale.max(of_chance) {
        "Confirming who was diagnosed before, by the register or a blood test for treatment, \
         would narrow this most."
    } else if of_chance > of_scale {
        "Chance in the counts is now the largest doubt, so only more people tested, or another \
         round, would narrow this much."
    } else if fit.survey.lacks_register() {
        "The register's count of the group's diagnosed, as a column “known”, would narrow this \
         most: with the known positives, it fixes the scale."
    } else if last.knows_diagnosed && last.fit.prevalence.is_none() {
        "Counting the positives who were diagnosed before, as a column “known_positive”, would \
         narrow this most: with the register, they fix the scale."
    } else {
        "Knowing the size of the whole group more closely would narrow this most; give it as `size_estimate`."
    };
    Some(say(cure))
}

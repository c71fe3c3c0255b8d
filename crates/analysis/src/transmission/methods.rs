//! The paragraph for a paper, and its sources.

use super::Policies;
use crate::text::VERSION;
use undercount_report::format::{count, exact_percent, fixed, short};

pub(super) fn paragraph(analysis: &Policies) -> String {
    let input = |path: &str| analysis.scenario.get(path).unwrap_or(0.0);
    let groups = analysis.scenario.groups().len();
    let sentences = [
        Some(format!(
            "We compared new HIV infections with a venue open and closed in a Bernoulli model of \
             transmission (Faissol et al. 2007), using undercount {VERSION}."
        )),
        Some(format!(
            "The population of {} was divided into {groups} group{}, with a risk of {} for each \
             unprotected act, and condoms that remove {} of it.",
            fixed(input("population"), 0),
            if groups == 1 { "" } else { "s" },
            short(input("hiv.per_act_risk")),
            exact_percent(input("hiv.condom_effectiveness"))
        )),
        Some(format!(
            "Closure was taken to stop {} of the venue's acts, and to move the rest elsewhere.",
            exact_percent(input(super::settings::ACT_REDUCTION))
        )),
        analysis.years.map(|years| {
            format!(
                "We also projected each policy to year {years}, with the newly infected \
                 transmitting in turn."
            )
        }),
        analysis.uncertainty.as_ref().map(|found| {
            format!(
                "We drew {} samples from plausible ranges of {} of the inputs, and report \
                 central {} intervals.",
                count(found.samples),
                found.tornado.len(),
                exact_percent(analysis.level)
            )
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub(super) fn citations(analysis: &Policies) -> Vec<String> {
    let model = "Model: Faissol et al. (2007), Journal of Acquired Immune Deficiency Syndromes \
                 44: 386-394. The ranges, partnerships and projection are undercount's.";
    [model.to_owned()].into_iter().chain(analysis.citation.clone()).collect()
}

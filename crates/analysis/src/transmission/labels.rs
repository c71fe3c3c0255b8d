//! A scenario's inputs in words, for pages and forms.

use serde::Serialize;

/// One input of a scenario.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Label {
    /// Its path. A `*` stands for the name of a group or a cofactor.
    pub path: &'static str,
    /// What it is called.
    pub words: &'static str,
    /// What to enter, in a line.
    pub help: &'static str,
}

const fn label(path: &'static str, words: &'static str, help: &'static str) -> Label {
    Label { path, words, help }
}

const SHARE: &str = "From 0 to 1";
const ACTS: &str = "Acts a year with other partners";
const TIMES: &str = "Multiplies the risk of an act";

/// Every input, in the order in which a form should offer them.
pub const LABELS: &[Label] = &[
    label("population", "Population", "Everyone in all the groups"),
    label("hiv.per_act_risk", "Risk per act", "From one unprotected act with an infected partner"),
    label(
        "hiv.condom_effectiveness",
        "Condom effectiveness",
        "The share of that risk that a condom removes",
    ),
    label("main_partner.acts", "Acts with a main partner", "A year"),
    label("main_partner.condom_use", "Condom use with a main partner", SHARE),
    label(
        "closure.act_reduction",
        "Share of acts that stop",
        "The share of the venue's acts that closure stops",
    ),
    label("groups.*.share", "Share of the population", "The groups' shares sum to 1"),
    label("groups.*.hiv_prevalence", "HIV prevalence", SHARE),
    label("groups.*.with_main_partner", "Share with a main partner", SHARE),
    label("groups.*.condom_use", "Condom use", "With other partners, from 0 to 1"),
    label("groups.*.venue_share", "Share of acts in the venue", "Of those with other partners"),
    label("groups.*.acts.main_positive", "Acts, HIV-positive with a main partner", ACTS),
    label("groups.*.acts.main_negative", "Acts, HIV-negative with a main partner", ACTS),
    label("groups.*.acts.single_positive", "Acts, HIV-positive and single", ACTS),
    label("groups.*.acts.single_negative", "Acts, HIV-negative and single", ACTS),
    label(
        "groups.*.within_share",
        "Share of acts within the group",
        "Leave it empty to mix in proportion to acts",
    ),
    label("syphilis.prevalence", "Syphilis prevalence", "Leave all four empty to ignore syphilis"),
    label("syphilis.multiplier", "Syphilis multiplier", "All three multipliers together"),
    label("syphilis.multiplier_self", "Multiplier if the HIV-negative partner has syphilis", TIMES),
    label("syphilis.multiplier_partner", "Multiplier if the infected partner has syphilis", TIMES),
    label("syphilis.multiplier_both", "Multiplier if both have syphilis", TIMES),
    label("cofactors.*.prevalence", "Prevalence", SHARE),
    label("cofactors.*.multiplier", "Multiplier", "All three multipliers together"),
    label("cofactors.*.multiplier_self", "Multiplier if the HIV-negative partner has it", TIMES),
    label("cofactors.*.multiplier_partner", "Multiplier if the infected partner has it", TIMES),
    label("cofactors.*.multiplier_both", "Multiplier if both have it", TIMES),
    label(
        "partnership.acts",
        "Acts with each other partner",
        "Leave it empty for a new partner at each act",
    ),
    label(
        "dynamics.entry_rate",
        "Entry rate",
        "HIV-negative arrivals a year, as a share of the starting population",
    ),
    label("dynamics.exit_rate", "Exit rate", "The share who leave in a year"),
    label("dynamics.steps_per_year", "Steps a year", "From 1 to 365"),
    label("stages.acute_duration", "Length of acute infection", "In years"),
    label("stages.acute_multiplier", "Multiplier in acute infection", TIMES),
    label("stages.chronic_duration", "Length of chronic infection", "In years"),
    label("stages.late_duration", "Length of late infection", "In years"),
    label("stages.late_multiplier", "Multiplier in late infection", TIMES),
    label("awareness.share", "Share of the infected who know", "At the start, from 0 to 1"),
    label("awareness.diagnosis_rate", "Diagnosis rate", "Per undiagnosed person and year"),
    label(
        "awareness.condom_uptake",
        "Condom uptake after diagnosis",
        "The share of unprotected acts that become protected",
    ),
    label("awareness.act_reduction", "Fall in acts after diagnosis", SHARE),
    label(
        "awareness.treatment_effect",
        "Treatment effect",
        "The share of infectivity that treatment removes",
    ),
];

/// An input's path in words, or the path itself if it has none.
pub(super) fn in_words(path: &str) -> String {
    let found = LABELS.iter().find_map(|label| match label.path.split_once('*') {
        None => (label.path == path).then(|| label.words.to_owned()),
        Some((before, after)) => {
            let name = path.strip_prefix(before)?.strip_suffix(after)?;
            Some(format!("{} ({})", label.words, if name == "*" { "all" } else { name }))
        }
    });
    found.unwrap_or_else(|| path.to_owned())
}

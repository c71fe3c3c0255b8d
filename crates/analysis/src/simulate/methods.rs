//! The paragraph for a paper, and its source.

use crate::text::VERSION;
use undercount_report::format::exact_percent;

pub(super) const CITATION: &str =
    "Model: Hsieh, Chen and Lee (2000), Statistics in Medicine 19: 3095-3108.";

pub(super) fn paragraph(level: f64) -> String {
    format!(
        "We simulated repeated serosurveys of groups of known size, and fitted a Bayesian \
         removal model (Hsieh, Chen and Lee 2000) to each with undercount {VERSION}. We report \
         the bias of the posterior median, and the width and coverage of the {} interval.",
        exact_percent(level)
    )
}

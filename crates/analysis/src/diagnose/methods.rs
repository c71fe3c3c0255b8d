//! The paragraph for a paper, and its sources.

use super::result::Diagnosis;
use crate::text::VERSION;
use undercount_diagnostics::{ESS_PER_CHAIN, RHAT_LIMIT};
use undercount_report::format::count;

pub(crate) const VEHTARI: &str =
    "Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), for R-hat and effective sample size.";
pub(super) const CLASSICAL: &str = "Gelman and Rubin (1992), Geweke (1992), and Raftery and \
                                    Lewis (1992), for the classical checks.";

pub(super) fn paragraph(found: &Diagnosis) -> String {
    format!(
        "We checked {} chain{} of {} draws with undercount {VERSION}. A variable was taken to \
         have converged if its rank-normalised split R-hat was at most {RHAT_LIMIT}, and its \
         bulk and tail effective sample sizes were at least {ESS_PER_CHAIN} a chain (Vehtari et \
         al. 2021).",
        found.chains,
        if found.chains == 1 { "" } else { "s" },
        count(found.draws_per_chain as u64)
    )
}

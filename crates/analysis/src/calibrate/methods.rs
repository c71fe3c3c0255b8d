//! The paragraph for a paper, and its source.

use crate::text::VERSION;

pub(super) const CITATION: &str = "Method: Hsieh et al. (2006).";

pub(super) fn paragraph(proxy: &str) -> String {
    format!(
        "We corrected the HIV counts of the suspect rounds from their counts of {proxy} (Hsieh \
         et al. 2006), using the relation between the two infections in the other rounds, with \
         undercount {VERSION}."
    )
}

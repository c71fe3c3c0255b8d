//! The paragraph for a paper, and its source.

use crate::text::VERSION;
use undercount_report::format::exact_percent;

pub(super) const CITATION: &str =
    "Kaplan and Meier (1958), Journal of the American Statistical Association 53: 457-481.";

pub(super) fn paragraph(level: f64) -> String {
    format!(
        "We estimated the time to the event by the product-limit method (Kaplan and Meier 1958) \
         in undercount {VERSION}, with Greenwood's standard errors and {} intervals on the log \
         scale. Rates are events over the total time at risk.",
        exact_percent(level)
    )
}

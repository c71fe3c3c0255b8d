//! From a value and its error to an interval.

use crate::Estimate;

/// The share of an SD by which the parameters move to measure a slope.
pub(crate) const NUDGE: f64 = 1e-3;
/// A factor of a million says "unknown" well enough, and cannot overflow.
const WIDEST: f64 = 13.8;
/// Below this many people a ratio means little, and would make the upper end absurd.
const FEW: f64 = 5.0;

/// The scale on which an interval is symmetric.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Scale {
    Linear,
    Log,
    /// As `Log`, for a whole number of people with its own chance variation.
    Count,
    Logit,
}

/// `reach` is the half-width that the interval would have on a linear scale.
pub(crate) fn interval(scale: Scale, best: f64, reach: f64) -> Estimate {
    let factor = |slope: f64| (reach / slope.max(1e-300)).min(WIDEST).exp();
    let (estimate, lower, upper) = match (scale, best.max(0.0)) {
        (Scale::Linear, _) => (best, best - reach, best + reach),
        (Scale::Count, best @ ..FEW) => (best, best / factor(best), best + reach * factor(FEW)),
        (Scale::Log | Scale::Count, best) => (best, best / factor(best), best * factor(best)),
        (Scale::Logit, best) => {
            let best = best.min(1.0);
            let odds = factor(best * (1.0 - best));
            let shifted = |by: f64| best / (best + (1.0 - best) * by);
            (best, shifted(odds).min(best), shifted(odds.recip()).max(best))
        }
    };
    Estimate { estimate, lower, upper }
}

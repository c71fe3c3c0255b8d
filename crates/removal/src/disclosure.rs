//! People who were diagnosed, and whom a survey does not recognise as such.
//!
//! A share s of the D diagnosed say so. The chains run on the pools as they are reported:
//!
//! ```text
//! D′ = s D,    H′ = H + (1 − s) D,    N = D′ + H′,    s ~ Uniform(low, high)
//! ```
//!
//! The posterior is then cut to where H is at least 1 in every round and N holds the register, which
//! is how the data can rule out a low s. With a register D is known, and D′ is rounded to a whole
//! number. With none D′ is a pool of its own, and D = D′ / s.

use crate::Survey;
use crate::rounding::round_half_up;

/// The range of s.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Disclosure {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Disclosure {
    pub(crate) const FULL: Self = Self { low: 1.0, high: 1.0 };

    /// The part of the range that can hold this survey's known positives, or else the nearest share
    /// that can.
    pub(crate) fn in_survey(self, survey: &Survey) -> Self {
        if self == Self::FULL || survey.is_anonymous() {
            return Self::FULL;
        }
        let diagnosed = self.diagnosed(survey);
        let counted =
            survey.known_positives().enumerate().filter(|(j, _)| survey.register(*j).is_some());
        let least = counted.filter_map(|(j, seen)| Some(seen? / diagnosed[j].max(1.0)));
        let low = least.fold(self.low, f64::max).min(1.0);
        Self { low, high: self.high.max(low) }
    }

    pub(crate) fn is_range(self) -> bool {
        self.low < self.high
    }

    /// D in each round. A survey finds the silent again and again, so the sum of its finds may pass
    /// the register, which is then the better count.
    pub(crate) fn diagnosed(self, survey: &Survey) -> Vec<f64> {
        let most = |j| survey.register(j).filter(|_| self != Self::FULL).unwrap_or(f64::INFINITY);
        survey.known_before().into_iter().enumerate().map(|(j, known)| known.min(most(j))).collect()
    }
}

/// D′, where D is known.
pub(crate) fn recognised(share: f64, diagnosed: f64) -> f64 {
    round_half_up(share * diagnosed)
}

/// The least s at which [`recognised`] of the `diagnosed`, with the `hidden`, come to `everyone`.
pub(crate) fn least_with_register(diagnosed: f64, hidden: f64, everyone: f64) -> f64 {
    if hidden >= everyone { 0.0 } else { (everyone - hidden - 0.5) / diagnosed }
}

/// The least s at which the two reported pools leave H at least 1.
pub(crate) fn least_without_register(known: f64, hidden: f64) -> f64 {
    known / (known + hidden - 1.0)
}

/// H (1 − u / H′), from the two reported pools: the round tests the silent and the rest alike.
pub(crate) fn undetected(share: f64, known: f64, hidden: f64, positive: f64) -> f64 {
    let never_diagnosed = hidden - known * (1.0 - share) / share;
    round_half_up(never_diagnosed * (1.0 - positive / hidden)).max(0.0)
}

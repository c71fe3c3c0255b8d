//! The shares that a round measures with no model: prevalence, treatment and suppression.
//!
//! Each has the interval of Wilson (1927) for a share p of n people, with n the count over the design
//! effect:
//!
//! ```text
//! (p + z²/2n ± z √(p (1 − p)/n + z²/4n²)) / (1 + z²/n)
//! ```

use super::Survey;
use crate::Interval;
use statrs::distribution::{ContinuousCDF, Normal};

/// The interval for `share` of so many `people`, at `z` standard errors.
pub(crate) fn wilson(share: f64, people: f64, z: f64) -> Interval {
    let pull = z * z / people;
    let half = (pull * (share * (1.0 - share) + 0.25 * pull)).sqrt();
    let end = |side: f64| (share + 0.5 * pull + side * half) / (1.0 + pull);
    Interval {
        median: share,
        lower: end(-1.0).clamp(0.0, share),
        upper: end(1.0).clamp(share, 1.0),
    }
}

impl Survey {
    fn share(
        &self,
        round: usize,
        part: Option<u64>,
        all: Option<u64>,
        level: f64,
    ) -> Option<Interval> {
        let (part, all) = part.zip(all).filter(|&(part, all)| all > 0 && part <= all)?;
        let z = Normal::standard().inverse_cdf(0.5 * (1.0 + level));
        Some(wilson(part as f64 / all as f64, all as f64 / self.rounds[round].design_effect, z))
    }

    /// A round's positives, known or new, if it counted them all.
    pub(crate) fn all_positives(&self, round: usize) -> Option<u64> {
        let own = &self.rounds[round];
        own.known_positive.or(self.is_anonymous.then_some(0)).map(|known| known + own.positive)
    }

    pub(crate) fn prevalence(&self, round: usize, level: f64) -> Option<Interval> {
        self.share(round, self.all_positives(round), Some(self.rounds[round].tested), level)
    }

    pub(crate) fn share_treated(&self, round: usize, level: f64) -> Option<Interval> {
        self.share(round, self.rounds[round].treated, self.rounds[round].known_positive, level)
    }

    pub(crate) fn share_suppressed(&self, round: usize, level: f64) -> Option<Interval> {
        self.share(round, self.rounds[round].suppressed, self.rounds[round].treated, level)
    }

    /// Whether a round has more treated than known positives, and more suppressed than treated.
    pub(crate) fn excesses(&self, round: usize) -> [bool; 2] {
        let own = &self.rounds[round];
        [own.treated.zip(own.known_positive), own.suppressed.zip(own.treated)]
            .map(|pair| pair.is_some_and(|(part, all)| part > all))
    }
}

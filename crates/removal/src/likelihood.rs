//! One round's likelihood, with its capture probability integrated out (Hsieh, Chen and Lee 2000).
//!
//! With u `positive`, and k = N − M − u `missed` of the N infected of whom M were `found` before:
//!
//! ```text
//! fixed P:         (k + u)! / k! × Pᵘ (1 − P)ᵏ
//! P ~ Beta(a, b):  (k + u)! / k! × B(a + u, b + k) / B(a, b)
//! ```

use crate::Capture;
use undercount_mcmc::special::{ln_1p, ln_rising};

/// Stands in for the log of zero, when capture is certain.
const LN_NEVER: f64 = -700.0;

/// The binomial or beta-binomial log probability of a round's positives, as a function of the
/// number infected and up to a term that depends on the data alone.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Likelihood {
    /// M + u: the size at which nobody is missed.
    least: f64,
    positive: f64,
    shape: Shape,
}

#[derive(Debug, Clone, Copy)]
enum Shape {
    Binomial { ln_hits: f64, ln_miss: f64 },
    BetaBinomial { a: f64, b: f64, ln_hits: f64, ln_ratio: f64 },
}

impl Likelihood {
    #[inline]
    pub(crate) fn new(found: f64, positive: f64, capture: Capture) -> Self {
        let shape = match capture {
            Capture::Fixed(p) => {
                Shape::Binomial { ln_hits: positive * p.ln(), ln_miss: ln_1p(-p).max(LN_NEVER) }
            }
            Capture::Beta(a, b) => Shape::BetaBinomial {
                a,
                b,
                ln_hits: ln_rising(a, positive),
                ln_ratio: ln_rising(b, a),
            },
        };
        Self { least: found + positive, positive, shape }
    }

    #[inline]
    pub(crate) fn at(&self, size: f64) -> f64 {
        let (missed, u) = (size - self.least, self.positive);
        ln_rising(missed + 1.0, u)
            + match self.shape {
                Shape::Binomial { ln_hits, ln_miss } => ln_hits + missed * ln_miss,
                // Two forms of one ratio; each keeps its large terms from cancelling.
                Shape::BetaBinomial { a, b, ln_hits, .. } if a > 1e4 && a > missed => {
                    ln_hits + ln_rising(b, missed) - ln_rising(a + b, missed + u)
                }
                Shape::BetaBinomial { a, b, ln_hits, ln_ratio } => {
                    ln_hits + ln_ratio - ln_rising(missed + b, u + a)
                }
            }
    }
}

//! Exact draws from a truncated negative binomial, by rejection (Devroye 1987).
//!
//! ```text
//! Pr(k) ∝ Γ(k + r) / Γ(k + 1) × (1 − p)ᵏ        r − 1 is `shape`, and ln(1 − p) is `ln_failure`
//! ```

use crate::special::{exp_m1, ln_1p, ln_rising, whole};
use crate::{Error, Generator, accept};
use rand::RngExt;

/// Above this, neighbouring whole numbers are no longer distinct in an `f64`.
const LARGEST_COUNT: f64 = 9e15;
/// Stands in for the log of zero, when every trial succeeds.
const LN_NEVER: f64 = -700.0;
/// A mass that halves within one spread of the mode is covered better with no flat top on that side.
const STEEP: f64 = -0.7;

/// The number of failures k before the r-th success, given `low` ≤ k ≤ `high`.
///
/// The mass function is log-concave, so a flat top with two geometric tails covers it. Rejection
/// from that cover takes a few tries whatever the counts and however far out the range lies.
#[derive(Debug, Clone)]
pub struct TruncatedNegativeBinomial {
    shape: f64,
    ln_failure: f64,
    mode: f64,
    at_mode: f64,
    tails: [Tail; 2],
}

/// Heights `ln_height + i × slope` at `start + i × direction`, for i from 1 to `length`.
#[derive(Debug, Clone, Default)]
struct Tail {
    start: f64,
    direction: f64,
    length: f64,
    ln_height: f64,
    slope: f64,
    mass: f64,
}

fn ceiling(x: f64) -> f64 {
    whole(x) + f64::from(u8::from(whole(x) < x))
}

impl TruncatedNegativeBinomial {
    /// `successes` (r) is at least 1, `probability` is in (0, 1], and `high` may be infinite.
    ///
    /// # Errors
    /// If a parameter is out of range, no whole number lies between the bounds, or the draws would
    /// be too large to hold exactly.
    pub fn new(successes: f64, probability: f64, low: f64, high: f64) -> Result<Self, Error> {
        let (low, high) = (ceiling(low), whole(high));
        let failure = 1.0 - probability;
        let shape = successes - 1.0;
        let valid =
            shape >= 0.0 && probability > 0.0 && failure >= 0.0 && low >= 0.0 && low <= high;
        let spread = (successes * failure).sqrt() / probability;
        let peak = whole(shape * failure / probability);
        if !valid || (peak.max(low) + spread).min(high) > LARGEST_COUNT {
            return Err(Error::Setting(format!(
                "no negative binomial with {successes} successes at probability {probability} \
                 can be drawn between {low} and {high}"
            )));
        }
        let mode = peak.clamp(low, high);
        let mut this = Self {
            shape,
            ln_failure: (-probability).ln_1p().max(LN_NEVER),
            mode,
            at_mode: ln_rising(mode + 1.0, shape),
            tails: Default::default(),
        };
        this.tails = [this.tail(-1.0, mode - low, spread), this.tail(1.0, high - mode, spread)];
        Ok(this)
    }

    /// The log mass at `k`, relative to the mode's.
    fn ln_mass(&self, k: f64) -> f64 {
        ln_rising(k + 1.0, self.shape) - self.at_mode + (k - self.mode) * self.ln_failure
    }

    /// The change in log mass from `k` to its neighbour. The cover touches the mass there, so this
    /// number's last digit decides whether a draw is tested, and with it every later draw of a seed.
    fn slope(&self, k: f64, direction: f64) -> f64 {
        direction * ((self.shape / k.max(k + direction)).ln_1p() + self.ln_failure)
    }

    fn tail(&self, direction: f64, room: f64, spread: f64) -> Tail {
        let steep = room > 0.0 && self.slope(self.mode, direction) * spread < STEEP;
        let offset = if steep { 0.0 } else { ceiling(spread).min(room) };
        let start = self.mode + direction * offset;
        let length = room - offset;
        if length == 0.0 {
            return Tail { start, ..Tail::default() };
        }
        let ln_height = if steep { 0.0 } else { self.ln_mass(start) };
        let slope = self.slope(start, direction).min(-1e-300);
        let mass = (ln_height + slope).exp() * exp_m1(slope * length) / exp_m1(slope);
        Tail { start, direction, length, ln_height, slope, mass }
    }

    /// One draw, a whole number.
    pub fn draw(&self, rng: &mut Generator) -> f64 {
        let [left, right] = &self.tails;
        let flat = right.start - left.start + 1.0;
        loop {
            let pick = rng.random::<f64>() * (flat + left.mass + right.mass);
            let (k, ln_cover) = if pick < flat {
                (left.start + whole(pick), 0.0)
            } else {
                let tail = if pick < flat + left.mass { left } else { right };
                let within = rng.random::<f64>() * exp_m1(tail.slope * tail.length);
                let i = (whole(ln_1p(within) / tail.slope) + 1.0).min(tail.length);
                (tail.start + tail.direction * i, tail.ln_height + i * tail.slope)
            };
            if k == self.mode || accept(self.ln_mass(k) - ln_cover, rng) {
                return k;
            }
        }
    }
}

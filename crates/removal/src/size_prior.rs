//! Priors on the number infected.

use std::ops::RangeInclusive;

/// A prior on the number infected, N, applied to each round alike.
pub trait SizePrior: Send + Sync {
    /// The log weight of `size` infected, up to a constant. It is called with sizes that are not
    /// whole and with very large ones, and should be smooth within [`support`](Self::support).
    fn ln_weight(&self, size: f64) -> f64;

    /// The sizes with any weight.
    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    /// The k for which the weight falls like N⁻ᵏ far out, which decides whether the posterior and
    /// its moments exist. The default measures it.
    fn tail_exponent(&self) -> f64 {
        let measured = (self.ln_weight(1e50) - self.ln_weight(1e60)) / 1e10_f64.ln();
        if measured.is_nan() { f64::INFINITY } else { (measured * 1e9).round() / 1e9 }
    }
}

/// Every size equally likely: the papers' prior. On s ordered sizes it favours large populations
/// by a factor of Nˢ⁻¹.
#[derive(Debug, Clone, Copy, Default)]
pub struct Flat;

impl SizePrior for Flat {
    fn ln_weight(&self, _size: f64) -> f64 {
        0.0
    }
}

/// Weight 1/N on N ≥ 1, which favours no scale.
#[derive(Debug, Clone, Copy, Default)]
pub struct Jeffreys;

impl SizePrior for Jeffreys {
    fn ln_weight(&self, size: f64) -> f64 {
        -size.ln()
    }

    fn support(&self) -> RangeInclusive<f64> {
        1.0..=f64::INFINITY
    }
}

impl<P: SizePrior + ?Sized> SizePrior for std::sync::Arc<P> {
    fn ln_weight(&self, size: f64) -> f64 {
        P::ln_weight(self, size)
    }

    fn support(&self) -> RangeInclusive<f64> {
        P::support(self)
    }

    fn tail_exponent(&self) -> f64 {
        P::tail_exponent(self)
    }
}

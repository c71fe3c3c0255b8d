//! How far a fitted count is from an observed one.
//!
//! ```text
//! Poisson deviance residual:  sign(y − m) √(2 (y ln(y / m) − (y − m)))    y observed, m expected
//! ```

/// A loss, given as the residual whose square is minimised.
pub trait Loss: Send + Sync {
    /// A signed residual, smooth in `expected`. The smooth fit takes a variance of 1 for the least
    /// noise there can be, and scales up from there.
    fn residual(&self, observed: f64, expected: f64) -> f64;
}

impl<T: Loss + ?Sized> Loss for std::sync::Arc<T> {
    fn residual(&self, observed: f64, expected: f64) -> f64 {
        T::residual(self, observed, expected)
    }
}

/// Poisson deviance residuals, which suit small and zero counts. The smooth fit's default.
#[derive(Debug, Clone, Copy, Default)]
pub struct Deviance;

impl Loss for Deviance {
    fn residual(&self, observed: f64, expected: f64) -> f64 {
        let expected = expected.max(0.0) + 1e-9;
        let excess = (observed - expected) / expected;
        let deviance = match observed {
            0.0 => 2.0,
            // The direct form cancels to nothing near a perfect fit.
            _ if excess.abs() < 1e-4 => excess * excess * (1.0 - excess / 3.0),
            _ => 2.0 * (observed / expected * (observed / expected).ln() - excess),
        };
        (expected * deviance).sqrt().copysign(excess)
    }
}

/// Plain differences.
#[derive(Debug, Clone, Copy, Default)]
pub struct Squares;

impl Loss for Squares {
    fn residual(&self, observed: f64, expected: f64) -> f64 {
        observed - expected
    }
}

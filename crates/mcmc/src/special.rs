//! Ratios of gamma functions, shared with the model crates. Not a stable interface.

/// ln Γ(x + m) − ln Γ(x) for x > 0 and m ≥ 0.
///
/// Subtracting two log-gammas loses every digit once x is far above m.
#[inline]
pub fn ln_rising(x: f64, m: f64) -> f64 {
    if x < 8.0 {
        return libm::lgamma(x + m) - libm::lgamma(x);
    }
    let end = x + m;
    (x - 0.5) * (m / x).ln_1p() + m * (end.ln() - 1.0) + stirling(end) - stirling(x)
}

/// What Stirling's formula leaves out of ln Γ(x).
#[inline]
fn stirling(x: f64) -> f64 {
    let r = 1.0 / x;
    let r2 = r * r;
    r * (1.0 / 12.0 - r2 * (1.0 / 360.0 - r2 * (1.0 / 1260.0 - r2 / 1680.0)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn equals_the_product_it_stands_for() {
        for x in [0.3, 7.9, 8.0, 55.5, 1e9, 1e200] {
            let product: f64 = (0..40).map(|i| (x + f64::from(i)).ln()).sum();
            assert!((super::ln_rising(x, 40.0) - product).abs() < 1e-10, "{x}");
        }
    }
}

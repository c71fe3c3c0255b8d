//! Ratios of gamma functions, shared with the model crates. Not a stable interface.

use std::sync::LazyLock;

const TABULATED: usize = 2_048;

/// ln Γ at the first whole numbers, which is where most surveys' counts lie.
static LN_GAMMA: LazyLock<[f64; TABULATED]> =
    LazyLock::new(|| std::array::from_fn(|n| libm::lgamma(n as f64)));

/// ln Γ(x + m) − ln Γ(x) for x > 0 and m ≥ 0.
///
/// Subtracting two log-gammas loses every digit once x is far above m.
#[inline]
pub fn ln_rising(x: f64, m: f64) -> f64 {
    let end = x + m;
    let (low, high) = (x as u32, end as u32);
    if end < TABULATED as f64 && f64::from(low) == x && f64::from(high) == end {
        return LN_GAMMA[high as usize] - LN_GAMMA[low as usize];
    } else if x < 8.0 {
        return libm::lgamma(end) - libm::lgamma(x);
    }
    // `ln` is several times quicker than `ln_1p`, and as good unless the ratio is near 1.
    let ln_ratio = if x < 1e4 || x < 8.0 * m { (end / x).ln() } else { (m / x).ln_1p() };
    (x - 0.5) * ln_ratio + m * (end.ln() - 1.0) + stirling(end) - stirling(x)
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
        for x in [0.3, 1.0, 7.9, 8.0, 55.5, 2007.0, 2008.0, 9999.0, 1e9, 1e200] {
            let product: f64 = (0..40).map(|i| (x + f64::from(i)).ln()).sum();
            assert!((super::ln_rising(x, 40.0) - product).abs() < 1e-10, "{x}");
        }
    }
}

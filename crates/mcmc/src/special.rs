//! Special functions for inner loops, shared with the model crates. Not a stable interface.

use std::sync::LazyLock;

const TABULATED: usize = 2_048;
/// From here up, Stirling's series is good to 12 digits.
const FEWEST_FOR_STIRLING: f64 = 8.0;
/// Below this a short series is exact to the last digit, and above it 1 + x loses two at most.
const SMALL: f64 = 0.01;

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
    } else if x < FEWEST_FOR_STIRLING {
        return libm::lgamma(end) - libm::lgamma(x);
    }
    // `ln` is several times quicker than `ln_1p`, and as good unless the ratio is near 1.
    let ln_ratio = if x < 1e4 || x < 8.0 * m { (end / x).ln() } else { (m / x).ln_1p() };
    (x - 0.5) * ln_ratio + m * (end.ln() - 1.0) + stirling(end) - stirling(x)
}

/// ln(1 + x), to 14 digits. The standard library's takes three times as long as `ln` does.
#[inline]
pub fn ln_1p(x: f64) -> f64 {
    if x.abs() > SMALL {
        return (1.0 + x).ln();
    }
    // ln(1 + x) = 2 atanh z.
    let z = x / (2.0 + x);
    let square = z * z;
    z * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0))))
}

/// eˣ − 1, likewise.
#[inline]
pub fn exp_m1(x: f64) -> f64 {
    match x {
        // `exp` is slow where it underflows.
        ..-40.0 => -1.0,
        _ if x.abs() > SMALL => x.exp() - 1.0,
        _ => {
            x * (1.0
                + x * (1.0 / 2.0
                    + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0 + x * (1.0 / 720.0))))))
        }
    }
}

/// The whole part. A cast is far quicker than `floor` on baseline x86-64.
#[inline]
pub fn whole(x: f64) -> f64 {
    if (0.0..1e15).contains(&x) { x as i64 as f64 } else { x.floor() }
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
    fn the_quick_functions_are_the_standard_ones() {
        for x in [1e-300, 1e-9, 0.003, 0.009_99, 0.010_01, 0.3, 0.999]
            .into_iter()
            .flat_map(|x: f64| [x, -x])
        {
            assert!((super::ln_1p(x) / x.ln_1p() - 1.0).abs() < 2e-14, "{x}");
            assert!((super::exp_m1(x) / x.exp_m1() - 1.0).abs() < 2e-14, "{x}");
        }
    }

    #[test]
    fn equals_the_product_it_stands_for() {
        for x in [0.3, 1.0, 7.9, 8.0, 55.5, 2007.0, 2008.0, 9999.0, 1e9, 1e200] {
            let product: f64 = (0..40).map(|i| (x + f64::from(i)).ln()).sum();
            assert!((super::ln_rising(x, 40.0) - product).abs() < 1e-10, "{x}");
        }
    }
}

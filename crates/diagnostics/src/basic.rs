//! Moments and quantiles as R defines them.

pub(crate) fn finite(x: f64) -> Option<f64> {
    x.is_finite().then_some(x)
}

pub(crate) fn is_constant(x: &[f64]) -> bool {
    x.iter().all(|value| *value == x[0])
}

/// The sum of `term` over pairs. Eight running sums let the compiler use vector instructions.
#[inline]
fn sum(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for i in 0..8 {
            sums[i] += term(a[i], b[i]);
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b)).sum::<f64>()
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum(a, b, |a, b| a * b)
}

/// Summed about the first value, so a constant's mean is exact and its variance exactly zero.
pub(crate) fn mean(x: &[f64]) -> f64 {
    let first = x[0];
    first + sum(x, x, |value, _| value - first) / x.len() as f64
}

pub(crate) fn covariance(x: &[f64], y: &[f64]) -> f64 {
    let (mean_x, mean_y) = (mean(x), mean(y));
    sum(x, y, |a, b| (a - mean_x) * (b - mean_y)) / (x.len() as f64 - 1.0)
}

pub(crate) fn variance(x: &[f64]) -> f64 {
    let centre = mean(x);
    sum(x, x, |value, _| (value - centre).powi(2)) / (x.len() as f64 - 1.0)
}

/// R's type 7 quantile of `count` values, of which `ordered(i)` is the i-th smallest.
pub(crate) fn quantile(
    count: usize,
    probability: f64,
    mut ordered: impl FnMut(usize) -> f64,
) -> f64 {
    // Counted from 1, to round as R does.
    let position = 1.0 + (count - 1) as f64 * probability;
    let fraction = position - position.floor();
    let (low, high) = (ordered(position as usize - 1), ordered(position.ceil() as usize - 1));
    if low == high { low } else { (1.0 - fraction) * low + fraction * high }
}

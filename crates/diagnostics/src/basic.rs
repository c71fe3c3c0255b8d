//! Moments and quantiles as R defines them.

/// This many running results, kept apart, let the compiler use vector instructions.
const LANES: usize = 8;

pub(crate) fn finite(x: f64) -> Option<f64> {
    x.is_finite().then_some(x)
}

pub(crate) fn is_constant(x: &[f64]) -> bool {
    x.iter().all(|value| *value == x[0])
}

/// The least and the most, or NaN if some value is.
pub(crate) fn range(x: &[f64]) -> (f64, f64) {
    let (mut least, mut most) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
    let mut widen = |values: &[f64]| {
        for ((least, most), &value) in least.iter_mut().zip(&mut most).zip(values) {
            // `min` and `max` treat NaN in a way that vector instructions do not.
            *least = if value < *least { value } else { *least };
            *most = if value > *most { value } else { *most };
        }
    };
    let (whole, rest) = x.as_chunks::<LANES>();
    whole.iter().for_each(|values| widen(values));
    widen(rest);
    match x.iter().fold(false, |found, value| found | value.is_nan()) {
        true => (f64::NAN, f64::NAN),
        false => (
            least.into_iter().fold(f64::INFINITY, f64::min),
            most.into_iter().fold(f64::NEG_INFINITY, f64::max),
        ),
    }
}

/// The sum of `term` over pairs.
#[inline]
fn sum(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for i in 0..LANES {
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

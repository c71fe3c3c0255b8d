//! Potential scale reduction. `draws` holds m chains of n (`length`) draws end to end.
//!
//! With W the mean of the chains' variances (`within`), and B the variance of their means:
//!
//! ```text
//! R-hat = √((n − 1)/n + B/W)
//! PSRF  = √((d + 3)/(d + 1) × ((n − 1)/n + (1 + 1/m) B/W))
//! ```
//!
//! d is the degrees of freedom of the `pooled` variance, by the method of moments.

use crate::basic::{covariance, finite, mean, variance};
use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor};

fn means_and_variances(draws: &[f64], length: usize) -> (Vec<f64>, Vec<f64>) {
    draws.chunks(length).map(|chain| (mean(chain), variance(chain))).unzip()
}

/// Gelman and Rubin (1992), without the corrections.
pub(crate) fn rhat(draws: &[f64], length: usize) -> Option<f64> {
    let (means, variances) = means_and_variances(draws, length);
    let n = length as f64;
    finite(((n - 1.0) / n + variance(&means) / mean(&variances)).sqrt())
}

/// The estimate and 97.5% limit of Brooks and Gelman (1998), as in coda's `gelman.diag`.
pub(crate) fn psrf(draws: &[f64], length: usize) -> Option<(f64, f64)> {
    let (means, variances) = means_and_variances(draws, length);
    let (n, m) = (length as f64, means.len() as f64);
    let within = mean(&variances);
    let between = (1.0 + 1.0 / m) * variance(&means);
    let ratio = finite(between / within)?;
    let centre = mean(&means);
    let offsets: Vec<_> = means.iter().map(|mean| (mean - centre).powi(2)).collect();
    let shrink = (n - 1.0) / n;
    let within_error = variance(&variances) / m;
    let pooled = shrink * within + between;
    let pooled_error = shrink.powi(2) * within_error
        + 2.0 * between.powi(2) / (m - 1.0)
        + 2.0 * shrink * (1.0 + 1.0 / m) * covariance(&variances, &offsets) / m;
    let correction = 1.0 + 2.0 / (2.0 * pooled.powi(2) / pooled_error + 1.0);
    let upper = f_quantile(m - 1.0, 2.0 * within.powi(2) / within_error)?;
    let factor = |ratio: f64| finite((correction * (shrink + ratio)).sqrt());
    factor(ratio).zip(factor(upper * ratio))
}

/// The 97.5% point of F, by bisection because statrs's inverse is coarse at large freedoms.
fn f_quantile(numerator: f64, denominator: f64) -> Option<f64> {
    // R switches to the chi-squared limit here.
    let exact = FisherSnedecor::new(numerator, denominator).ok().filter(|_| denominator <= 4e5);
    let limit = ChiSquared::new(numerator).ok()?;
    // On the log scale: no such point is above e¹², and 45 halvings leave 12 digits.
    let (mut low, mut high) = (0.0_f64, 12.0);
    for _ in 0..45 {
        let middle = (low + high) / 2.0;
        let x = middle.exp();
        let below = exact.map_or_else(|| limit.cdf(x * numerator), |f| f.cdf(x));
        *(if below < 0.975 { &mut low } else { &mut high }) = middle;
    }
    Some(low.exp())
}

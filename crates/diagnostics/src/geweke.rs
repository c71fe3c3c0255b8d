//! Geweke (1992), as in coda's `geweke.diag`.
//!
//! ```text
//! z = (mean of A − mean of B) / √(S_A(0) / n_A + S_B(0) / n_B)
//! S(0) = σ² / (1 − Σ φ)²
//! ```
//!
//! A is the chain's first tenth and B its last half. S(0) is the spectral density at zero of an
//! autoregression with `weights` φ and `noise` σ².

use crate::basic::{dot, finite, mean};

/// The first tenth's mean minus the last half's, in standard errors.
pub(crate) fn geweke(chain: &[f64]) -> Option<f64> {
    let span = chain.len() as f64 - 1.0;
    let first = &chain[..(1.0 + 0.1 * span).ceil() as usize];
    let last = &chain[(chain.len() as f64 - 0.5 * span).floor() as usize - 1..];
    let error = |window: &[f64]| Some(spectrum_at_zero(window)? / window.len() as f64);
    finite((mean(first) - mean(last)) / (error(first)? + error(last)?).sqrt())
}

/// From the Yule-Walker autoregression whose order has the least AIC.
fn spectrum_at_zero(window: &[f64]) -> Option<f64> {
    let count = window.len();
    let n = count as f64;
    if count < 2 {
        return None;
    }
    let centre = mean(window);
    let centred: Vec<_> = window.iter().map(|x| x - centre).collect();
    // As in coda, a window that is a straight line has no noise.
    let time: Vec<_> = (0..count as i32).map(|i| f64::from(i) - (n - 1.0) / 2.0).collect();
    let (spread, trend) =
        (dot(&centred, &centred), dot(&centred, &time).powi(2) / dot(&time, &time));
    if spread - trend <= 1e-12 * spread {
        return Some(0.0);
    }
    // R's `ar` tries orders up to this.
    let orders = ((10.0 * n.log10()) as usize).min(count - 1);
    let lagged: Vec<_> =
        (0..=orders).map(|lag| dot(&centred[lag..], &centred[..count - lag]) / n).collect();

    // Levinson-Durbin recursion.
    let mut weights: Vec<f64> = Vec::new();
    let mut noise = lagged[0];
    let (mut least_aic, mut spectrum) = (n * noise.ln(), noise * n / (n - 1.0));
    for order in 1..=orders {
        let explained: f64 =
            weights.iter().zip(lagged[1..order].iter().rev()).map(|(w, c)| w * c).sum();
        let partial = (lagged[order] - explained) / noise;
        weights = weights
            .iter()
            .zip(weights.iter().rev())
            .map(|(w, mirror)| w - partial * mirror)
            .collect();
        weights.push(partial);
        noise *= 1.0 - partial * partial;
        let aic = n * noise.ln() + 2.0 * order as f64;
        if aic < least_aic {
            let gain = 1.0 - weights.iter().sum::<f64>();
            (least_aic, spectrum) = (aic, noise * n / (n - order as f64 - 1.0) / (gain * gain));
        }
    }
    finite(spectrum)
}

//! Regression calibration of a disturbed round from a proxy infection (Hsieh et al. 2006).
//!
//! ```text
//! β = Σ proxy_j u_j / Σ proxy_j²,   over the rounds that are not suspect
//! u_j′ = max(u_j, round(β × proxy_j))
//! ```

use crate::Error;
use crate::error::require;
use crate::rounding::round_half_up;
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// Positives with the suspect rounds corrected.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Calibration {
    /// Positives for each proxy case: the least-squares slope through the origin (β).
    pub slope: f64,
    /// Each round's positives; a suspect round's are max(observed, round(β × proxy)).
    pub corrected: Vec<u64>,
}

/// Corrects the `suspects` (counted from 0) by the slope over the other rounds.
///
/// # Errors
/// If the columns differ in length, a suspect does not exist, or the other rounds give no slope.
pub fn calibrate(
    positive: &[u64],
    proxy: &[u64],
    suspects: &[usize],
) -> Result<Calibration, Error> {
    require(proxy.len() == positive.len(), "the proxy counts", "one for each round", proxy.len())?;
    for &suspect in suspects {
        require(suspect < positive.len(), "a suspect round", "one of the rounds", suspect)?;
    }
    let kept = || (0..positive.len()).filter(|round| !suspects.contains(round));
    if kept().count() < 2 {
        return Err(Error::Data(
            "calibration needs at least two rounds that are not suspect".into(),
        ));
    }
    let sum_with = |counts: &[u64]| kept().map(|j| counts[j] as f64 * proxy[j] as f64).sum::<f64>();
    let slope = sum_with(positive) / sum_with(proxy);
    if !slope.is_finite() {
        return Err(Error::Data(
            "the proxy is zero in every round that is not suspect, so it has no slope".into(),
        ));
    }
    let mut corrected = positive.to_vec();
    for &j in suspects {
        corrected[j] = positive[j].max(round_half_up(slope * proxy[j] as f64) as u64);
    }
    Ok(Calibration { slope, corrected })
}

/// Spearman's rank correlation.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Correlation {
    /// ρ, with average ranks for ties; `None` if a column is constant.
    pub rho: Option<f64>,
    /// The two-sided p-value from the t approximation; `None` also with under three pairs.
    pub p: Option<f64>,
}

/// Spearman's correlation of paired counts.
pub fn spearman(pairs: &[(u64, u64)]) -> Correlation {
    let centred_ranks = |pick: fn(&(u64, u64)) -> u64| -> Vec<f64> {
        let rank =
            |pair| pairs.iter().map(|other| f64::from(pick(pair).cmp(&pick(other)) as i8)).sum();
        pairs.iter().map(rank).collect()
    };
    let (x, y) = (centred_ranks(|pair| pair.0), centred_ranks(|pair| pair.1));
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let rho = Some(dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()).filter(|rho| rho.is_finite());
    let freedom = pairs.len() as f64 - 2.0;
    let p = rho.zip(StudentsT::new(0.0, 1.0, freedom).ok()).map(|(rho, t)| match rho.abs() < 1.0 {
        true => 2.0 * t.sf(rho.abs() * (freedom / (1.0 - rho * rho)).sqrt()),
        false => 0.0,
    });
    Correlation { rho, p }
}

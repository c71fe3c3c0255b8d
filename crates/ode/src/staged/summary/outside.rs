//! Joins an independent estimate of one year's undiagnosed to a fit.
//!
//! It is a normal update of the logs of every number in every year, along all that the intervals carry:
//! the parameters, both doubts, and the chance in that year's count. With h_j the log of that year's
//! undiagnosed along error j, d_j that of any number, and the estimate N(μ, s²) in logs,
//!
//! ```text
//! v = Σ h_j²,    G = Σ d_j h_j / (v + s²),    best += G (μ − ŷ),    d_j −= G h_j / (1 + s / √(v + s²))
//! ```
//!
//! That is the square-root form of the update (Potter 1963), which suits draws as well as errors.

use super::row::Row;
use super::spread::{Spread, deviates};
use crate::output::interval::NUDGE;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Outside {
    pub(crate) year: i32,
    /// μ and s.
    pub(crate) ln_mean: f64,
    pub(crate) sd: f64,
}

/// Nought where there is nothing to scale.
fn ln_ratio(value: f64, best: f64) -> f64 {
    if value > 0.0 && best > 0.0 { (value / best).ln() } else { 0.0 }
}

impl Outside {
    /// `years` start at `first`.
    pub(super) fn update(&self, years: &mut [Spread], first: i32, is_sampled: bool) {
        let at = (self.year - first) as usize;
        carry_chance(years, at, is_sampled);
        let undiagnosed = years[at].best.undiagnosed();
        let mut along: Vec<_> =
            years[at].rows().iter().map(|row| ln_ratio(row.undiagnosed(), undiagnosed)).collect();
        // Draws scatter about their mean, and an error is a nudge from the best.
        let (centre, unit) = match is_sampled {
            true => (along.iter().sum::<f64>() / along.len() as f64, (along.len() as f64).recip()),
            false => (0.0, NUDGE.powi(-2)),
        };
        along.iter_mut().for_each(|own| *own -= centre);
        let variance = unit * along.iter().map(|own| own * own).sum::<f64>() + self.sd.powi(2);
        let (surprise, narrowing) =
            (self.ln_mean - undiagnosed.ln() - centre, 1.0 / (1.0 + self.sd / variance.sqrt()));
        for year in years {
            let rows = year.rows();
            let gain = rows.iter().zip(&along).fold(Row::default(), |sum, (row, along)| {
                sum.plus(unit * along / variance, &row.zip(&year.best, ln_ratio))
            });
            let moved =
                |row: &Row, by: f64| row.zip(&gain, |value, gain| value * (gain * by).exp());
            year.best = moved(&year.best, surprise);
            let each = rows
                .iter()
                .zip(&along)
                .map(|(row, along)| moved(row, surprise - narrowing * along));
            year.changes = each.map(|row| row.plus(-1.0, &year.best)).collect();
        }
    }
}

/// Makes the chance in one year's undiagnosed an error like the others, so that it is updated too.
fn carry_chance(years: &mut [Spread], at: usize, is_sampled: bool) {
    let own = &mut years[at];
    let ln_sd = std::mem::take(&mut own.best.chance).sqrt() / own.best.undiagnosed().max(1.0);
    let change = |row: &Row, deviate: f64| Row {
        people: row.people.map(|own| own * (ln_sd * deviate).exp_m1()),
        ..Row::default()
    };
    if is_sampled {
        for (draw, (row, own)) in own.rows().iter().zip(&mut own.changes).enumerate() {
            *own = own.plus(1.0, &change(row, deviates(draw).1));
        }
    } else {
        let error = change(&own.best, NUDGE);
        years.iter_mut().enumerate().for_each(|(year, own)| {
            own.changes.push(if year == at { error } else { Row::default() })
        });
    }
}

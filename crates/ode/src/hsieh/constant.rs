//! The report's two-step fit.
//!
//! From Hsieh et al. (2002), with P and M the cumulative early and late diagnoses:
//!
//! ```text
//! k = ν × the mean of ΔP / ΔM
//! P(t) = P(0) + k X(0) (eʳᵗ − 1) / r,   by least squares in k X(0) and r = λ − k − ν − μ
//! ```

use crate::hsieh::closed_form::convolve;
use crate::hsieh::compartments::Compartments;
use crate::hsieh::optimum::{Optimum, expected};
use crate::input::series::Span;
use crate::squares::objective::Objective;
use crate::{Error, Series};
use nalgebra::DVector;

pub(crate) fn fit(system: Compartments, series: &Series, last: i32) -> Result<Optimum, Error> {
    let spans = series.spans(system.first_year + 1, last);
    let detection = detection(&system, &spans)?;
    let with_detection = |free: &[f64], detection: f64| [free[0], free[1], detection.ln()];
    let cumulative = |spans: &[Span], parameters: &[f64]| {
        let gaps = expected(&system, parameters, spans)?
            .into_iter()
            .zip(spans)
            .map(|(fitted, span)| span.counts[0] - fitted[0]);
        let totals = gaps
            .scan(0.0, |total, gap| {
                *total += gap;
                Some(*total)
            })
            .collect::<Vec<_>>();
        Some(totals)
    };
    let residuals = |free: &[f64]| cumulative(&spans, &with_detection(free, detection));
    let best = Objective::from_residuals(residuals)
        .minimise(&start(&system, &spans, detection), 1e-14)
        .ok_or(Error::Unsolvable)?;
    let parameters = with_detection(best.parameters.as_slice(), detection);
    if parameters[1] < 0.0 {
        return Err(Error::FallsTooFast);
    }

    // Cumulative residuals are correlated, so the noise of each yearly count is carried through
    // both steps instead.
    let fitted = expected(&system, &parameters, &spans).ok_or(Error::Unsolvable)?;
    let pearson = spans.iter().zip(&fitted).flat_map(|(span, fitted)| {
        [0, 1].map(|i| (span.counts[i] - fitted[i]).powi(2) / fitted[i].max(0.5))
    });
    let freedom = (2 * spans.len() - 3) as f64;
    let dispersion = (pearson.sum::<f64>() / freedom).max(1.0);
    let response = best.jacobian.clone().pseudo_inverse(1e-12).map_err(|_| Error::Unsolvable)?;
    let directions = (0..2 * spans.len()).map(|i| {
        let (mut moved, step) = (spans.clone(), 1e-3 * (spans[i / 2].counts[i % 2] + 1.0).sqrt());
        moved[i / 2].counts[i % 2] += step;
        let new = self::detection(&system, &moved).ok()?;
        let shift = DVector::from_vec(cumulative(&moved, &with_detection(&parameters, new))?)
            - &best.residuals;
        let free = -&response * shift;
        let noise = (dispersion * fitted[i / 2][i % 2]).sqrt();
        Some(
            [free[0], free[1], (new / detection).ln()].map(|change| change / step * noise).to_vec(),
        )
    });
    let directions = directions.collect::<Option<_>>().ok_or(Error::Unsolvable)?;
    Ok(Optimum {
        system,
        parameters: parameters.to_vec(),
        directions,
        spans,
        dispersion,
        freedom,
        converged: best.converged,
    })
}

/// k: the progression rate times the mean ratio of early to late, by central differences.
fn detection(system: &Compartments, spans: &[Span]) -> Result<f64, Error> {
    if spans.len() < 2 {
        return Err(Error::TooFewYears { found: spans.len() + 1, needed: 3 });
    }
    let ratios =
        spans.windows(2).map(|pair| match [0, 1].map(|i| pair[0].counts[i] + pair[1].counts[i]) {
            [_, 0.0] => Err(Error::NoLateDiagnoses(pair[0].last, pair[1].last)),
            [early, late] => Ok(early / late),
        });
    match ratios.sum::<Result<f64, _>>()? / (spans.len() - 1) as f64 {
        0.0 => Err(Error::NoDiagnoses("early diagnoses")),
        ratio => Ok(system.rates.progression * ratio),
    }
}

/// The best of a grid of growth rates, each with its own best X at time 0.
fn start(system: &Compartments, spans: &[Span], detection: f64) -> [f64; 2] {
    let trial = |growth: f64| {
        let total = |year: i32| convolve(growth, 0.0, f64::from(year - system.first_year));
        let (mut shape, mut observed, mut sums) = (0.0, 0.0, [0.0; 3]);
        for span in spans {
            shape += total(span.last) - total(span.first - 1);
            observed += span.counts[0];
            sums = [
                sums[0] + shape * shape,
                sums[1] + shape * observed,
                sums[2] + observed * observed,
            ];
        }
        (sums[2] - sums[1] * sums[1] / sums[0], growth, sums[1] / sums[0])
    };
    let trials =
        (-150..=150).map(|i| trial(f64::from(i) / 100.0)).filter(|trial| trial.0.is_finite());
    let (_, growth, scale) = trials.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, 0.0, 1.0));
    let undiagnosed = (scale / detection).min(system.room());
    let infectious = 1.0 + system.rates.known_infectivity * system.living[0] / undiagnosed;
    [
        undiagnosed.ln(),
        (growth + detection + system.rates.progression + system.rates.mortality) / infectious,
    ]
}

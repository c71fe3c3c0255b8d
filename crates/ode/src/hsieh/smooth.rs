//! The fit with rates that change smoothly.

use crate::hsieh::compartments::{Compartments, Curves};
use crate::hsieh::optimum::{Optimum, expected};
use crate::hsieh::smoothing::{Linearised, Penalty, Smoothness};
use crate::input::rates::{FASTEST, bisect, occupancy};
use crate::input::series::{Span, carry};
use crate::squares::objective::Objective;
use crate::squares::spline::Spline;
use crate::{Error, Loss, Series};

const MOST_PASSES: usize = 8;

pub(crate) fn fit(
    mut system: Compartments,
    series: &Series,
    last: i32,
    loss: &dyn Loss,
) -> Result<Optimum, Error> {
    let first = system.first_year;
    let spans = series.spans(first, last);
    if spans.iter().all(|span| span.counts == [0.0; 2]) {
        return Err(Error::NoDiagnoses("diagnoses"));
    }
    let spline = Spline::over((last - first + 1) as usize);
    system.curves = Curves::Smooth(spline);
    system.living = carry(system.living, spans[0].per_year(), first, &system.rates, -1.0);

    let mut parameters = start(&system, &spans, spline);
    let penalty = Penalty::new(spline, parameters[0]);
    let mut smoothness = Smoothness::first(roughness(&spans, loss));
    let mut tried = Vec::new();
    // Each pass fits at one smoothness, then picks the next from the model linearised there.
    loop {
        let scale = smoothness.dispersion.sqrt();
        let residuals = |parameters: &[f64]| {
            let fitted = expected(&system, parameters, &spans)?;
            let data = spans.iter().zip(fitted).flat_map(|(span, fitted)| {
                [0, 1].map(|i| loss.residual(span.counts[i], fitted[i]) / scale)
            });
            Some(data.chain(penalty.residuals(parameters, smoothness)).collect())
        };
        let best = Objective::from_residuals(residuals)
            .minimise(&parameters, 1e-6)
            .ok_or(Error::Unsolvable)?;
        parameters = best.parameters.as_slice().to_vec();
        let linear = Linearised::new(&best, 2 * spans.len(), scale, &penalty);
        let next = linear.choose(smoothness).ok_or(Error::Unsolvable)?;
        tried.push(smoothness);
        if tried.len() == MOST_PASSES || tried.iter().any(|old| old.is_near(next)) {
            let (directions, freedom) = linear.uncertainty(smoothness).ok_or(Error::Unsolvable)?;
            let dispersion = smoothness.dispersion;
            return Ok(Optimum {
                system,
                parameters,
                directions,
                spans,
                dispersion,
                freedom,
                converged: best.converged,
            });
        }
        smoothness = next;
    }
}

/// A first guess at the dispersion: each count against the mean of its neighbours.
fn roughness(spans: &[Span], loss: &dyn Loss) -> f64 {
    let squares = spans.windows(3).flat_map(|three| {
        let [a, b, c] = [0, 1, 2].map(|i| three[i].per_year());
        [0, 1].map(|i| loss.residual(b[i] + 0.5, 0.5 * (a[i] + c[i]) + 0.5).powi(2) / 1.5)
    });
    (squares.sum::<f64>() / (2 * spans.len()) as f64).max(1.0)
}

/// Rates under which the epidemic roughly follows the local level, growth and late share of the data.
fn start(system: &Compartments, spans: &[Span], spline: Spline) -> Vec<f64> {
    let stages = &system.stages;
    let exit = stages[stages.len() - 1].rate;
    let slowest = stages.iter().map(|stage| stage.rate).fold(exit, f64::min);
    let all = [0, 1].map(|i| spans.iter().map(|span| span.counts[i]).sum::<f64>() + 0.5);
    // New infections and late diagnoses per undiagnosed person, at a steady growth.
    let steady = |growth: f64, detection: f64| {
        let drain = (growth + detection + system.rates.mortality).max(-0.5 * slowest);
        let (total, last) = occupancy(stages, drain)
            .fold((0.0, 0.0), |(total, _), people| (total + people, people));
        (1.0 / total, exit * last / total)
    };
    let detection = bisect(0.005, 5.0, |rate| rate / steady(0.0, rate).1 < all[0] / all[1]);
    let (level, growth) = trend(spans, system.first_year, 0.0);
    let undiagnosed = (level.exp() / (detection + steady(growth, detection).1)).min(system.room());
    let (theta, removal) =
        (system.rates.known_infectivity, system.rates.known_progression + system.rates.mortality);
    let infection = (0..spline.size()).map(|i| {
        let growth = trend(spans, system.first_year, spline.centre(i)).1;
        steady(growth, detection).0 / (1.0 + theta * detection / (growth + removal).max(0.05))
    });
    let rates = infection
        .chain(vec![detection; spline.size()])
        .map(|rate| rate.clamp(0.001, 0.5 * FASTEST));
    [undiagnosed.ln()]
        .into_iter()
        .chain(rates.map(|rate| -(1.0 / rate - 1.0 / FASTEST).ln()))
        .collect()
}

/// The log of the yearly diagnoses at `time`, and its slope, by local regression.
fn trend(spans: &[Span], first_year: i32, time: f64) -> (f64, f64) {
    let [mut n, mut x, mut y, mut xx, mut xy] = [0.0; 5];
    for span in spans {
        let at = 0.5 * f64::from(span.first + span.last + 1) - f64::from(first_year) - time;
        let (weight, value) =
            ((1.0 + at * at / 16.0).powi(-4), (span.per_year().iter().sum::<f64>() + 0.5).ln());
        [n, x, y, xx, xy] = [
            n + weight,
            x + weight * at,
            y + weight * value,
            xx + weight * at * at,
            xy + weight * at * value,
        ];
    }
    let slope = ((xy - x * y / n) / (xx - x * x / n + 1e-9 * n)).clamp(-2.0, 2.0);
    ((y - slope * x) / n, slope)
}

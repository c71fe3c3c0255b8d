//! The likelihood of a list: K people, of whom the survey saw r.
//!
//! ```text
//! r_j ~ beta-binomial(K_j), with mean odds e^b μ_j / (1 − μ_j),    b ~ Normal(β, τ²)
//! ```
//!
//! K is `listed`, r is `seen`, μ is the round's mean capture, and b is the list's bias.
//! One bias holds for all of a list's rounds, and is integrated out.

use crate::Capture;
use crate::likelihood::Likelihood;
use crate::survey::{Bias, Sighting};

/// The trapezoid rule's error on a bell curve is about 10⁻⁸ at steps of one SD.
const STEP_IN_SDS: f64 = 0.9;
/// The sum stops once the integrand has fallen by this many logs.
const NEGLIGIBLE: f64 = 12.0;
/// Newton's method needs about four; the rest are for starts far out in a straight tail.
const MOST_STEPS: usize = 200;
/// Beyond these log-odds a probability rounds to 0 or 1.
const WIDEST_ODDS: f64 = 34.0;

/// The log likelihood of `sightings`, given the capture of each.
pub(super) fn ln_likelihood(
    sightings: &[Sighting],
    capture: impl Fn(&Sighting) -> Capture,
    Bias { mean, sd: bias_sd }: Bias,
) -> f64 {
    let captures: Vec<_> = sightings.iter().map(capture).collect();
    let given = |bias: f64| {
        let factor = (mean + bias).exp();
        let each = sightings.iter().zip(&captures).map(|(sighting, &capture)| {
            Likelihood::new(0.0, sighting.seen, biased(capture, factor)).at(sighting.listed)
        });
        each.sum::<f64>()
    };
    if bias_sd == 0.0 {
        return given(0.0);
    }
    let joint = |bias: f64| given(bias) - 0.5 * (bias / bias_sd).powi(2);
    let Peak { place, sd } = climb(&joint, bias_sd);
    let (top, step) = (joint(place), STEP_IN_SDS * sd);
    let side = |direction: f64| {
        let heights = (1..).map(|i| joint(place + direction * f64::from(i) * step) - top);
        heights.take_while(|height| *height > -NEGLIGIBLE).map(f64::exp).sum::<f64>()
    };
    top + ((1.0 + side(-1.0) + side(1.0)) * step / (bias_sd * std::f64::consts::TAU.sqrt())).ln()
}

/// The same capture with its mean's odds times `factor`.
fn biased(capture: Capture, factor: f64) -> Capture {
    let bounded = |odds: f64| odds.clamp((-WIDEST_ODDS).exp(), WIDEST_ODDS.exp());
    match capture {
        Capture::Fixed(mean) => {
            Capture::Fixed(1.0 / (1.0 + bounded((1.0 - mean) / (mean * factor))))
        }
        Capture::Beta(a, b) => Capture::Beta(a, a * bounded(b / (a * factor))),
    }
}

struct Peak {
    place: f64,
    sd: f64,
}

/// The peak of a log density that is at least as curved as a normal one of `widest` SD. When
/// sources conflict, it lies many of those SDs from zero.
fn climb(ln_density: &impl Fn(f64) -> f64, widest: f64) -> Peak {
    let mut peak = Peak { place: 0.0, sd: widest };
    for _ in 0..MOST_STEPS {
        let nudge = 0.5 * peak.sd;
        let [left, middle, right] =
            [-nudge, 0.0, nudge].map(|offset| ln_density(peak.place + offset));
        let slope = (right - left) / (2.0 * nudge);
        let curvature = ((2.0 * middle - left - right) / (nudge * nudge)).max(widest.powi(-2));
        let (sd, mut step) = (curvature.sqrt().recip(), slope / curvature);
        // Out of a straight tail, Newton's step overshoots.
        while step.abs() > sd && ln_density(peak.place + step) < middle {
            step *= 0.5;
        }
        // A slope over a stretch much wider than the peak says little.
        let is_settled = step.abs() < sd && sd > 0.5 * peak.sd;
        peak = Peak { place: peak.place + step, sd };
        if is_settled {
            break;
        }
    }
    peak
}

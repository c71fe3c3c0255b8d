//! Targets with gradients, whose moments are known.

/// A normal whose neighbours have a correlation of 0.9, with SDs from 0.01 to 100.
pub(crate) fn correlated(x: &[f64], gradient: &mut [f64]) -> f64 {
    const FRESH: f64 = 1.0 - CORRELATION * CORRELATION;
    let (mut sd, growth) = (0.01, 1e4_f64.powf(1.0 / (x.len() - 1) as f64));
    let mut before = x[0] / sd;
    let mut ln_density = -0.5 * before * before;
    gradient[0] = -before / sd;
    for i in 1..x.len() {
        let own = x[i] / (sd * growth);
        let pull = (own - CORRELATION * before) / FRESH;
        ln_density -= 0.5 * pull * pull * FRESH;
        gradient[i - 1] += CORRELATION * pull / sd;
        (before, sd) = (own, sd * growth);
        gradient[i] = -pull / sd;
    }
    ln_density
}

pub(crate) const CORRELATION: f64 = 0.9;

/// Each school's effect and its standard error (Rubin 1981).
pub(crate) const SCHOOLS: [(f64, f64); 8] = [
    (28.0, 15.0),
    (8.0, 10.0),
    (-3.0, 16.0),
    (7.0, 11.0),
    (-1.0, 9.0),
    (1.0, 11.0),
    (18.0, 10.0),
    (12.0, 18.0),
];

/// The state is μ ~ N(0, 5²), the log of τ ~ half-Cauchy(5), and each school's (θ − μ) / τ.
pub(crate) fn schools(x: &[f64], gradient: &mut [f64]) -> f64 {
    let (mu, tau) = (x[0], x[1].exp());
    let mut ln_density = -mu * mu / 50.0 - (tau * tau / 25.0).ln_1p() + x[1];
    gradient[0] = -mu / 25.0;
    gradient[1] = 1.0 - 2.0 * tau * tau / (25.0 + tau * tau);
    for (i, (effect, error)) in (2..).zip(SCHOOLS) {
        let residual = (effect - mu - tau * x[i]) / error;
        ln_density -= 0.5 * (residual * residual + x[i] * x[i]);
        gradient[0] += residual / error;
        gradient[1] += residual / error * tau * x[i];
        gradient[i] = residual / error * tau - x[i];
    }
    ln_density
}

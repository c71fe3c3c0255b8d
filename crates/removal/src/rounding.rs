//! Whole numbers of people, from products that floating point gets slightly wrong.

pub(crate) use undercount_mcmc::special::whole;

/// Room for floating-point error, so that 0.9 × 600 rounds up to 540 and not to 541.
fn slack(x: f64) -> f64 {
    (1e-9 + 4e-15 * x).min(0.01)
}

pub(crate) fn round_up(x: f64) -> f64 {
    (x - slack(x)).ceil().max(0.0)
}

pub(crate) fn round_down(x: f64) -> f64 {
    (x + slack(x)).floor()
}

pub(crate) fn round_half_up(x: f64) -> f64 {
    round_down(x + 0.5)
}

//! Effective sample size (Geyer 1992; Vehtari et al. 2021).

use crate::basic::{is_constant, mean, variance};
use realfft::{RealFftPlanner, num_complex::Complex};
use std::cell::RefCell;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
}

/// The autocovariance at each lag, averaged over chains of `length` draws laid end to end.
pub(crate) fn mean_autocovariance(draws: &[f64], length: usize) -> Vec<f64> {
    // Twice the length stops lags wrapping round; a small odd factor keeps the transform quick.
    let padded = |factor: usize| factor * (2 * length).div_ceil(factor).next_power_of_two().max(2);
    let size = padded(1).min(padded(3)).min(padded(5));
    let (forward, inverse) = PLANNER.with_borrow_mut(|planner| {
        (planner.plan_fft_forward(size), planner.plan_fft_inverse(size))
    });
    let mut signal = forward.make_input_vec();
    let mut spectrum = forward.make_output_vec();
    let mut scratch = forward.make_scratch_vec();
    let mut power = vec![Complex::new(0.0, 0.0); spectrum.len()];
    for chain in draws.chunks(length) {
        let centre = mean(chain);
        signal.iter_mut().zip(chain).for_each(|(slot, x)| *slot = x - centre);
        signal[length..].fill(0.0);
        forward
            .process_with_scratch(&mut signal, &mut spectrum, &mut scratch)
            .expect("the plan made these buffers");
        power.iter_mut().zip(&spectrum).for_each(|(sum, z)| sum.re += z.norm_sqr());
    }
    inverse.process(&mut power, &mut signal).expect("the power spectrum is real");
    let scale = 1.0 / (size as f64 * draws.len() as f64);
    signal[..length].iter().map(|x| x * scale).collect()
}

#[derive(Clone, Copy)]
pub(crate) struct Ess {
    pub(crate) size: f64,
    pub(crate) capped: bool,
}

/// The effective size of split chains of `length` draws.
pub(crate) fn ess(draws: &[f64], length: usize) -> Option<Ess> {
    if length < 6 || draws.chunks(length).all(is_constant) {
        return None;
    }
    let covariance = mean_autocovariance(draws, length);
    let means: Vec<_> = draws.chunks(length).map(mean).collect();
    let within = covariance[0] * length as f64 / (length as f64 - 1.0);
    let total = covariance[0] + variance(&means);
    let correlation =
        |lag: usize| if lag == 0 { 1.0 } else { 1.0 - (within - covariance[lag]) / total };
    let pair = |lag: usize| correlation(lag) + correlation(lag + 1);

    // Geyer's initial sequence: pairs are summed while positive, and forced not to rise.
    let (mut lag, mut sum, mut smallest) = (0, 0.0, f64::INFINITY);
    while lag + 5 < length && pair(lag) > 0.0 {
        smallest = smallest.min(pair(lag));
        sum += smallest;
        lag += 2;
    }
    let last = if pair(lag) >= 0.0 { correlation(lag) } else { correlation(lag).max(0.0) };
    let time = 2.0 * sum - 1.0 + last;
    let count = draws.len() as f64;
    let least = 1.0 / count.log10();
    time.is_finite().then(|| Ess { size: count / time.max(least), capped: time < least })
}

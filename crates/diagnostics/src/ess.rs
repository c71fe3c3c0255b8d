//! Effective sample size (Geyer 1992; Vehtari et al. 2021).

use crate::basic::{dot, is_constant, mean, variance};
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

/// Well-mixed chains need only a few lags, which are quicker to sum than to transform.
struct Autocovariance {
    centred: Vec<f64>,
    length: usize,
    known: Vec<f64>,
}

impl Autocovariance {
    const MOST_SUMMED: usize = 32;

    fn at(&mut self, lag: usize) -> f64 {
        while self.known.len() <= lag {
            let next = self.known.len();
            if next == Self::MOST_SUMMED || (next == 4 && self.known[3] > 0.5 * self.known[0]) {
                self.known = mean_autocovariance(&self.centred, self.length);
            } else {
                let chains = self.centred.chunks(self.length);
                let sum: f64 =
                    chains.map(|chain| dot(&chain[next..], &chain[..self.length - next])).sum();
                self.known.push(sum / self.centred.len() as f64);
            }
        }
        self.known[lag]
    }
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
    let means: Vec<_> = draws.chunks(length).map(mean).collect();
    let mut centred = Vec::with_capacity(draws.len());
    for (chain, centre) in draws.chunks(length).zip(&means) {
        centred.extend(chain.iter().map(|x| x - centre));
    }
    let mut covariance = Autocovariance { centred, length, known: Vec::new() };
    let within = covariance.at(0) * length as f64 / (length as f64 - 1.0);
    let total = covariance.at(0) + variance(&means);
    let mut correlation =
        |lag: usize| if lag == 0 { 1.0 } else { 1.0 - (within - covariance.at(lag)) / total };

    // Geyer's initial sequence: pairs are summed while positive, and forced not to rise.
    let (mut lag, mut sum, mut smallest) = (0, 0.0, f64::INFINITY);
    let mut pair = correlation(0) + correlation(1);
    while lag + 5 < length && pair > 0.0 {
        smallest = smallest.min(pair);
        sum += smallest;
        lag += 2;
        pair = correlation(lag) + correlation(lag + 1);
    }
    let last = if pair >= 0.0 { correlation(lag) } else { correlation(lag).max(0.0) };
    let time = 2.0 * sum - 1.0 + last;
    let count = draws.len() as f64;
    let least = 1.0 / count.log10();
    time.is_finite().then(|| Ess { size: count / time.max(least), capped: time < least })
}

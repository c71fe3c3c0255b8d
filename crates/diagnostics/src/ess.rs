//! Effective sample size (Geyer 1992; Vehtari et al. 2021).
//!
//! For S draws in split chains of n (`length`), with c(t) the chains' mean autocovariance at lag t:
//!
//! ```text
//! W = c(0) n / (n − 1)                      within
//! V = c(0) + variance of the chains' means  total
//! ρ(t) = 1 − (W − c(t)) / V                 correlation
//! τ = −1 + 2 Σ (ρ(2k) + ρ(2k + 1))          time
//! ESS = S / max(τ, 1 / log₁₀ S)
//! ```

use crate::basic::{dot, is_constant, mean, variance};
use crate::ranks::Entry;
use realfft::{RealFftPlanner, num_complex::Complex};
use std::cell::RefCell;

/// Geyer's sequence needs this many draws in each half of a chain.
const FEWEST: usize = 6;
/// Past this many lags, a transform is quicker than summing each.
const MOST_SUMMED: usize = 64;
/// A chain that is still this correlated at `TELLING_LAG` will need more lags than that.
const SLOW: f64 = 0.7;
const TELLING_LAG: usize = 3;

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
    if length < FEWEST || draws.chunks(length).all(is_constant) {
        return None;
    }
    let means: Vec<_> = draws.chunks(length).map(mean).collect();
    let mut centred = Vec::with_capacity(draws.len());
    for (chain, centre) in draws.chunks(length).zip(&means) {
        centred.extend(chain.iter().map(|x| x - centre));
    }
    let products = |lag: usize| {
        centred.chunks(length).map(|chain| dot(&chain[lag..], &chain[..length - lag])).sum()
    };
    from_lags(&means, length, &products, &|| mean_autocovariance(&centred, length))
}

/// The same for `count` draws that are 1 at the places of the `marked` and otherwise 0. Only the
/// ones need be visited, since with a chain's mean m, and the sums running over its pairs,
///
/// ```text
/// Σ (x(i) − m) (x(i + t) − m) = Σ x(i) (x(i + t) − m) − m Σ x(i + t) + (n − t) m²
/// ```
pub(crate) fn ess_of_marked(marked: &[Entry], count: usize, length: usize) -> Option<Ess> {
    let (mut is_marked, mut chains) = (vec![false; count], vec![Vec::new(); count / length]);
    for entry in marked {
        is_marked[entry.place] = true;
        chains[entry.place / length].push(entry.place % length);
    }
    if length < FEWEST || chains.iter().all(|ones| [0, length].contains(&ones.len())) {
        return None;
    }
    let means: Vec<_> = chains.iter().map(|ones| ones.len() as f64 / length as f64).collect();
    let products = |lag: usize| {
        let each =
            chains.iter().zip(is_marked.chunks(length)).zip(&means).map(|((ones, chain), mean)| {
                let both = ones.iter().filter(|&&at| chain.get(at + lag) == Some(&true)).count();
                let at_ends = chain[..lag]
                    .iter()
                    .chain(&chain[length - lag..])
                    .filter(|&&is_one| is_one)
                    .count();
                both as f64 - mean * (2 * ones.len() - at_ends) as f64
                    + (length - lag) as f64 * mean * mean
            });
        each.sum()
    };
    let draws = || is_marked.iter().map(|&is_one| f64::from(u8::from(is_one))).collect::<Vec<_>>();
    from_lags(&means, length, &products, &|| mean_autocovariance(&draws(), length))
}

/// `products` sums the centred products at one lag, and `all_lags` gives c(t) by a transform.
fn from_lags(
    means: &[f64],
    length: usize,
    products: &dyn Fn(usize) -> f64,
    all_lags: &dyn Fn() -> Vec<f64>,
) -> Option<Ess> {
    let count = (means.len() * length) as f64;
    let mut known: Vec<f64> = Vec::new();
    let mut covariance = |lag: usize| {
        while known.len() <= lag {
            match known.len() {
                next if next == MOST_SUMMED
                    || (next == TELLING_LAG + 1 && known[TELLING_LAG] > SLOW * known[0]) =>
                {
                    known = all_lags()
                }
                next => known.push(products(next) / count),
            }
        }
        known[lag]
    };
    let within = covariance(0) * length as f64 / (length as f64 - 1.0);
    let total = covariance(0) + variance(means);
    let mut correlation =
        |lag: usize| if lag == 0 { 1.0 } else { 1.0 - (within - covariance(lag)) / total };

    // Geyer's initial sequence: pairs are summed while positive, and forced not to rise.
    let (mut lag, mut sum, mut smallest) = (0, 0.0, f64::INFINITY);
    let mut pair = correlation(0) + correlation(1);
    while lag + FEWEST <= length && pair > 0.0 {
        smallest = smallest.min(pair);
        sum += smallest;
        lag += 2;
        pair = correlation(lag) + correlation(lag + 1);
    }
    let last = if pair >= 0.0 { correlation(lag) } else { correlation(lag).max(0.0) };
    let time = 2.0 * sum - 1.0 + last;
    let least = 1.0 / count.log10();
    time.is_finite().then(|| Ess { size: count / time.max(least), capped: time < least })
}

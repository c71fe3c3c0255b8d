//! The posterior predictive check of each round.

use crate::problem::Problem;
use crate::{Capture, Draws};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::{Beta, Binomial, Poisson};
use undercount_mcmc::{Generator, generator};

/// A first look settles most rounds; only doubtful ones get the longer one.
const REPLICATES: [usize; 2] = [300, 4_000];

/// The two-sided mid-p of a round's positives among surveys replicated from the posterior.
pub(crate) fn p_value(problem: &Problem, draws: &Draws, round: usize) -> f64 {
    let rng = &mut generator(0, round as u64);
    let sizes = &draws.infected[round];
    let observed = problem.positive(round);
    let mut p = 1.0;
    for count in REPLICATES {
        let mut below = 0.0;
        for _ in 0..count {
            let draw = rng.random_range(0..sizes.len());
            let reach = draws.reach.as_ref().map_or(problem.fixed_reach(), |reach| reach[draw]);
            let probability = draw_probability(problem.capture(round, reach), rng);
            let replicate = binomial(sizes[draw] - problem.found[round], probability, rng);
            below +=
                if replicate == observed { 0.5 } else { f64::from(u8::from(replicate < observed)) };
        }
        p = 2.0 * f64::min(below, count as f64 - below) / count as f64;
        if p > 0.25 {
            break;
        }
    }
    p
}

pub(crate) fn draw_probability(capture: Capture, rng: &mut Generator) -> f64 {
    match capture {
        Capture::Fixed(probability) => probability,
        Capture::Beta(a, b) => Beta::new(a, b).map_or(capture.mean(), |beta| rng.sample(beta)),
    }
}

pub(crate) fn binomial(trials: f64, probability: f64, rng: &mut Generator) -> f64 {
    let mean = trials * probability;
    if trials > 1e12 || probability < 1e-9 {
        return Poisson::new(mean).map_or(mean, |poisson| rng.sample(poisson));
    }
    Binomial::new(trials as u64, probability).map_or(mean, |binomial| rng.sample(binomial) as f64)
}

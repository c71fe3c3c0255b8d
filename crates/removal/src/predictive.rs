//! The posterior predictive check of each round.
//!
//! ```text
//! u′ ~ Binomial(N_j − M_j, P_j),   with N_j and the reach from the posterior
//! p = 2 min(q, 1 − q),   where q = Pr(u′ < u_j) + Pr(u′ = u_j) / 2
//! ```
//!
//! See Gelman, Meng and Stern (1996).

use crate::problem::Problem;
use crate::{Capture, Draws};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::{Beta, Binomial, Poisson};
use undercount_mcmc::{Generator, generator};

/// The chance of flagging any round of a survey that follows the model.
const FALSE_ALARM: f64 = 0.05;
/// A p-value above this after the first look, or after the second, needs no other.
const SETTLED_AT_FIRST: f64 = 0.25;
const SETTLED_AT_SECOND: f64 = 0.002;
/// A first look settles most rounds, and only doubtful ones get a longer one. The last is for
/// surveys so long that the second could not see below the threshold.
const REPLICATES: [usize; 3] = [300, 4_000, 100_000];

/// The p-value below which one of this many rounds is flagged (Bonferroni's correction).
pub(crate) fn threshold(rounds: usize) -> f64 {
    FALSE_ALARM / rounds as f64
}

/// The two-sided mid-p of a round's positives among surveys replicated from the posterior.
pub(crate) fn p_value(problem: &Problem, draws: &Draws, round: usize) -> f64 {
    let rng = &mut generator(0, round as u64);
    let sizes = &draws.infected[round];
    let observed = problem.positive(round);
    let mut p = 1.0;
    let is_long = threshold(problem.rounds()) * (REPLICATES[1] as f64) < 10.0;
    let looks = &REPLICATES[..if is_long { 3 } else { 2 }];
    for (&count, settled) in looks.iter().zip([SETTLED_AT_FIRST, SETTLED_AT_SECOND, 0.0]) {
        let mut below = 0.0;
        for _ in 0..count {
            let draw = rng.random_range(0..sizes.len());
            let reach = draws.reach.as_ref().map_or(problem.fixed_reach(), |reach| reach[draw]);
            let probability = draw_probability(problem.capture(round, reach), rng);
            let replicate = binomial(
                sizes[draw]
                    - draws.known.get(round).map_or(problem.found[round], |known| known[draw]),
                probability,
                rng,
            );
            below +=
                if replicate == observed { 0.5 } else { f64::from(u8::from(replicate < observed)) };
        }
        p = 2.0 * f64::min(below, count as f64 - below) / count as f64;
        if p > settled {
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

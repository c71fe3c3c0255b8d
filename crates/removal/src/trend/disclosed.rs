//! Joint draws under non-disclosure, where its cut cannot be made round by round.
//!
//! The chains are solved with the loosest cut, and with the known positives' likelihood L(c, s)
//! averaged over s. Each draw allows s from some s_0 up, is given an s uniform there, and the weight
//!
//! ```text
//! w = (high − s_0) / (high − low) × L(c, s) / mean L(c, ·)
//! ```
//!
//! Systematic resampling (Kitagawa 1996) then makes the draws equal.

use super::Trend;
use crate::Draws;
use crate::capture::to_log_odds;
use crate::disclosure::{Disclosure, recognised};
use crate::draws::Sampling;
use crate::error::CarryOn;
use crate::integral::Integral;
use undercount_mcmc::generator;
use undercount_mcmc::rand::RngExt;

/// Where few draws survive the cut, at most this many times as many are made.
const MOST_REPEATS: f64 = 16.0;
/// Nor more than this many sizes, unless they were asked for.
const MOST_SIZES: usize = 1 << 24;
/// With a smaller share of effective draws than this, the data rule out the whole range.
const FEWEST_SURVIVORS: f64 = 0.002;
/// The fraction of ∛2, which no sum of the other dimensions' strides comes to.
const STRIDE: f64 = 0.259_921_049_894_873_2;

/// Draws after the cut.
pub(crate) struct Disclosed {
    pub(crate) draws: Draws,
    /// Whether next to none survived it, so that each was given the least share that it allows.
    pub(crate) is_forced: bool,
}

/// Draws before the cut, each with a share and a weight.
struct Weighted {
    draws: Draws,
    shares: Vec<f64>,
    weights: Vec<f64>,
}

impl Weighted {
    /// How many equal draws they are worth. Random ones must be worth enough for none to repeat.
    fn worth(&self, sampling: Sampling) -> f64 {
        let total: f64 = self.weights.iter().sum();
        let unit = match sampling {
            Sampling::Random(_) => self.weights.iter().copied().fold(0.0, f64::max),
            Sampling::Even => {
                self.weights.iter().map(|weight| weight * weight).sum::<f64>() / total
            }
        };
        if total > 0.0 { total / unit } else { 0.0 }
    }

    fn resampled(&self, count: usize) -> Vec<usize> {
        let step = self.weights.iter().sum::<f64>() / count as f64;
        let (mut picked, mut so_far) = (Vec::with_capacity(count), 0.0);
        for (draw, weight) in self.weights.iter().enumerate() {
            so_far += weight;
            picked.resize(((so_far / step + 0.5) as usize).clamp(picked.len(), count), draw);
        }
        picked
    }
}

impl Integral<Trend> {
    pub(crate) fn disclosed<E>(
        &self,
        sampling: Sampling,
        count: usize,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Disclosed, E> {
        let problem = &self.problem;
        let mut weighted = self.weighted(sampling, count, carry_on)?;
        let wanted = count as f64 * if matches!(sampling, Sampling::Even) { 0.5 } else { 1.0 };
        let shortfall = wanted / weighted.worth(sampling);
        if shortfall > 1.0 {
            let more = (count as f64 * (1.1 * shortfall).min(MOST_REPEATS)) as usize;
            let more = more.min(MOST_SIZES / problem.rounds()).max(count);
            weighted = self.weighted(sampling, more, carry_on)?;
        }
        let is_forced =
            weighted.worth(Sampling::Even) < FEWEST_SURVIVORS * weighted.weights.len() as f64;
        if is_forced {
            weighted.weights.fill(1.0);
        }
        let picked = weighted.resampled(count);
        let shares: Vec<_> = picked.iter().map(|&draw| weighted.shares[draw]).collect();
        let mut draws = weighted.draws.picked(&picked);
        if !problem.survey.lacks_register() {
            let each = problem.diagnosed.iter().zip(&problem.found).zip(&mut draws.infected);
            for ((&diagnosed, solved), infected) in each {
                let known: Vec<_> =
                    shares.iter().map(|&share| recognised(share, diagnosed)).collect();
                infected.iter_mut().zip(&known).for_each(|(size, known)| *size += known - solved);
                draws.known.push(known);
            }
        }
        Ok(Disclosed { draws: Draws { disclosure: Some(shares), ..draws }, is_forced })
    }

    fn weighted<E>(
        &self,
        sampling: Sampling,
        count: usize,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Weighted, E> {
        let (problem, draws) = (&self.problem, self.draws(sampling, count, carry_on)?);
        let Disclosure { low, high } = problem.disclosure;
        let mut rng = match sampling {
            Sampling::Random(seed) => Some(generator(seed, 1)),
            Sampling::Even => None,
        };
        let one = |draw: usize| {
            let pools = |round: usize| {
                let known = draws.known.get(round).map_or(problem.found[round], |all| all[draw]);
                (known, draws.infected[round][draw] - known)
            };
            let least = problem.least_disclosure(pools).max(low);
            let uniform =
                rng.as_mut().map_or((0.5 + draw as f64 * STRIDE).fract(), |rng| rng.random());
            if least > high || low == high {
                return (least, f64::from(least <= high));
            }
            let share = least + uniform * (high - least);
            let reach = draws.reach.as_ref().map_or(self.fixed_reach, |all| all[draw]);
            (share, (high - least) * problem.ln_given_share(to_log_odds(reach), share).exp())
        };
        let (shares, weights) = (0..count).map(one).unzip();
        Ok(Weighted { draws, shares, weights })
    }
}

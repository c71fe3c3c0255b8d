//! The forward and backward passes over one pool's rounds, at one reach (Rabiner 1989).
//!
//! With e_j the round's `masses`, and leave and S from the growth prior:
//!
//! ```text
//! a_1 = 1,    a_(j+1)(k) = Σ_i a_j(i) e_j(i) leave(i) S(i, k)          `arriving`
//! b_n = 1,    b_j(i) = leave(i) Σ_k S(i, k) e_(j+1)(k) b_(j+1)(k)      `returning`
//! ```
//!
//! The posterior of round j is a_j e_j b_j, and the evidence is Σ a_n e_n. Each of the growth
//! prior's densities has its own, and they are mixed by their evidence.

use super::lanes::Lanes;
use super::lattice::Grid;
use super::profile::Profile;
use super::steps::{Kernel, Steps};
use crate::Error;

/// A block whose evidence is this many logs below the best one's is left out.
const NEGLIGIBLE: f64 = 16.0;

/// One block's forward pass.
pub(super) struct Forward<'a> {
    pub(super) kernel: Kernel<'a>,
    /// Rescaled in each round and lane.
    pub(super) arriving: Vec<Vec<Lanes>>,
    /// With the prior's weights, and without the profiles' units.
    ln_evidence: Lanes,
}

impl<'a> Forward<'a> {
    pub(super) fn new(steps: &Steps, block: usize, grid: &'a Grid, profiles: &[Profile]) -> Self {
        let kernel = steps.kernel(block, grid);
        let mut arriving = vec![vec![Lanes::ONE; profiles[0].masses.len()]];
        let mut ln_evidence = steps.weights(block).map(f64::ln);
        for (j, profile) in profiles.iter().enumerate() {
            let mut masses = weighted(&arriving[j], profile);
            let total = sum(&masses);
            ln_evidence = ln_evidence + total.map(f64::ln);
            let Some(next) = profiles.get(j + 1) else { break };
            let unit = total.inverse();
            for (mass, &leave) in masses.iter_mut().zip(kernel.leave(&profile.window)) {
                *mass = *mass * leave * unit;
            }
            arriving.push(kernel.forward(&profile.window, &masses, &next.window));
        }
        Self { kernel, arriving, ln_evidence }
    }

    /// Adds a_j b_j to each round's `context`, scaled so that each lane's posterior sums to its share.
    fn add_backward(&self, profiles: &[Profile], shares: Lanes, context: &mut [Vec<f64>]) {
        let mut returning = vec![Lanes::ONE; profiles[profiles.len() - 1].masses.len()];
        for (j, profile) in profiles.iter().enumerate().rev() {
            let masses = weighted(&returning, profile);
            let total =
                masses.iter().zip(&self.arriving[j]).fold(Lanes::ZERO, |sum, (&b, &a)| sum + a * b);
            let scale = total.inverse() * shares;
            for ((sum, &a), &b) in context[j].iter_mut().zip(&self.arriving[j]).zip(&returning) {
                *sum += (a * b * scale).sum();
            }
            let Some(earlier) = j.checked_sub(1).map(|j| &profiles[j]) else { break };
            let unit = sum(&masses).inverse();
            returning = self.kernel.backward(&profile.window, &masses, &earlier.window);
            for (mass, &leave) in returning.iter_mut().zip(self.kernel.leave(&earlier.window)) {
                *mass = *mass * leave * unit;
            }
        }
    }
}

fn weighted(messages: &[Lanes], profile: &Profile) -> Vec<Lanes> {
    messages.iter().zip(&profile.masses).map(|(&message, &mass)| message * mass).collect()
}

fn sum(masses: &[Lanes]) -> Lanes {
    masses.iter().fold(Lanes::ZERO, |sum, &mass| sum + mass)
}

/// What the passes come to.
pub(super) struct Smoothed {
    pub(super) ln_evidence: f64,
    /// The blocks that matter, each with its lanes' shares of the posterior.
    pub(super) shares: Vec<(usize, Lanes)>,
    /// For each round and point, what the other rounds say: the posterior over the round's masses.
    pub(super) context: Vec<Vec<f64>>,
}

/// `likely` is a guess at the block with most weight.
pub(super) fn smooth(
    steps: &Steps,
    grid: &Grid,
    profiles: &[Profile],
    likely: usize,
) -> Result<Smoothed, Error> {
    let mut passes = Vec::new();
    let mut best = f64::NEG_INFINITY;
    let (upward, downward): (Vec<_>, Vec<_>) =
        ((likely..steps.blocks()).collect(), (0..likely).rev().collect());
    for way in [upward, downward] {
        for block in way {
            let pass = Forward::new(steps, block, grid, profiles);
            let height = pass.ln_evidence.max();
            best = best.max(height);
            passes.push((block, pass));
            passes.retain(|(_, pass)| pass.ln_evidence.max() > best - NEGLIGIBLE);
            if steps.is_ordered() && height < best - NEGLIGIBLE {
                break;
            }
        }
    }
    if !best.is_finite() {
        return Err(Error::Numerical(
            "the growth prior gives no weight to any sizes that the data allow".into(),
        ));
    }
    let weights = |pass: &Forward<'_>| pass.ln_evidence.map(|height| (height - best).exp());
    let total: f64 = passes.iter().map(|(_, pass)| weights(pass).sum()).sum();
    let mut context: Vec<_> =
        profiles.iter().map(|profile| vec![0.0; profile.masses.len()]).collect();
    let shares = passes.iter().map(|(block, pass)| {
        let shares = weights(pass) * total.recip();
        pass.add_backward(profiles, shares, &mut context);
        (*block, shares)
    });
    let shares = shares.collect();
    let ln_unit: f64 = profiles.iter().map(|profile| profile.ln_unit).sum();
    Ok(Smoothed { ln_evidence: best + total.ln() + ln_unit, shares, context })
}

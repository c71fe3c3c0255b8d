//! Simulation-based calibration (Talts et al. 2018) of the growth prior and a list.
//!
//! The first size's prior of 1 / H is improper, so it is drawn up to a size that could not have
//! given so few positives, and only data sets with few are kept. Choosing by the data leaves the
//! ranks uniform.

use super::reference::Step;
use crate::ranks::{DRAWS, LIMIT, rank, worst_statistic};
use rayon::prelude::*;
use undercount_removal::mcmc::rand_distr::{Beta, Binomial, Normal, weighted::WeightedIndex};
use undercount_removal::mcmc::{Generator, Runner, generator};
use undercount_removal::rand::RngExt;
use undercount_removal::{Draws, Gibbs, Model, Robust, Round, Survey};

const LARGEST: usize = 3_000;
const TESTED: [u64; 3] = [4_000, 3_000, 3_500];

/// A survey, with its hidden pools and its reach.
fn simulate(steps: &[(Step, f64)], rng: &mut Generator) -> Option<(Survey, Vec<f64>)> {
    let mut pick = |weights: Vec<f64>| rng.sample(WeightedIndex::new(weights).unwrap());
    let (step, _) = &steps[pick(steps.iter().map(|(_, weight)| *weight).collect())];
    let mut hidden = vec![1 + pick((1..=1_000).map(|size| 1.0 / f64::from(size)).collect())];
    for round in 0..2 {
        hidden.push(1 + pick(step.after(hidden[round], LARGEST)));
    }
    let reach = 0.15 * 4_f64.powf(rng.random());
    let bias: f64 = rng.sample(Normal::new(0.0, 0.2).unwrap());
    let mut see = |people: u64, odds: f64| {
        let share = rng.sample(Beta::new(25.0, 25.0 / odds).unwrap());
        rng.sample(Binomial::new(people, share).unwrap())
    };
    let (mut rounds, mut truths, mut found) = (Vec::new(), Vec::new(), 0);
    for (size, tested) in hidden.into_iter().zip(TESTED) {
        let mean = reach * tested as f64 / 4e3;
        let odds = mean / (1.0 - mean);
        let positive = see(size as u64, odds);
        rounds.push(Round::new(tested, positive).with_list(15, see(15, bias.exp() * odds)));
        truths.push((found + size as u64) as f64);
        found += positive;
    }
    truths.push(reach);
    (rounds[0].positive() < 40).then(|| (Survey::new(rounds).unwrap(), truths))
}

fn statistic(draw: impl Fn(&Survey, u64) -> Draws + Sync) -> f64 {
    let steps = Step::ours(LARGEST);
    let ranks = (0..400).into_par_iter().filter_map(|seed| {
        let rng = &mut generator(seed, 98);
        let (survey, truths) = simulate(&steps, rng)?;
        let draws = draw(&survey, seed);
        let variables = (0..3).map(|round| draws.infected(round)).chain(draws.reach());
        Some(variables.zip(truths).map(|(draws, truth)| rank(draws[0], truth, rng)).collect())
    });
    worst_statistic(&ranks.collect::<Vec<_>>())
}

fn model(lowest_reach: f64) -> Model {
    let capture = Robust::new().with_reach(lowest_reach, 0.6).unwrap();
    Model::trend().with_capture(capture.with_dispersion(0.2).unwrap())
}

#[test]
#[ignore = "slow"]
fn ranks_are_uniform_in_both_engines() {
    let model = model(0.15);
    let exact = statistic(|survey, seed| model.posterior(survey).unwrap().draws(1, DRAWS, seed));
    let runner = Runner::new().with_chains(1).with_warm_up(150).with_iterations(20 * DRAWS);
    let gibbs = statistic(|survey, seed| {
        let runner = runner.clone().with_thin(20).with_seed(seed);
        Gibbs::new().with_runner(runner).fit(&model, survey).unwrap().draws
    });
    assert!(exact < LIMIT && gibbs < LIMIT, "{exact}, {gibbs}");
}

#[test]
fn ranks_expose_a_wrong_prior() {
    let model = model(0.3);
    let exact = statistic(|survey, seed| model.posterior(survey).unwrap().draws(1, DRAWS, seed));
    assert!(exact > LIMIT, "{exact}");
}

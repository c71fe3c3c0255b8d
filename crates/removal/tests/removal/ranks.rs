//! Simulation-based calibration (Talts et al. 2018): with truth drawn from the prior and data from
//! the model, the truth's rank among the posterior draws is uniform.

use rayon::prelude::*;
use undercount_removal::mcmc::{Generator, Runner, generator, rand_distr};
use undercount_removal::rand::RngExt;
use undercount_removal::*;

const CEILING: u64 = 300;
const TESTED: [u64; 3] = [400, 300, 350];
pub(crate) const DRAWS: usize = 9;
const DATA_SETS: u64 = 500;
/// Chi-squared with 9 degrees of freedom passes this once in 10,000 times.
pub(crate) const LIMIT: f64 = 33.7;

fn capture() -> Robust {
    Robust::new().with_reach(0.1, 0.5).unwrap().with_dispersion(0.2).unwrap()
}

/// The truth's place among the draws, with ties broken at random.
pub(crate) fn rank(draws: &[f64], truth: f64, rng: &mut Generator) -> usize {
    let ties = draws.iter().filter(|&&draw| draw == truth).count();
    draws.iter().filter(|&&draw| draw < truth).count() + rng.random_range(0..=ties)
}

/// The largest chi-squared statistic of the data sets' ranks, over the three sizes and the reach.
pub(crate) fn worst_statistic(ranks: &[Vec<usize>]) -> f64 {
    let expected = ranks.len() as f64 / (DRAWS + 1) as f64;
    let term = |variable: usize, rank| {
        (ranks.iter().filter(|r| r[variable] == rank).count() as f64 - expected).powi(2) / expected
    };
    (0..4).map(|variable| (0..=DRAWS).map(|rank| term(variable, rank)).sum()).fold(0.0, f64::max)
}

fn statistic(draw: impl Fn(&Survey, u64) -> Draws + Sync) -> f64 {
    let ranks = (0..DATA_SETS).into_par_iter().map(|seed| {
        let rng = &mut generator(seed, 99);
        let sizes = std::iter::repeat_with(|| [(); 3].map(|()| rng.random_range(0..=CEILING)))
            .find(|n| n.is_sorted())
            .unwrap();
        let reach = 0.1 * 5_f64.powf(rng.random());
        let mut positive = Vec::new();
        for (size, tested) in sizes.into_iter().zip(TESTED) {
            let mean = reach * tested as f64 / 400.0;
            let p = rng.sample(rand_distr::Beta::new(25.0, 25.0 * (1.0 - mean) / mean).unwrap());
            positive.push(rng.sample(
                rand_distr::Binomial::new(size - positive.iter().sum::<u64>(), p).unwrap(),
            ));
        }
        let draws = draw(&Survey::from_counts(&TESTED, &positive).unwrap(), seed);
        let truths = sizes.map(|size| size as f64).into_iter().chain([reach]);
        let variables = (0..3).map(|round| draws.infected(round)).chain(draws.reach());
        variables.zip(truths).map(|(draws, truth)| rank(draws[0], truth, rng)).collect()
    });
    worst_statistic(&ranks.collect::<Vec<_>>())
}

fn both_engines(capture: impl CaptureModel + 'static) -> [f64; 2] {
    let model = Model::new(capture, Flat).with_ceiling(CEILING);
    let runner =
        Runner::new().with_chains(1).with_warm_up(150).with_iterations(20 * DRAWS).with_thin(20);
    [
        statistic(|survey, seed| model.posterior(survey).unwrap().draws(1, DRAWS, seed)),
        statistic(|survey, seed| {
            Gibbs::new()
                .with_runner(runner.clone().with_seed(seed))
                .fit(&model, survey)
                .unwrap()
                .draws
        }),
    ]
}

#[test]
fn ranks_are_uniform_in_both_engines() {
    let statistics = both_engines(capture());
    assert!(statistics.iter().all(|&statistic| statistic < LIMIT), "{statistics:?}");
}

/// A wrong likelihood: it takes every round to be as large as the largest, with no dispersion.
struct IgnoresEffort;

impl CaptureModel for IgnoresEffort {
    fn reach_prior(&self, survey: &Survey) -> Result<Option<ReachPrior>, Error> {
        capture().reach_prior(survey)
    }

    fn capture(&self, _survey: &Survey, _round: usize, reach: f64) -> Capture {
        Capture::Fixed(reach)
    }
}

#[test]
fn ranks_expose_a_wrong_likelihood() {
    let statistics = both_engines(IgnoresEffort);
    assert!(statistics.iter().all(|&statistic| statistic > LIMIT), "{statistics:?}");
}

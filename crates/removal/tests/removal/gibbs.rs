//! The Gibbs engine against the exact one.

use crate::{cuba, taipei, thai_sex_workers};
use undercount_removal::mcmc::{Generator, Kernel, Runner, Slice, Sweep, Target};
use undercount_removal::*;

/// The share of draws below each exact quantile must be within 4.5 Monte Carlo errors.
#[track_caller]
pub(crate) fn assert_agrees(gibbs: &Gibbs, model: &Model, survey: &Survey) {
    let exact = model.posterior(survey).unwrap();
    let sampled = gibbs.fit(model, survey).unwrap();
    assert!(!sampled.fit.warnings.contains(&Warning::NotConverged), "{:?}", sampled.convergence);
    for (round, convergence) in sampled.convergence.iter().enumerate().take(survey.rounds().len()) {
        let draws = sampled.draws.infected(round).concat();
        let ess = convergence.ess_bulk.unwrap().min(convergence.ess_tail.unwrap_or(f64::MAX));
        let estimate = exact.infected(round);
        for size in [estimate.lower, estimate.median, estimate.upper] {
            let want = exact.probability_at_most(round, size as u64);
            let got =
                draws.iter().filter(|&&draw| draw <= size).count() as f64 / draws.len() as f64;
            assert!(
                (got - want).abs() <= 4.5 * (want * (1.0 - want) / ess).sqrt() + 1e-3,
                "round {round}: {got} for {want}"
            );
        }
    }
}

#[test]
fn the_default_sweep_agrees_for_every_method_and_prior() {
    for model in [Model::robust(), Model::hierarchical(), Model::empirical()] {
        assert_agrees(&Gibbs::new(), &model.clone().with_size_prior(Flat), &taipei());
        assert_agrees(&Gibbs::new(), &model.with_size_prior(Jeffreys), &taipei());
    }
}

#[test]
fn the_default_sweep_agrees_on_large_counts_floors_and_heavy_tails() {
    for model in [Model::robust(), Model::empirical()] {
        assert_agrees(&Gibbs::new(), &model, &thai_sex_workers());
        assert_agrees(&Gibbs::new(), &model, &cuba());
    }
}

#[test]
fn the_default_sweep_agrees_under_every_constraint() {
    let growth = |g| Model::robust().with_min_growth(g).unwrap();
    for model in [
        growth(0.0),
        growth(0.9),
        growth(1.2),
        Model::robust().closed(),
        Model::empirical().with_ceiling(200),
    ] {
        assert_agrees(&Gibbs::new(), &model, &taipei());
    }
}

#[test]
fn the_papers_sweep_and_a_general_kernel_agree_too() {
    let long = Gibbs::new().with_runner(Runner::new().with_iterations(40_000));
    for model in [Model::hierarchical(), Model::empirical().with_size_prior(Jeffreys)] {
        assert_agrees(&long.clone().with_sweep(GibbsTarget::papers_sweep), &model, &taipei());
    }
    let slice = Gibbs::new().with_sweep(|_| Sweep::new().then(Slice::new(30.0)));
    assert_agrees(&slice, &Model::empirical().with_ceiling(300), &taipei());
}

#[test]
fn chains_that_creep_are_flagged() {
    let papers = Gibbs::new()
        .with_runner(Runner::new().with_iterations(1_000))
        .with_sweep(GibbsTarget::papers_sweep);
    assert!(
        papers
            .fit(&Model::robust(), &thai_sex_workers())
            .unwrap()
            .fit
            .warnings
            .contains(&Warning::NotConverged)
    );
}

/// Any target, times evidence that the reach is near 0.05.
struct Leaning<'a>(&'a dyn Target);

struct NearOneInTwenty;

impl ScaleEvidence for NearOneInTwenty {
    fn name(&self) -> &str {
        "near"
    }

    fn ln_likelihood(&self, _survey: &Survey, reach: f64) -> f64 {
        -8.0 * (reach / 0.05).ln().powi(2)
    }
}

impl Target for Leaning<'_> {
    fn ln_density(&self, state: &[f64]) -> f64 {
        let reach = 1.0 / (1.0 + (-state[state.len() - 1]).exp());
        // The last size is also kept low, which only an update of the sizes can see.
        self.0.ln_density(state) + NearOneInTwenty.ln_likelihood(&taipei(), reach) - state[5] / 60.0
    }
}

struct Wrapping<K>(K);

impl<K: Kernel> Kernel for Wrapping<K> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        self.0.step(state, &Leaning(target), rng)
    }
}

/// The wrapped posterior is the plain one with its draws reweighted.
#[test]
#[ignore = "slow"]
fn our_kernels_obey_a_target_that_wraps_ours() {
    for model in [Model::robust(), Model::trend()] {
        let capture = Robust::new().with_reach(0.005, 0.5).unwrap();
        let model = model.with_capture(capture);
        let plain = model.clone().with_evidence(NearOneInTwenty).posterior(&taipei()).unwrap();
        let sizes = plain.draws(1, 400_000, 1).infected(5).concat();
        let weight = |size: &f64| (-size / 60.0).exp();
        let want = sizes.iter().map(|size| size * weight(size)).sum::<f64>()
            / sizes.iter().map(weight).sum::<f64>();
        let gibbs = Gibbs::new().with_sweep(|ours| Sweep::new().then(Wrapping(ours.ridge_sweep())));
        let got = gibbs.fit(&model, &taipei()).unwrap().fit.rounds[5].infected.mean.unwrap();
        assert!((got / want - 1.0).abs() < 0.03, "{got} for {want}");
    }
}

//! The Gibbs engine against the exact one.

use crate::{cuba, taipei, thai_sex_workers};
use undercount_removal::mcmc::{Runner, Slice, Sweep};
use undercount_removal::*;

/// The share of draws below each exact quantile must be within 4.5 Monte Carlo errors.
#[track_caller]
fn assert_agrees(gibbs: &Gibbs, model: &Model, survey: &Survey) {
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

//! Inputs that break naive implementations. Agreement with R is tested end to end.

use undercount_diagnostics::{Chains, Error, Note, Summary};

fn noise(seed: u32, count: usize) -> Vec<f64> {
    (1..=count)
        .map(|i| ((i as f64 * 12.9898 + f64::from(seed) * 78.233).sin() * 43_758.545).fract())
        .collect()
}

fn summary(chains: &[Vec<f64>]) -> Summary {
    Chains::new(chains.iter().map(Vec::as_slice).collect()).unwrap().summary(0.95)
}

#[test]
fn constant_and_missing_draws_have_no_diagnostics() {
    let constant = summary(&[vec![0.1; 50], vec![0.1; 50]]);
    assert_eq!((constant.mean, constant.sd, constant.psrf), (Some(0.1), Some(0.0), None));
    assert_eq!(
        (constant.convergence.rhat, constant.convergence.notes),
        (None, vec![Note::Constant])
    );
    let mut holed = noise(1, 50);
    holed[7] = f64::NAN;
    let missing = summary(&[holed, noise(2, 50)]);
    assert_eq!((missing.mean, missing.convergence.notes), (None, vec![Note::Missing]));
}

#[test]
fn stuck_chains_are_not_converged_and_give_no_huge_number() {
    let stuck = summary(&[vec![0.1; 333], vec![0.7; 333], vec![1.3; 333]]);
    assert!(!stuck.convergence.converged);
    assert_eq!(
        (stuck.convergence.rhat, stuck.rhat_basic, stuck.psrf, stuck.mcse_mean),
        (None, None, None, None)
    );
}

#[test]
fn one_constant_chain_leaves_the_numbers_defined() {
    let mixed = summary(&[vec![0.2; 200], noise(1, 200), noise(2, 200)]);
    assert!(mixed.convergence.rhat > Some(1.01) && mixed.convergence.ess_bulk.is_some());
    assert_eq!(mixed.geweke_z[0], None);
}

#[test]
fn one_chain_has_only_split_statistics() {
    let single = summary(&[noise(1, 1_001)]);
    assert!(single.convergence.converged);
    assert_eq!((single.rhat_basic, single.psrf), (None, None));
}

#[test]
fn scale_does_not_matter() {
    let scaled =
        |by: f64| summary(&[1, 2].map(|seed| noise(seed, 201).iter().map(|x| x * by).collect()));
    let values =
        |s: Summary| [s.convergence.ess_bulk, s.convergence.ess_tail, s.psrf_upper, s.geweke_z[1]];
    for by in [1e-20, 1e-200, 1e200] {
        for (got, want) in values(scaled(by)).into_iter().zip(values(scaled(1.0))) {
            assert!((got.unwrap() / want.unwrap() - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn antithetic_draws_are_capped() {
    let mut swinging = noise(1, 1_000);
    (1..1_000).for_each(|i| swinging[i] -= 0.9 * swinging[i - 1]);
    let convergence = summary(&[swinging]).convergence;
    assert!((convergence.ess_bulk.unwrap() - 3_000.0).abs() < 1e-6);
    assert!(convergence.notes.contains(&Note::EssCapped));
}

#[test]
fn short_chains_lose_ess_then_rhat() {
    for length in 1..=12 {
        let convergence = summary(&[noise(1, length), noise(2, length)]).convergence;
        assert_eq!(convergence.rhat.is_some(), length >= 4);
        assert_eq!(convergence.ess_bulk.is_some(), length >= 12);
    }
}

#[test]
fn ragged_draws_are_refused() {
    assert_eq!(Chains::new(vec![&[1.0], &[]]).unwrap_err(), Error::UnequalLengths(vec![1, 0]));
    assert_eq!(Chains::new(vec![]).unwrap_err(), Error::Empty);
}

#[test]
fn tied_draws_spread_evenly_over_rank_bins() {
    let chains = Chains::new(vec![&[0.0, 1.0, 1.0, 1.0], &[1.0, 1.0, 1.0, 0.0]]).unwrap();
    for count in chains.rank_histogram(4).concat() {
        assert!((count - 1.0).abs() < 1e-12);
    }
}

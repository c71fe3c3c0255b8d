//! The exact engine against brute force.

use crate::reference::{Case, assert_agrees};
use undercount_removal::mcmc::generator;
use undercount_removal::rand::RngExt;
use undercount_removal::{Flat, Model, Robust, Round, Survey};

fn small(growth_tenths: usize, dispersion: f64, jeffreys: bool) -> Case {
    let (tested, positive) = (vec![40, 60, 30], vec![5, 4, 0]);
    Case {
        tested,
        positive,
        survival_tenths: 9,
        growth_tenths,
        dispersion,
        reach: (0.1, 0.6),
        jeffreys,
        ceiling: 45,
    }
}

#[test]
fn matches_a_sum_over_every_triple_of_sizes() {
    for case in [
        small(10, 0.15, true),
        small(10, 0.0, false),
        small(0, 0.5, true),
        small(7, 0.3, false),
        small(13, 0.0, true),
    ] {
        let sizes = || 0..=case.ceiling;
        let mut weights = vec![vec![0.0; case.ceiling + 1]; 3];
        let mut changes = Vec::new();
        let likelihoods: Vec<_> = case
            .reaches(40)
            .into_iter()
            .map(|(c, w)| (w, [0, 1, 2].map(|j| case.likelihood(j, c))))
            .collect();
        for n in sizes().flat_map(|a| sizes().flat_map(move |b| sizes().map(move |c| [a, b, c]))) {
            if n.windows(2).all(|pair| 10 * pair[1] >= case.growth_tenths * pair[0]) {
                let at = |l: &[Vec<f64>; 3]| {
                    (0..3).map(|j| l[j][n[j]] * case.prior(n[j])).product::<f64>()
                };
                let weight: f64 = likelihoods.iter().map(|(w, l)| w * at(l)).sum();
                (0..3).for_each(|j| weights[j][n[j]] += weight);
                changes.push((n[2] as f64 - 0.9 * n[1] as f64, weight));
            }
        }
        let fit = case.model().with_ceiling(case.ceiling as u64).fit(&case.survey()).unwrap();
        fit.rounds
            .iter()
            .zip(&weights)
            .for_each(|(round, weights)| assert_agrees(round.infected, weights, &case));

        let new = fit.rounds[2].new_infections.unwrap();
        let total: f64 = weights[0].iter().sum();
        let share =
            |below: f64| changes.iter().filter(|c| c.0 < below).map(|c| c.1).sum::<f64>() / total;
        for (value, p) in [(new.lower, 0.025), (new.median, 0.5), (new.upper, 0.975)] {
            assert!(
                share(value - 1e-6) < p + 0.01 && share(value + 1e-6) > p - 0.01,
                "{new:?}: {case:?}"
            );
        }
    }
}

#[test]
fn the_mode_is_on_a_tooth_where_the_least_growth_rounds() {
    let case = Case {
        tested: vec![503, 800, 719, 794, 511, 553],
        positive: vec![1, 3, 2, 1, 2, 2],
        survival_tenths: 10,
        growth_tenths: 9,
        dispersion: 0.0,
        reach: (0.05, 0.2),
        jeffreys: true,
        ceiling: 48,
    };
    let posterior = case.model().with_ceiling(48).posterior(&case.survey()).unwrap();
    for (round, weights) in case.person_by_person(200).iter().enumerate() {
        assert_agrees(posterior.infected(round), weights, &case);
    }
}

#[test]
fn matches_person_by_person_sums_on_random_surveys() {
    let rng = &mut generator(11, 0);
    let cases = std::env::var("UNDERCOUNT_CASES").map_or(8, |count| count.parse().unwrap());
    for _ in 0..cases {
        let rounds = rng.random_range(2..=6);
        let scale = [4.0, 30.0, 200.0][rng.random_range(0..3)];
        let tested: Vec<u64> = (0..rounds).map(|_| rng.random_range(500..1_000)).collect();
        let mut case = Case {
            positive: tested
                .iter()
                .map(|&t| (t as f64 / 1e3 * scale * rng.random_range(0.5..1.2)) as u64)
                .collect(),
            tested,
            survival_tenths: rng.random_range(8..=10),
            growth_tenths: [10, 10, 10, 0, 9, 11][rng.random_range(0..6)],
            dispersion: [0.0, 0.03, 0.15][rng.random_range(0..3)],
            reach: (0.05, [0.2, 0.5, 0.95][rng.random_range(0..3)]),
            jeffreys: rng.random(),
            ceiling: 2_500 + 70 * scale as usize,
        };
        let mut model = case.model();
        if rng.random_bool(0.25) {
            case.ceiling = 12 * scale as usize;
            model = model.with_ceiling(case.ceiling as u64);
        }
        let posterior = model.posterior(&case.survey()).unwrap();
        for (round, weights) in
            case.person_by_person(if case.reach.1 > 0.9 { 800 } else { 200 }).iter().enumerate()
        {
            assert_agrees(posterior.infected(round), weights, &case);
        }
    }
}

/// Near each of these modes the probability changes by under 0.1% across ten people.
#[test]
fn modes_are_found_on_flat_peaks() {
    let case = |tested: &[u64],
                positive: &[u64],
                (survival_tenths, growth_tenths),
                dispersion,
                upper,
                jeffreys| Case {
        tested: tested.into(),
        positive: positive.into(),
        survival_tenths,
        growth_tenths,
        dispersion,
        reach: (0.05, upper),
        jeffreys,
        ceiling: 5_000,
    };
    for case in [
        case(&[823, 820, 927, 873, 928], &[190, 134, 168, 95, 173], (9, 10), 0.0, 0.95, true),
        case(&[906, 601], &[202, 98], (9, 10), 0.03, 0.5, false),
        case(&[964, 995, 681, 892, 836], &[127, 125, 154, 142, 151], (10, 0), 0.0, 0.2, true),
    ] {
        let posterior =
            case.model().with_ceiling(case.ceiling as u64).posterior(&case.survey()).unwrap();
        for (round, weights) in
            case.person_by_person(if case.reach.1 > 0.9 { 800 } else { 200 }).iter().enumerate()
        {
            assert_agrees(posterior.infected(round), weights, &case);
        }
    }
}

#[test]
fn a_closed_population_has_one_size_and_one_prior() {
    let case = Case {
        positive: vec![20, 21, 6],
        ceiling: 3_000,
        survival_tenths: 10,
        ..small(10, 0.1, true)
    };
    let mut weights = vec![0.0; case.ceiling + 1];
    for (reach, weight) in case.reaches(100) {
        let l = [0, 1, 2].map(|j| case.likelihood(j, reach));
        weights
            .iter_mut()
            .enumerate()
            .for_each(|(n, sum)| *sum += weight * case.prior(n) * l[0][n] * l[1][n] * l[2][n]);
    }
    for round in case.model().closed().fit(&case.survey()).unwrap().rounds {
        assert_agrees(round.infected, &weights, &case);
    }
}

/// Unordered, flat and at a known reach, those missed are negative binomial.
#[test]
fn huge_counts_match_the_negative_binomial() {
    let capture = Robust::new().with_reach(0.2, 0.2).unwrap().with_dispersion(0.0).unwrap();
    let survey = Survey::from_counts(&[1_000_000_000; 2], &[100_000_000; 2]).unwrap();
    let got = Model::new(capture, Flat).with_min_growth(0.0).unwrap().fit(&survey).unwrap().rounds
        [1]
    .undetected;
    let (mean, sd) = (100_000_001.0 * 4.0, (100_000_001.0_f64 * 0.8).sqrt() / 0.2);
    assert!(
        (got.mean.unwrap() - mean).abs() < 0.01 * sd && (got.sd.unwrap() / sd - 1.0).abs() < 0.002,
        "{got:?}"
    );
    assert!((got.upper - mean - 1.96 * sd).abs() < 0.01 * sd, "{got:?}");
}

/// With counts so large that N − M = u/c, each free round under a flat prior weighs c by 1/c.
#[test]
fn huge_counts_follow_the_reach_when_it_is_unknown() {
    let capture = Robust::new().with_reach(0.01, 0.4).unwrap().with_dispersion(0.0).unwrap();
    let survey = Survey::from_counts(&[1_000_000_000; 2], &[10_000_000, 20_000_000]).unwrap();
    let fit = Model::new(capture, Flat).fit(&survey).unwrap();
    let size = |p: f64| 1e7 * (2.5_f64.powi(2) + p * (1e4 - 2.5_f64.powi(2))).sqrt();
    let got = fit.rounds[0].infected;
    for (value, want) in [
        (got.lower, size(0.025)),
        (got.median, size(0.5)),
        (got.upper, size(0.975)),
        (got.mode, 1e9),
    ] {
        assert!((value / want - 1.0).abs() < 0.002, "{value} for {want}");
    }
    assert!((1e7 / fit.reach.unwrap().interval.median / size(0.5) - 1.0).abs() < 0.002);
}

#[test]
fn a_share_of_known_cases_rounds_up_without_floating_point_error() {
    let rounds = vec![Round::new(100, 5).with_known(600), Round::new(100, 5).with_known(699)];
    let fit =
        Model::robust().fit(&Survey::new(rounds).unwrap().with_known_share(0.9).unwrap()).unwrap();
    assert_eq!([fit.rounds[0].detected, fit.rounds[1].detected], [540, 630]);
}

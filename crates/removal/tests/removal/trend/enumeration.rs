//! The exact engine against brute force.

use super::Drifting;
use super::reference::{Case, Seen, Step, add, assert_agrees, log_simpson, quantile};
use undercount_removal::mcmc::generator;
use undercount_removal::rand::RngExt;
use undercount_removal::{Fit, Model, Robust, Round, Survey};

fn tiny(dispersion: f64) -> Case {
    Case { tested: vec![40, 60, 30], dispersion, reach: (0.4, 0.9), largest: 160 }
}

fn seen(positive: &[u64]) -> Vec<Seen> {
    positive.iter().map(|&count| (Some(count), 0)).collect()
}

#[track_caller]
fn assert_hidden(fit: &Fit, weights: &[Vec<f64>], context: &str) {
    for (round, weights) in fit.rounds.iter().zip(weights) {
        let known_before = (round.detected - round.positive) as f64;
        assert_agrees(round.infected, known_before + 1.0, weights, context);
    }
}

#[test]
fn tiny_surveys_match_a_table_of_every_step() {
    let table = |sigma: f64| Step::table(|change| -change.abs() / sigma, 160);
    let steps = log_simpson(0.02, 0.5, 16).into_iter().map(|(sigma, w)| (table(sigma), w));
    let steps: Vec<_> = steps.collect();
    for (positive, dispersion) in [([5, 4, 0], 0.15), ([0, 0, 0], 0.0), ([1, 9, 2], 0.0)] {
        let case = tiny(dispersion);
        let fit = case.model().fit(&Survey::from_counts(&case.tested, &positive).unwrap()).unwrap();
        let weights = case.posterior(&seen(&positive), &steps, 20, |_| 1.0);
        assert_hidden(&fit, &weights, &format!("{positive:?}"));
    }
}

#[test]
fn a_teams_own_prior_matches_its_table() {
    let case = Case { largest: 500, ..tiny(0.1) };
    let steps = Step::tables(&Drifting, case.largest);
    for positive in [[5, 4, 0], [20, 45, 22]] {
        let survey = Survey::from_counts(&case.tested, &positive).unwrap();
        let fit = case.model().with_growth_prior(Drifting).fit(&survey).unwrap();
        let weights = case.posterior(&seen(&positive), &steps, 20, |_| 1.0);
        assert_hidden(&fit, &weights, &format!("{positive:?}"));
    }
}

#[test]
fn random_surveys_match_person_by_person_sums() {
    let rng = &mut generator(12, 0);
    let cases = std::env::var("UNDERCOUNT_CASES").map_or(6, |count| count.parse().unwrap());
    for _ in 0..cases {
        let rounds = rng.random_range(2..=8);
        let scale = [2.0, 15.0, 120.0][rng.random_range(0..3)];
        let low = [0.05, 0.15][rng.random_range(0..2)];
        let case = Case {
            tested: (0..rounds).map(|_| rng.random_range(600..1_000)).collect(),
            dispersion: [0.0, 0.03, 0.15][rng.random_range(0..3)],
            reach: (low, [0.2, 0.5, 0.95][rng.random_range(0..3)]),
            largest: ((60.0 + 9.0 * scale) / low) as usize,
        };
        let (drift, noise): (f64, f64) = (rng.random_range(0.8..1.1), rng.random_range(0.01..0.8));
        let count = |(&tested, j): (&u64, i32)| {
            (tested as f64 / 1e3
                * scale
                * drift.powi(j)
                * (1.0 + noise * rng.random_range(-1.0..1.0))) as u64
        };
        let positive: Vec<_> = case.tested.iter().zip(0..).map(count).collect();
        let fit = case.model().fit(&Survey::from_counts(&case.tested, &positive).unwrap()).unwrap();
        let slices = if scale > 100.0 { 120 } else { 60 };
        let weights = case.posterior(&seen(&positive), &Step::ours(case.largest), slices, |_| 1.0);
        assert_hidden(&fit, &weights, &format!("{case:?}, {positive:?}"));
    }
}

#[test]
fn a_register_raises_the_known_and_leaves_the_hidden_alone() {
    let rounds =
        [(40, 5, 30), (60, 4, 20), (30, 1, 44)].map(|(t, u, r)| Round::new(t, u).with_known(r));
    let fit = tiny(0.1).model().fit(&Survey::new(rounds.into()).unwrap()).unwrap();
    let weights = tiny(0.1).posterior(&seen(&[5, 4, 1]), &Step::ours(160), 20, |_| 1.0);
    for ((round, weights), known) in fit.rounds.iter().zip(&weights).zip([25.0, 16.0, 43.0]) {
        assert_agrees(round.infected, known + 1.0, weights, "a register");
        let share = round.share_found.unwrap();
        assert_eq!(share.lower, (known + round.positive as f64) / round.infected.upper);
    }
}

#[test]
fn an_anonymous_survey_removes_nobody_and_is_cut_at_its_register() {
    let case =
        Case { tested: vec![300, 280, 310], dispersion: 0.1, reach: (0.05, 0.5), largest: 4_000 };
    for register in [[0; 3], [150, 170, 260]] {
        let rounds =
            (0..3).map(|j| Round::new(case.tested[j], [30, 26, 35][j]).with_known(register[j]));
        let survey = Survey::new(rounds.collect()).unwrap().anonymous().unwrap();
        let pool: Vec<_> =
            survey.rounds().iter().map(|round| Some(round.positive())).zip(register).collect();
        let weights = case.posterior(&pool, &Step::ours(case.largest), 80, |_| 1.0);
        let fit = case.model().fit(&survey).unwrap();
        for ((round, weights), register) in fit.rounds.iter().zip(&weights).zip(register) {
            assert_agrees(round.infected, 1.0, weights, "anonymous");
            assert_eq!(round.undetected.median, round.infected.median - register as f64);
        }
    }
}

#[test]
fn with_no_register_the_known_are_a_second_chain() {
    let case =
        Case { tested: vec![200, 260, 240], dispersion: 0.15, reach: (0.2, 0.6), largest: 600 };
    let (positive, known) = ([9, 14, 8], [Some(20), None, Some(31)]);
    let round = |j: usize| {
        let round = Round::new(case.tested[j], positive[j]);
        known[j].map_or(round, |count| round.with_known_positive(count))
    };
    let fit = case.model().fit(&Survey::new((0..3).map(round).collect()).unwrap()).unwrap();

    const BINS: usize = 2_000;
    let steps = Step::ours(case.largest);
    let (mut sums, mut hidden, mut shares) =
        (vec![0.0; 1_200], vec![0.0; 600], vec![0.0; BINS + 1]);
    for (reach, weight) in log_simpson(0.2, 0.6, 30) {
        let ours = case.given(&seen(&positive), &steps, reach).remove(2);
        let theirs = case.given(&known.map(|count| (count, 0)), &steps, reach).remove(2);
        add(&mut hidden, &ours, weight * theirs.iter().sum::<f64>());
        for (h, d) in (7..600).flat_map(|h| (0..600).map(move |d| (h, d))) {
            sums[h + d] += weight * ours[h] * theirs[d];
            shares[BINS * (d + 1 + 8) / (h + d + 2)] += weight * ours[h] * theirs[d];
        }
    }
    let last = &fit.rounds[2];
    assert_agrees(last.infected, 2.0, &sums, "both chains");
    assert_agrees(last.undetected, 1.0 - 8.0, &hidden, "the hidden chain");
    let got = last.share_found.unwrap();
    for (value, p) in [(got.lower, 0.025), (got.median, 0.5), (got.upper, 0.975)] {
        let want = quantile(&shares, p) as f64 / BINS as f64;
        assert!((value - want).abs() < 0.005, "{value} for {want}");
    }
}

/// With counts so large that H = u/c, the steps are the same at every reach, so it keeps its prior.
#[test]
fn huge_counts_follow_the_prior_of_the_reach() {
    let capture = Robust::new().with_reach(0.01, 0.4).unwrap().with_dispersion(0.0).unwrap();
    let survey = Survey::from_counts(&[1_000_000_000; 3], &[10_000_000, 20_000_000, 19_000_000]);
    let fit = Model::trend().with_capture(capture).fit(&survey.unwrap()).unwrap();
    let size = |p: f64| 3e7 + 1.9e7 * 2.5 * 40_f64.powf(p);
    let got = fit.rounds[2].infected;
    for (value, p) in [(got.lower, 0.025), (got.median, 0.5), (got.upper, 0.975)] {
        assert!((value / size(p) - 1.0).abs() < 0.005, "{value} for {}", size(p));
    }
}

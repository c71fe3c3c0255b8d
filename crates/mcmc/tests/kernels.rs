//! Kernels against known targets, and the runner's promises.

mod targets;

use std::sync::atomic::{AtomicU64, Ordering};
use undercount_mcmc::conformance::{Failure, check};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::*;

#[test]
fn every_kernel_leaves_the_target_invariant() {
    let draw = |x: &mut [f64], rng: &mut Generator| {
        x.fill_with(|| 3.0 + 3.0 * rng.sample::<f64, _>(rand_distr::StandardNormal));
    };
    let proposal = |x: &[f64]| x.iter().map(|x| -(x - 3.0).powi(2) / 18.0).sum();
    assert_eq!(check(Independence::new(draw, proposal)), Ok(()));
    assert_eq!(check(RandomWalk::new(1.0)), Ok(()));
    assert_eq!(check(AdaptiveMetropolis::new(0.01)), Ok(()));
    assert_eq!(check(Slice::new(0.5)), Ok(()));
    assert_eq!(check(Nuts::new()), Ok(()));
    assert_eq!(check(Sweep::new().then(Slice::new(5.0)).then(RandomWalk::new(9.0))), Ok(()));
}

/// A multiplicative step that forgets its Jacobian.
struct Forgetful;

impl Kernel for Forgetful {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let candidate = [state[0] * rng.random_range(-0.5..0.5_f64).exp(), state[1]];
        let accepted = accept(target.ln_density(&candidate) - target.ln_density(state), rng);
        if accepted {
            state.copy_from_slice(&candidate);
        }
        accepted
    }
}

#[test]
fn the_check_catches_wrong_and_idle_kernels() {
    assert!(matches!(check(Forgetful), Err(Failure::NotInvariant { .. })));
    assert_eq!(check(Sweep::new()), Err(Failure::NeverMoves));
}

#[test]
fn adaptive_metropolis_learns_a_narrow_ridge() {
    let ridge = |x: &[f64]| -0.5 * (x[0] / 50.0).powi(2) - 0.5 * (x[1] - x[0]).powi(2);
    let sweep = || Sweep::new().then(AdaptiveMetropolis::new(1.0));
    let run =
        Runner::new().with_warm_up(5_000).run(&ridge, |_, _| vec![0.0; 2], sweep, |_| {}).unwrap();
    let draws = run.variable(0).concat();
    let sd = (draws.iter().map(|x| x * x).sum::<f64>() / draws.len() as f64).sqrt();
    assert!((sd - 50.0).abs() < 3.0, "{sd}");
    assert!((0.15..0.35).contains(&run.acceptance()[0].rate));
}

#[test]
fn draws_do_not_depend_on_threads_and_progress_adds_up() {
    let runner = Runner::new().with_iterations(1_000).with_thin(3);
    let steps = AtomicU64::new(0);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            runner.run(
                &|x: &[f64]| -x[0].abs(),
                |_, rng| vec![rng.random()],
                || Sweep::new().then(RandomWalk::new(1.0)),
                |done| _ = steps.fetch_add(done, Ordering::Relaxed),
            )
        })
    };
    let run = on(1).unwrap();
    assert_eq!(steps.load(Ordering::Relaxed), runner.total_steps());
    assert_eq!(run, on(3).unwrap());
    assert_eq!(run.variable(0)[0].len(), 333);
    assert_ne!(run.variable(0)[0], run.variable(0)[1]);
}

#[test]
fn an_impossible_start_is_an_error() {
    let run = Runner::new().run(&|_: &[f64]| f64::NAN, |_, _| vec![0.0], Sweep::new, |_| {});
    assert_eq!(run, Err(Error::ImpossibleState { chain: 1 }));
}

#[test]
fn truncated_negative_binomial_matches_its_enumerated_distribution() {
    let cases = [
        (1.0, 0.3, 0.0, 200.0),
        (8.0, 0.1, 0.0, f64::INFINITY),
        (8.0, 0.1, 60.0, 66.0),
        (8.0, 0.1, 50_000.0, f64::INFINITY),
        (3.0, 0.95, 0.0, 50.0),
        (2e6, 0.5, 1_990_000.0, 2_010_000.0),
        (2e6, 0.01, 999_900.0, 1_000_000.0),
        (5.0, 0.5, 7.0, 7.0),
    ];
    let rng = &mut generator(3, 0);
    for (r, p, low, high) in cases {
        let cells = (high - low).min(20_000.0) as usize + 1;
        let mut ln_mass = vec![0.0];
        for i in 1..cells {
            let k = low + i as f64;
            ln_mass.push(ln_mass[i - 1] + ((k + r - 1.0) / k * (1.0 - p)).ln());
        }
        let top = ln_mass.iter().copied().fold(f64::MIN, f64::max);
        let total: f64 = ln_mass.iter().map(|m| (m - top).exp()).sum();
        let law = TruncatedNegativeBinomial::new(r, p, low, high).unwrap();
        let mut counts = vec![0.0; cells];
        (0..100_000).for_each(|_| counts[(law.draw(rng) - low) as usize] += 1e-5);
        let mut gap = 0.0;
        for (count, m) in counts.iter().zip(&ln_mass) {
            gap += count - (m - top).exp() / total;
            assert!(f64::abs(gap) < 0.007, "r {r}, p {p}, from {low}: {gap}");
        }
    }
    assert!(TruncatedNegativeBinomial::new(2.0, 0.5, 5.0, 4.0).is_err());
    assert!(TruncatedNegativeBinomial::new(2.0, f64::NAN, 0.0, 4.0).is_err());
}

fn by_nuts(target: &dyn Target, size: usize, goal: f64) -> Run {
    let start = |_, rng: &mut Generator| (0..size).map(|_| rng.random_range(-2.0..2.0)).collect();
    let sweep = || Sweep::new().then(Nuts::new().with_goal(goal));
    Runner::new().with_iterations(5_000).run(target, start, sweep, |_| {}).unwrap()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

#[test]
fn nuts_recovers_a_correlated_normal_whose_scales_differ_ten_thousand_times() {
    let run = by_nuts(&WithGradient(targets::correlated), 5, 0.8);
    let standard = |i: usize| {
        run.variable(i).concat().iter().map(|x| x / 10_f64.powi(i as i32 - 2)).collect::<Vec<_>>()
    };
    for (i, j) in [(0, 0), (4, 4), (0, 1), (2, 3), (0, 4)] {
        let product = mean(standard(i).into_iter().zip(standard(j)).map(|(a, b)| a * b));
        assert!(
            (product - targets::CORRELATION.powi((j - i) as i32)).abs() < 0.06,
            "{i}, {j}: {product}"
        );
        assert!(mean(standard(j).into_iter()).abs() < 0.06);
    }
    assert_eq!(run.divergences(), 0);
}

#[test]
fn nuts_recovers_the_eight_schools_as_quadrature_has_them() {
    // Given τ, μ integrates out in closed form.
    let [mut total, mut mu, mut tau] = [0.0; 3];
    for own in (0..40_000).map(|i| (f64::from(i) + 0.5) / 100.0) {
        let [mut precision, mut sum, mut ln_weight] =
            [1.0 / 25.0, 0.0, -(own * own / 25.0).ln_1p()];
        for (effect, error) in targets::SCHOOLS {
            let variance = error * error + own * own;
            (precision, sum) = (precision + 1.0 / variance, sum + effect / variance);
            ln_weight -= 0.5 * (variance.ln() + effect * effect / variance);
        }
        let weight = (ln_weight + 0.5 * (sum * sum / precision - precision.ln())).exp();
        [total, mu, tau] = [total + weight, mu + weight * sum / precision, tau + weight * own];
    }
    let run = by_nuts(&WithGradient(targets::schools), 10, 0.95);
    assert!((mean(run.variable(0).concat().into_iter()) - mu / total).abs() < 0.1);
    assert!((mean(run.variable(1).concat().into_iter().map(f64::exp)) - tau / total).abs() < 0.1);
    assert!(run.divergences() < 10, "{}", run.divergences());
}

#[test]
fn nuts_counts_its_divergences_in_a_funnel() {
    let funnel = |x: &[f64]| {
        let squares: f64 = x[1..].iter().map(|x| x * x).sum();
        -x[0] * x[0] / 18.0 - 0.5 * squares * (-x[0]).exp() - 1.5 * x[0]
    };
    assert!(by_nuts(&funnel, 4, 0.6).divergences() > 20);
}

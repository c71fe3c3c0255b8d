//! The staged method by MCMC.

use crate::assert_near;
use crate::people::{Epidemic, NATIONAL, series};
use undercount_ode::mcmc::{Runner, Slice, Sweep};
use undercount_ode::{Model, Sampler, Series, Solution, Warning};

fn recent(seed: u64) -> Series {
    series(&Epidemic { from: 2015, ..NATIONAL }.simulate(seed))
}

fn ends(solution: &Solution) -> [f64; 3] {
    solution.project(2024).unwrap().years[7].undiagnosed.into()
}

fn sampler(iterations: usize, seed: u64) -> Sampler {
    Sampler::new()
        .with_runner(Runner::new().with_warm_up(150).with_iterations(iterations).with_seed(seed))
}

#[test]
#[ignore = "slow"]
fn on_large_counts_it_agrees_with_the_normal_approximation_for_a_group_and_a_total() {
    let model = Model::staged();
    let sampled = [1, 2].map(|seed| sampler(1_000, seed).sample(&model, &recent(seed)).unwrap());
    assert!(
        sampled[0].years.iter().all(|year| year.convergence[0].converged)
            && sampled[0].divergences < 40
    );
    let (sampled, normal) =
        (sampled.map(|own| own.solution), [1, 2].map(|seed| model.solve(&recent(seed)).unwrap()));
    for count in [1, 2] {
        let [got, want] =
            [&sampled, &normal].map(|all| ends(&Solution::total(&all[..count]).unwrap()));
        got.into_iter().zip(want).for_each(|(got, want)| assert_near(got, want, 0.07));
    }
    assert!(Solution::total([&sampled[0], &normal[1]]).is_err());
}

#[test]
#[ignore = "slow"]
fn a_kernel_with_no_gradient_finds_what_nuts_does() {
    let slice = sampler(250, 1).with_sweep(|| Sweep::new().then(Slice::new(3.0)));
    let [got, want] = [slice, sampler(500, 1)]
        .map(|own| ends(&own.sample(&Model::staged(), &recent(3)).unwrap().solution));
    got.into_iter().zip(want).for_each(|(got, want)| assert_near(got, want, 0.05));
}

#[test]
fn short_chains_warn_and_other_methods_are_refused() {
    let short = sampler(10, 1).sample(&Model::staged(), &recent(1)).unwrap();
    assert!(short.solution.fit().unwrap().warnings.contains(&Warning::NotMixed));
    assert!(sampler(10, 1).sample(&Model::smooth(), &recent(1)).is_err());
}

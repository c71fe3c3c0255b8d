//! An outside estimate, against the closed form for two normals.

use crate::assert_near;
use crate::people::{Epidemic, NATIONAL, series};
use undercount_ode::{Estimate, Model, Sampler, Solution};

fn solved(seed: u64) -> Solution {
    Model::staged().solve(&series(&Epidemic { from: 2013, ..NATIONAL }.simulate(seed))).unwrap()
}

fn hidden(solution: &Solution, year: usize) -> Estimate {
    solution.project(2025).unwrap().years[year - 2013].undiagnosed
}

/// The mean of the log, and its precision up to a factor.
fn normal([lower, upper]: [f64; 2]) -> (f64, f64) {
    (0.5 * (lower * upper).ln(), (upper / lower).ln().powi(-2))
}

#[track_caller]
fn assert_joins(solution: &Solution, tolerance: f64) {
    let alone = hidden(solution, 2020);
    let outside = [1.05, 1.5].map(|factor| factor * alone.estimate);
    let joined = solution.with_outside(2020, outside[0], outside[1]).unwrap();
    let [one, other, both] = [
        [alone.lower, alone.upper],
        outside,
        [hidden(&joined, 2020).lower, hidden(&joined, 2020).upper],
    ]
    .map(normal);
    assert_near(both.1, one.1 + other.1, 5.0 * tolerance);
    assert_near(
        both.0.exp(),
        ((one.0 * one.1 + other.0 * other.1) / (one.1 + other.1)).exp(),
        tolerance,
    );
    assert!(hidden(&joined, 2025).estimate > 1.05 * hidden(solution, 2025).estimate);
}

#[test]
#[ignore = "slow"]
fn it_is_weighed_by_precision_for_a_group_a_total_and_draws() {
    assert_joins(&solved(1), 0.005);
    assert_joins(&Solution::total(&[solved(1), solved(2)]).unwrap(), 0.005);
    let series = series(&Epidemic { from: 2013, ..NATIONAL }.simulate(1));
    assert_joins(&Sampler::new().sample(&Model::staged(), &series).unwrap().solution, 0.025);
}

#[test]
fn groups_with_their_own_still_add_up_and_nonsense_is_refused() {
    let groups = [solved(1).with_outside(2022, 3_000.0, 3_500.0).unwrap(), solved(2)];
    let sum: f64 = groups.iter().map(|own| hidden(own, 2022).estimate).sum();
    assert_near(hidden(&Solution::total(&groups).unwrap(), 2022).estimate, sum, 1e-9);
    for (year, lower, upper) in
        [(2030, 1.0, 2.0), (2020, 0.0, 2.0), (2020, 2.0, 2.0), (2020, 1.0, f64::NAN)]
    {
        assert!(groups[1].with_outside(year, lower, upper).is_err());
    }
}

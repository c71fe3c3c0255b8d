//! How often the intervals hold the truth.

use crate::truth::Epidemic;
use rayon::prelude::*;
use undercount_ode::Model;

/// Over `runs` data sets: the coverage and the mean relative error of the undiagnosed, for all
/// years and then for the last.
pub(crate) fn coverage(epidemic: &Epidemic, runs: u64) -> [f64; 4] {
    let truth = epidemic.truth();
    let one = |seed| {
        let fit = Model::smooth().fit(&epidemic.observe(&truth, seed)).expect(epidemic.name);
        let years = fit.years.iter().map(|year| year.undiagnosed).zip(&truth);
        let scores: Vec<_> = years
            .map(|(x, truth)| {
                [f64::from((x.lower..=x.upper).contains(&truth[0])), x.estimate / truth[0] - 1.0]
            })
            .collect();
        let mean =
            |i: usize| scores.iter().map(|score| score[i]).sum::<f64>() / scores.len() as f64;
        [mean(0), mean(1), scores[scores.len() - 1][0], scores[scores.len() - 1][1]]
    };
    let results: Vec<_> = (0..runs).into_par_iter().map(one).collect();
    [0, 1, 2, 3].map(|i| results.iter().map(|result| result[i]).sum::<f64>() / runs as f64)
}

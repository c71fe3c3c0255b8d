//! How a model does on many simulated communities.

use super::community::{Faults, PEOPLE, Source, simulate};
use rayon::prelude::*;
use undercount_removal::{Error, Estimate, Model, Robust};

/// Of the last round.
#[derive(Debug)]
pub(crate) struct Scores {
    /// The share of intervals that hold the truth: of the infected, and of the undetected.
    pub(crate) coverage: [f64; 2],
    /// The median of the median over the truth, likewise.
    pub(crate) ratio: [f64; 2],
    /// The median of the infected's upper end over its lower.
    pub(crate) width: f64,
}

/// With no source, the group's size is known to within a fifth.
pub(crate) fn scores(
    model: &Model,
    faults: Faults,
    source: Source,
    rounds: usize,
    count: u64,
) -> Result<Scores, Error> {
    let size = Robust::new().with_group_size(PEOPLE as f64 / 1.2, PEOPLE as f64 * 1.2)?;
    let model =
        if source == Source::Nothing { model.clone().with_capture(size) } else { model.clone() };
    let one = |seed| {
        let truth = simulate(faults, source, rounds, seed)?;
        let (infected, undetected) =
            model.posterior(&truth.survey)?.infected_and_undetected(rounds - 1);
        Ok([(infected, truth.infected), (undetected, truth.undetected)])
    };
    let each: Vec<[(Estimate, f64); 2]> =
        (0..count).into_par_iter().map(one).collect::<Result<_, Error>>()?;
    let median = |which: usize, of: fn(&(Estimate, f64)) -> f64| {
        let mut values: Vec<_> = each.iter().map(|own| of(&own[which])).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let holds = |(got, truth): (Estimate, f64)| (got.lower..=got.upper).contains(&truth);
    let coverage =
        |which: usize| each.iter().filter(|own| holds(own[which])).count() as f64 / count as f64;
    Ok(Scores {
        coverage: [0, 1].map(coverage),
        ratio: [0, 1].map(|which| median(which, |(got, truth)| got.median / truth)),
        width: median(0, |(got, _)| got.upper / got.lower),
    })
}

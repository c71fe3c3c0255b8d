//! Fits many simulated surveys, and compares the estimates with the truth.

use super::Design;
use crate::{Error, Estimate, Survey};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use undercount_mcmc::generator;

/// Data sets fitted before their results are added up, which bounds memory.
const BATCH: usize = 1_024;

/// How one round's estimates compare with the truth, over the data sets that were fitted.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RoundOutcome {
    /// The average posterior median.
    pub median: f64,
    /// The average posterior mean, if every fit had one.
    pub mean: Option<f64>,
    /// The average posterior standard deviation, if every fit had one.
    pub sd: Option<f64>,
    /// The average lower end of the interval.
    pub lower: f64,
    /// The average upper end.
    pub upper: f64,
    /// The average median over the truth, less 1.
    pub bias: f64,
    /// The average width of the interval, in people.
    pub width: f64,
    /// The share of intervals that hold the truth.
    pub coverage: f64,
}

/// The result of simulating one design.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// How many data sets were fitted.
    pub fitted: usize,
    /// For each kind of failure, its first example and how many data sets it stopped.
    pub failures: Vec<(Error, usize)>,
    /// Each round; empty if no data set could be fitted.
    pub rounds: Vec<RoundOutcome>,
    /// The same for the undetected, if they were estimated too.
    pub undetected: Vec<RoundOutcome>,
}

/// Each round's estimate, with the truth.
type Scored = Vec<(Estimate, f64)>;

impl Design {
    /// Draws `data_sets` surveys and gives each to `estimate`, which returns every round's number
    /// infected. Data set i uses stream i of the seed, so threads do not affect the result. An
    /// estimate that gives [`Error::Stopped`] ends the study early.
    pub fn simulate(
        &self,
        data_sets: usize,
        seed: u64,
        estimate: impl Fn(&Survey) -> Result<Vec<Estimate>, Error> + Sync,
        progress: impl Fn(u64) + Sync,
    ) -> Outcome {
        let both = |survey: &Survey| Ok((estimate(survey)?, Vec::new()));
        self.simulate_with_undetected(data_sets, seed, both, progress)
    }

    /// As [`simulate`](Self::simulate), where `estimate` returns every round's undetected as well.
    pub fn simulate_with_undetected(
        &self,
        data_sets: usize,
        seed: u64,
        estimate: impl Fn(&Survey) -> Result<(Vec<Estimate>, Vec<Estimate>), Error> + Sync,
        progress: impl Fn(u64) + Sync,
    ) -> Outcome {
        let mut outcome =
            Outcome { fitted: 0, failures: Vec::new(), rounds: Vec::new(), undetected: Vec::new() };
        let one = |index: usize| -> Result<[Scored; 2], Error> {
            let (survey, missed) = self.draw_with_undetected(&mut generator(seed, index as u64))?;
            let (infected, undetected) = estimate(&survey)?;
            let sizes = self.infected().iter().map(|&size| size as f64);
            Ok([
                infected.into_iter().zip(sizes).collect(),
                undetected.into_iter().zip(missed).collect(),
            ])
        };
        let mut truths = [Vec::new(), Vec::new()];
        for first in (0..data_sets).step_by(BATCH) {
            let batch = (first..data_sets.min(first + BATCH)).into_par_iter().map(one);
            let batch: Vec<_> = batch.inspect(|_| progress(1)).collect();
            let stopped = batch.contains(&Err(Error::Stopped));
            for result in batch {
                match result {
                    Ok(scored) => outcome.add(scored, &mut truths),
                    Err(error) => outcome.fail(error),
                }
            }
            if stopped {
                break;
            }
        }
        outcome
    }
}

impl Outcome {
    /// How many data sets could not be fitted.
    pub fn failed(&self) -> usize {
        self.failures.iter().map(|(_, count)| count).sum()
    }

    fn fail(&mut self, error: Error) {
        let kind = std::mem::discriminant(&error);
        match self.failures.iter_mut().find(|(seen, _)| std::mem::discriminant(seen) == kind) {
            Some((_, count)) => *count += 1,
            None => self.failures.push((error, 1)),
        }
    }

    /// `truths` are each round's average truth so far, of the infected and of the undetected.
    fn add(&mut self, scored: [Scored; 2], truths: &mut [Vec<f64>; 2]) {
        self.fitted += 1;
        let fitted = self.fitted as f64;
        let average = |old: f64, new: f64| old + (new - old) / fitted;
        let empty = RoundOutcome { mean: Some(0.0), sd: Some(0.0), ..RoundOutcome::default() };
        let each = [&mut self.rounds, &mut self.undetected].into_iter().zip(scored).zip(truths);
        for ((rounds, scored), usual) in each {
            rounds.resize(scored.len(), empty.clone());
            usual.resize(scored.len(), 0.0);
            for ((round, (estimate, truth)), usual) in rounds.iter_mut().zip(scored).zip(usual) {
                let covered = (estimate.lower..=estimate.upper).contains(&truth);
                *usual = average(*usual, truth);
                round.median = average(round.median, estimate.median);
                round.mean = round.mean.zip(estimate.mean).map(|(old, new)| average(old, new));
                round.sd = round.sd.zip(estimate.sd).map(|(old, new)| average(old, new));
                round.lower = average(round.lower, estimate.lower);
                round.upper = average(round.upper, estimate.upper);
                round.coverage = average(round.coverage, f64::from(u8::from(covered)));
                round.bias = round.median / usual.max(1.0) - 1.0;
                round.width = round.upper - round.lower;
            }
        }
    }
}

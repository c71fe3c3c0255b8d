//! How a method behaves on surveys simulated from known truth.

use crate::error::require;
use crate::predictive::binomial;
use crate::rounding::round_half_up;
use crate::{Error, Estimate, Round, Survey};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use undercount_mcmc::{Generator, generator};

/// Data sets fitted before their results are added up, which bounds memory.
const BATCH: usize = 1_024;

/// The true sizes, and how they are surveyed.
#[derive(Debug, Clone, PartialEq)]
pub struct Design {
    infected: Vec<u64>,
    capture: Vec<f64>,
    population: f64,
    survival: f64,
    asks_known: bool,
    asks_returning: bool,
    listed: Option<u64>,
}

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
}

impl Design {
    /// Round j has `infected[j]` infected, each tested with probability `capture[j]`. The group
    /// has ten times as many people as are ever infected, and the infected all survive.
    ///
    /// # Errors
    /// Unless there are 2 to 500 sizes from 1 to 10⁸, each with a probability above 0 and at most 1.
    pub fn new(infected: Vec<u64>, capture: Vec<f64>) -> Result<Self, Error> {
        require(
            (2..=500).contains(&infected.len()),
            "the number of rounds",
            "from 2 to 500",
            infected.len(),
        )?;
        require(
            capture.len() == infected.len(),
            "the capture probabilities",
            "one for each size",
            capture.len(),
        )?;
        for (&size, &p) in infected.iter().zip(&capture) {
            require((1..=100_000_000).contains(&size), "a true size", "from 1 to 10^8", size)?;
            require(p > 0.0 && p <= 1.0, "a capture probability", "above 0 and at most 1", p)?;
        }
        let population = 10.0 * infected.iter().copied().max().unwrap_or(1) as f64;
        Ok(Self {
            infected,
            capture,
            population,
            survival: 1.0,
            asks_known: false,
            asks_returning: false,
            listed: None,
        })
    }

    /// Sets the size of the whole group, so that round j tests `capture[j]` × `population`.
    ///
    /// # Errors
    /// If it is below the number infected or above 10⁹.
    pub fn with_population(self, population: u64) -> Result<Self, Error> {
        let valid =
            population <= 1_000_000_000 && self.infected.iter().all(|&size| size <= population);
        require(valid, "the population", "from the number infected to 10^9", population)?;
        Ok(Self { population: population as f64, ..self })
    }

    /// Sets the survival between rounds, which the fit is told.
    ///
    /// # Errors
    /// If it is outside 0 to 1.
    pub fn with_survival(self, survival: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&survival), "survival", "from 0 to 1", survival)?;
        Ok(Self { survival, ..self })
    }

    /// Also counts the positives who were found before, and keeps a register of those found.
    #[must_use]
    pub fn with_known_positives(self) -> Self {
        Self { asks_known: true, ..self }
    }

    /// Also counts those who took part in the round before.
    #[must_use]
    pub fn with_returning(self) -> Self {
        Self { asks_returning: true, ..self }
    }

    /// Also counts, in each round, those seen of a list of this many people.
    ///
    /// # Errors
    /// If the list is empty or longer than the group is large.
    pub fn with_list(self, listed: u64) -> Result<Self, Error> {
        require(
            listed >= 1 && listed as f64 <= self.population,
            "the list",
            "from 1 to the population",
            listed,
        )?;
        Ok(Self { listed: Some(listed), ..self })
    }

    /// The true sizes.
    pub fn infected(&self) -> &[u64] {
        &self.infected
    }

    /// The capture probabilities.
    pub fn capture(&self) -> &[f64] {
        &self.capture
    }

    /// The number tested in each round.
    pub fn tested(&self) -> Vec<u64> {
        self.capture.iter().map(|p| (p * self.population).round().max(1.0) as u64).collect()
    }

    /// One simulated survey.
    ///
    /// # Errors
    /// If more have been found than a later round has infected.
    pub fn draw(&self, rng: &mut Generator) -> Result<Survey, Error> {
        let mut found = 0.0;
        let tested = self.tested();
        let rounds = (0..tested.len()).map(|j| {
            let known = round_half_up(found);
            let hidden = self.infected[j] as f64 - known;
            if hidden < 0.0 {
                return Err(Error::Data(format!(
                    "more had been found than round {} has infected",
                    j + 1
                )));
            }
            let mut seen = |pool: f64| (binomial(pool, self.capture[j], rng) as u64).min(tested[j]);
            let positive = seen(hidden);
            found = self.survival * found + positive as f64;
            let mut round = Round::new(tested[j], positive).with_survival(self.survival);
            if self.asks_known {
                round = round
                    .with_known(known as u64 + positive)
                    .with_known_positive(seen(known).min(tested[j] - positive));
            }
            if self.asks_returning && j > 0 {
                round =
                    round.with_returning(seen(round_half_up(self.survival * tested[j - 1] as f64)));
            }
            Ok(self
                .listed
                .into_iter()
                .fold(round, |round, listed| round.with_list(listed, seen(listed as f64))))
        });
        Survey::new(rounds.collect::<Result<_, _>>()?)
    }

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
        let empty = RoundOutcome { mean: Some(0.0), sd: Some(0.0), ..RoundOutcome::default() };
        let mut outcome =
            Outcome { fitted: 0, failures: Vec::new(), rounds: vec![empty; self.infected.len()] };
        let one = |index: usize| {
            let result =
                self.draw(&mut generator(seed, index as u64)).and_then(|survey| estimate(&survey));
            progress(1);
            result
        };
        for first in (0..data_sets).step_by(BATCH) {
            let batch: Vec<_> =
                (first..data_sets.min(first + BATCH)).into_par_iter().map(one).collect();
            let stopped = batch.contains(&Err(Error::Stopped));
            batch.into_iter().for_each(|result| outcome.add(result, &self.infected));
            if stopped {
                break;
            }
        }
        if outcome.fitted == 0 {
            outcome.rounds.clear();
        }
        outcome
    }
}

impl Outcome {
    /// How many data sets could not be fitted.
    pub fn failed(&self) -> usize {
        self.failures.iter().map(|(_, count)| count).sum()
    }

    fn add(&mut self, result: Result<Vec<Estimate>, Error>, truth: &[u64]) {
        let estimates = match result {
            Ok(estimates) => estimates,
            Err(error) => {
                let kind = std::mem::discriminant(&error);
                match self
                    .failures
                    .iter_mut()
                    .find(|(seen, _)| std::mem::discriminant(seen) == kind)
                {
                    Some((_, count)) => *count += 1,
                    None => self.failures.push((error, 1)),
                }
                return;
            }
        };
        self.fitted += 1;
        let average = |old: f64, new: f64| old + (new - old) / self.fitted as f64;
        for ((round, estimate), &truth) in self.rounds.iter_mut().zip(estimates).zip(truth) {
            let covered = (estimate.lower..=estimate.upper).contains(&(truth as f64));
            round.median = average(round.median, estimate.median);
            round.mean = round.mean.zip(estimate.mean).map(|(old, new)| average(old, new));
            round.sd = round.sd.zip(estimate.sd).map(|(old, new)| average(old, new));
            round.lower = average(round.lower, estimate.lower);
            round.upper = average(round.upper, estimate.upper);
            round.coverage = average(round.coverage, f64::from(u8::from(covered)));
            round.bias = round.median / truth as f64 - 1.0;
            round.width = round.upper - round.lower;
        }
    }
}

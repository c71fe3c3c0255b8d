//! How the answer moves over the scenario's ranges.

use crate::compare::difference;
use crate::sketch::Sketch;
use crate::{Error, Interval, Model, Range, Scenario};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use serde::Serialize;

/// Samples that share a random stream.
const BATCH: u64 = 1_024;

/// New infections at the two ends of one range, all else as in the scenario. An end that makes no
/// valid scenario is `None`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Swing {
    /// The range.
    #[serde(flatten)]
    pub range: Range,
    /// With the venue open.
    pub open: [Option<f64>; 2],
    /// When closed, less when open.
    pub difference: [Option<f64>; 2],
}

/// A year's new infections, with each ranged input drawn evenly and independently.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Uncertainty {
    /// Samples that were evaluated.
    pub samples: u64,
    /// Samples that made no valid scenario, and are left out.
    pub invalid: u64,
    /// With the venue open.
    pub open: Interval,
    /// With it closed.
    pub closed: Interval,
    /// When closed, less when open.
    pub difference: Interval,
    /// The share of samples in which closure gives more infections.
    pub probability_of_harm: f64,
    /// One input at a time, from the one that moves the difference most.
    pub tornado: Vec<Swing>,
}

impl Model {
    /// Samples the scenario's ranges in parallel and in constant memory. A seed gives the same
    /// result on any number of threads. `progress` is told of each batch of samples.
    ///
    /// # Errors
    /// If `level` is not a probability, or no sample makes a valid scenario.
    pub fn uncertainty(
        &self,
        scenario: &Scenario,
        samples: u64,
        level: f64,
        seed: u64,
        progress: impl Fn(u64) + Sync,
    ) -> Result<Uncertainty, Error> {
        self.sample_ranges(scenario, samples, level, seed, &progress)
    }

    /// Not generic, so that it is compiled here, and not in a caller that is less optimised.
    fn sample_ranges(
        &self,
        scenario: &Scenario,
        samples: u64,
        level: f64,
        seed: u64,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Uncertainty, Error> {
        if !(0.0..1.0).contains(&level) {
            return Err(Error::at(None, "the level must be from 0 to 1"));
        }
        let ranges = scenario.ranges();
        let batch = |mut sketches: [Sketch; 3], batch: u64| {
            let (mut rng, mut trial) = (ChaCha8Rng::seed_from_u64(seed), scenario.clone());
            rng.set_stream(batch);
            let size = BATCH.min(samples - batch * BATCH);
            for _ in (0..size).take_while(|_| self.carry_on().is_ok()) {
                let values = ranges
                    .iter()
                    .map(|range| range.low + (range.high - range.low) * rng.random::<f64>());
                if let Ok(both) =
                    trial.vary(scenario, ranges, values).and_then(|()| self.both(&trial))
                {
                    sketches
                        .iter_mut()
                        .zip([both[0], both[1], difference(both)])
                        .for_each(|(sketch, value)| sketch.add(value));
                }
            }
            progress(size);
            sketches
        };
        let batches = (0..samples.div_ceil(BATCH))
            .into_par_iter()
            .filter(|_| self.carry_on().is_ok())
            .fold(Default::default, batch);
        let [open, closed, gap] = batches.reduce(Default::default, |mut all, part| {
            all.iter_mut().zip(part).for_each(|(all, part)| all.merge(part));
            all
        });
        self.carry_on()?;
        let valid = Some(gap.count(..)).filter(|valid| *valid > 0).ok_or_else(|| {
            Error::at(None, "no sample from the ranges makes a valid scenario; narrow them")
        })?;
        Ok(Uncertainty {
            samples: valid,
            invalid: samples - valid,
            open: open.interval(level),
            closed: closed.interval(level),
            difference: gap.interval(level),
            probability_of_harm: gap.count(1..) as f64 / valid as f64,
            tornado: self.tornado(scenario),
        })
    }

    fn tornado(&self, scenario: &Scenario) -> Vec<Swing> {
        let mut trial = scenario.clone();
        let one = |range: &Range| {
            let ends = [range.low, range.high].map(|value| {
                trial
                    .vary(scenario, std::slice::from_ref(range), [value])
                    .and_then(|()| self.both(&trial))
                    .ok()
            });
            Swing {
                range: range.clone(),
                open: ends.map(|end| Some(end?[0])),
                difference: ends.map(|end| end.map(difference)),
            }
        };
        let mut swings: Vec<_> = scenario.ranges().iter().map(one).collect();
        let width = |swing: &Swing| {
            swing.difference[0]
                .zip(swing.difference[1])
                .map_or(0.0, |(low, high)| (high - low).abs())
        };
        swings.sort_by(|a, b| width(b).total_cmp(&width(a)));
        swings
    }
}

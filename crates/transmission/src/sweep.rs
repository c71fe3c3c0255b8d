//! Open against closed over a grid of inputs.

use crate::compare::difference;
use crate::model::share;
use crate::{Error, Model, Range, Scenario, Venue};
use rayon::prelude::*;

const MOST_POINTS: usize = 10_000_000;
/// Points that are held at a time.
const BLOCK: usize = 8_192;

/// One point of a sweep. The results are `None` where its values make no valid scenario.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct SweepPoint {
    /// The value of each swept input.
    pub values: Vec<f64>,
    /// The attack rate with the venue open.
    pub open_attack_rate: Option<f64>,
    /// The attack rate with it closed.
    pub closed_attack_rate: Option<f64>,
    /// New infections when closed, less those when open.
    pub difference: Option<f64>,
    /// Whether the groups' reports of their acts together agree, with the venue open.
    pub balanced: Option<bool>,
    /// Why there is no result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

/// A grid of evenly spaced inputs. Where one of a set of shares moves, the others make room in
/// proportion.
#[derive(Clone)]
pub struct Sweep {
    model: Model,
    scenario: Scenario,
    ranges: Vec<Range>,
    counts: Vec<usize>,
}

impl Model {
    /// A sweep of `scenario` with no axes yet.
    pub fn sweep(&self, scenario: &Scenario) -> Sweep {
        Sweep {
            model: self.clone(),
            scenario: scenario.clone(),
            ranges: Vec::new(),
            counts: Vec::new(),
        }
    }
}

impl Sweep {
    /// Adds an axis of `count` values from `low` to `high`.
    ///
    /// # Errors
    /// If the input is unknown, out of range or already swept, or the grid passes ten million points.
    pub fn along(mut self, path: &str, low: f64, high: f64, count: usize) -> Result<Self, Error> {
        let range = self.scenario.range(path, low, high)?;
        let problem = match count {
            _ if Scenario::is_dynamic(path) => {
                format!("{path} plays no part in the one-year result that a sweep shows")
            }
            _ if self.ranges.iter().any(|other| other.overlaps(&range)) => {
                format!("{path} is swept twice")
            }
            0 | 1 if count == 0 || low != high => format!("{path} needs at least 2 values"),
            _ if self.size().saturating_mul(count) > MOST_POINTS => {
                "the grid is past the limit of ten million points".into()
            }
            _ => {
                self.ranges.push(range);
                self.counts.push(count);
                return Ok(self);
            }
        };
        Err(Error::at(None, problem))
    }

    /// Each axis's input and ends, with its number of values.
    pub fn axes(&self) -> impl Iterator<Item = (&Range, usize)> {
        self.ranges.iter().zip(self.counts.iter().copied())
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        self.counts.iter().product()
    }

    /// One point. The first axis moves fastest.
    pub fn point(&self, index: usize) -> SweepPoint {
        self.evaluate(index, &mut self.scenario.clone())
    }

    /// Every point in order, made in parallel a block at a time.
    pub fn points(&self) -> impl Iterator<Item = SweepPoint> {
        (0..self.size()).step_by(BLOCK).flat_map(|start| {
            let block = (start..self.size().min(start + BLOCK)).into_par_iter();
            block
                .map_init(|| self.scenario.clone(), |trial, index| self.evaluate(index, trial))
                .collect::<Vec<_>>()
        })
    }

    fn evaluate(&self, mut index: usize, trial: &mut Scenario) -> SweepPoint {
        let each = self.axes().map(|(range, count)| {
            let (step, last) = ((index % count) as f64, (count - 1).max(1) as f64);
            index /= count;
            // Rounding keeps 0.3 from printing as 0.30000000000000004.
            let value = (range.low * (last - step) + range.high * step) / last;
            let unit =
                10_f64
                    .powi((13.0 - range.low.abs().max(range.high.abs()).log10()).clamp(0.0, 22.0)
                        as i32);
            ((value * unit).round() / unit)
                .clamp(range.low.min(range.high), range.low.max(range.high))
        });
        let values: Vec<_> = each.collect();
        let years =
            trial.vary(&self.scenario, &self.ranges, values.iter().copied()).and_then(|()| {
                Ok([self.model.year(trial, Venue::Open)?, self.model.year(trial, Venue::Closed)?])
            });
        let found = years.as_ref().ok();
        let [open_attack_rate, closed_attack_rate] = [0, 1]
            .map(|i| found.and_then(|years| share(years[i].infections(), years[i].at_risk())));
        SweepPoint {
            values,
            open_attack_rate,
            closed_attack_rate,
            difference: found
                .map(|years| difference([years[0].infections(), years[1].infections()])),
            balanced: found.map(|years| years[0].imbalance(trial).is_none()),
            error: years.err().map(|error| error.to_string()),
        }
    }
}

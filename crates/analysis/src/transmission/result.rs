//! What `transmission` finds.

use super::{Custom, SweepAxis};
use crate::{Spelling, Warning, Watch};
use serde::{Serialize, Serializer};
use std::sync::Arc;
use undercount_transmission::{
    Comparison, Outcome, Scenario, Sweep, SweepPoint, Uncertainty, Venue, Year,
};

/// How many values of a sweep's first and second input a table for people shows.
pub(super) const LISTED: [usize; 2] = [21, 7];
/// Points between reports of progress.
const REPORTED: u64 = 4_096;

/// New infections under each policy.
#[derive(Serialize)]
pub struct Policies {
    #[serde(flatten)]
    pub(super) comparison: Comparison,
    /// Open, closed, and then the named ones.
    pub(super) policies: Vec<Choice>,
    pub(super) uncertainty: Option<Uncertainty>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) sweep: Option<Grid>,
    pub(super) warnings: Vec<Warning>,
    #[serde(skip)]
    pub(super) scenario: Scenario,
    #[serde(skip)]
    pub(super) custom: Custom,
    #[serde(skip)]
    pub(super) years: Option<u32>,
    #[serde(skip)]
    pub(super) level: f64,
    #[serde(skip)]
    pub(super) citation: Option<String>,
    #[serde(skip)]
    pub(super) read: Option<undercount_data::Account>,
    #[serde(skip)]
    pub(super) spelling: Spelling,
}

/// The plain open and closed, or one of the scenario's policies.
#[derive(Serialize)]
pub(super) struct Choice {
    pub(super) name: String,
    pub(super) venue: Venue,
    #[serde(flatten)]
    pub(super) outcome: Option<Outcome>,
    /// New infections, less those with the venue open.
    pub(super) difference: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) years: Vec<Year>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) error: Option<String>,
}

/// A sweep whose points are made as they are written, so that none need be held.
pub(crate) struct Grid {
    pub(super) sweep: Sweep,
    pub(super) axes: Vec<SweepAxis>,
    pub(super) watch: Arc<dyn Watch + Send>,
}

#[derive(Serialize)]
struct Written<'a> {
    axes: &'a [SweepAxis],
    #[serde(serialize_with = "stream")]
    points: &'a Grid,
}

fn stream<S: Serializer>(grid: &Grid, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(grid.points())
}

impl Serialize for Grid {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Written { axes: &self.axes, points: self }.serialize(serializer)
    }
}

impl Grid {
    pub(super) fn points(&self) -> impl Iterator<Item = SweepPoint> {
        let size = self.sweep.size() as u64;
        self.watch.begin("Sweeping", size);
        self.sweep.points().zip(1..).map(move |(point, done): (_, u64)| {
            if done == size {
                self.watch.finish();
            } else if done.is_multiple_of(REPORTED) {
                self.watch.advance(REPORTED);
            }
            point
        })
    }

    pub(super) fn paths(&self) -> Vec<&str> {
        self.axes.iter().map(|axis| axis.path.as_str()).collect()
    }

    /// Evenly spread points, at most `most` along each axis: a list for each value of the second.
    pub(super) fn sample(&self, most: [usize; 2]) -> Vec<Vec<SweepPoint>> {
        let counts = [0, 1].map(|axis| self.axes.get(axis).map_or(1, |axis| axis.count));
        let picks = |axis: usize| {
            (0..counts[axis].min(most[axis]))
                .map(move |i| i * (counts[axis] - 1) / (counts[axis].min(most[axis]) - 1).max(1))
        };
        picks(1)
            .map(|second| {
                picks(0).map(|first| self.sweep.point(first + second * counts[0])).collect()
            })
            .collect()
    }
}

//! Everything at one reach.

use super::chain::smooth;
use super::joint::{self, Solved};
use super::lattice::{Grid, Point};
use super::profile::{Cell, MOST_MOVED, Profile, between, profiles};
use super::steps::Steps;
use crate::capture::from_log_odds;
use crate::integral::table::{Stretch, Table};
use crate::integral::{Chain, Drawing, Integral, NOBODY, Node, by_distance};
use crate::problem::{Count, Problem};
use crate::{Draws, Error, GrowthPrior};
use std::sync::Arc;

/// Windows reach this many logs further than the interval's own tail.
const SAFETY: f64 = 11.0;
/// About what the lattice leaves in a quantile.
const TOLERANCE: f64 = 0.002;

/// The chain under a growth prior.
pub(crate) struct Trend {
    steps: Steps,
    /// By node and pool.
    solved: Vec<Vec<Solved>>,
}

impl Trend {
    /// With `reach`, the posterior if that were known.
    pub(crate) fn integral(
        problem: Problem,
        prior: &Arc<dyn GrowthPrior>,
        reach: Option<f64>,
    ) -> Result<Integral<Self>, Error> {
        let chain = Self { steps: Steps::new(prior, problem.rounds())?, solved: Vec::new() };
        Integral::new(problem, chain, reach)
    }
}

impl Chain for Trend {
    const ALIKE: f64 = 0.02;

    fn tolerance(_: &Problem) -> f64 {
        TOLERANCE
    }

    fn dimensions(problem: &Problem) -> usize {
        problem.pools.len() * joint::dimensions(problem)
    }

    fn solve(&mut self, problem: &Problem, log_odds: f64, solved: &[Node]) -> Result<Node, Error> {
        let negligible = SAFETY - (0.5 * (1.0 - problem.model.level)).min(0.025).ln();
        let reach = from_log_odds(log_odds);
        let near = by_distance(solved, log_odds).first().map(|&node| &self.solved[node]);
        let (mut node, mut pools) = (Node { log_odds, ..Node::default() }, Vec::new());
        for (pool, counts) in problem.pools.iter().enumerate() {
            problem.model.carry_on()?;
            let capture = |j: usize| problem.capture_of(counts[j].seen.unwrap_or(0.0), j, reach);
            let (grid, profiles) = profiles(counts, capture, &self.steps, negligible);
            let heaviest = near.and_then(|near| {
                near[pool].shares.iter().max_by(|a, b| a.1.sum().total_cmp(&b.1.sum()))
            });
            let likely = heaviest.map_or(0, |(block, _)| *block);
            let smoothed = smooth(&self.steps, &grid, &profiles, likely)?;
            let rounds = profiles.iter().zip(&smoothed.context).zip(counts);
            let (below, tables) = rounds
                .map(|((profile, context), count)| marginal(&grid, profile, context, count.floor))
                .unzip();
            node.ln_evidence += smoothed.ln_evidence;
            node.pools.push(tables);
            pools.push(Solved { grid, profiles, shares: smoothed.shares, below });
        }
        if let ([hidden, known], false) = (&problem.pools[..], problem.has_joint_cut()) {
            let (ours, theirs) = (&node.pools[0], &node.pools[1]);
            node.sums = ours.iter().zip(theirs).map(|(a, b)| sum(a, b)).collect();
            node.ratios = (0..hidden.len())
                .map(|j| ratio(&ours[j], &hidden[j], &theirs[j], &known[j]))
                .collect();
        }
        self.solved.push(pools);
        let mut values = node.pools.iter().flatten().flat_map(|table| &table.values);
        let is_sound = node.ln_evidence.is_finite() && values.all(|value| value.is_finite());
        is_sound.then_some(node).ok_or_else(|| {
            Error::Numerical(
                "the growth prior or the capture model leaves too little weight to sum".into(),
            )
        })
    }

    fn draws<E>(&self, drawing: Drawing<'_, E>) -> Result<Draws, E> {
        joint::draws(&self.steps, &self.solved, drawing)
    }
}

/// One round's running probabilities on the lattice, and its table.
fn marginal(grid: &Grid, profile: &Profile, context: &[f64], floor: f64) -> (Vec<f64>, Table) {
    let points = &grid.points[profile.window.clone()];
    let masses: Vec<_> =
        profile.masses.iter().zip(context).map(|(mass, context)| mass * context).collect();
    let mut below = vec![0.0];
    below.extend(masses.iter().scan(0.0, |sum, mass| {
        *sum += mass;
        Some(*sum)
    }));
    let total = below[masses.len()];
    below.iter_mut().for_each(|sum| *sum /= total);

    let table = match &profile.cells {
        None => {
            let (mean, sd) = moments(
                points.iter().zip(&masses).map(|(point, &mass)| (point.size - floor + 0.5, mass)),
            );
            Table::new(&stretches(points, &masses, floor), mean, sd)
        }
        Some(cells) => {
            let stretch = |&Cell { start, people, mass }: &Cell| {
                let (at, across) = between(grid.lattice, points, start + 0.5 * (people - 1.0));
                let context =
                    context[at] * (1.0 - across) + context[(at + 1).min(points.len() - 1)] * across;
                Stretch { start: start - floor, end: start - floor + people, mass: mass * context }
            };
            let stretches: Vec<_> = cells.iter().map(stretch).collect();
            let (mean, sd) =
                moments(stretches.iter().map(|part| (0.5 * (part.start + part.end), part.mass)));
            Table::new(&stretches, mean, sd)
        }
    };
    (below, table)
}

/// A point's mass is the height at its middle. The mass of its whole stretch has a 24th of the
/// curvature too, which matters where a peak is only a few points wide.
fn stretches(points: &[Point], masses: &[f64], floor: f64) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::with_capacity(points.len());
    let mut owed = 0.0;
    for (at, (point, &mass)) in points.iter().zip(masses).enumerate() {
        let (next_size, next_mass) = points
            .get(at + 1)
            .map_or((point.size + point.people, mass), |next| (next.size, masses[at + 1]));
        let bulge = ((next_mass - mass) * (1.0 - point.people.powi(-2)) / 24.0)
            .clamp(-MOST_MOVED * mass, MOST_MOVED * next_mass);
        let start =
            stretches.last().map_or(point.size + 0.5 - 0.5 * point.people - floor, |last| last.end);
        let end = 0.5 * (point.size + next_size) + 0.5 - floor;
        stretches.push(Stretch {
            start: start.max(0.0),
            end: end.max(0.0),
            mass: mass + bulge - owed,
        });
        owed = bulge;
    }
    stretches.retain(|stretch| stretch.end > 0.0);
    stretches
}

/// The mean and SD of weighted values. The SD is kept just above zero, so that it has a log.
fn moments(values: impl Iterator<Item = (f64, f64)> + Clone) -> (f64, f64) {
    let total: f64 = values.clone().map(|(_, mass)| mass).sum();
    let mean = values.clone().map(|(value, mass)| value * mass).sum::<f64>() / total;
    let variance = values.map(|(value, mass)| (value - mean).powi(2) * mass).sum::<f64>() / total;
    (mean, variance.sqrt().max(1e-3))
}

fn sum(first: &Table, second: &Table) -> Table {
    let ([mean, sd], [other_mean, other_sd]) =
        (first.ln_moments.map(f64::exp), second.ln_moments.map(f64::exp));
    Table {
        values: Table::joined(&first.values, &second.values, |a, b| a + b),
        ln_moments: [(mean + other_mean).ln(), sd.hypot(other_sd).ln()],
    }
}

fn ratio(hidden: &Table, ours: &Count, known: &Table, theirs: &Count) -> Table {
    // The ratio falls as the known rise, so their table is turned over.
    let mut inverse = known.values.map(|value| -value);
    inverse.reverse();
    let found = ours.seen.unwrap_or(0.0);
    // An excess is half a person more than its whole part, on average.
    let join = |excess: f64, inverse: f64| {
        let undetected = (ours.floor - found + excess - 0.5).max(0.0);
        NOBODY + undetected / (theirs.floor + found + inverse.recip() - 0.5)
    };
    Table { values: Table::joined(&hidden.values, &inverse, join), ln_moments: [0.0; 2] }
}

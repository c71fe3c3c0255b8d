//! One quantity's posterior over all reaches.
//!
//! ```text
//! Pr(V ≤ v) = ∫ p(θ) Pr(V ≤ v | θ) dθ
//! ```
//!
//! V is a table's value. The integral is by Simpson's rule. With large counts the integrand is nearly a
//! step, so a slice is halved where it changes quickly.

use super::Quantity;
use super::panels::{Blend, Panels};
use super::table::{LEVELS, Place, Table, value_at};
use crate::capture::{from_log_odds, to_log_odds};
use crate::scale::Density;

/// A bell-shaped posterior of θ spans 14 SDs, so each of this many slices has under half an SD.
const FEWEST_SLICES: f64 = 32.0;
/// In log-odds, for a posterior with a long tail.
const WIDEST_SLICE: f64 = 0.3;
/// What Simpson's rule may miss of a slice's probability.
const MOST_MISSED: f64 = 5e-5;
/// It follows a logistic curve over this many levels to 10⁻⁴.
const SMOOTH_LEVELS: f64 = 2.0;
/// And its slope over this many.
const SMOOTH_FOR_SLOPE: f64 = 1.0;
/// Past this level, a probability is 0 or 1 as far as any interval can tell.
const CERTAIN: f64 = 14.0;
/// A step is then placed to 10⁻⁵ of a slice.
const MOST_HALVINGS: u32 = 16;
/// A quantile is found to this share of its value.
pub(super) const PRECISION: f64 = 2e-5;
/// Probabilities are kept this far from 0 and 1, where their log-odds would be infinite.
const SLIGHTEST: f64 = 1e-9;
/// As many as bisection would need; a handful is usual.
const MOST_ROOT_STEPS: usize = 60;

/// The log-odds of a probability, which may be 0 or 1.
pub(crate) fn finite_level(probability: f64) -> f64 {
    to_log_odds(probability.clamp(SLIGHTEST, 1.0 - SLIGHTEST))
}

/// One value of θ.
#[derive(Clone, Copy)]
struct Stop {
    log_odds: f64,
    height: f64,
    below: f64,
    blend: Blend,
}

/// The reach's posterior, cut into slices. Every quantity shares it.
pub(super) struct Slices {
    pub(super) panels: Panels,
    /// `None` if the reach is not free.
    pub(super) density: Option<Density>,
    /// The slices' ends and middles.
    stops: Vec<Stop>,
    /// Each node's weight in the integral.
    pub(super) shares: Vec<f64>,
}

impl Slices {
    pub(super) fn new(panels: Panels, density: Option<Density>) -> Self {
        let mut slices = Self { panels, density, stops: Vec::new(), shares: vec![1.0] };
        if let Some(density) = &slices.density {
            let (low, high) = density.range();
            let count = ((high - low) / WIDEST_SLICE).max(FEWEST_SLICES) as u32;
            let edge =
                |i| slices.stop(density, low + (high - low) * f64::from(i) / f64::from(count));
            let mut stops = vec![edge(0)];
            for i in 1..=count {
                slices.extend(density, &mut stops, edge(i), 0);
            }
            slices.shares = vec![0.0; slices.panels.nodes.len()];
            for [start, middle, end] in stops.array_windows().step_by(2) {
                for (&node, weight) in middle.blend.nodes.iter().zip(middle.blend.weights) {
                    slices.shares[node] += weight * (end.below - start.below);
                }
            }
            slices.stops = stops;
        }
        slices
    }

    /// Adds a slice as far as `end`, or more than one where the density has a cliff.
    fn extend(&self, density: &Density, stops: &mut Vec<Stop>, end: Stop, halvings: u32) {
        let start = stops[stops.len() - 1];
        let middle = self.stop(density, start.log_odds.midpoint(end.log_odds));
        let height = (start.height + 4.0 * middle.height + end.height) / 6.0;
        let miss = height * (end.log_odds - start.log_odds) - (end.below - start.below);
        if miss.abs() > MOST_MISSED && halvings < MOST_HALVINGS {
            self.extend(density, stops, middle, halvings + 1);
            self.extend(density, stops, end, halvings + 1);
        } else {
            stops.extend([middle, end]);
        }
    }

    fn stop(&self, density: &Density, log_odds: f64) -> Stop {
        Stop {
            log_odds,
            height: density.height(log_odds),
            below: density.probability_below(log_odds),
            blend: self.panels.blend(log_odds),
        }
    }

    pub(super) fn of(&self, quantity: Quantity, round: usize) -> Mixture<'_> {
        let tables: Vec<_> =
            self.panels.nodes.iter().map(|node| node.table(quantity, round)).collect();
        let given = match self.density {
            Some(_) => self.stops.iter().map(|stop| blended(&tables, &stop.blend)).collect(),
            None => vec![tables[0].values],
        };
        Mixture { slices: self, tables, given }
    }
}

fn blended(tables: &[&Table], blend: &Blend) -> [f64; LEVELS] {
    let mut values = [0.0; LEVELS];
    for (&node, weight) in blend.nodes.iter().zip(blend.weights) {
        values.iter_mut().zip(&tables[node].values).for_each(|(sum, value)| *sum += weight * value);
    }
    values
}

/// A stop, with the level there of the value that is asked about, and what is to be averaged.
#[derive(Clone, Copy)]
struct Sample<'a> {
    stop: &'a Stop,
    level: f64,
    integrand: f64,
}

/// A slice's probability times the average of the integrand at its three stops.
fn simpson([a, b, c]: [&Sample<'_>; 3]) -> f64 {
    let [x, y, z] = [a.stop.height, 4.0 * b.stop.height, c.stop.height];
    (c.stop.below - a.stop.below) * (x * a.integrand + y * b.integrand + z * c.integrand)
        / (x + y + z)
}

/// An average over the reach, of a function of one value's place in the table.
struct Average<F> {
    value: f64,
    of: F,
    /// The most levels that a slice may span.
    smooth: f64,
}

impl<F: Fn(&Place<'_>) -> f64> Average<F> {
    #[inline]
    fn sample<'a>(&self, stop: &'a Stop, values: &[f64; LEVELS]) -> Sample<'a> {
        let place = Place::of(values, self.value);
        let level = place.level().clamp(-2.0 * CERTAIN, 2.0 * CERTAIN);
        Sample { stop, level, integrand: (self.of)(&place) }
    }
}

pub(super) struct Mixture<'a> {
    slices: &'a Slices,
    /// At each node.
    tables: Vec<&'a Table>,
    /// The quantiles at each stop, or at the one reach if it is not free.
    given: Vec<[f64; LEVELS]>,
}

impl Mixture<'_> {
    pub(super) fn probability_below(&self, value: f64) -> f64 {
        let of = |place: &Place<'_>| match place.level() {
            level if level.abs() > CERTAIN => f64::from(u8::from(level > 0.0)),
            level => from_log_odds(level),
        };
        self.average(&Average { value, of, smooth: SMOOTH_LEVELS })
    }

    /// The density of the value.
    pub(super) fn height(&self, value: f64) -> f64 {
        let of = |place: &Place<'_>| {
            if place.level().abs() > CERTAIN {
                return 0.0;
            }
            let below = from_log_odds(place.level());
            below * (1.0 - below) / place.slope()
        };
        self.average(&Average { value, of, smooth: SMOOTH_FOR_SLOPE })
    }

    fn average(&self, average: &Average<impl Fn(&Place<'_>) -> f64>) -> f64 {
        let Some(density) = &self.slices.density else {
            return (average.of)(&Place::of(&self.given[0], average.value));
        };
        let each = self.slices.stops.iter().zip(&self.given);
        let samples: Vec<_> = each.map(|(stop, values)| average.sample(stop, values)).collect();
        let slices = samples.array_windows().step_by(2);
        slices.map(|slice| self.within(density, average, slice.each_ref(), 0)).sum()
    }

    fn within(
        &self,
        density: &Density,
        average: &Average<impl Fn(&Place<'_>) -> f64>,
        [a, b, c]: [&Sample<'_>; 3],
        halvings: u32,
    ) -> f64 {
        let (lowest, highest) =
            (a.level.min(b.level).min(c.level), a.level.max(b.level).max(c.level));
        // Away from even odds, less is at stake.
        let nearest = lowest.max(-highest).max(0.0);
        if highest - lowest < average.smooth * (1.0 + 0.5 * nearest)
            || nearest > CERTAIN
            || halvings == MOST_HALVINGS
            || c.stop.below - a.stop.below < SLIGHTEST
        {
            return simpson([a, b, c]);
        }
        let half = |first: &Sample<'_>, last: &Sample<'_>| {
            let stop = self.slices.stop(density, first.stop.log_odds.midpoint(last.stop.log_odds));
            let middle = average.sample(&stop, &blended(&self.tables, &stop.blend));
            self.within(density, average, [first, &middle, last], halvings + 1)
        };
        half(a, b) + half(b, c)
    }

    /// The value at a level in the table of the reach that is as far out the other way. It is further
    /// from the median than the quantile is, if a lower reach means a larger value.
    pub(super) fn rough(&self, level: f64) -> f64 {
        let share = from_log_odds(-level);
        let after = self.slices.stops.partition_point(|stop| stop.below < share);
        let stop = after.saturating_sub(usize::from(level > 0.0));
        value_at(|entry| self.given[stop.min(self.given.len() - 1)][entry], level)
    }

    /// The value below which this share lies, by the Illinois form of false position on the levels.
    pub(super) fn quantile(&self, probability: f64) -> f64 {
        let goal = to_log_odds(probability);
        let gap = |value| finite_level(self.probability_below(value)) - goal;
        // The mixture's quantile lies among those of its parts.
        let parts =
            |level| self.given.iter().map(move |values| value_at(|entry| values[entry], level));
        let mut ends = [
            (parts(goal - 0.5).fold(f64::MAX, f64::min), f64::NAN),
            (parts(goal + 0.5).fold(f64::MIN, f64::max), f64::NAN),
        ];
        let (mut value, mut last_side) = (self.rough(goal), None);
        // With the first guess, one further in usually brackets it. Otherwise it is bisected until it is.
        let mut guesses = [self.rough(0.6 * goal + 0.1)].into_iter();
        let mut step = f64::INFINITY;
        for _ in 0..MOST_ROOT_STEPS {
            let found = gap(value);
            let side = usize::from(found > 0.0);
            ends[side] = (value, found);
            if (step < PRECISION && found.abs() < 0.01) || found.abs() < 1e-5 {
                break;
            }
            // Halving the gap at an end that stays twice running is what keeps false position quick.
            if last_side.replace(side) == Some(side) {
                ends[1 - side].1 *= 0.5;
            }
            let [(low, low_gap), (high, high_gap)] = ends;
            let next = match (high_gap - low_gap).is_nan() {
                true => {
                    guesses.find(|guess| (low..high).contains(guess)).unwrap_or(low.midpoint(high))
                }
                false => low + (high - low) * low_gap / (low_gap - high_gap),
            };
            (step, value) = ((next - value).abs(), next);
            if high - low < PRECISION {
                break;
            }
        }
        value
    }

    /// The excess's mean and SD.
    pub(super) fn moments(&self) -> (f64, f64) {
        let given = |blend: &Blend| {
            [0, 1].map(|order| blend.of(|node| self.tables[node].ln_moments[order]).exp())
        };
        if self.slices.density.is_none() {
            return given(&Blend::ONLY).into();
        }
        let moments: Vec<_> = self.slices.stops.iter().map(|stop| given(&stop.blend)).collect();
        let average = |of: &dyn Fn([f64; 2]) -> f64| -> f64 {
            let each = self.slices.stops.iter().zip(&moments);
            let samples: Vec<_> =
                each.map(|(stop, own)| Sample { stop, level: 0.0, integrand: of(*own) }).collect();
            samples.array_windows().step_by(2).map(|slice| simpson(slice.each_ref())).sum()
        };
        let mean = average(&|[mean, _]| mean);
        (mean, average(&|[own, sd]| (own - mean).powi(2) + sd * sd).sqrt())
    }
}

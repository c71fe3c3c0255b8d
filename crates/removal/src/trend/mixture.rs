//! One quantity's posterior over all reaches.
//!
//! ```text
//! Pr(V ≤ v) = ∫ p(θ) Pr(V ≤ v | θ) dθ
//! ```
//!
//! θ is the log-odds of the reach, and V is a table's value. The integral is by Simpson's rule. With
//! large counts the integrand is nearly a step, so a slice is halved where it changes quickly.

use super::node::Quantity;
use super::panels::{Blend, Panels};
use super::table::{LEVELS, Table, level_at, value_at};
use crate::capture::{from_log_odds, to_log_odds};
use crate::scale::Density;

/// A bell-shaped posterior of θ spans 14 SDs, so each of these has under half an SD.
const SLICES: u32 = 32;
/// Simpson's rule follows a logistic curve over this many levels to 10⁻⁴.
const SMOOTH_LEVELS: f64 = 2.0;
/// Past this level, a probability is 0 or 1 as far as any interval can tell.
const CERTAIN: f64 = 14.0;
/// A step is then placed to 10⁻⁵ of a slice.
const MOST_HALVINGS: u32 = 16;
/// A quantile is found to this share of its value.
const PRECISION: f64 = 2e-5;
/// Probabilities are kept this far from 0 and 1, where their log-odds would be infinite.
const SLIGHTEST: f64 = 1e-9;
/// As many as bisection would need; a handful is usual.
const MOST_ROOT_STEPS: usize = 60;

/// The log-odds of a probability, which may be 0 or 1.
pub(super) fn finite_level(probability: f64) -> f64 {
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
pub(super) struct Reaches {
    pub(super) panels: Panels,
    /// `None` if the reach is not free.
    pub(super) density: Option<Density>,
    /// The slices' ends and middles.
    stops: Vec<Stop>,
}

impl Reaches {
    pub(super) fn new(panels: Panels, density: Option<Density>) -> Self {
        let mut reaches = Self { panels, density, stops: Vec::new() };
        if let Some(density) = &reaches.density {
            let (low, high) = density.range();
            let place = |i| low + (high - low) * f64::from(i) / f64::from(2 * SLICES);
            reaches.stops = (0..=2 * SLICES).map(|i| reaches.stop(density, place(i))).collect();
        }
        reaches
    }

    fn stop(&self, density: &Density, log_odds: f64) -> Stop {
        Stop {
            log_odds,
            height: density.height(log_odds),
            below: density.probability_below(log_odds),
            blend: self.panels.blend(log_odds),
        }
    }

    fn slices(&self) -> impl Iterator<Item = [Stop; 3]> {
        self.stops.windows(3).step_by(2).map(|stops| [stops[0], stops[1], stops[2]])
    }

    pub(super) fn of(&self, quantity: Quantity, round: usize) -> Mixture<'_> {
        Mixture {
            reaches: self,
            tables: self.panels.nodes.iter().map(|node| node.table(quantity, round)).collect(),
        }
    }
}

/// A slice's probability times the average of `values` at its three stops.
fn simpson([a, b, c]: &[Stop; 3], values: [f64; 3]) -> f64 {
    let weighted = a.height * values[0] + 4.0 * b.height * values[1] + c.height * values[2];
    (c.below - a.below) * weighted / (a.height + 4.0 * b.height + c.height)
}

pub(super) struct Mixture<'a> {
    reaches: &'a Reaches,
    /// At each node.
    tables: Vec<&'a Table>,
}

impl Mixture<'_> {
    /// The value at a level, given the reach.
    #[inline]
    pub(super) fn value(&self, blend: &Blend, level: f64) -> f64 {
        value_at(|entry| blend.of(|node| self.tables[node].values[entry]), level)
    }

    #[inline]
    fn level(&self, blend: &Blend, value: f64) -> f64 {
        let [a, b, c] = blend.nodes.map(|node| &self.tables[node].values);
        let [x, y, z] = blend.weights;
        level_at(|entry| x * a[entry] + y * b[entry] + z * c[entry], value)
            .clamp(-2.0 * CERTAIN, 2.0 * CERTAIN)
    }

    pub(super) fn probability_below(&self, value: f64) -> f64 {
        let Some(density) = &self.reaches.density else {
            return from_log_odds(self.level(&Blend::ONLY, value));
        };
        let levels: Vec<_> =
            self.reaches.stops.iter().map(|stop| self.level(&stop.blend, value)).collect();
        let each = self.reaches.slices().zip(levels.windows(3).step_by(2));
        each.map(|(stops, levels)| {
            self.within(density, &stops, [levels[0], levels[1], levels[2]], value, 0)
        })
        .sum()
    }

    fn within(
        &self,
        density: &Density,
        stops: &[Stop; 3],
        levels: [f64; 3],
        value: f64,
        halvings: u32,
    ) -> f64 {
        let (lowest, highest) = (
            levels.into_iter().fold(f64::MAX, f64::min),
            levels.into_iter().fold(f64::MIN, f64::max),
        );
        let mass = stops[2].below - stops[0].below;
        if highest < -CERTAIN || lowest > CERTAIN {
            return if lowest > CERTAIN { mass } else { 0.0 };
        }
        // Away from even odds, less is at stake.
        let nearest = if lowest > 0.0 { lowest } else { (-highest).max(0.0) };
        if highest - lowest < SMOOTH_LEVELS + nearest
            || halvings == MOST_HALVINGS
            || mass < SLIGHTEST
        {
            return simpson(stops, levels.map(from_log_odds));
        }
        let half = |at: usize| {
            let middle =
                self.reaches.stop(density, 0.5 * (stops[at].log_odds + stops[at + 1].log_odds));
            let levels = [levels[at], self.level(&middle.blend, value), levels[at + 1]];
            self.within(density, &[stops[at], middle, stops[at + 1]], levels, value, halvings + 1)
        };
        half(0) + half(1)
    }

    /// The value below which this share lies, by the Illinois form of false position on the levels.
    pub(super) fn quantile(&self, probability: f64) -> f64 {
        let goal = to_log_odds(probability);
        if self.reaches.density.is_none() {
            return self.value(&Blend::ONLY, goal);
        }
        // The mixture's quantile lies among those of its parts.
        let parts = || self.reaches.stops.iter().map(|stop| self.value(&stop.blend, goal));
        let gap = |value| finite_level(self.probability_below(value)) - goal;
        let mut ends = [
            parts().fold(f64::MAX, f64::min) - PRECISION,
            parts().fold(f64::MIN, f64::max) + PRECISION,
        ]
        .map(|value| (value, gap(value)));
        let (mut value, mut last_side) = (ends[0].0, None);
        // The Illinois method: false position, halving the gap at an end that stays twice running.
        for _ in 0..MOST_ROOT_STEPS {
            let [(low, low_gap), (high, high_gap)] = ends;
            let next =
                low + (high - low) * (low_gap / (low_gap - high_gap).min(-1e-300)).clamp(0.0, 1.0);
            let (step, found) = ((next - value).abs(), gap(next));
            value = next;
            if (step < PRECISION && found.abs() < 0.01)
                || found.abs() < 1e-6
                || high - low < PRECISION
            {
                break;
            }
            let side = usize::from(found > 0.0);
            ends[side] = (value, found);
            if last_side.replace(side) == Some(side) {
                ends[1 - side].1 *= 0.5;
            }
        }
        value
    }

    /// The excess's mean and SD.
    pub(super) fn moments(&self) -> (f64, f64) {
        let given = |blend: &Blend| {
            [0, 1].map(|order| blend.of(|node| self.tables[node].ln_moments[order]).exp())
        };
        let average = |of: &dyn Fn([f64; 2]) -> f64| match self.reaches.density {
            None => of(given(&Blend::ONLY)),
            Some(_) => self
                .reaches
                .slices()
                .map(|stops| simpson(&stops, stops.map(|stop| of(given(&stop.blend)))))
                .sum(),
        };
        let mean = average(&|[mean, _]| mean);
        (mean, average(&|[own, sd]| (own - mean).powi(2) + sd * sd).sqrt())
    }

    /// The excess at which a person is most probable, given the value of the median.
    ///
    /// It zooms in on the best of a few bins until they are single people, or are so alike that
    /// a parabola through them places the peak better than the tables' small errors would.
    pub(super) fn mode(&self, median: f64) -> f64 {
        const BINS: usize = 6;
        const ALIKE: f64 = 0.04;
        let lowest =
            self.tables.iter().map(|table| table.values[LEVELS / 8]).fold(median, f64::min);
        let mut range =
            [lowest.max(self.quantile(1e-4)).exp().floor(), self.quantile(0.85).exp().ceil() + 1.0];
        loop {
            let ratio = ((range[1] + 1.0) / (range[0] + 1.0)).powf(1.0 / BINS as f64);
            let mut edges: Vec<_> = match range[1] - range[0] <= (2 * BINS) as f64 {
                true => {
                    (0..=(range[1] - range[0]) as u32).map(|i| range[0] + f64::from(i)).collect()
                }
                false => (0..=BINS)
                    .map(|i| ((range[0] + 1.0) * ratio.powi(i as i32) - 1.0).round())
                    .collect(),
            };
            edges.dedup();
            let below: Vec<_> = edges
                .iter()
                .map(|&edge| if edge > 0.0 { self.probability_below(edge.ln()) } else { 0.0 })
                .collect();
            let heights: Vec<_> = (1..edges.len())
                .map(|i| (below[i] - below[i - 1]) / (edges[i] - edges[i - 1]))
                .collect();
            let best = (0..heights.len())
                .rev()
                .max_by(|&a, &b| heights[a].total_cmp(&heights[b]))
                .unwrap_or(0);
            let (left, right) = (best.saturating_sub(1), (best + 1).min(heights.len() - 1));
            let (middle, width) =
                (0.5 * (edges[best] + edges[best + 1]), edges[best + 1] - edges[best]);
            let dip = 2.0 * heights[best] - heights[left] - heights[right];
            if edges[right + 1] - edges[left] >= range[1] - range[0]
                || width <= 1.0 && edges.len() > range[1] as usize - range[0] as usize
                || ratio < 1.0 + PRECISION
            {
                return middle;
            } else if right - left == 2 && dip > 0.0 && dip < ALIKE * heights[best] {
                return middle + 0.5 * width * (heights[right] - heights[left]) / dip;
            }
            range = [edges[left], edges[right + 1]];
        }
    }
}

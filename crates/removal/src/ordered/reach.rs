//! The posterior of the reach.
//!
//! Each panel's polynomial is cut into thin steps, across which the log density is a straight line that
//! rises by r. A share s of such a step's mass lies before the fraction ln(1 + s (eʳ − 1)) / r of it.

use super::lobatto::{basis, interpolate};
use super::panels::Panel;
use crate::capture::from_log_odds;

const STEPS_A_PANEL: u32 = 128;

/// A thin slice of a panel, across which the log density is straight.
struct Step {
    panel: usize,
    place: f64,
    rise: f64,
    mass: f64,
    below: f64,
}

/// The reach's distribution function, tabulated.
pub(super) struct ReachTable {
    steps: Vec<Step>,
    total: f64,
}

impl ReachTable {
    pub(super) fn new(panels: &[Panel]) -> Self {
        let ln_unit = panels.iter().flat_map(|panel| panel.ln_weights).fold(f64::MIN, f64::max);
        let places: Vec<_> =
            (0..=STEPS_A_PANEL).map(|i| f64::from(i) / f64::from(STEPS_A_PANEL)).collect();
        let bases: Vec<_> = places.iter().map(|&place| basis(place)).collect();
        let (mut steps, mut total) = (Vec::new(), 0.0);
        for (index, panel) in panels.iter().enumerate() {
            // A panel too slight to be refined may have a wild polynomial.
            let cap = panel.ln_weights.iter().copied().fold(f64::MIN, f64::max) + 2.0;
            let heights: Vec<_> = bases
                .iter()
                .map(|b| interpolate(b, &panel.ln_weights).min(cap) - ln_unit)
                .collect();
            for (ends, &place) in heights.windows(2).zip(&places) {
                let rise = ends[1] - ends[0];
                let average = if rise.abs() < 1e-6 {
                    ends[0].exp()
                } else {
                    (ends[1].exp() - ends[0].exp()) / rise
                };
                let mass = average * panel.width / f64::from(STEPS_A_PANEL);
                steps.push(Step { panel: index, place, rise, mass, below: total });
                total += mass;
            }
        }
        Self { steps, total }
    }

    /// The panel, and the place in it, below which this share of the posterior lies.
    pub(super) fn locate(&self, probability: f64) -> (usize, f64) {
        let goal = probability * self.total;
        let step = &self.steps[self.steps.partition_point(|step| step.below < goal).max(1) - 1];
        let share = ((goal - step.below) / step.mass).min(1.0);
        let across = if step.rise.abs() < 1e-6 {
            share
        } else {
            (share * step.rise.exp_m1()).ln_1p() / step.rise
        };
        (step.panel, step.place + across.min(1.0) / f64::from(STEPS_A_PANEL))
    }

    /// Points of (reach, density of its logarithm).
    pub(super) fn density(&self, panels: &[Panel]) -> Vec<(f64, f64)> {
        let each = self
            .steps
            .chunks((self.steps.len() / 100).clamp(1, 32).next_power_of_two())
            .map(|steps| {
                let panel = &panels[steps[0].panel];
                let span = steps.len() as f64 / f64::from(STEPS_A_PANEL);
                let reach = reach_at(panel, steps[0].place + span / 2.0);
                let mass = steps.iter().map(|step| step.mass).sum::<f64>() / self.total;
                (reach, mass / (span * panel.width * (1.0 - reach)))
            });
        each.collect()
    }
}

pub(super) fn reach_at(panel: &Panel, place: f64) -> f64 {
    from_log_odds(panel.start + panel.width * place)
}

//! One Hamiltonian path, doubled until it turns back (Hoffman and Gelman 2014; Betancourt 2017).
//!
//! With a scale s for each coordinate, a standard normal momentum p and the gradient g, a leapfrog is
//!
//! ```text
//! p += ε s g / 2,    x += ε s p,    p += ε s g / 2,        H = p·p / 2 − ln π(x)
//! ```
//!
//! A stretch has turned once the sum of its momenta points against the momentum at either end. A point
//! is drawn from the path in proportion to e^(−H), favouring the later half.

use crate::{Generator, Target};
use rand::RngExt;
use rand_distr::StandardNormal;
use std::mem::swap;

/// A path has at most 2¹⁰ points.
const MOST_DOUBLINGS: u32 = 10;
/// An energy that is this far above the start's has flown off.
const DIVERGENCE: f64 = 1_000.0;

#[derive(Debug, Clone, Default)]
struct Point {
    position: Vec<f64>,
    momentum: Vec<f64>,
    gradient: Vec<f64>,
}

impl Point {
    /// Gives the new energy.
    fn leapfrog(&mut self, step: f64, scales: &[f64], target: &dyn Target) -> f64 {
        let each = self.position.iter_mut().zip(&mut self.momentum).zip(&self.gradient);
        for (((position, momentum), gradient), scale) in each.zip(scales) {
            *momentum += 0.5 * step * scale * gradient;
            *position += step * scale * *momentum;
        }
        let ln_density = target.ln_density_and_gradient(&self.position, &mut self.gradient);
        for ((momentum, gradient), scale) in
            self.momentum.iter_mut().zip(&self.gradient).zip(scales)
        {
            *momentum += 0.5 * step * scale * gradient;
        }
        self.kinetic() - ln_density
    }

    fn kinetic(&self) -> f64 {
        0.5 * dot(&self.momentum, &self.momentum)
    }
}

/// In four running sums, which the processor can keep side by side.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        [0, 1, 2, 3].map(|i| sums[i] + a[i] * b[i])
    };
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    a.iter().zip(b).fold([0.0; 4], add).iter().sum::<f64>() + rest
}

/// Consecutive points of a path.
#[derive(Debug, Clone, Default)]
struct Stretch {
    /// The momenta at its ends, and the sum of them all.
    first: Vec<f64>,
    last: Vec<f64>,
    sum: Vec<f64>,
    chosen: Vec<f64>,
    /// The log of the sum of e^(H at the start − H).
    ln_weight: f64,
}

impl Stretch {
    fn begin(&mut self, point: &Point, ln_weight: f64) {
        for own in [&mut self.first, &mut self.last, &mut self.sum] {
            own.clone_from(&point.momentum);
        }
        self.chosen.clone_from(&point.position);
        self.ln_weight = ln_weight;
    }

    /// Takes in the stretch that follows it, and says whether they have turned. In a path that is
    /// `whole`, the later half is favoured.
    fn join(&mut self, later: &mut Self, is_whole: bool, rng: &mut Generator) -> bool {
        let gap = later.ln_weight - self.ln_weight;
        let lesser = (-gap.abs()).exp();
        let odds_on_later = if gap > 0.0 { 1.0 } else { lesser };
        let chance = if is_whole { odds_on_later } else { odds_on_later / (1.0 + lesser) };
        if rng.random::<f64>() < chance {
            swap(&mut self.chosen, &mut later.chosen);
        }
        self.ln_weight = self.ln_weight.max(later.ln_weight) + lesser.ln_1p();

        // A turn can also hide at the seam, so each half is tried with one point of the other.
        let turns = |sum: &[f64], more: &[f64], ends: [&[f64]; 2]| {
            ends.into_iter().any(|end| dot(sum, end) + dot(more, end) <= 0.0)
        };
        let has_seam = self.first != self.last;
        let has_turned = turns(&self.sum, &later.sum, [&self.first, &later.last])
            || has_seam && turns(&self.sum, &later.first, [&self.first, &later.first])
            || has_seam && turns(&later.sum, &self.last, [&self.last, &later.last]);
        self.sum.iter_mut().zip(&later.sum).for_each(|(sum, more)| *sum += more);
        swap(&mut self.last, &mut later.last);
        has_turned
    }
}

/// How a path ended.
pub(super) struct End {
    /// The mean of min(1, e^(−ΔH)) over its points.
    pub(super) acceptance: f64,
    pub(super) diverged: bool,
}

/// It keeps its vectors from one path to the next.
#[derive(Debug, Clone, Default)]
pub(super) struct Path {
    /// The end that is being extended, and the other one.
    front: Point,
    back: Point,
    energy: f64,
    whole: Stretch,
    /// The parts of the half that is being added, the longest first.
    parts: [Stretch; MOST_DOUBLINGS as usize],
}

impl Path {
    /// Gives the gradient at `state`.
    pub(super) fn start(
        &mut self,
        state: &[f64],
        target: &dyn Target,
        rng: &mut Generator,
    ) -> &[f64] {
        let front = &mut self.front;
        state.clone_into(&mut front.position);
        front.gradient.resize(state.len(), 0.0);
        front.momentum.clear();
        front.momentum.extend(state.iter().map(|_| rng.sample::<f64, _>(StandardNormal)));
        self.energy = front.kinetic() - target.ln_density_and_gradient(state, &mut front.gradient);
        self.back.position.clone_from(&front.position);
        self.back.momentum.clone_from(&front.momentum);
        self.back.gradient.clone_from(&front.gradient);
        self.whole.begin(front, 0.0);
        &self.front.gradient
    }

    pub(super) fn follow(
        &mut self,
        mut step: f64,
        scales: &[f64],
        target: &dyn Target,
        rng: &mut Generator,
    ) -> End {
        let (mut accepted, mut points, mut diverged) = (0.0, 0.0, false);
        'path: for doubling in 0..MOST_DOUBLINGS {
            if rng.random() {
                swap(&mut self.front, &mut self.back);
                swap(&mut self.whole.first, &mut self.whole.last);
                step = -step;
            }
            for added in 0..1_u32 << doubling {
                let gain = self.energy - self.front.leapfrog(step, scales, target);
                points += 1.0;
                diverged = !gain.is_finite() || gain < -DIVERGENCE;
                if diverged {
                    break 'path;
                }
                accepted += gain.min(0.0).exp();
                // The parts have the lengths of the binary digits of `added`, and join as those carry.
                let top = added.count_ones() as usize;
                self.parts[top].begin(&self.front, gain);
                for carried in 0..added.trailing_ones() as usize {
                    let (earlier, later) = self.parts.split_at_mut(top - carried);
                    if earlier[top - carried - 1].join(&mut later[0], false, rng) {
                        break 'path;
                    }
                }
            }
            if self.whole.join(&mut self.parts[0], true, rng) {
                break;
            }
        }
        End { acceptance: accepted / points, diverged }
    }

    pub(super) fn chosen(&self) -> &[f64] {
        &self.whole.chosen
    }
}

//! Our growth prior on the lattice, for eight values of σ at once.
//!
//! With x = ln(size) and s = 1 / σ (the `rates`), the step from point i to point k has probability
//!
//! ```text
//! leave_i × S_ik × share_k,    S_ik = e^(−s |x_i − x_k|),    leave_i = 1 / Z(size_i)
//! ```
//!
//! S splits into a part below k and a part above, so two running sums apply it. A point that stands
//! for many people overstates the peak at k = i, so S_ii is `stay`, which makes each row sum to 1.

use super::lanes::Lanes;
use super::lattice::Grid;
use crate::growth::{LANES, Step};
use std::ops::Range;

/// Z is summed term by term up to this size. Above it, a series is good to 10⁻⁸.
const SUMMED: usize = 64;

pub(super) struct Block {
    pub(super) rates: Lanes,
    pub(super) weights: Lanes,
    /// Z at 1, 2, …
    totals: Vec<Lanes>,
}

impl Block {
    pub(super) fn new(steps: [Step; LANES]) -> Self {
        let rates = Lanes(steps.map(|step| step.mean.recip()));
        let decay = |size: usize| rates.map(|rate| (size as f64 / (size + 1) as f64).powf(rate));
        let decays: Vec<_> = (1..=SUMMED).map(decay).collect();
        let mut totals = vec![Lanes::ZERO; SUMMED];
        let mut below = Lanes::ZERO;
        for (size, total) in (1..=SUMMED).zip(&mut totals) {
            *total = below + Lanes::ONE * (size as f64).recip();
            below = *total * decays[size - 1];
        }
        // The sum from SUMMED + 1 upward, by Euler and Maclaurin's formula.
        let next = (SUMMED + 1) as f64;
        let mut above = rates.map(|s| {
            1.0 / s + 0.5 / next + (s + 1.0) / (12.0 * next * next)
                - (s + 1.0) * (s + 2.0) * (s + 3.0) / (720.0 * next.powi(4))
        });
        for size in (1..=SUMMED).rev() {
            above = above * decays[size - 1];
            totals[size - 1] = totals[size - 1] + above;
            above = above + Lanes::ONE * (size as f64).recip();
        }
        Self { rates, weights: Lanes(steps.map(|step| step.weight)), totals }
    }

    /// Z in one lane. Between whole numbers it is the smooth curve through them.
    #[inline]
    pub(super) fn total(&self, lane: usize, size: f64) -> f64 {
        match self.totals.get((size as usize).wrapping_sub(1)) {
            Some(totals) if size as usize as f64 == size => totals.0[lane],
            _ => {
                let rate = self.rates.0[lane];
                let square = (0.5 * rate / size).powi(2);
                // The series of y coth y, for y² = `square`.
                2.0 / rate
                    * (1.0 + square * (1.0 / 3.0 - square * (1.0 / 45.0 - square * 2.0 / 945.0)))
            }
        }
    }
}

/// A block on one grid.
pub(super) struct Kernel<'a> {
    grid: &'a Grid,
    rates: Lanes,
    /// S from each point to the next.
    decay: Vec<Lanes>,
    stay: Vec<Lanes>,
    pub(super) leave: Vec<Lanes>,
}

impl<'a> Kernel<'a> {
    pub(super) fn new(block: &Block, grid: &'a Grid) -> Self {
        let (rates, junction, step) = (block.rates, grid.lattice.junction, grid.lattice.step());
        let even_decay = rates.map(|rate| (-rate * step).exp());
        // The sum of S over all other points, where the steps are even.
        let others = even_decay.map(|decay| 2.0 * decay / (1.0 - decay));
        let room = || Vec::with_capacity(grid.points.len());
        let mut kernel = Self { grid, rates, decay: room(), stay: room(), leave: room() };
        for (at, point) in grid.points.iter().enumerate() {
            let total = Lanes(std::array::from_fn(|lane| block.total(lane, point.size)));
            let next = grid.points.get(at + 1).unwrap_or(point);
            let is_even = point.index >= junction && next.index == point.index + 1;
            kernel.decay.push(if is_even {
                even_decay
            } else {
                kernel.across(next.ln_size - point.ln_size)
            });
            kernel.stay.push(if point.index > junction {
                total * step.recip() + others * -1.0
            } else {
                Lanes::ONE
            });
            kernel.leave.push(total.map(f64::recip));
        }
        kernel
    }

    fn across(&self, distance: f64) -> Lanes {
        self.rates.map(|rate| (-rate * distance).exp())
    }

    fn between(&self, lower: usize, upper: usize) -> Lanes {
        self.across(self.grid.points[upper].ln_size - self.grid.points[lower].ln_size)
    }

    /// Σ_i S_ik × mass_i at each k of `to`, for `masses` at the points `from`.
    pub(super) fn spread(
        &self,
        from: &Range<usize>,
        masses: &[Lanes],
        to: &Range<usize>,
    ) -> Vec<Lanes> {
        let mass =
            |at: usize| masses.get(at.wrapping_sub(from.start)).copied().unwrap_or(Lanes::ZERO);
        let mut below = (from.start..from.end.min(to.start))
            .fold(Lanes::ZERO, |sum, at| (sum + mass(at)) * self.decay[at]);
        if from.end < to.start {
            below = below * self.between(from.end, to.start);
        }
        let upward = to.clone().map(|at| {
            let sum = below + mass(at) * self.stay[at];
            below = (below + mass(at)) * self.decay[at];
            sum
        });
        let mut sums: Vec<_> = upward.collect();

        // `above` is the sum from the next point up, as seen at that point.
        let mut above = (from.start.max(to.end)..from.end)
            .rev()
            .fold(Lanes::ZERO, |sum, at| sum * self.decay[at] + mass(at));
        if to.end < from.start {
            above = above * self.between(to.end, from.start);
        }
        for (at, sum) in to.clone().zip(&mut sums).rev() {
            above = above * self.decay[at];
            *sum = *sum + above;
            above = above + mass(at);
        }
        sums
    }

    /// A function from a later point and a uniform number to an earlier point, drawn in proportion
    /// to S × mass in one lane. It rises with the uniform number.
    pub(super) fn sampler(
        &self,
        lane: usize,
        from: Range<usize>,
        masses: Vec<f64>,
    ) -> impl Fn(usize, f64) -> usize {
        let first = from.start;
        let decay = move |at: usize| self.decay[first + at].0[lane];
        // The sums over the points strictly below and strictly above each one, as seen from it.
        let (mut below, mut above) = (vec![0.0; masses.len()], vec![0.0; masses.len()]);
        for at in 1..masses.len() {
            below[at] = (below[at - 1] + masses[at - 1]) * decay(at - 1);
            let back = masses.len() - 1 - at;
            above[back] = (above[back + 1] + masses[back + 1]) * decay(back);
        }
        move |later, uniform| {
            // From outside the window, S only scales the view from its nearest end.
            let mut at = later.clamp(first, from.end - 1) - first;
            let own =
                masses[at] * if from.contains(&later) { self.stay[later].0[lane] } else { 1.0 };
            let total = below[at] + own + above[at];
            let mut goal = uniform * total;
            // S from the later point to the one reached.
            let mut scale = 1.0;
            if goal < below[at] {
                while at > 0 && goal < scale * below[at] {
                    at -= 1;
                    scale *= decay(at);
                }
            } else {
                goal = total - goal;
                while at + 1 < masses.len() && goal < scale * above[at] {
                    scale *= decay(at);
                    at += 1;
                }
            }
            first + at
        }
    }
}

//! The posterior at one value of the reach: a forward and a backward pass of running sums.
//!
//! With w_j(n) a link's prior times its likelihood (its `weights`), and g the least growth:
//!
//! ```text
//! F_j(n) = w_j(n) × Σ F_(j−1)(m), over m ≤ n / g        forward
//! B_j(n) = Σ w_(j+1)(m) B_(j+1)(m), over m ≥ g n        later
//! Pr(N_j = n | c) ∝ F_j(n) B_j(n)                        marginal
//! Pr(u | c) = Σ F_T(n)                                   evidence
//! ```
//!
//! This is the forward-backward algorithm (Rabiner 1989), with every value held as a log. The passes
//! are repeated on finer and longer grids until no cell's error matters.

use super::curve::{Cumulative, Curve, Masses, NOTHING};
use super::grid::{Guess, Refinement, climb, leverage, refine, tidy};
use crate::Error;
use crate::problem::{Link, Problem};
use crate::rounding::{round_down, round_up};

/// The grid grows upward until the tail is negligible, or floating point runs out here.
const FARTHEST: f64 = 1e290;
const MOST_PASSES: usize = 80;
/// A cell a little over the tolerance is not worth another pass of the whole chain.
const LEEWAY: f64 = 3.0;
/// Under a growth factor other than 0 or 1 the order is a staircase; these sizes all get a knot.
pub(super) const STAIRCASE: f64 = 200.0;
/// The error allowed in a cell for 95% intervals. It keeps quantiles within 0.2% of enumeration.
const TOLERANCE: f64 = 2e-5;
/// A tail that falls more slowly than this power has a variance that far sizes still add to.
const HEAVY_TAIL: f64 = 3.5;
/// The longest steps in ln(size): in such a tail, and in any other.
const WIDEST_IF_HEAVY: f64 = 0.15;
const WIDEST: f64 = 1.0;
/// The grid first ends this many guessed spreads above the guessed size.
const SPREADS_COVERED: f64 = 60.0;
/// A grid that is too short grows at least this many times, since every try costs a pass.
const LEAST_EXTENSION: f64 = 32.0;
/// Sizes above this share of the grid's end show whether the posterior presses on it.
const NEAR_TOP: f64 = 0.7;

/// One link's posterior, given the reach.
pub(super) struct Conditional {
    /// The weight of this and the earlier links, from which joint draws are made.
    pub(super) forward: Cumulative,
    pub(super) marginal: Cumulative,
    pub(super) mean: f64,
    pub(super) sd: f64,
}

/// Solves chains for one problem.
pub(super) struct Solver<'a> {
    problem: &'a Problem,
    /// The error allowed in one cell, as a share of the posterior.
    tolerance: f64,
    /// The longest step above a link's centre. Heavy tails need short ones all the way, since an
    /// earlier round's moments depend on them.
    widest: f64,
    /// `None` if the growth factor is 0 or 1, and so rounds nothing.
    rounding: Option<Rounding>,
}

/// The average amounts by which the order rounds n/g down and g n up.
#[derive(Clone, Copy)]
struct Rounding {
    down: f64,
    up: f64,
}

/// What a link's size allows its neighbours.
struct Bounds {
    most_before: f64,
    least_after: f64,
}

impl<'a> Solver<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let growth = problem.growth();
        let average =
            |gap: &dyn Fn(f64) -> f64| (1..=1000).map(|n| gap(f64::from(n))).sum::<f64>() / 1000.0;
        Self {
            problem,
            tolerance: TOLERANCE * f64::min(1.0, (1.0 - problem.model.level) / 0.05),
            widest: if problem.links.iter().any(|link| link.tail < HEAVY_TAIL) {
                WIDEST_IF_HEAVY
            } else {
                WIDEST
            },
            rounding: (growth != 0.0 && growth != 1.0).then(|| Rounding {
                down: average(&|n| n / growth - round_down(n / growth)),
                up: average(&|n| round_up(n * growth) - n * growth),
            }),
        }
    }

    pub(super) fn first_guess(&self, reach: f64) -> Vec<Guess<'static>> {
        let guess = |link| Guess {
            spread: 0.5,
            ..Guess::new(link, self.problem.rough_size(link, reach), 0.0)
        };
        self.problem.links.iter().map(guess).collect()
    }

    pub(super) fn solve(&self, reach: f64, guesses: &[Guess]) -> Result<Vec<Conditional>, Error> {
        let links = &self.problem.links;
        let factors: Vec<_> = links.iter().map(|link| self.problem.factor(link, reach)).collect();
        let mut tops: Vec<_> = links
            .iter()
            .zip(guesses)
            .map(|(link, g)| (g.size(link) + 20.0) * (2.0 + SPREADS_COVERED * g.spread))
            .collect();
        self.order_tops(&mut tops);
        let mut knots: Vec<_> =
            (0..links.len()).map(|j| self.first_knots(&links[j], guesses[j], tops[j])).collect();
        let mut weights: Vec<Vec<f64>> =
            (0..links.len()).map(|j| knots[j].iter().map(|&n| factors[j](n)).collect()).collect();

        for _ in 0..MOST_PASSES {
            self.problem.model.carry_on()?;
            if weights.iter().flatten().any(|weight| weight.is_nan() || *weight == f64::INFINITY) {
                return Err(Error::Numerical(
                    "the size prior or the capture model gave NaN or infinity".into(),
                ));
            }
            let passes = self.pass(&knots, &weights);
            let Some(additions) = self.wanted_knots(&passes, &mut tops) else {
                return self.finish(passes);
            };
            for (j, added) in additions.into_iter().enumerate() {
                insert(&mut knots[j], &mut weights[j], tidy(added), &factors[j]);
            }
        }
        Err(Error::TooIrregular)
    }

    /// The knots that each link still needs, after raising the `tops` that are too low. `None` once
    /// every grid is long and fine enough.
    fn wanted_knots(&self, passes: &[Pass], tops: &mut [f64]) -> Option<Vec<Vec<f64>>> {
        let each = || passes.iter().zip(&self.problem.links);
        for ((pass, link), top) in each().zip(&mut *tops) {
            if pass.presses_top(link, self.tolerance) {
                *top *= f64::max(LEAST_EXTENSION, top.sqrt());
            }
        }
        self.order_tops(tops);
        let (mut is_settled, mut additions) = (true, Vec::with_capacity(passes.len()));
        for ((pass, link), &top) in each().zip(&*tops) {
            let Refinement { mut knots, excess } =
                refine(link, &pass.marginal, &pass.masses, &[&pass.forward.curve], self.tolerance);
            let last = pass.marginal.knots[pass.marginal.cells()];
            is_settled &= excess <= LEEWAY && last >= top;
            knots.extend(climb(last, top, self.widest));
            additions.push(knots);
        }
        (!is_settled).then_some(additions)
    }

    /// A link's grid must leave room above the one before it.
    fn order_tops(&self, tops: &mut [f64]) {
        let mut least = 0.0;
        for (top, link) in tops.iter_mut().zip(&self.problem.links) {
            *top = top.max(least).min(link.ceiling).min(FARTHEST).ceil();
            least = *top * self.problem.growth();
        }
    }

    fn first_knots(&self, link: &Link, guess: Guess, top: f64) -> Vec<f64> {
        let mut knots = guess.knots(link, top, self.widest);
        if self.rounding.is_some() && link.floor < STAIRCASE {
            knots.extend((link.floor as u32..top.min(STAIRCASE) as u32).map(f64::from));
            knots = tidy(knots);
        }
        knots
    }

    /// The bounds that a link's knot puts on the links before and after it. Where knots are sparse
    /// the staircase is replaced by the line through its middle.
    #[inline]
    fn bounds(&self, knots: &[f64], index: usize) -> Bounds {
        let (size, growth) = (knots[index], self.problem.growth());
        let gap = || knots[(index + 1).min(knots.len() - 1)] - knots[index.saturating_sub(1)];
        match self.rounding.filter(|_| gap() > 2.0) {
            Some(Rounding { down, up }) => {
                Bounds { most_before: size / growth - down, least_after: size * growth + up }
            }
            None => Bounds {
                most_before: self.problem.most_before(size),
                least_after: self.problem.least_after(size),
            },
        }
    }

    fn pass(&self, knots: &[Vec<f64>], weights: &[Vec<f64>]) -> Vec<Pass> {
        let mut forwards: Vec<Cumulative> = Vec::with_capacity(knots.len());
        for (knots, weights) in knots.iter().zip(weights) {
            let earlier = |i| {
                forwards
                    .last()
                    .map_or(0.0, |earlier| earlier.up_to(self.bounds(knots, i).most_before))
            };
            let values =
                weights.iter().enumerate().map(|(i, weight)| weight + earlier(i)).collect();
            forwards.push(Cumulative::new(Curve::new(knots.clone(), values)));
        }
        let mut backward: Option<Cumulative> = None;
        let mut passes = Vec::with_capacity(knots.len());
        for (j, forward) in forwards.into_iter().enumerate().rev() {
            let knots = &knots[j];
            let after = |i| {
                backward
                    .as_ref()
                    .map_or(0.0, |later| later.up_to(-self.bounds(knots, i).least_after))
            };
            let later: Vec<_> = (0..knots.len()).map(after).collect();
            let values = forward.curve.values.iter().zip(&later).map(|(a, b)| a + b).collect();
            let marginal = Curve::new(knots.clone(), values);
            let onward = weights[j].iter().zip(&later).map(|(a, b)| a + b);
            backward = (j > 0).then(|| Cumulative::new(Curve::mirrored(knots, onward)));
            passes.push(Pass {
                masses: marginal.masses(self.problem.links[j].tail),
                forward,
                marginal,
            });
        }
        passes.reverse();
        passes
    }

    fn finish(&self, passes: Vec<Pass>) -> Result<Vec<Conditional>, Error> {
        let far = |pass: &Pass| {
            pass.marginal
                .knots
                .iter()
                .zip(&pass.masses.shares)
                .any(|(&n, &share)| n > FARTHEST / 1e10 && share > 2e-8)
        };
        if passes.iter().any(far) {
            return Err(Error::TailTooHeavy);
        }
        if passes[passes.len() - 1].forward.ln_total() < NOTHING / 2.0 {
            let problem = "the prior gives no weight to any size that the data allow";
            return Err(Error::Numerical(problem.into()));
        }
        let conditional = |Pass { forward, marginal, masses: Masses { mean, sd, .. } }| {
            Conditional { forward, marginal: Cumulative::new(marginal.cubic()), mean, sd }
        };
        Ok(passes.into_iter().map(conditional).collect())
    }
}

/// Merges new knots in, weighing only those.
fn insert(
    knots: &mut Vec<f64>,
    weights: &mut Vec<f64>,
    added: Vec<f64>,
    weigh: impl Fn(f64) -> f64,
) {
    let mut place = 0;
    for knot in added {
        place += knots[place..].partition_point(|&other| other < knot);
        if knots.get(place) != Some(&knot) {
            knots.insert(place, knot);
            weights.insert(place, weigh(knot));
        }
    }
}

/// One link's curves after one pass.
struct Pass {
    forward: Cumulative,
    marginal: Curve,
    masses: Masses,
}

impl Pass {
    /// Each knot, and how much its cell matters.
    fn relevance(&self, link: &Link) -> impl DoubleEndedIterator<Item = (f64, f64)> {
        let each = self.marginal.knots.iter().zip(&self.masses.shares);
        each.map(move |(&size, share)| (size, share * leverage(link, &self.masses, size)))
    }

    fn presses_top(&self, link: &Link, tolerance: f64) -> bool {
        let top = self.marginal.knots[self.marginal.cells()];
        let near_top: f64 = self
            .relevance(link)
            .rev()
            .take_while(|&(size, _)| size > NEAR_TOP * top)
            .map(|(_, r)| r)
            .sum();
        // A slowly falling tail holds far more than its last cells do.
        top < link.ceiling
            && near_top > tolerance * if link.tail < HEAVY_TAIL { 1e-3 } else { 0.05 }
    }
}

//! The posterior at one value of the reach: a forward and a backward pass of running sums.

use super::curve::{Cumulative, Curve, Masses, NOTHING};
use super::grid::{Guess, climb, leverage, refine, tidy};
use crate::Error;
use crate::problem::{Link, Problem};
use crate::rounding::{round_down, round_up};

/// The grid grows upward until the tail is negligible, or floating point runs out here.
const FARTHEST: f64 = 1e290;
const MOST_PASSES: usize = 80;
/// A cell a little over the tolerance is not worth another pass of the whole chain.
const LEEWAY: f64 = 3.0;
/// Under a growth factor other than 0 or 1 the order is a staircase; these sizes all get a knot.
const STAIRCASE: f64 = 200.0;

/// One link's posterior, given the reach.
pub(super) struct Conditional {
    /// The weight of this and the earlier links, from which joint draws are made.
    pub(super) forward: Cumulative,
    pub(super) marginal: Curve,
    pub(super) ln_total: f64,
    pub(super) mean: f64,
    pub(super) sd: f64,
    /// The sizes outside which the weight is negligible.
    pub(super) window: (f64, f64),
    /// Whether the posterior is smooth and away from its bounds, so that it can be slid.
    pub(super) is_clear: bool,
}

pub(super) struct Chain {
    pub(super) ln_evidence: f64,
    pub(super) links: Vec<Conditional>,
}

/// Solves chains for one problem.
pub(super) struct Solver<'a> {
    problem: &'a Problem,
    /// The error allowed in one cell, as a share of the posterior.
    pub(super) tolerance: f64,
    /// The longest step above a link's centre. Heavy tails need short ones all the way, since an
    /// earlier round's moments depend on them.
    pub(super) widest: f64,
    /// The average amounts by which the order rounds n/g down and g n up.
    rounding: (f64, f64),
}

impl<'a> Solver<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let growth = problem.growth();
        let average =
            |gap: &dyn Fn(f64) -> f64| (1..=1000).map(|n| gap(f64::from(n))).sum::<f64>() / 1000.0;
        Self {
            problem,
            tolerance: 2e-5 * f64::min(1.0, (1.0 - problem.model.level) / 0.05),
            widest: if problem.links.iter().any(|link| link.tail < 3.5) { 0.15 } else { 1.0 },
            rounding: match growth == 0.0 || growth == 1.0 {
                true => (0.0, 0.0),
                false => (
                    average(&|n| n / growth - round_down(n / growth)),
                    average(&|n| round_up(n * growth) - n * growth),
                ),
            },
        }
    }

    pub(super) fn first_guess(&self, reach: f64) -> Vec<Guess<'static>> {
        let guess = |link| Guess {
            spread: 0.5,
            ..Guess::new(link, self.problem.rough_size(link, reach), 0.0)
        };
        self.problem.links.iter().map(guess).collect()
    }

    pub(super) fn solve(&self, reach: f64, guesses: &[Guess]) -> Result<Chain, Error> {
        let links = &self.problem.links;
        let factors: Vec<_> = links.iter().map(|link| self.problem.factor(link, reach)).collect();
        let mut tops: Vec<_> = links
            .iter()
            .zip(guesses)
            .map(|(link, g)| (g.size(link) + 20.0) * (2.0 + 60.0 * g.spread))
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
            for (j, pass) in passes.iter().enumerate() {
                if pass.presses_top(&links[j], self.tolerance) {
                    tops[j] *= f64::max(32.0, tops[j].sqrt());
                }
            }
            self.order_tops(&mut tops);
            let (mut settled, mut additions) = (true, Vec::with_capacity(links.len()));
            for (j, pass) in passes.iter().enumerate() {
                let (mut added, excess) = refine(
                    &links[j],
                    &pass.marginal,
                    &pass.masses,
                    &[&pass.forward.curve],
                    self.tolerance,
                );
                let last = knots[j][knots[j].len() - 1];
                settled &= excess <= LEEWAY && last >= tops[j];
                added.extend(climb(last, tops[j], self.widest));
                additions.push(added);
            }
            if settled {
                return self.finish(passes);
            }
            for (j, added) in additions.into_iter().enumerate() {
                insert(&mut knots[j], &mut weights[j], tidy(added), &factors[j]);
            }
        }
        Err(Error::TooIrregular)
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
        if self.rounding != (0.0, 0.0) && link.floor < STAIRCASE {
            knots.extend((link.floor as u32..top.min(STAIRCASE) as u32).map(f64::from));
            knots = tidy(knots);
        }
        knots
    }

    /// The bounds that a link's knot puts on the links before and after it. Where knots are sparse
    /// the staircase is replaced by the line through its middle.
    #[inline]
    fn bounds(&self, knots: &[f64], index: usize) -> (f64, f64) {
        let (size, growth) = (knots[index], self.problem.growth());
        let gap = || knots[(index + 1).min(knots.len() - 1)] - knots[index.saturating_sub(1)];
        if growth == 1.0 || growth == 0.0 || gap() <= 2.0 {
            (self.problem.most_before(size), self.problem.least_after(size))
        } else {
            (size / growth - self.rounding.0, size * growth + self.rounding.1)
        }
    }

    fn pass(&self, knots: &[Vec<f64>], weights: &[Vec<f64>]) -> Vec<Pass> {
        let mut forwards: Vec<Cumulative> = Vec::with_capacity(knots.len());
        for (knots, weights) in knots.iter().zip(weights) {
            let earlier =
                |i| forwards.last().map_or(0.0, |earlier| earlier.up_to(self.bounds(knots, i).0));
            let values =
                weights.iter().enumerate().map(|(i, weight)| weight + earlier(i)).collect();
            forwards.push(Cumulative::new(Curve::new(knots.clone(), values)));
        }
        let mut backward: Option<Cumulative> = None;
        let mut passes = Vec::with_capacity(knots.len());
        for (j, forward) in forwards.into_iter().enumerate().rev() {
            let knots = &knots[j];
            let after =
                |i| backward.as_ref().map_or(0.0, |later| later.up_to(-self.bounds(knots, i).1));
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

    fn finish(&self, passes: Vec<Pass>) -> Result<Chain, Error> {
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
        let ln_evidence = passes[passes.len() - 1].forward.ln_total();
        let links = passes
            .into_iter()
            .zip(&self.problem.links)
            .map(|(pass, link)| pass.into_conditional(link));
        Ok(Chain { ln_evidence, links: links.collect() })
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

struct Pass {
    forward: Cumulative,
    marginal: Curve,
    masses: Masses,
}

impl Pass {
    fn relevance(&self, link: &Link) -> impl DoubleEndedIterator<Item = (f64, f64)> {
        let each = self.marginal.knots.iter().zip(&self.masses.shares);
        each.map(move |(&size, share)| (size, share * leverage(link, &self.masses, size)))
    }

    fn presses_top(&self, link: &Link, tolerance: f64) -> bool {
        let top = self.marginal.knots[self.marginal.cells()];
        let near_top: f64 = self
            .relevance(link)
            .rev()
            .take_while(|&(size, _)| size > 0.7 * top)
            .map(|(_, r)| r)
            .sum();
        // A slowly falling tail holds far more than its last cells do.
        top < link.ceiling && near_top > tolerance * if link.tail < 3.5 { 1e-3 } else { 0.05 }
    }

    fn into_conditional(self, link: &Link) -> Conditional {
        let Masses { ln_total, mean, sd, .. } = self.masses;
        let matters = |&(_, relevance): &(f64, f64)| relevance > 1e-9;
        let knots = &self.marginal.knots;
        let first = self.relevance(link).position(|entry| matters(&entry)).unwrap_or(0);
        let last = self.relevance(link).rev().find(matters).map_or(knots[first], |(size, _)| size);
        let at_bounds = self.marginal.at(link.floor).max(self.marginal.at(link.ceiling));
        Conditional {
            window: (knots[first.saturating_sub(1)], last),
            is_clear: link.has_moment(2) && sd >= 3.0 && (at_bounds - ln_total).exp() * sd < 1e-5,
            forward: self.forward,
            marginal: self.marginal.cubic(),
            ln_total,
            mean,
            sd,
        }
    }
}

impl Chain {
    pub(super) fn is_possible(&self) -> bool {
        self.ln_evidence > NOTHING / 2.0
    }
}

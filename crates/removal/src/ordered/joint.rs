//! Joint draws by backward sampling (Carter and Kohn 1994).
//!
//! ```text
//! c   ~ its marginal posterior
//! N_T ~ F_T(n | c)
//! N_j ~ F_j(n | c),  for n ≤ N_(j+1) / g
//! ```
//!
//! F_j is a link's `forward` weight. It is known only at the solved reaches, so a draw is made at one
//! of the two around c, and then slid to have the mean and SD that belong to c.

use super::Ordered;
use super::chain::Conditional;
use super::inverse::Inverse;
use super::lobatto::{POINTS, basis};
use super::mixture::{Moments, Track, neighbours};
use super::reach::reach_at;
use crate::Draws;
use crate::draws::{Sampling, kronecker_strides};
use crate::error::CarryOn;
use crate::problem::{Link, Problem};
use crate::rounding::whole;
use std::cell::OnceCell;
use undercount_mcmc::generator;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::Open01;

/// Evenly spread draws share each value of the reach among this many.
const DRAWS_A_REACH: usize = 4;
/// The reaches whose draws are made together, one link at a time, so that the processor can overlap them.
const BATCH: usize = 64;

/// The dimensions of a draw's uniform numbers.
const REACH: usize = 0;
const BLEND: usize = 1;
const FIRST_LINK: usize = 2;

impl Ordered {
    pub(crate) fn draws<E>(
        &self,
        sampling: Sampling,
        count: usize,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let Sampling::Random(seed) = sampling else { return self.spread_draws(count, carry_on) };
        let mut rng = generator(seed, 0);
        self.joint_draws(count, 1, |_| rng.sample(Open01), carry_on)
    }

    /// Draws at evenly spaced quantiles of the reach, with the sizes along a Kronecker sequence.
    /// That fills the posterior more evenly than random numbers do, and needs no seed.
    fn spread_draws<E>(&self, count: usize, carry_on: CarryOn<'_, E>) -> Result<Draws, E> {
        let reaches = count / DRAWS_A_REACH;
        let roots = kronecker_strides(self.problem.links.len() + 1);
        let strides: Vec<_> = [1.0 / reaches as f64].into_iter().chain(roots).collect();
        let mut places = vec![0.5; strides.len()];
        places[REACH] = -0.5 * strides[REACH];
        let uniform = |dimension: usize| {
            let place = &mut places[dimension];
            *place += strides[dimension];
            *place -= f64::from(u8::from(*place >= 1.0));
            place.max(1e-12)
        };
        self.joint_draws(reaches, DRAWS_A_REACH, uniform, carry_on)
    }

    /// Makes `each` draws at each of `reaches` reaches. `uniform` is told the dimension.
    fn joint_draws<E>(
        &self,
        reaches: usize,
        each: usize,
        mut uniform: impl FnMut(usize) -> f64,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let sampler = Sampler::new(self);
        let mut sizes: Vec<_> =
            self.problem.links.iter().map(|_| Vec::with_capacity(reaches * each)).collect();
        let mut reach = Vec::new();
        for first in (0..reaches).step_by(BATCH) {
            carry_on()?;
            let mut batch = sampler.begin(BATCH.min(reaches - first), each, &mut uniform);
            reach.extend(
                batch.places.iter().flat_map(|place| std::iter::repeat_n(place.reach, each)),
            );
            for (j, sizes) in sizes.iter_mut().enumerate().rev() {
                sizes.extend(batch.draw_link(&self.problem, j, || uniform(FIRST_LINK + j)));
            }
        }
        // A closed population has one size for all its rounds.
        while sizes.len() < self.problem.rounds() {
            sizes.push(sizes[0].clone());
        }
        Ok(Draws {
            disclosure: None,
            chains: 1,
            infected: sizes,
            known: Vec::new(),
            reach: (!self.panels.is_empty()).then_some(reach),
        })
    }
}

/// The tables that drawing needs.
struct Sampler<'a> {
    solved: &'a Ordered,
    /// By panel and link.
    tracks: Vec<Vec<Track>>,
    /// By node and link. A node's are made when it is first drawn from.
    inverses: Vec<OnceCell<Vec<Inverse<'a>>>>,
}

/// Draws on their way back through the links.
struct Batch<'a> {
    /// Empty if the reach is not free. Otherwise the draws are shared evenly among these, in order.
    places: Vec<Place<'a>>,
    draws: Vec<Draw<'a>>,
}

/// A drawn reach, and where it lies among the solved ones.
struct Place<'a> {
    reach: f64,
    tracks: &'a [Track],
    basis: [f64; POINTS],
}

struct Draw<'a> {
    solved: &'a [Conditional],
    inverses: &'a [Inverse<'a>],
    /// The most that the order allows the next link, at the solved reach and at the drawn one.
    limit: f64,
    slid_limit: f64,
}

impl<'a> Sampler<'a> {
    fn new(solved: &'a Ordered) -> Self {
        let links = || solved.problem.links.iter().enumerate();
        let tracks = solved.panels.iter().map(|panel| {
            links()
                .map(|(j, link)| {
                    Track::new(link, panel.nodes.map(|node| &solved.nodes[node].chain.links[j]))
                })
                .collect()
        });
        Self {
            solved,
            tracks: tracks.collect(),
            inverses: solved.nodes.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// Draws the reaches, and for each draw the solved node that it is made at.
    fn begin(
        &self,
        reaches: usize,
        each: usize,
        uniform: &mut impl FnMut(usize) -> f64,
    ) -> Batch<'_> {
        let mut batch = Batch {
            places: Vec::with_capacity(reaches),
            draws: Vec::with_capacity(reaches * each),
        };
        for _ in 0..reaches {
            let (mut left, mut right, mut left_share) = (0, 0, 1.0);
            if !self.solved.panels.is_empty() {
                let (index, place) = self.solved.reach.locate(uniform(REACH));
                let (panel, [(below, share), (above, _)]) =
                    (&self.solved.panels[index], neighbours(place));
                (left, right, left_share) = (panel.nodes[below], panel.nodes[above], share);
                batch.places.push(Place {
                    reach: reach_at(panel, place),
                    tracks: &self.tracks[index],
                    basis: basis(place),
                });
            }
            batch.draws.extend(
                (0..each)
                    .map(|_| self.draw_at(if uniform(BLEND) > left_share { right } else { left })),
            );
        }
        batch
    }

    fn draw_at(&self, node: usize) -> Draw<'_> {
        let solved = &self.solved.nodes[node].chain.links;
        let inverses = self.inverses[node]
            .get_or_init(|| solved.iter().map(|link| Inverse::new(&link.forward)).collect());
        Draw { solved, inverses, limit: f64::INFINITY, slid_limit: f64::INFINITY }
    }
}

impl Batch<'_> {
    /// Each draw's size at link `j`. The later links must have been drawn.
    fn draw_link(
        &mut self,
        problem: &Problem,
        j: usize,
        mut uniform: impl FnMut() -> f64,
    ) -> Vec<f64> {
        // Each step is a short loop of its own, whose rounds do not wait for one another.
        let available: Vec<_> =
            self.draws.iter().map(|draw| draw.inverses[j].available(draw.limit)).collect();
        let drawn = self.draws.iter_mut().zip(available).map(|(draw, available)| {
            let size = draw.inverses[j].draw(draw.limit, available, uniform());
            draw.limit = problem.most_before(size);
            size
        });
        let mut sizes: Vec<_> = drawn.collect();
        let each = self.draws.len() / self.places.len().max(1);
        for ((place, sizes), draws) in
            self.places.iter().zip(sizes.chunks_mut(each)).zip(self.draws.chunks_mut(each))
        {
            let moments = place.tracks[j].at(&place.basis);
            for (size, draw) in sizes.iter_mut().zip(draws) {
                *size = slide(*size, &problem.links[j], &draw.solved[j], moments, draw.slid_limit);
                draw.slid_limit = problem.most_before(*size);
            }
        }
        sizes
    }
}

/// Moves a size drawn at a solved reach to a nearby reach, where its mean and SD are as given.
fn slide(
    size: f64,
    link: &Link,
    solved: &Conditional,
    Moments { mean, sd }: Moments,
    limit: f64,
) -> f64 {
    let slid = match solved.is_clear && sd.is_finite() {
        true => mean + (size - solved.mean) * sd / solved.sd,
        false => {
            size + (size - link.floor) * (mean - solved.mean) / (solved.mean - link.floor).max(1.0)
        }
    };
    whole(slid + 0.5).min(limit).clamp(link.floor, link.ceiling)
}

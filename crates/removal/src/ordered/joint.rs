//! Joint draws by backward sampling.

use super::Ordered;
use super::chain::Conditional;
use super::inverse::Inverse;
use super::lobatto::basis;
use super::mixture::{Track, neighbours};
use super::reach::reach_at;
use crate::Draws;
use crate::draws::{Sampling, kronecker_strides};
use crate::error::CarryOn;
use crate::problem::Link;
use crate::rounding::whole;
use std::cell::OnceCell;
use undercount_mcmc::generator;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::Open01;

/// Evenly spread draws share each value of the reach among this many.
const DRAWS_A_REACH: usize = 4;
const BATCH: usize = 64;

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
        places[0] = -0.5 * strides[0];
        let uniform = |dimension: usize| {
            let place = &mut places[dimension];
            *place += strides[dimension];
            *place -= f64::from(u8::from(*place >= 1.0));
            place.max(1e-12)
        };
        self.joint_draws(reaches, DRAWS_A_REACH, uniform, carry_on)
    }

    /// Makes `each` draws at each of `reaches` reaches. `uniform` is told the dimension: the
    /// reach, the blend of solved reaches, then the links.
    fn joint_draws<E>(
        &self,
        reaches: usize,
        each: usize,
        mut uniform: impl FnMut(usize) -> f64,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let problem = &self.problem;
        let tracks: Vec<Vec<_>> = (self.panels.iter())
            .map(|panel| {
                let track = |(j, link)| {
                    Track::new(link, panel.nodes.map(|node| &self.nodes[node].chain.links[j]))
                };
                problem.links.iter().enumerate().map(track).collect()
            })
            .collect();
        let inverses: Vec<_> = self.nodes.iter().map(|_| OnceCell::new()).collect();
        let mut sizes: Vec<_> =
            problem.links.iter().map(|_| Vec::with_capacity(reaches * each)).collect();
        let mut reach = Vec::new();
        for first in (0..reaches).step_by(BATCH) {
            carry_on()?;
            let (mut places, mut batch) = (Vec::new(), Vec::new());
            for _ in first..reaches.min(first + BATCH) {
                let mut blend = [(0, 1.0); 2];
                if !self.panels.is_empty() {
                    let (index, place) = self.reach.locate(uniform(0));
                    blend = neighbours(place)
                        .map(|(point, part)| (self.panels[index].nodes[point], part));
                    reach.extend(std::iter::repeat_n(reach_at(&self.panels[index], place), each));
                    places.push((&tracks[index], basis(place)));
                }
                for _ in 0..each {
                    let node = blend[usize::from(uniform(1) > blend[0].1)].0;
                    let solved = &self.nodes[node].chain.links;
                    let inverses: &Vec<_> = inverses[node].get_or_init(|| {
                        solved.iter().map(|link| Inverse::new(&link.forward)).collect()
                    });
                    batch.push(Draw {
                        solved,
                        inverses,
                        limit: f64::INFINITY,
                        slid_limit: f64::INFINITY,
                    });
                }
            }
            // One link of many draws at a time, so that the processor can overlap them.
            for (j, link) in problem.links.iter().enumerate().rev() {
                let start = sizes[j].len();
                let available: Vec<_> =
                    batch.iter().map(|draw| draw.inverses[j].available(draw.limit)).collect();
                sizes[j].extend(batch.iter_mut().zip(available).map(|(draw, available)| {
                    let size = draw.inverses[j].draw(draw.limit, available, uniform(j + 2));
                    draw.limit = problem.most_before(size);
                    size
                }));
                let drawn = sizes[j][start..].chunks_mut(each).zip(batch.chunks_mut(each));
                for ((sizes, draws), (tracks, basis)) in drawn.zip(&places) {
                    let moments = tracks[j].at(basis);
                    for (size, draw) in sizes.iter_mut().zip(draws) {
                        *size = slide(*size, link, &draw.solved[j], moments, draw.slid_limit);
                        draw.slid_limit = problem.most_before(*size);
                    }
                }
            }
        }
        // A closed population has one size for all its rounds.
        while sizes.len() < problem.rounds() {
            sizes.push(sizes[0].clone());
        }
        Ok(Draws {
            chains: 1,
            infected: sizes,
            known: Vec::new(),
            reach: (!self.panels.is_empty()).then_some(reach),
        })
    }
}

/// A joint draw on its way back through the links.
struct Draw<'a> {
    solved: &'a [Conditional],
    inverses: &'a [Inverse<'a>],
    /// The most that the order allows the next link, at the solved reach and at the drawn one.
    limit: f64,
    slid_limit: f64,
}

/// Moves a size drawn at a solved reach to a nearby reach, where its mean and SD are as given.
fn slide(size: f64, link: &Link, solved: &Conditional, (mean, sd): (f64, f64), limit: f64) -> f64 {
    let slid = match solved.is_clear && sd.is_finite() {
        true => mean + (size - solved.mean) * sd / solved.sd,
        false => {
            size + (size - link.floor) * (mean - solved.mean) / (solved.mean - link.floor).max(1.0)
        }
    };
    whole(slid + 0.5).min(limit).clamp(link.floor, link.ceiling)
}

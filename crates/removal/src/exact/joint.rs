//! Joint draws by backward sampling.

use super::Posterior;
use super::chain::Conditional;
use super::lobatto::basis;
use super::mixture::{Track, neighbours};
use super::reach::reach_at;
use crate::Draws;
use crate::problem::Link;
use crate::survey::whole;

/// Evenly spread draws share each value of the reach among this many.
const DRAWS_A_REACH: usize = 4;

impl Posterior {
    /// Draws at evenly spaced quantiles of the reach, with the sizes along a Kronecker sequence.
    /// That fills the posterior more evenly than random numbers do, and needs no seed.
    pub(super) fn spread_draws(&self, count: usize) -> Draws {
        let reaches = count / DRAWS_A_REACH;
        let is_prime = |n: &u32| (2..).take_while(|d| d * d <= *n).all(|d| !n.is_multiple_of(d));
        let primes = (2..).filter(is_prime).take(self.problem.links.len() + 1);
        let roots = primes.map(|prime| f64::from(prime).sqrt().fract());
        let strides: Vec<_> = [1.0 / reaches as f64].into_iter().chain(roots).collect();
        let mut places = vec![0.5; strides.len()];
        places[0] = -0.5 * strides[0];
        self.joint_draws(reaches, DRAWS_A_REACH, |dimension| {
            let place = &mut places[dimension];
            *place += strides[dimension];
            *place -= f64::from(u8::from(*place >= 1.0));
            place.max(1e-12)
        })
    }

    /// Makes `each` draws at each of `reaches` reaches. `uniform` is told the dimension: the
    /// reach, the blend of solved reaches, then the links.
    pub(super) fn joint_draws(
        &self,
        reaches: usize,
        each: usize,
        mut uniform: impl FnMut(usize) -> f64,
    ) -> Draws {
        let problem = &self.problem;
        let tracks: Vec<Vec<_>> = (self.panels.iter())
            .map(|panel| {
                let track = |(j, link)| {
                    Track::new(link, panel.nodes.map(|node| &self.nodes[node].chain.links[j]))
                };
                problem.links.iter().enumerate().map(track).collect()
            })
            .collect();
        let mut infected: Vec<_> =
            (0..problem.rounds()).map(|_| Vec::with_capacity(reaches * each)).collect();
        let (mut reach, mut moments, mut sizes) =
            (Vec::new(), Vec::new(), vec![0.0; problem.links.len()]);
        for _ in 0..reaches {
            let mut blend = [(0, 1.0); 2];
            if !self.panels.is_empty() {
                let (index, place) = self.reach.locate(uniform(0));
                let (panel, basis) = (&self.panels[index], basis(place));
                blend = neighbours(place).map(|(point, part)| (panel.nodes[point], part));
                reach.extend(std::iter::repeat_n(reach_at(panel, place), each));
                moments.clear();
                moments.extend(tracks[index].iter().map(|track| track.at(&basis)));
            }
            for _ in 0..each {
                let chain = &self.nodes[blend[usize::from(uniform(1) > blend[0].1)].0].chain;
                chain.draw(problem, &mut sizes, |j| uniform(j + 2));
                let mut limit = f64::INFINITY;
                for (j, &moments) in moments.iter().enumerate().rev() {
                    sizes[j] = slide(sizes[j], &problem.links[j], &chain.links[j], moments, limit);
                    limit = problem.most_before(sizes[j]);
                }
                for (round, draws) in infected.iter_mut().enumerate() {
                    draws.push(sizes[problem.link_of(round)]);
                }
            }
        }
        Draws { chains: 1, infected, reach: (!self.panels.is_empty()).then_some(reach) }
    }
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

//! Joint draws by backward sampling.

use super::Posterior;
use super::chain::largest_before;
use super::lobatto::basis;
use super::mixture::{Track, neighbours};
use super::reach::reach_at;
use crate::Draws;

impl Posterior {
    /// Draws along a Kronecker sequence, which fills the posterior more evenly than random
    /// numbers do and needs no seed.
    pub(super) fn spread_draws(&self, count: usize) -> Draws {
        let is_prime = |n: &u32| (2..).take_while(|d| d * d <= *n).all(|d| !n.is_multiple_of(d));
        let primes = (2..).filter(is_prime).take(self.problem.links.len() + 2);
        let strides: Vec<_> = primes.map(|prime| f64::from(prime).sqrt().fract()).collect();
        let mut places = vec![0.5; strides.len()];
        self.joint_draws(count, |dimension| {
            let place = &mut places[dimension];
            *place += strides[dimension];
            *place -= f64::from(u8::from(*place >= 1.0));
            place.max(1e-12)
        })
    }

    /// `uniform` is asked once a draw for each dimension: the reach, the blend, then the links.
    pub(super) fn joint_draws(&self, count: usize, mut uniform: impl FnMut(usize) -> f64) -> Draws {
        let (links, growth) = (&self.problem.links, self.problem.growth());
        let tracks: Vec<Vec<_>> = (self.panels.iter())
            .map(|panel| {
                let track = |(j, link)| {
                    Track::new(link, panel.nodes.map(|node| &self.nodes[node].chain.links[j]))
                };
                links.iter().enumerate().map(track).collect()
            })
            .collect();
        let mut infected: Vec<_> =
            (0..self.problem.rounds()).map(|_| Vec::with_capacity(count)).collect();
        let mut reaches = Vec::new();
        let mut sizes = vec![0.0; links.len()];
        for _ in 0..count {
            if self.panels.is_empty() {
                self.nodes[0].chain.draw(growth, &mut sizes, |j| uniform(j + 2));
            } else {
                let (index, place) = self.reach.locate(uniform(0));
                let panel = &self.panels[index];
                let [(left, part), (right, _)] = neighbours(place);
                let chain =
                    &self.nodes[panel.nodes[if uniform(1) < part { left } else { right }]].chain;
                chain.draw(growth, &mut sizes, |j| uniform(j + 2));
                reaches.push(reach_at(panel, place));

                // Slide the draw from the solved reach to the drawn one.
                let (basis, mut limit) = (basis(place), f64::INFINITY);
                for (j, size) in sizes.iter_mut().enumerate().rev() {
                    let (link, solved) = (&links[j], &chain.links[j]);
                    let (mean, sd) = tracks[index][j].at(&basis);
                    let slid = match solved.is_clear && sd.is_finite() {
                        true => mean + (*size - solved.mean) * sd / solved.sd,
                        false => {
                            *size
                                + (*size - link.floor) * (mean - solved.mean)
                                    / (solved.mean - link.floor).max(1.0)
                        }
                    };
                    *size = slid.round().min(limit).clamp(link.floor, link.ceiling);
                    limit = largest_before(*size, growth);
                }
            }
            for (round, draws) in infected.iter_mut().enumerate() {
                draws.push(sizes[self.problem.link_of(round)]);
            }
        }
        Draws { chains: 1, infected, reach: (!self.panels.is_empty()).then_some(reaches) }
    }
}

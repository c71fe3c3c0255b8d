//! The reaches of joint draws.
//!
//! A chain draws its path at the nearest solved reach, and notes each size's level there. The tables
//! then give the size at that level for the drawn reach itself.

use super::mixture::Slices;
use super::panels::Blend;
use super::table::value_at;
use super::{Node, Quantity};
use crate::capture::from_log_odds;
use crate::draws::Sampling;
use crate::error::CarryOn;
use crate::problem::Problem;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::Open01;
use undercount_mcmc::{Generator, generator};

/// What a chain makes its joint draws from.
pub(crate) struct Drawing<'a, E> {
    pub(crate) problem: &'a Problem,
    pub(crate) reaches: Reaches<'a>,
    pub(crate) uniforms: Uniforms,
    pub(crate) carry_on: CarryOn<'a, E>,
}

/// The uniform numbers behind draws. Each pair of a draw and a dimension is asked for once.
pub(crate) enum Uniforms {
    Random(Box<Generator>),
    /// A Kronecker sequence's step in each dimension: the fraction of a prime's root, times 2⁶⁴.
    Even(Vec<u64>),
}

impl Uniforms {
    pub(super) fn new(sampling: Sampling, dimensions: usize) -> Self {
        let Sampling::Random(seed) = sampling else {
            let is_prime = |n: &u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
            let stride = |prime| (f64::from(prime).sqrt().fract() * u64::MAX as f64) as u64;
            return Self::Even((2..).filter(is_prime).take(dimensions).map(stride).collect());
        };
        Self::Random(Box::new(generator(seed, 0)))
    }

    #[inline]
    pub(crate) fn next(&mut self, draw: usize, dimension: usize) -> f64 {
        match self {
            Self::Random(rng) => rng.sample(Open01),
            Self::Even(strides) => {
                // Overflow drops the whole part, and the sign bit starts the sequence at a half.
                let place = strides[dimension].wrapping_mul(draw as u64) as i64;
                (0.5 + place as f64 / u64::MAX as f64).max(f64::EPSILON)
            }
        }
    }
}

/// Each draw's reach.
pub(crate) struct Reaches<'a> {
    pub(crate) nodes: &'a [Node],
    /// The solved node nearest to each.
    pub(crate) nearest: Vec<usize>,
    /// `None` if the reach is not free.
    pub(crate) values: Option<Vec<f64>>,
    blends: Vec<Blend>,
}

impl<'a> Reaches<'a> {
    pub(super) fn new(slices: &'a Slices, count: usize, uniforms: &mut Uniforms) -> Self {
        let share = |draw: usize| match uniforms {
            Uniforms::Random(rng) => rng.sample(Open01),
            Uniforms::Even(_) => (draw as f64 + 0.5) / count as f64,
        };
        let log_odds: Option<Vec<_>> = (slices.density.as_ref())
            .map(|density| (0..count).map(share).map(|share| density.quantile(share)).collect());
        let blends: Vec<_> = match &log_odds {
            Some(all) => all.iter().map(|&at| slices.panels.blend(at)).collect(),
            None => vec![Blend::ONLY; count],
        };
        Self {
            nodes: &slices.panels.nodes,
            nearest: blends.iter().map(Blend::nearest).collect(),
            values: log_odds.map(|all| all.into_iter().map(from_log_odds).collect()),
            blends,
        }
    }

    /// Replaces each draw's level with the excess there, at the draw's own reach.
    pub(crate) fn excesses(&self, quantity: Quantity, round: usize, levels: &mut [f64]) {
        let tables: Vec<_> =
            self.nodes.iter().map(|node| &node.table(quantity, round).values).collect();
        for (level, blend) in levels.iter_mut().zip(&self.blends) {
            *level = value_at(|entry| blend.of(|node| tables[node][entry]), *level);
        }
        // In a loop of their own, the calls overlap.
        levels.iter_mut().for_each(|value| *value = value.exp());
    }
}

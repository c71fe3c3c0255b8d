//! Joint draws by backward sampling (Carter and Kohn 1994).
//!
//! ```text
//! N_T ~ F_T(n | c)
//! N_j ~ F_j(n | c),  for n ≤ N_(j+1) / g
//! ```
//!
//! F_j is a link's `forward` weight at the nearest solved reach.

use super::chain::Conditional;
use super::inverse::Inverse;
use crate::Draws;

use crate::integral::table::level_at;
use crate::integral::{Drawing, Quantity};

use crate::rounding::whole;

/// Further out, a table that has met a ceiling gives no level worth having.
const FURTHEST_LEVEL: f64 = 21.0;

pub(super) fn draws<E>(solved: &[Vec<Conditional>], drawing: Drawing<'_, E>) -> Result<Draws, E> {
    let Drawing { problem, reaches, mut uniforms, carry_on } = drawing;
    let count = reaches.nearest.len();
    // One fraction of a person for all the links, so that equal sizes stay equal.
    let fractions: Vec<_> = (0..count).map(|draw| uniforms.next(draw, 0)).collect();
    // The most that the order allows the next link, at the solved reach and at the drawn one.
    let (mut limits, mut own_limits) = (vec![f64::INFINITY; count], vec![f64::INFINITY; count]);
    let mut infected = vec![Vec::new(); problem.rounds()];
    for (j, link) in problem.links.iter().enumerate().rev() {
        carry_on()?;
        let inverses: Vec<_> = solved.iter().map(|links| Inverse::new(&links[j].forward)).collect();
        // Each step is a short loop of its own, whose rounds do not wait for one another.
        let each = || reaches.nearest.iter().enumerate();
        let mut sizes: Vec<_> =
            each().map(|(draw, &node)| inverses[node].available(limits[draw])).collect();
        for ((draw, &node), size) in each().zip(&mut sizes) {
            *size = inverses[node].draw(limits[draw], *size, uniforms.next(draw, 1 + j));
            limits[draw] = problem.most_before(*size);
        }
        if reaches.values.is_some() {
            for ((draw, &node), size) in each().zip(&mut sizes) {
                let values = &reaches.nodes[node].pools[0][j].values;
                let value = (*size - link.floor + fractions[draw]).ln();
                *size =
                    level_at(|entry| values[entry], value).clamp(-FURTHEST_LEVEL, FURTHEST_LEVEL);
            }
            reaches.excesses(Quantity::Pool(0), j, &mut sizes);
            for (size, limit) in sizes.iter_mut().zip(&mut own_limits) {
                *size = (link.floor + whole(*size)).min(*limit).clamp(link.floor, link.ceiling);
                *limit = problem.most_before(*size);
            }
        }
        infected[link.rounds.clone()].fill(sizes);
    }
    Ok(Draws {
        chains: 1,
        infected,
        known: Vec::new(),
        reach: reaches.values.clone(),
        disclosure: None,
    })
}

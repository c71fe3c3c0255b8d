//! Joint draws: the reach, a density of the growth prior, and then the rounds from last to first.
//!
//! The path is drawn on the lattice of the nearest solved reach. Each round's point gives its level
//! there, and the tables give the size at that level for the drawn reach itself.

use super::chain::Forward;
use super::mixture::{Reaches, finite_level};
use super::node::{Quantity, Solved};
use super::panels::Blend;
use super::steps::Steps;
use crate::Draws;
use crate::capture::from_log_odds;
use crate::error::CarryOn;
use crate::problem::Problem;
use crate::rounding::whole;

/// A uniform number for a draw and a dimension. It is asked once for each pair.
pub(super) type Uniform<'a> = &'a mut dyn FnMut(usize, usize) -> f64;

/// The reach has one, and each pool one for its density and two for each round.
pub(super) fn dimensions(problem: &Problem) -> usize {
    1 + problem.pools.len() * (1 + 2 * problem.rounds())
}

/// One draw on its way back through one pool's rounds.
struct Path {
    draw: usize,
    node: usize,
    block: usize,
    lane: usize,
    /// Its point in the grid, in the round last drawn.
    point: usize,
    /// Where it lies in that point's stretch, from 0 to 1.
    across: f64,
}

pub(super) fn draws<E>(
    problem: &Problem,
    steps: &Steps,
    reaches: &Reaches,
    count: usize,
    uniform: Uniform<'_>,
    carry_on: CarryOn<'_, E>,
) -> Result<Draws, E> {
    let log_odds = reaches.density.as_ref().map(|density| {
        (0..count).map(|draw| density.quantile(uniform(draw, 0))).collect::<Vec<_>>()
    });
    let blends: Vec<_> = (0..count)
        .map(|draw| log_odds.as_ref().map_or(Blend::ONLY, |all| reaches.panels.blend(all[draw])))
        .collect();
    let mut pools = Vec::new();
    for pool in 0..problem.pools.len() {
        let first = 1 + pool * (1 + 2 * problem.rounds());
        let mut uniform = |draw, dimension| uniform(draw, first + dimension);
        let mut sizes = levels(steps, reaches, pool, &blends, &mut uniform, carry_on)?;
        for (round, (sizes, count)) in sizes.iter_mut().zip(&problem.pools[pool]).enumerate() {
            carry_on()?;
            let mixture = reaches.of(Quantity::Pool(pool), round);
            for (size, blend) in sizes.iter_mut().zip(&blends) {
                *size = count.floor + whole(mixture.value(blend, *size).exp());
            }
        }
        pools.push(sizes);
    }
    Ok(Draws::from_pools(
        1,
        pools,
        &problem.found,
        log_odds.map(|all| all.into_iter().map(from_log_odds).collect()),
    ))
}

/// Each round's level in each draw. Draws that share a forward pass are made together.
fn levels<E>(
    steps: &Steps,
    reaches: &Reaches,
    pool: usize,
    blends: &[Blend],
    uniform: Uniform<'_>,
    carry_on: CarryOn<'_, E>,
) -> Result<Vec<Vec<f64>>, E> {
    let solved = |node: usize| &reaches.panels.nodes[node].pools[pool];
    let begin = |(draw, blend): (usize, &Blend)| {
        let node = blend.nearest();
        let (block, lane) = pick_density(solved(node), uniform(draw, 0));
        Path { draw, node, block, lane, point: 0, across: 0.0 }
    };
    let mut paths: Vec<_> = blends.iter().enumerate().map(begin).collect();
    paths.sort_by_key(|path| (path.node, path.block, path.lane));
    let mut levels = vec![vec![0.0; blends.len()]; solved(0).profiles.len()];
    for paths in paths.chunk_by_mut(|a, b| (a.node, a.block) == (b.node, b.block)) {
        let solved = solved(paths[0].node);
        let pass = Forward::new(steps, paths[0].block, &solved.grid, &solved.profiles);
        for paths in paths.chunk_by_mut(|a, b| a.lane == b.lane) {
            for round in (0..levels.len()).rev() {
                carry_on()?;
                step_back(solved, &pass, round, paths, uniform);
                for path in &*paths {
                    let below =
                        &solved.below[round][path.point - solved.profiles[round].window.start..];
                    let probability = below[0] + path.across * (below[1] - below[0]);
                    levels[round][path.draw] = finite_level(probability);
                }
            }
        }
    }
    Ok(levels)
}

/// The block and the lane.
fn pick_density(solved: &Solved, uniform: f64) -> (usize, usize) {
    let lanes = solved.shares.iter().flat_map(|(block, shares)| {
        shares.0.into_iter().enumerate().map(|(lane, share)| ((*block, lane), share))
    });
    let (mut left, mut picked) = (uniform, (0, 0));
    for (density, share) in lanes.filter(|(_, share)| *share > 0.0) {
        picked = density;
        left -= share;
        if left < 0.0 {
            break;
        }
    }
    picked
}

/// Moves paths of one lane to their points in `round`.
fn step_back(
    solved: &Solved,
    pass: &Forward<'_>,
    round: usize,
    paths: &mut [Path],
    uniform: Uniform<'_>,
) {
    let (profile, lane) = (&solved.profiles[round], paths[0].lane);
    let filtered = pass.arriving[round]
        .iter()
        .zip(&profile.masses)
        .map(|(arriving, mass)| arriving.0[lane] * mass);
    let Some(later) = solved.profiles.get(round + 1) else {
        let running: Vec<_> = filtered
            .scan(0.0, |sum, mass| {
                *sum += mass;
                Some(*sum)
            })
            .collect();
        for path in paths {
            let goal = uniform(path.draw, 1 + 2 * round) * running[running.len() - 1];
            path.point = profile.window.start
                + running.partition_point(|sum| *sum < goal).min(running.len() - 1);
            path.across = uniform(path.draw, 2 + 2 * round);
        }
        return;
    };
    let masses =
        filtered.zip(pass.kernel.leave(&profile.window)).map(|(mass, leave)| mass * leave.0[lane]);
    let sampler = pass.kernel.sampler(lane, profile.window.clone(), masses.collect());
    let is_rough = profile.cells.is_some() || later.cells.is_some();
    for path in paths {
        path.point = sampler(path.point, uniform(path.draw, 1 + 2 * round));
        let fresh = uniform(path.draw, 2 + 2 * round);
        // The step between points already has the prior's variance, so the place within them only
        // drifts. Where a point is one person it stays, which keeps equal sizes equal.
        if is_rough {
            path.across = fresh;
        } else if solved.grid.points[path.point].index > solved.grid.lattice.junction {
            path.across = 1.0 - (1.0 - (path.across + fresh - 0.5).abs()).abs();
        }
    }
}

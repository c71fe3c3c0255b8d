//! Joint draws: a density of the growth prior, and then the rounds from last to first, on the lattice.

use super::chain::Forward;
use super::lanes::Lanes;
use super::lattice::Grid;
use super::profile::Profile;
use super::steps::Steps;
use crate::Draws;
use crate::error::CarryOn;
use crate::growth::LANES;
use crate::integral::{Drawing, Quantity, finite_level};
use crate::problem::Problem;
use crate::rounding::whole;

/// A pool has one for its density and two for each round.
pub(super) fn dimensions(problem: &Problem) -> usize {
    1 + 2 * problem.rounds()
}

/// One pool's chain, kept for drawing from.
pub(super) struct Solved {
    pub(super) grid: Grid,
    pub(super) profiles: Vec<Profile>,
    pub(super) shares: Vec<(usize, Lanes)>,
    /// For each round, the posterior probability below each point's stretch, and then 1.
    pub(super) below: Vec<Vec<f64>>,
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
    steps: &Steps,
    all: &[Vec<Solved>],
    drawing: Drawing<'_, E>,
) -> Result<Draws, E> {
    let Drawing { problem, reaches, mut uniforms, carry_on } = drawing;
    let mut pools = Vec::new();
    for (pool, counts) in problem.pools.iter().enumerate() {
        let first = pool * dimensions(problem);
        let mut uniform = |draw, dimension| uniforms.next(draw, first + dimension);
        let mut sizes = probabilities(steps, all, pool, &reaches.nearest, &mut uniform, carry_on)?;
        for (round, (sizes, count)) in sizes.iter_mut().zip(counts).enumerate() {
            carry_on()?;
            sizes.iter_mut().for_each(|below| *below = finite_level(*below));
            reaches.excesses(Quantity::Pool(pool), round, sizes);
            sizes.iter_mut().for_each(|excess| *excess = count.floor + whole(*excess));
        }
        pools.push(sizes);
    }
    Ok(Draws::from_pools(1, pools, &problem.found, reaches.values.clone()))
}

/// By round and draw, the probability below the drawn size. Draws that share a forward pass are made
/// together.
fn probabilities<E>(
    steps: &Steps,
    all: &[Vec<Solved>],
    pool: usize,
    nodes: &[usize],
    uniform: &mut impl FnMut(usize, usize) -> f64,
    carry_on: CarryOn<'_, E>,
) -> Result<Vec<Vec<f64>>, E> {
    let solved = |node: usize| &all[node][pool];
    let begin = |(draw, &node): (usize, &usize)| {
        let (block, lane) = pick_density(solved(node), uniform(draw, 0));
        Path { draw, node, block, lane, point: 0, across: 0.0 }
    };
    let mut paths: Vec<_> = nodes.iter().enumerate().map(begin).collect();
    paths.sort_by_key(|path| (path.node * steps.blocks() + path.block) * LANES + path.lane);
    let mut drawn = vec![vec![0.0; nodes.len()]; solved(0).profiles.len()];
    for paths in paths.chunk_by_mut(|a, b| (a.node, a.block) == (b.node, b.block)) {
        let solved = solved(paths[0].node);
        let pass = Forward::new(steps, paths[0].block, &solved.grid, &solved.profiles);
        for paths in paths.chunk_by_mut(|a, b| a.lane == b.lane) {
            for (round, drawn) in drawn.iter_mut().enumerate().rev() {
                carry_on()?;
                step_back(solved, &pass, round, paths, uniform);
                let (below, first) = (&solved.below[round], solved.profiles[round].window.start);
                for path in &*paths {
                    let (low, high) = (below[path.point - first], below[path.point - first + 1]);
                    drawn[path.draw] = low + path.across * (high - low);
                }
            }
        }
    }
    Ok(drawn)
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
    uniform: &mut impl FnMut(usize, usize) -> f64,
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

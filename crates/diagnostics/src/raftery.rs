//! Raftery and Lewis (1992), with the defaults of coda's `raftery.diag`.
//!
//! Whether a draw is below the quantile q is thinned by k until it is a first-order Markov chain,
//! which `enter`s that state with chance α and `leave`s it with chance β. With accuracy r:
//!
//! ```text
//! burn-in  M = k ⌈ln(ε (α + β) / max(α, β)) / ln |1 − α − β|⌉
//! total    N = M + k ⌈(2 − α − β) α β (z / r)² / (α + β)³⌉
//! minimum    = ⌈q (1 − q) (z / r)²⌉
//! ```

use crate::basic::{finite, quantile};

const QUANTILE: f64 = 0.025;
const ACCURACY: f64 = 0.005;
/// The normal quantile for reaching that accuracy 95 times in 100.
const Z: f64 = 1.959_963_984_540_054;
/// ε: how near the burn-in must bring the chain to its stationary chances.
const CLOSENESS: f64 = 0.001;

/// The run needed to place the 2.5% quantile within ±0.005, 95 times in 100. Lengths are in draws.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Raftery {
    /// Draws to discard (M).
    pub burn_in: u64,
    /// Draws needed, the burn-in included (N).
    pub total: u64,
    /// Draws needed if they were independent (Nmin).
    pub minimum: u64,
    /// `total` over `minimum`, to three significant digits (I).
    pub dependence: f64,
}

pub(crate) fn raftery(chain: &[f64]) -> Option<Raftery> {
    let precision = (Z / ACCURACY).powi(2);
    let minimum = (QUANTILE * (1.0 - QUANTILE) * precision).ceil();
    if (chain.len() as f64) < minimum {
        return None;
    }
    let mut copy = chain.to_vec();
    let (lowest, ..) =
        copy.select_nth_unstable_by((QUANTILE * chain.len() as f64) as usize + 3, f64::total_cmp);
    let cut =
        quantile(chain.len(), QUANTILE, |i| *lowest.select_nth_unstable_by(i, f64::total_cmp).1);
    let thinned =
        |thin| chain.iter().step_by(thin).map(|&x| usize::from(x <= cut)).collect::<Vec<_>>();
    let (thin, states) = (1..chain.len() / 3)
        .map(|thin| (thin, thinned(thin)))
        .find(|(_, states)| is_first_order(states))?;

    let mut moves = [[0_u32; 2]; 2];
    states.windows(2).for_each(|pair| moves[pair[0]][pair[1]] += 1);
    let moves = moves.map(|row| row.map(f64::from));
    let enter = moves[0][1] / (moves[0][0] + moves[0][1]);
    let leave = moves[1][0] / (moves[1][0] + moves[1][1]);
    let switch = enter + leave;
    let burn_in =
        finite((CLOSENESS * switch / enter.max(leave)).ln() / (1.0 - switch).abs().ln())?.ceil();
    let kept = finite((2.0 - switch) * enter * leave * precision / switch.powi(3))?.ceil();
    let total = (burn_in + kept) * thin as f64;
    Some(Raftery {
        burn_in: (burn_in * thin as f64) as u64,
        total: total as u64,
        minimum: minimum as u64,
        dependence: format!("{:.2e}", total / minimum).parse().ok()?,
    })
}

/// Whether BIC prefers a first-order Markov chain for these zeros and ones to a second-order one.
fn is_first_order(states: &[usize]) -> bool {
    let mut counts = [[[0_u32; 2]; 2]; 2];
    // Nearly all runs are of zeros, and counting those one by one is slow.
    let others = states.windows(3).filter(|run| run[0] | run[1] | run[2] != 0);
    others.for_each(|run| counts[run[1]][run[0]][run[2]] += 1);
    counts[0][0][0] = states.len().saturating_sub(2) as u32
        - counts.as_flattened().as_flattened().iter().sum::<u32>();
    let mut deviance = 0.0;
    for table in counts.map(|table| table.map(|row| row.map(f64::from))) {
        let total: f64 = table.iter().flatten().sum();
        for (before, after) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let seen = table[before][after];
            let expected =
                (table[before][0] + table[before][1]) * (table[0][after] + table[1][after]) / total;
            if seen > 0.0 {
                deviance += 2.0 * seen * (seen / expected).ln();
            }
        }
    }
    deviance < 2.0 * (states.len() as f64 - 2.0).ln()
}

//! Every statistic of one variable, with the reasons for any that are missing.

use crate::basic::{finite, is_constant, mean, quantile, variance};
use crate::ess::{ess, ess_of_marked};
use crate::geweke::geweke;
use crate::raftery::{Raftery, raftery};
use crate::ranks::{self, Entry};
use crate::rhat::{psrf, rhat};
use crate::{Chains, ESS_PER_CHAIN, RHAT_LIMIT};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Why a statistic is missing or needs care.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Note {
    /// Some draw is NaN.
    Missing,
    /// Some draw is infinite.
    Infinite,
    /// All draws are equal.
    Constant,
    /// No chain moves, and they differ.
    Stuck,
    /// There are under 12 draws a chain.
    TooShort,
    /// An effective sample size was held at S log₁₀ S.
    EssCapped,
    /// Ties leave no draws beyond the 95% quantile, or the tails never change within a chain.
    NoTail,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing => "some draws are missing or NaN, so nothing is computed",
            Self::Infinite => "some draws are infinite, so only statistics of ranks are computed",
            Self::Constant => "all draws are equal, so convergence cannot be judged",
            Self::Stuck => "each chain is stuck at its own value",
            Self::TooShort => "ESS needs 12 draws a chain, and R-hat 4",
            Self::EssCapped => "the draws are strongly antithetic, so ESS is capped at S log10 S",
            Self::NoTail => "ties leave a tail empty, so there is no tail ESS",
        })
    }
}

/// The checks that Vehtari et al. (2021) recommend.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Convergence {
    /// Rank-normalised, folded, split R-hat.
    pub rhat: Option<f64>,
    /// Effective sample size for the centre of the distribution.
    pub ess_bulk: Option<f64>,
    /// The smaller effective sample size for the 5% and 95% quantiles.
    pub ess_tail: Option<f64>,
    /// False when R-hat is over [`RHAT_LIMIT`], an ESS is under [`ESS_PER_CHAIN`] a chain, or the
    /// chains are stuck, too short or hold NaN. A constant counts as converged.
    pub converged: bool,
    /// Why any value is missing or needs care.
    pub notes: Vec<Note>,
}

/// A variable's estimates and all its diagnostics.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// The mean of all draws.
    pub mean: Option<f64>,
    /// Their standard deviation, with divisor n − 1.
    pub sd: Option<f64>,
    /// Their median.
    pub median: Option<f64>,
    /// The lower end of the central interval (R's quantile type 7).
    pub lower: Option<f64>,
    /// Its upper end.
    pub upper: Option<f64>,
    /// R-hat and effective sample sizes.
    #[serde(flatten)]
    pub convergence: Convergence,
    /// Gelman and Rubin's (1992) statistic on unsplit chains.
    pub rhat_basic: Option<f64>,
    /// coda's potential scale reduction factor.
    pub psrf: Option<f64>,
    /// Its upper confidence limit.
    pub psrf_upper: Option<f64>,
    /// The Monte Carlo standard error of the mean.
    pub mcse_mean: Option<f64>,
    /// Geweke's (1992) z for each chain.
    pub geweke_z: Vec<Option<f64>>,
    /// Raftery and Lewis's (1992) run length for each chain of at least 3,746 draws.
    pub raftery: Vec<Option<Raftery>>,
}

/// The quantiles whose effective sizes make the tail ESS.
const TAILS: [f64; 2] = [0.05, 0.95];
/// The draws that a chain needs for R-hat, and for an effective size.
const FEWEST_FOR_RHAT: usize = 4;
const FEWEST_FOR_ESS: usize = 12;

/// The draws end to end.
struct Pooled {
    length: usize,
    all: Vec<f64>,
    sorted: Vec<Entry>,
    /// Without each chain's middle draw, if the chains cannot otherwise be halved.
    evened: Option<Vec<f64>>,
}

impl Pooled {
    fn new(chains: &[&[f64]]) -> Self {
        let (length, all) = (chains[0].len(), chains.concat());
        let halves =
            chains.iter().flat_map(|chain| [&chain[..length / 2], &chain[length - length / 2..]]);
        let evened = (length % 2 == 1).then(|| halves.collect::<Vec<_>>().concat());
        Self { length, sorted: ranks::sorted(&all), all, evened }
    }

    /// The halves of the chains, end to end.
    fn split(&self) -> &[f64] {
        self.evened.as_deref().unwrap_or(&self.all)
    }

    /// The first and last in order, which is where NaN and infinities sort to.
    fn ends(&self) -> [f64; 2] {
        [self.sorted[0].value, self.sorted[self.sorted.len() - 1].value]
    }

    fn quantile(&self, probability: f64) -> f64 {
        quantile(self.sorted.len(), probability, |i| self.sorted[i].value)
    }

    fn convergence(&self) -> Convergence {
        let stop = |note, converged| Convergence {
            converged,
            notes: vec![note],
            ..Convergence::default()
        };
        if self.ends().iter().any(|x| x.is_nan()) {
            return stop(Note::Missing, false);
        } else if self.length < FEWEST_FOR_RHAT {
            return stop(Note::TooShort, false);
        } else if is_constant(&self.all) {
            return stop(Note::Constant, true);
        }
        let half = self.length / 2;
        if self.split().chunks(half).all(is_constant) {
            return stop(Note::Stuck, false);
        }
        let resorted = self.evened.as_deref().map(ranks::sorted);
        let sorted = resorted.as_ref().unwrap_or(&self.sorted);
        let scores = ranks::normal_scores(sorted);
        let spread = finite(self.quantile(0.5))
            .and_then(|median| rhat(&ranks::normal_scores(&ranks::folded(sorted, median)), half));
        let rhat = rhat(&scores, half).map(|centre| centre.max(spread.unwrap_or(0.0)));
        let bulk = ess(&scores, half);
        let infinite = self.ends().iter().any(|x| x.is_infinite());
        let up_to = |probability| {
            let cut = self.quantile(probability);
            sorted.partition_point(|entry| entry.value <= cut)
        };
        // Being above a quantile has the same ESS as being below it, and is rarer.
        let tails = [&sorted[..up_to(TAILS[0])], &sorted[up_to(TAILS[1])..]]
            .map(|marked| ess_of_marked(marked, sorted.len(), half).filter(|_| !infinite));
        let tail = tails[0].zip(tails[1]).map(|(a, b)| if a.size < b.size { a } else { b });

        let notes = [
            (Note::Infinite, infinite),
            (Note::TooShort, self.length < FEWEST_FOR_ESS),
            (Note::EssCapped, bulk.iter().chain(&tail).any(|ess| ess.capped)),
            (Note::NoTail, bulk.is_some() && tail.is_none() && !infinite),
        ];
        let enough = ESS_PER_CHAIN * (self.all.len() / self.length) as f64;
        Convergence {
            rhat,
            ess_bulk: bulk.map(|ess| ess.size),
            ess_tail: tail.map(|ess| ess.size),
            converged: rhat.is_some_and(|rhat| rhat <= RHAT_LIMIT)
                && bulk.is_some_and(|ess| ess.size >= enough)
                && tail.is_none_or(|ess| ess.size >= enough),
            notes: notes.into_iter().filter_map(|(note, holds)| holds.then_some(note)).collect(),
        }
    }

    /// Divides the draws by a power of two, which is exact, so that no square over- or underflows.
    fn rescale(&mut self) -> f64 {
        let largest = f64::max(-self.quantile(0.0), self.quantile(1.0)).max(f64::MIN_POSITIVE);
        let unit = largest.log2().floor().exp2();
        let inverse = unit.recip();
        for draws in self.evened.iter_mut().chain([&mut self.all]) {
            draws.iter_mut().for_each(|x| *x *= inverse);
        }
        unit
    }
}

impl Chains<'_> {
    /// R-hat and effective sample sizes alone, which is quicker than a [`summary`](Self::summary).
    pub fn convergence(&self) -> Convergence {
        Pooled::new(&self.chains).convergence()
    }

    /// Every statistic. `level` is the central interval's probability, held within 0 to 1.
    pub fn summary(&self, level: f64) -> Summary {
        let mut pooled = Pooled::new(&self.chains);
        let (length, count) = (pooled.length, self.chains.len());
        let mut summary = Summary {
            convergence: pooled.convergence(),
            geweke_z: vec![None; count],
            raftery: vec![None; count],
            ..Summary::default()
        };
        if summary.convergence.notes.contains(&Note::Missing) {
            return summary;
        }
        let tail = f64::max((1.0 - level) / 2.0, 0.0).min(0.5);
        [summary.lower, summary.median, summary.upper] =
            [tail, 0.5, 1.0 - tail].map(|probability| finite(pooled.quantile(probability)));
        if pooled.ends().iter().any(|x| x.is_infinite()) {
            return summary;
        }
        let unit = pooled.rescale();
        summary.mean = finite(mean(&pooled.all) * unit);
        summary.sd = finite(variance(&pooled.all).sqrt() * unit);
        if length < FEWEST_FOR_RHAT {
            return summary;
        }
        if count > 1 {
            summary.rhat_basic = rhat(&pooled.all, length);
            (summary.psrf, summary.psrf_upper) = psrf(&pooled.all, length).unzip();
        }
        if let Some((sd, ess)) = summary.sd.zip(ess(pooled.split(), length / 2)) {
            summary.mcse_mean = Some(sd / ess.size.sqrt());
            if ess.capped && !summary.convergence.notes.contains(&Note::EssCapped) {
                summary.convergence.notes.push(Note::EssCapped);
            }
        }
        summary.geweke_z = pooled.all.chunks(length).map(geweke).collect();
        summary.raftery = pooled.all.chunks(length).map(raftery).collect();
        summary
    }
}

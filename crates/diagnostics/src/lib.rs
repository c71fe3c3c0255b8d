#![doc = include_str!("../README.md")]

mod basic;
mod ess;
mod geweke;
mod raftery;
mod ranks;
mod rhat;
mod summary;

pub use raftery::Raftery;
pub use summary::{Convergence, Note, Summary};

/// R-hat above this means the chains have not converged (Vehtari et al. 2021).
pub const RHAT_LIMIT: f64 = 1.01;
/// An effective sample size below this many a chain is too small to trust.
pub const ESS_PER_CHAIN: f64 = 100.0;

/// Why draws do not form a matrix.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no chain, or no draw.
    #[error("there are no draws")]
    Empty,
    /// The chains differ in length.
    #[error("the chains have unequal lengths: {0:?}")]
    UnequalLengths(Vec<usize>),
}

/// The draws of one variable: one or more chains of equal length.
#[derive(Debug, Clone)]
pub struct Chains<'a> {
    chains: Vec<&'a [f64]>,
}

impl<'a> Chains<'a> {
    /// Wraps a slice for each chain.
    ///
    /// # Errors
    /// If there are no draws or the lengths differ.
    pub fn new(chains: Vec<&'a [f64]>) -> Result<Self, Error> {
        let length = chains.first().map_or(0, |chain| chain.len());
        if chains.iter().any(|chain| chain.len() != length) {
            return Err(Error::UnequalLengths(chains.iter().map(|chain| chain.len()).collect()));
        }
        if length == 0 {
            return Err(Error::Empty);
        }
        Ok(Self { chains })
    }

    /// Each chain's draws.
    pub fn chains(&self) -> &[&'a [f64]] {
        &self.chains
    }

    /// Each chain's autocorrelation at lags 0 to `lags`; empty for a chain that has none.
    pub fn autocorrelation(&self, lags: usize) -> Vec<Vec<f64>> {
        let each = self.chains.iter().map(|chain| {
            let covariance = ess::mean_autocovariance(chain, chain.len());
            covariance
                .iter()
                .take(lags + 1)
                .map_while(|c| basic::finite(c / covariance[0]))
                .collect()
        });
        each.collect()
    }

    /// For each chain, how many of its draws fall in each of `bins` equal bands of the pooled
    /// ranks. Chains that agree have flat histograms. Tied draws are spread over their ranks.
    pub fn rank_histogram(&self, bins: usize) -> Vec<Vec<f64>> {
        let length = self.chains[0].len();
        let sorted = ranks::sorted(&self.chains.concat());
        let mut counts = vec![0.0; bins * self.chains.len()];
        let band = sorted.len() as f64 / bins as f64;
        let mut below = 0.0;
        for ties in sorted.chunk_by(|a, b| a.value == b.value) {
            let above = below + ties.len() as f64;
            for bin in (below / band) as usize..((above / band).ceil() as usize).min(bins) {
                let overlap = above.min((bin + 1) as f64 * band) - below.max(bin as f64 * band);
                for entry in ties {
                    counts[entry.place / length * bins + bin] += overlap / ties.len() as f64;
                }
            }
            below = above;
        }
        counts.chunks(bins.max(1)).map(<[f64]>::to_vec).collect()
    }
}

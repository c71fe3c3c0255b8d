//! Joint draws of the sizes and the reach.

/// Draws from the joint posterior, by chain.
#[derive(Debug, Clone, PartialEq)]
pub struct Draws {
    pub(crate) chains: usize,
    /// For each round, the chains end to end.
    pub(crate) infected: Vec<Vec<f64>>,
    pub(crate) reach: Option<Vec<f64>>,
}

impl Draws {
    /// The number of rounds.
    pub fn rounds(&self) -> usize {
        self.infected.len()
    }

    /// The number infected in `round` (counted from 0), a slice for each chain.
    ///
    /// # Panics
    /// If there is no such round.
    pub fn infected(&self, round: usize) -> Vec<&[f64]> {
        self.by_chain(&self.infected[round])
    }

    /// The reach, a slice for each chain; `None` if the model has none or it is known.
    pub fn reach(&self) -> Option<Vec<&[f64]>> {
        self.reach.as_ref().map(|reach| self.by_chain(reach))
    }

    fn by_chain<'a>(&self, values: &'a [f64]) -> Vec<&'a [f64]> {
        values.chunks((values.len() / self.chains).max(1)).collect()
    }
}

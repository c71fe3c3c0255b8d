//! Joint draws of the sizes and the reach.

/// Draws from the joint posterior, by chain.
#[derive(Debug, Clone, PartialEq)]
pub struct Draws {
    pub(crate) chains: usize,
    /// For each round, the chains end to end.
    pub(crate) infected: Vec<Vec<f64>>,
    /// Likewise the part of them who are recognised as known, if that varies; otherwise empty.
    pub(crate) known: Vec<Vec<f64>>,
    pub(crate) reach: Option<Vec<f64>>,
    /// The share who disclose, where floors could not hold its cut.
    pub(crate) disclosure: Option<Vec<f64>>,
}

/// How the exact engine places its draws.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Sampling {
    /// Independently, from this seed.
    Random(u64),
    /// Along a Kronecker sequence, which fills the posterior more evenly and needs no seed.
    Even,
}

impl Draws {
    /// From the hidden pool's draws by round, and then the known pool's if there is one. Otherwise
    /// the known are those `found`.
    pub(crate) fn from_pools(
        chains: usize,
        pools: Vec<Vec<Vec<f64>>>,
        found: &[f64],
        reach: Option<Vec<f64>>,
    ) -> Self {
        let mut pools = pools.into_iter();
        let (mut infected, known) =
            (pools.next().unwrap_or_default(), pools.next().unwrap_or_default());
        for (round, sizes) in infected.iter_mut().enumerate() {
            match known.get(round) {
                Some(known) => sizes.iter_mut().zip(known).for_each(|(size, known)| *size += known),
                None => sizes.iter_mut().for_each(|size| *size += found[round]),
            }
        }
        Self { chains, infected, known, reach, disclosure: None }
    }

    /// These of the draws, as one chain.
    pub(crate) fn picked(&self, draws: &[usize]) -> Self {
        let pick = |all: &Vec<f64>| draws.iter().map(|&draw| all[draw]).collect::<Vec<_>>();
        Self {
            chains: 1,
            infected: self.infected.iter().map(pick).collect(),
            known: self.known.iter().map(pick).collect(),
            reach: self.reach.as_ref().map(pick),
            disclosure: self.disclosure.as_ref().map(pick),
        }
    }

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

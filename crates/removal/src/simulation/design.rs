//! The truth that surveys are simulated from.

use crate::Error;
use crate::error::require;

/// The true sizes, and how they are surveyed.
#[derive(Debug, Clone, PartialEq)]
pub struct Design {
    pub(super) infected: Vec<u64>,
    pub(super) capture: Vec<f64>,
    pub(super) population: f64,
    pub(super) survival: f64,
    pub(super) asks_known: bool,
    pub(super) has_register: bool,
    pub(super) asks_returning: bool,
    pub(super) listed: Option<u64>,
    pub(super) diagnosed: f64,
    pub(super) disclosure: f64,
    pub(super) unequal_reach: f64,
}

impl Design {
    /// Round j has `infected[j]` infected, each tested with probability `capture[j]`. The group
    /// has ten times as many people as are ever infected, and the infected all survive.
    ///
    /// # Errors
    /// Unless there are 1 to 500 sizes from 1 to 10⁸, each with a probability above 0 and at most 1.
    pub fn new(infected: Vec<u64>, capture: Vec<f64>) -> Result<Self, Error> {
        require(
            (1..=500).contains(&infected.len()),
            "the number of rounds",
            "from 1 to 500",
            infected.len(),
        )?;
        require(
            capture.len() == infected.len(),
            "the capture probabilities",
            "one for each size",
            capture.len(),
        )?;
        for (&size, &p) in infected.iter().zip(&capture) {
            require((1..=100_000_000).contains(&size), "a true size", "from 1 to 10^8", size)?;
            require(p > 0.0 && p <= 1.0, "a capture probability", "above 0 and at most 1", p)?;
        }
        let population = 10.0 * infected.iter().copied().max().unwrap_or(1) as f64;
        Ok(Self {
            infected,
            capture,
            population,
            survival: 1.0,
            asks_known: false,
            asks_returning: false,
            listed: None,
            has_register: false,
            diagnosed: 0.0,
            disclosure: 1.0,
            unequal_reach: 0.0,
        })
    }

    /// Sets the size of the whole group, so that round j tests `capture[j]` × `population`.
    ///
    /// # Errors
    /// If it is below the number infected or above 10⁹.
    pub fn with_population(self, population: u64) -> Result<Self, Error> {
        let valid =
            population <= 1_000_000_000 && self.infected.iter().all(|&size| size <= population);
        require(valid, "the population", "from the number infected to 10^9", population)?;
        Ok(Self { population: population as f64, ..self })
    }

    /// Sets the survival between rounds, which the fit is told.
    ///
    /// # Errors
    /// If it is outside 0 to 1.
    pub fn with_survival(self, survival: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&survival), "survival", "from 0 to 1", survival)?;
        Ok(Self { survival, ..self })
    }

    /// Also counts the positives who were found before, and keeps a register of those found.
    #[must_use]
    pub fn with_known_positives(self) -> Self {
        Self { asks_known: true, has_register: true, ..self }
    }

    /// Also counts the positives who were found before, with no register.
    #[must_use]
    pub fn with_aware(self) -> Self {
        Self { asks_known: true, ..self }
    }

    /// Has at least this share of the infected diagnosed before each round, by the surveys or elsewhere.
    ///
    /// # Errors
    /// If it is outside 0 to 0.99.
    pub fn with_diagnosed(self, share: f64) -> Result<Self, Error> {
        require((0.0..=0.99).contains(&share), "the share diagnosed", "from 0 to 0.99", share)?;
        Ok(Self { diagnosed: share, ..self })
    }

    /// Has only this share of the diagnosed say so. The rest are counted as new.
    ///
    /// # Errors
    /// If it is outside 0 to 1.
    pub fn with_disclosure(self, share: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&share), "the true disclosure", "from 0 to 1", share)?;
        Ok(Self { disclosure: share, ..self })
    }

    /// Makes a fifth of the group easier to reach than the rest, so that people's chances of being
    /// tested have this coefficient of variation.
    ///
    /// # Errors
    /// If it is outside 0 to 1.5.
    pub fn with_unequal_reach(self, variation: f64) -> Result<Self, Error> {
        require((0.0..=1.5).contains(&variation), "the unequal reach", "from 0 to 1.5", variation)?;
        Ok(Self { unequal_reach: variation, ..self })
    }

    /// Also counts those who took part in the round before.
    #[must_use]
    pub fn with_returning(self) -> Self {
        Self { asks_returning: true, ..self }
    }

    /// Also counts, in each round, those seen of a list of this many people.
    ///
    /// # Errors
    /// If the list is empty or longer than the group is large.
    pub fn with_list(self, listed: u64) -> Result<Self, Error> {
        require(
            listed >= 1 && listed as f64 <= self.population,
            "the list",
            "from 1 to the population",
            listed,
        )?;
        Ok(Self { listed: Some(listed), ..self })
    }

    /// The true sizes.
    pub fn infected(&self) -> &[u64] {
        &self.infected
    }

    /// The capture probabilities.
    pub fn capture(&self) -> &[f64] {
        &self.capture
    }

    /// The number tested in each round.
    pub fn tested(&self) -> Vec<u64> {
        self.capture.iter().map(|p| (p * self.population).round().max(1.0) as u64).collect()
    }
}

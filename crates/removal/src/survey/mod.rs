//! The data: rounds of testing.

mod cascade;
mod lists;
mod round;

pub(crate) use cascade::wilson;
pub(crate) use lists::{Bias, KNOWN_POSITIVE, List, Sighting};
pub use round::Round;

use crate::error::{Error, require};
use crate::rounding::{round_half_up, round_up};

const MOST_ROUNDS: usize = 500;
const LARGEST_COUNT: u64 = 1_000_000_000;

/// The rounds of one group, in time order.
#[derive(Debug, Clone, PartialEq)]
pub struct Survey {
    rounds: Vec<Round>,
    most_tested: u64,
    /// Kept, since a sampler asks for them at every step.
    efforts: Vec<f64>,
    known_share: f64,
    is_anonymous: bool,
}

impl Survey {
    /// Checks and stores the rounds.
    ///
    /// # Errors
    /// With no rounds or over 500, a round with nobody tested or more positives than tests,
    /// a count over 10⁹, a survival outside 0 to 1, or a design effect outside 1 to 1,000.
    pub fn new(rounds: Vec<Round>) -> Result<Self, Error> {
        if rounds.is_empty() {
            return Err(Error::TooFewRounds(0));
        }
        require(rounds.len() <= MOST_ROUNDS, "the number of rounds", "at most 500", rounds.len())?;
        for (round, number) in rounds.iter().zip(1_usize..) {
            let Round { tested, positive, survival, design_effect: effect, .. } = *round;
            require((1.0..=1e3).contains(&effect), "the design effect", "from 1 to 1000", effect)?;
            let known = round.known.max(round.list.map(|(listed, _)| listed)).unwrap_or(0);
            require((0.0..=1.0).contains(&survival), "survival", "from 0 to 1", survival)?;
            require(
                tested.max(known) <= LARGEST_COUNT,
                "a count",
                "at most 10^9",
                tested.max(known),
            )?;
            if tested == 0 || positive > tested {
                return Err(Error::Data(format!(
                    "round {number} has {positive} positives in {tested} tests"
                )));
            }
            round.check_seen(number, rounds.get(number.wrapping_sub(2)))?;
        }
        let most_tested = rounds.iter().map(Round::tested).max().unwrap_or(1);
        let efforts = rounds.iter().map(|round| round.tested as f64 / most_tested as f64).collect();
        Ok(Self { rounds, most_tested, efforts, known_share: 1.0, is_anonymous: false })
    }

    /// A survey from its two columns of counts.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the columns differ in length.
    pub fn from_counts(tested: &[u64], positive: &[u64]) -> Result<Self, Error> {
        require(
            tested.len() == positive.len(),
            "the count of positives",
            "one for each round",
            positive.len(),
        )?;
        Self::new(tested.iter().zip(positive).map(|(&t, &u)| Round::new(t, u)).collect())
    }

    /// Gives every round the same survival.
    ///
    /// # Errors
    /// If it is outside 0 to 1.
    pub fn with_survival(mut self, survival: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&survival), "survival", "from 0 to 1", survival)?;
        self.rounds.iter_mut().for_each(|round| round.survival = survival);
        Ok(self)
    }

    /// Counts only this share of the known cases as members of the group (default 1).
    ///
    /// # Errors
    /// If it is outside 0 to 1.
    pub fn with_known_share(self, known_share: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&known_share), "the known share", "from 0 to 1", known_share)?;
        Ok(Self { known_share, ..self })
    }

    /// Takes the positives to count known cases again, as in an anonymous survey, so that nobody
    /// is removed.
    ///
    /// # Errors
    /// If a round has known positives. Take those from its positives instead.
    pub fn anonymous(self) -> Result<Self, Error> {
        match self.rounds.iter().any(|round| round.known_positive.is_some()) {
            true => Err(Error::Data(
                "a survey that tells known positives from new ones is not anonymous".into(),
            )),
            false => Ok(Self { is_anonymous: true, ..self }),
        }
    }

    /// The rounds.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// The number tested in the largest round.
    pub fn most_tested(&self) -> u64 {
        self.most_tested
    }

    /// A round's tests as a share of the largest round's. Rounds are counted from 0.
    pub fn effort(&self, round: usize) -> f64 {
        self.efforts[round]
    }

    /// Whether the survey has known positives but no register, so that the known are unknown too.
    pub fn lacks_register(&self) -> bool {
        let any =
            |pick: fn(&Round) -> Option<u64>| self.rounds.iter().any(|round| pick(round).is_some());
        any(|round| round.known_positive) && !any(|round| round.known)
    }

    pub(crate) fn is_anonymous(&self) -> bool {
        self.is_anonymous
    }

    pub(crate) fn known_positives(&self) -> impl Iterator<Item = Option<f64>> {
        self.rounds.iter().map(|round| round.known_positive.map(|count| count as f64))
    }

    /// Those found in earlier rounds and still alive before each round (M).
    pub(crate) fn found_before(&self) -> Vec<f64> {
        let mut alive = 0.0;
        let each = self.rounds.iter().map(|round| {
            let before = round_half_up(alive);
            alive = if self.is_anonymous {
                0.0
            } else {
                round.survival * alive + round.positive as f64
            };
            before
        });
        each.collect()
    }

    /// The register's count for a round (R), if it has one.
    pub(crate) fn register(&self, round: usize) -> Option<f64> {
        self.rounds[round].known.map(|known| round_up(self.known_share * known as f64))
    }

    /// Those known to be infected once each round is done: max(M + u, R).
    pub(crate) fn detected(&self) -> Vec<f64> {
        let each = self.found_before().into_iter().zip(&self.rounds).enumerate();
        each.map(|(j, (found, round))| {
            (found + round.positive as f64).max(self.register(j).unwrap_or(0.0))
        })
        .collect()
    }

    /// Those known before each round, whom it cannot find anew: D = max(M, R − u).
    pub(crate) fn known_before(&self) -> Vec<f64> {
        let each = self.detected().into_iter().zip(&self.rounds);
        each.map(
            |(detected, round)| {
                if self.is_anonymous { 0.0 } else { detected - round.positive as f64 }
            },
        )
        .collect()
    }
}

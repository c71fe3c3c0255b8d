//! The data: rounds of testing.

use crate::error::{Error, require};

const MOST_ROUNDS: usize = 500;
const LARGEST_COUNT: u64 = 1_000_000_000;

/// One round of testing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Round {
    tested: u64,
    positive: u64,
    known: u64,
    survival: f64,
}

impl Round {
    /// `tested` people (t) gave `positive` new positives (u).
    pub fn new(tested: u64, positive: u64) -> Self {
        Self { tested, positive, known: 0, survival: 1.0 }
    }

    /// Adds the number of living cases known from any source, which the infected cannot be below.
    #[must_use]
    pub fn with_known(self, known: u64) -> Self {
        Self { known, ..self }
    }

    /// Sets the share of the infected who survive from this round to the next (φ, default 1).
    #[must_use]
    pub fn with_survival(self, survival: f64) -> Self {
        Self { survival, ..self }
    }

    /// The number tested.
    pub fn tested(&self) -> u64 {
        self.tested
    }

    /// The number of new positives.
    pub fn positive(&self) -> u64 {
        self.positive
    }

    /// The survival to the next round.
    pub fn survival(&self) -> f64 {
        self.survival
    }
}

/// The rounds of one group, in time order.
#[derive(Debug, Clone, PartialEq)]
pub struct Survey {
    rounds: Vec<Round>,
    most_tested: u64,
    known_share: f64,
}

impl Survey {
    /// Checks and stores the rounds.
    ///
    /// # Errors
    /// With under 2 or over 500 rounds, a round with nobody tested or more positives than tests,
    /// a count over 10⁹, or a survival outside 0 to 1.
    pub fn new(rounds: Vec<Round>) -> Result<Self, Error> {
        if rounds.len() < 2 {
            return Err(Error::TooFewRounds(rounds.len()));
        }
        require(rounds.len() <= MOST_ROUNDS, "the number of rounds", "at most 500", rounds.len())?;
        for (round, number) in rounds.iter().zip(1..) {
            let Round { tested, positive, known, survival } = *round;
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
        }
        let most_tested = rounds.iter().map(Round::tested).max().unwrap_or(1);
        Ok(Self { rounds, most_tested, known_share: 1.0 })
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
        self.rounds[round].tested as f64 / self.most_tested as f64
    }

    /// Those found in earlier rounds and still alive before each round (M).
    pub(crate) fn found_before(&self) -> Vec<f64> {
        let mut alive = 0.0;
        let each = self.rounds.iter().map(|round| {
            let before = round_half_up(alive);
            alive = round.survival * alive + round.positive as f64;
            before
        });
        each.collect()
    }

    /// Those known to be infected once each round is done: max(M + u, R).
    pub(crate) fn detected(&self) -> Vec<f64> {
        let known = |round: &Round| round_up(self.known_share * round.known as f64);
        let each = self.found_before().into_iter().zip(&self.rounds);
        each.map(|(found, round)| (found + round.positive as f64).max(known(round))).collect()
    }
}

/// Room for floating-point error, so that 0.9 × 600 rounds up to 540 and not to 541.
fn slack(x: f64) -> f64 {
    (1e-9 + 4e-15 * x).min(0.01)
}

pub(crate) fn round_up(x: f64) -> f64 {
    (x - slack(x)).ceil().max(0.0)
}

pub(crate) fn round_down(x: f64) -> f64 {
    (x + slack(x)).floor()
}

pub(crate) fn round_half_up(x: f64) -> f64 {
    round_down(x + 0.5)
}

/// The whole part. A cast is far quicker than `floor` on baseline x86-64.
#[inline]
pub(crate) fn whole(x: f64) -> f64 {
    if (0.0..1e15).contains(&x) { x as i64 as f64 } else { x.floor() }
}

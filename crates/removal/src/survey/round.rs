//! One round of testing.

use crate::Error;

/// One round of testing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Round {
    pub(super) tested: u64,
    pub(super) positive: u64,
    pub(super) known: Option<u64>,
    pub(super) known_positive: Option<u64>,
    pub(super) returning: Option<u64>,
    /// The people on a list, and those of them who were seen.
    pub(super) list: Option<(u64, u64)>,
    pub(super) survival: f64,
    pub(super) design_effect: f64,
    pub(super) treated: Option<u64>,
    pub(super) suppressed: Option<u64>,
}

impl Round {
    /// `tested` people (t) gave `positive` new positives (u).
    pub fn new(tested: u64, positive: u64) -> Self {
        Self {
            tested,
            positive,
            known: None,
            known_positive: None,
            returning: None,
            list: None,
            survival: 1.0,
            design_effect: 1.0,
            treated: None,
            suppressed: None,
        }
    }

    /// Adds the number of living cases known from any source, which the infected cannot be below.
    #[must_use]
    pub fn with_known(self, known: u64) -> Self {
        Self { known: Some(known), ..self }
    }

    /// Adds the people tested who had been diagnosed before, and so are not among the new
    /// positives. With [`with_known`](Self::with_known) they are evidence on scale.
    #[must_use]
    pub fn with_known_positive(self, count: u64) -> Self {
        Self { known_positive: Some(count), ..self }
    }

    /// Adds the people tested who took part in the round before, as evidence on scale.
    #[must_use]
    pub fn with_returning(self, count: u64) -> Self {
        Self { returning: Some(count), ..self }
    }

    /// Adds a service's clients or the tokens handed out, and how many of those people were `seen`
    /// in this round, as evidence on scale.
    #[must_use]
    pub fn with_list(self, listed: u64, seen: u64) -> Self {
        Self { list: Some((listed, seen)), ..self }
    }

    /// Sets the share of the infected who survive from this round to the next (φ, default 1).
    #[must_use]
    pub fn with_survival(self, survival: f64) -> Self {
        Self { survival, ..self }
    }

    /// Sets how many times more its counts vary than those of a simple random sample (default 1).
    /// The papers' capture models do not take it.
    #[must_use]
    pub fn with_design_effect(self, design_effect: f64) -> Self {
        Self { design_effect, ..self }
    }

    /// Adds the known positives who are on treatment.
    #[must_use]
    pub fn with_treated(self, count: u64) -> Self {
        Self { treated: Some(count), ..self }
    }

    /// Adds those of the treated whose virus is suppressed.
    #[must_use]
    pub fn with_suppressed(self, count: u64) -> Self {
        Self { suppressed: Some(count), ..self }
    }

    /// The known positives, if they were counted.
    pub fn known_positive(&self) -> Option<u64> {
        self.known_positive
    }

    /// The design effect.
    pub fn design_effect(&self) -> f64 {
        self.design_effect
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

    /// A round cannot see more people than it tests, or than there are to see.
    pub(super) fn check_seen(&self, number: usize, before: Option<&Self>) -> Result<(), Error> {
        let others = self.tested - self.positive;
        let limits = [
            (self.known_positive, others, "known positives", "other people were tested"),
            (
                self.returning.filter(|_| before.is_some()),
                before.map_or(0, |before| before.tested.min(self.tested)),
                "returning",
                "could have been in both rounds",
            ),
            (
                self.list.map(|list| list.1),
                self.list.map_or(0, |list| list.0.min(self.tested)),
                "seen from the list",
                "were both listed and tested",
            ),
        ];
        match limits.into_iter().find(|(seen, most, ..)| *seen > Some(*most)) {
            Some((Some(seen), most, what, limit)) => Err(Error::Data(format!(
                "round {number} has {seen} {what}, but at most {most} {limit}"
            ))),
            _ => Ok(()),
        }
    }
}

//! One round's counts.

/// One round of one group's survey.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SurveyRound {
    /// The period's label, as written.
    pub period: String,
    /// The number tested.
    pub tested: u64,
    /// The new positives.
    pub positive: u64,
    /// Living cases known from any source.
    pub known: Option<u64>,
    /// Survival to the next round that was held.
    pub survival: Option<f64>,
    /// Positives for a proxy infection, when a column is mapped to the role `proxy`.
    pub proxy: Option<u64>,
    /// People tested who had been diagnosed before.
    pub known_positive: Option<u64>,
    /// People tested who took part in the round before.
    pub returning: Option<u64>,
    /// A service's clients, or the tokens handed out.
    pub listed: Option<u64>,
    /// Those of them who were in this round.
    pub listed_seen: Option<u64>,
}

impl SurveyRound {
    /// A round with only its two counts.
    pub fn new(period: impl Into<String>, tested: u64, positive: u64) -> Self {
        Self {
            period: period.into(),
            tested,
            positive,
            known: None,
            survival: None,
            proxy: None,
            known_positive: None,
            returning: None,
            listed: None,
            listed_seen: None,
        }
    }
}

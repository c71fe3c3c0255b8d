//! One round's counts.

use crate::Positives;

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
    /// What the table's own positives counted, where it says so and no option overrules it. The
    /// reader has then already taken any known positives from them.
    pub counted: Option<Positives>,
    /// How many times more the counts vary than those of a simple random sample.
    pub design_effect: Option<f64>,
    /// The known positives who are on treatment.
    pub on_treatment: Option<u64>,
    /// Those of them whose virus is suppressed.
    pub suppressed: Option<u64>,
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
            counted: None,
            design_effect: None,
            on_treatment: None,
            suppressed: None,
        }
    }
}

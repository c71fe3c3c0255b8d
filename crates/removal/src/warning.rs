//! Reasons to read a fit with care.

use std::fmt;

/// A reason to read a fit with care. Rounds are counted from 0.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Warning {
    /// The prior, more than the data, sets the scale of the answer.
    PriorDriven,
    /// The reach piles up at the bottom of its range.
    ReachAtBottom,
    /// The reach piles up at the top of its range.
    ReachAtTop,
    /// A mean or standard deviation does not exist.
    HeavyTail,
    /// The ceiling shapes the answer.
    CeilingBinds,
    /// The model cannot explain this round's positives.
    PoorFit(usize),
    /// The chains have not converged.
    NotConverged,
    /// Two sources of evidence give sizes for the group whose intervals do not overlap.
    SourcesConflict,
    /// There is evidence on scale, which this capture model does not take.
    EvidenceUnused,
    /// There are known positives and no register, which only a model with a growth prior can use.
    KnownLeftOut,
    /// From this round, the answer has more infected than the group has people.
    MoreThanPeople(usize),
    /// In this round, the register holds more people than can be infected.
    MoreKnownThanInfected(usize),
    /// More positives said that they knew than the stated disclosure allows.
    MoreKnewThanDisclose,
    /// This round has more people on treatment than known positives.
    MoreTreatedThanKnown(usize),
    /// This round has more people with a suppressed virus than on treatment.
    MoreSuppressedThanTreated(usize),
}

impl Warning {
    /// The stable code used in JSON.
    pub fn code(&self) -> &'static str {
        match self {
            Self::PriorDriven => "prior-driven",
            Self::ReachAtBottom | Self::ReachAtTop => "reach-edge",
            Self::HeavyTail => "heavy-tail",
            Self::CeilingBinds => "ceiling-binds",
            Self::PoorFit(_) => "poor-fit",
            Self::NotConverged => "not-converged",
            Self::SourcesConflict => "sources-conflict",
            Self::EvidenceUnused | Self::KnownLeftOut => "evidence-unused",
            Self::MoreThanPeople(_)
            | Self::MoreKnownThanInfected(_)
            | Self::MoreKnewThanDisclose => "impossible",
            Self::MoreTreatedThanKnown(_) | Self::MoreSuppressedThanTreated(_) => "odd-cascade",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PriorDriven => {
                "the scale of the estimate comes more from what was assumed than from the data"
            }
            Self::ReachAtBottom => {
                "the share tested piles up at the bottom of its assumed range, so there may be \
                 more infected than estimated"
            }
            Self::ReachAtTop => {
                "the share tested piles up at the top of its assumed range, so there may be \
                 fewer infected than estimated, or prevalence fell for other reasons than removal"
            }
            Self::HeavyTail => {
                "the upper tail is so heavy that a mean or standard deviation does not exist"
            }
            Self::CeilingBinds => {
                "the estimate presses against the ceiling, which therefore shapes it"
            }
            Self::PoorFit(_) => "the model cannot explain the number of positives",
            Self::NotConverged => "the chains have not converged, so the estimates are unreliable",
            Self::SourcesConflict => {
                "the sources of evidence disagree on the size of the group, so the combined \
                 interval is too narrow"
            }
            Self::EvidenceUnused => "this method leaves the evidence on scale unused",
            Self::KnownLeftOut => {
                "this method leaves the known positives unused, so people diagnosed elsewhere \
                 are counted wrongly"
            }
            Self::MoreThanPeople(_) => {
                "the answer has more people infected than the group has people"
            }
            Self::MoreKnownThanInfected(_) => {
                "the register holds more people than a group of this size and prevalence has \
                 infected"
            }
            Self::MoreKnewThanDisclose => {
                "more positives said that they knew than would say so even if they all knew"
            }
            Self::MoreTreatedThanKnown(_) => {
                "more people are on treatment than knew that they were positive"
            }
            Self::MoreSuppressedThanTreated(_) => {
                "more people have a suppressed virus than are on treatment"
            }
        })
    }
}

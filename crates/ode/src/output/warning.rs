//! Reasons to read a fit with care.

use std::fmt;

/// A reason to read a fit with care.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Warning {
    /// The search stopped short of a minimum.
    NotConverged,
    /// The counts stray far from the fit, by this share of their total in the worse series.
    PoorFit(f64),
    /// There are only this many late diagnoses, on which the scale of the estimate rests.
    FewLate(f64),
    /// The series starts well into its epidemic, so the share diagnosed is too low at first.
    NoHistory,
    /// The fitted living cases in this year are over a quarter from the recorded ones.
    LivingMismatch(i32),
    /// Prevalence passes 5% in this year.
    HighPrevalence(i32),
    /// The projection outgrows any real population after this year, and stops there.
    ProjectionCut(i32),
    /// The staged method had no CD4 counts.
    NoCd4,
    /// The last year's interval is so wide that the data say little.
    Vague,
    /// By this year, more have died or emigrated than were ever diagnosed.
    NegativeLiving(i32),
    /// So many of a stream's observations are of years that were not fitted.
    LeftOut(usize),
    /// The chains do not agree, or are too short.
    NotMixed,
    /// This share of the sampler's paths flew off.
    Divergent(f64),
    /// One count is far from what the rest imply, and has been given little weight.
    OddCount {
        /// Its year.
        year: i32,
        /// What it counts.
        of: Counted,
    },
    /// This share of the last five years' early diagnoses have no CD4 count.
    Cd4Missing(f64),
    /// This share of the last five years' diagnoses have no origin.
    OriginMissing(f64),
    /// Migrants are told apart, but too few dates say who came infected, so a prior does.
    ArrivalUnknown,
    /// A share was stated to be infected abroad, and no count says who, or in which years.
    OriginUnknown,
    /// More have had AIDS than were ever diagnosed.
    EarlyYearsIncomplete {
        /// The first year in which that is so.
        by: i32,
        /// The first whose diagnoses were fitted.
        from: i32,
    },
    /// The AIDS cases are hardly more than the late diagnoses, so they were not fitted.
    AidsUnused,
}

/// What a count is of.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
#[non_exhaustive]
pub enum Counted {
    /// Early diagnoses, or all of them in a year with no late count.
    Diagnoses,
    /// Diagnoses at AIDS.
    Late,
    /// Diagnoses with evidence of recent infection.
    Recent,
    /// All first diagnoses of AIDS.
    AidsCases,
    /// Diagnoses by CD4 count.
    Cd4,
    /// Diagnoses by origin.
    BornAbroad,
    /// Migrants by their years since arrival.
    Arrival,
    /// Anything else.
    Other,
}

impl Counted {
    /// The name of its column.
    pub fn column(self) -> &'static str {
        match self {
            Self::Diagnoses => "diagnoses",
            Self::Late => "aids_at_diagnosis",
            Self::Recent => "recent",
            Self::AidsCases => "aids_cases",
            Self::Cd4 => "cd4",
            Self::BornAbroad => "born_abroad",
            Self::Arrival => "arrival_date",
            Self::Other => "another",
        }
    }
}

impl Warning {
    /// The stable code used in JSON.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NotConverged | Self::NotMixed => "not-converged",
            Self::LeftOut(_) => "evidence-unused",
            Self::Divergent(_) => "divergent",
            Self::OddCount { .. } => "odd-count",
            Self::Cd4Missing(_) => "cd4-missing",
            Self::OriginMissing(_) => "origin-missing",
            Self::ArrivalUnknown => "arrival-unknown",
            Self::OriginUnknown => "origin-unknown",
            Self::EarlyYearsIncomplete { .. } => "early-years-incomplete",
            Self::AidsUnused => "aids-unused",
            Self::PoorFit(_) => "poor-fit",
            Self::FewLate(_) => "few-late",
            Self::NoHistory => "no-history",
            Self::LivingMismatch(_) => "living-mismatch",
            Self::HighPrevalence(_) => "high-prevalence",
            Self::ProjectionCut(_) => "projection-cut",
            Self::NoCd4 => "no-cd4",
            Self::Vague => "vague",
            Self::NegativeLiving(_) => "negative-living",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotConverged => write!(
                f,
                "the search stopped short of the best fit, so the estimates and intervals may be wrong"
            ),
            Self::PoorFit(misfit) => write!(
                f,
                "the fit misses the yearly counts by {:.0}% on average, far more than chance would",
                100.0 * misfit
            ),
            Self::FewLate(count) => write!(
                f,
                "the number undiagnosed rests on people diagnosed with AIDS, of whom there are only {:.0}",
                // An empty sum is minus zero.
                count.abs()
            ),
            Self::NoHistory => {
                write!(
                    f,
                    "the table starts well into the epidemic and leaves out people diagnosed \
                     before it, so the share diagnosed is too low"
                )
            }
            Self::LivingMismatch(year) => {
                write!(
                    f,
                    "the fitted number of the diagnosed alive in {year} is far from the recorded \
                     one, so the share diagnosed is off too"
                )
            }
            Self::NoCd4 => {
                write!(
                    f,
                    "with no CD4 counts, the estimate rests on the diagnoses with AIDS and on \
                     how testing is assumed to differ between stages"
                )
            }
            Self::Vague => {
                write!(
                    f,
                    "the counts say little about how many are undiagnosed, so the estimate could \
                     be several times off"
                )
            }
            Self::NegativeLiving(year) => {
                write!(
                    f,
                    "by {year} more people have died or emigrated than were diagnosed, so the \
                     living diagnosed and the share diagnosed are wrong"
                )
            }
            Self::LeftOut(count) => {
                write!(
                    f,
                    "{count} of the added observations are of years that were not fitted, and were left out"
                )
            }
            Self::NotMixed => {
                write!(f, "the chains have not converged, so the intervals may be wrong")
            }
            Self::Divergent(share) => {
                write!(
                    f,
                    "{:.2}% of the sampler's paths diverged, so it may have missed a tail",
                    100.0 * share
                )
            }
            Self::OddCount { year, of } => {
                write!(
                    f,
                    "{} in {year} is far from what the other counts imply, and has little weight",
                    of.column()
                )
            }
            Self::Cd4Missing(share) => write!(
                f,
                "{:.0}% of the last five years' early diagnoses have no CD4 count, and are taken \
                 to be like the rest",
                100.0 * share
            ),
            Self::OriginMissing(share) => write!(
                f,
                "{:.0}% of the last five years' diagnoses have no origin, and are taken to be like the rest",
                100.0 * share
            ),
            Self::ArrivalUnknown => {
                write!(
                    f,
                    "too few dates of arrival say which migrants came infected, so a third to \
                     four fifths are taken to have"
                )
            }
            Self::OriginUnknown => {
                write!(
                    f,
                    "no count says who was born abroad, so a wave of arrivals would be taken for \
                     infections here, and for too many undiagnosed"
                )
            }
            Self::EarlyYearsIncomplete { by, from } => {
                write!(
                    f,
                    "by {by} more people have had AIDS than were diagnosed, so the early \
                     register is incomplete"
                )?;
                match from > by {
                    true => write!(
                        f,
                        "; diagnoses are fitted only from {from}, and the earlier ones are the model's"
                    ),
                    false => write!(f, ", and too few later years can take its place"),
                }
            }
            Self::AidsUnused => {
                write!(
                    f,
                    "the AIDS cases are hardly more than the late diagnoses, so they must leave \
                     out people who knew, and were not fitted"
                )
            }
            Self::HighPrevalence(year) => {
                write!(f, "prevalence passes 5% in {year} and is no longer low")
            }
            Self::ProjectionCut(year) => {
                write!(f, "the projection outgrows any real population and stops at {year}")
            }
        }
    }
}

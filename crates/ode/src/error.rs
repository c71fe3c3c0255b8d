//! Why a series cannot be built or fitted.

/// Why a series cannot be built or fitted.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting or a count is out of range.
    #[error("{0}")]
    Invalid(String),
    /// The series is too short.
    #[error(
        "too few years: {found} have both early and late counts, and this method needs {needed}"
    )]
    TooFewYears {
        /// Years with counts.
        found: usize,
        /// The fewest that will do.
        needed: usize,
    },
    /// Nobody was diagnosed before AIDS, or nobody at all.
    #[error("there are no {0} in the years used, so there is nothing to fit")]
    NoDiagnoses(&'static str),
    /// The constant method would divide by zero.
    #[error(
        "there are no late diagnoses in {0} or {1}, so the ratio of early to late does not exist"
    )]
    NoLateDiagnoses(i32, i32),
    /// The best constant rates have a negative infection rate.
    #[error("diagnoses fall faster than constant rates allow, even with no new infections")]
    FallsTooFast,
    /// The population cannot hold the epidemic.
    #[error("a population of {0} is too small for the people who were diagnosed")]
    PopulationTooSmall(f64),
    /// The solver gave up.
    #[error("the equations could not be solved, because a rate or a count is extreme")]
    Unsolvable,
    /// The flag given to [`Model::with_stop`](crate::Model::with_stop) was raised.
    #[error("the fit was stopped")]
    Stopped,
}

/// `value`, if it lies in `range`.
pub(crate) fn within(
    name: &str,
    value: f64,
    range: std::ops::RangeInclusive<f64>,
) -> Result<f64, Error> {
    let problem =
        || format!("{name} must be from {} to {}, not {value}", range.start(), range.end());
    range.contains(&value).then_some(value).ok_or_else(|| Error::Invalid(problem()))
}

/// The probability of an interval, if it is a usable one.
pub(crate) fn check_level(level: f64) -> Result<f64, Error> {
    within("the level", level, 0.01..=0.9999)
}

//! Why a survey cannot be fitted.

/// Bad input, or a model that has no answer for this survey.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range.
    #[error("{name} must be {expected}, not {found}")]
    Setting {
        /// The setting, in words.
        name: &'static str,
        /// The values allowed.
        expected: &'static str,
        /// The value given.
        found: String,
    },
    /// The data cannot be used.
    #[error("{0}")]
    Data(String),
    /// A survey has no round, or one round under a model with an order.
    #[error("{}", match .0 {
        0 => "the survey has no rounds",
        _ => "this method needs at least two rounds, and the survey has 1",
    })]
    TooFewRounds(usize),
    /// The first two rounds give no usable α.
    #[error("{}", match .0 {
        Some(alpha) => format!("alpha, estimated from the first two rounds, is {alpha:.3}, outside (0, 1): \
            the share who test positive must fall between them, but not to zero"),
        None => "alpha cannot be estimated, because the first round found no positives".into(),
    })]
    Alpha(Option<f64>),
    /// Even the smallest p allowed would test everyone in the largest round.
    #[error(
        "with alpha {0:.3} the range of p is empty, because the largest round is so much larger \
         than the first"
    )]
    EmptyRange(f64),
    /// No Beta distribution has the mean and variation asked for.
    #[error(
        "no Beta prior has mean {mean:.3} (alpha) and coefficient of variation {variation:.3} \
         (that of the numbers tested)"
    )]
    NoBeta {
        /// The mean, α.
        mean: f64,
        /// The coefficient of variation.
        variation: f64,
    },
    /// The whole range of group sizes is too small for the survey.
    #[error("the group size is at most {size}, but {tested} people were tested in one round")]
    GroupTooSmall {
        /// The largest size allowed.
        size: f64,
        /// The largest round.
        tested: u64,
    },
    /// The known positives do not fit the register.
    #[error(
        "round {round} has {seen} known positives, but only {known} people were known before it"
    )]
    TooManyKnown {
        /// The round, counted from 1.
        round: usize,
        /// Its known positives.
        seen: f64,
        /// The people known before it.
        known: f64,
    },
    /// The posterior has infinite mass.
    #[error(
        "the posterior is improper: nothing in this prior stops the number infected from growing \
         without limit"
    )]
    Improper,
    /// The posterior is proper, but reaches past the numbers that can be computed with.
    #[error(
        "the posterior is so nearly improper that its tail passes the largest numbers this engine can hold"
    )]
    TailTooHeavy,
    /// The exact engine's grid did not settle.
    #[error(
        "the posterior is too irregular to sum, as when dozens of very large rounds contradict \
         the model or a custom prior is not smooth"
    )]
    TooIrregular,
    /// The floors rise above the ceiling or the prior's support.
    #[error(
        "round {round} needs at least {floor} infected, which the ceiling or the size prior rules out"
    )]
    NoRoom {
        /// The round, counted from 1.
        round: usize,
        /// The fewest infected that the data and the order allow.
        floor: f64,
    },
    /// A computation failed, usually because a custom prior or capture model misbehaves.
    #[error("{0}")]
    Numerical(String),
    /// The flag given to [`Model::with_stop`](crate::Model::with_stop) was raised.
    #[error("the fit was stopped")]
    Stopped,
    /// The sampler could not run.
    #[error(transparent)]
    Sampler(#[from] undercount_mcmc::Error),
}

/// `Ok` if `holds`, else the error for a setting out of range.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    expected: &'static str,
    found: impl ToString,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Setting { name, expected, found: found.to_string() }) }
}

/// Asked now and then during long work, which ends with its error.
pub(crate) type CarryOn<'a, E> = &'a dyn Fn() -> Result<(), E>;

/// The [`CarryOn`] of work that cannot be stopped.
pub(crate) fn never() -> Result<(), std::convert::Infallible> {
    Ok(())
}

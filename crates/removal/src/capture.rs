//! The chance of being tested, and the prior on its scale.

use crate::error::{Error, require};
use crate::survey::{Round, Survey};
use undercount_mcmc::special::ln_1p;

/// Past this, a Beta piles up at nought, and a count of one or two would allow any number infected.
const WIDEST_DISPERSION: f64 = 1.0;

/// How likely an infected person not yet found is to be tested in each round (P).
///
/// The rounds may share one unknown number between 0 and 1, the *reach*, which both engines
/// integrate over. Given the reach, rounds are independent.
pub trait CaptureModel: Send + Sync {
    /// The prior of the reach, or `None` if the model has no reach. Called once for a fit.
    ///
    /// # Errors
    /// If the model does not apply to this survey.
    fn reach_prior(&self, survey: &Survey) -> Result<Option<ReachPrior>, Error>;

    /// The capture probability in `round` (counted from 0). It should vary smoothly with `reach`,
    /// which is to be ignored if the model has none.
    fn capture(&self, survey: &Survey, round: usize, reach: f64) -> Capture;

    /// Whether evidence on scale is to be used. A model whose prior is itself made from the data
    /// says no.
    fn takes_evidence(&self) -> bool {
        true
    }

    /// A wider prior for when there is evidence on scale. By default the prior stays as it is.
    fn wide_reach_prior(&self) -> Option<ReachPrior> {
        None
    }
}

impl<C: CaptureModel + ?Sized> CaptureModel for std::sync::Arc<C> {
    fn reach_prior(&self, survey: &Survey) -> Result<Option<ReachPrior>, Error> {
        C::reach_prior(self, survey)
    }

    fn capture(&self, survey: &Survey, round: usize, reach: f64) -> Capture {
        C::capture(self, survey, round, reach)
    }

    fn takes_evidence(&self) -> bool {
        C::takes_evidence(self)
    }

    fn wide_reach_prior(&self) -> Option<ReachPrior> {
        C::wide_reach_prior(self)
    }
}

/// One round's capture probability, given the reach.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Capture {
    /// Exactly this probability.
    Fixed(f64),
    /// Beta distributed with these two shapes.
    Beta(f64, f64),
}

impl Capture {
    /// A Beta with this mean and first shape 1/`dispersion`², so that its coefficient of
    /// variation is about `dispersion`; fixed at the mean when that is 0.
    pub fn dispersed(mean: f64, dispersion: f64) -> Self {
        // Below this the Beta is narrower than any count up to the limit could show.
        if dispersion < 1e-8 {
            return Self::Fixed(mean);
        }
        let shape = dispersion.powi(-2);
        Self::Beta(shape, shape * (1.0 - mean) / mean)
    }

    /// The expected probability.
    pub fn mean(self) -> f64 {
        match self {
            Self::Fixed(probability) => probability,
            Self::Beta(a, b) => a / (a + b),
        }
    }

    /// For a count that a round has `seen`: with at least the dispersion that makes the count vary as
    /// many times more as the round's design effect says.
    #[inline]
    pub(crate) fn widened(self, round: &Round, seen: f64) -> Self {
        let excess = round.design_effect() - 1.0;
        if excess == 0.0 {
            return self;
        }
        let dispersion = (excess / seen.max(1.0)).sqrt().min(WIDEST_DISPERSION);
        let is_narrower = self.tail_exponent() > dispersion.powi(-2);
        if is_narrower { Self::dispersed(self.mean(), dispersion) } else { self }
    }

    pub(crate) fn is_valid(self) -> bool {
        match self {
            Self::Fixed(probability) => probability > 0.0 && probability <= 1.0,
            Self::Beta(a, b) => a > 0.0 && b > 0.0 && (a + b).is_finite(),
        }
    }

    /// The k for which the likelihood falls like N⁻ᵏ.
    pub(crate) fn tail_exponent(self) -> f64 {
        match self {
            Self::Fixed(_) => f64::INFINITY,
            Self::Beta(a, _) => a,
        }
    }
}

/// The scale on which a reach prior is uniform.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ReachScale {
    /// Each doubling is equally likely.
    LogUniform,
    /// Each percentage point is equally likely.
    Uniform,
}

/// The prior of the reach (c): the chance that an infected person not yet found is tested in the
/// largest round.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct ReachPrior {
    lower: f64,
    upper: f64,
    scale: ReachScale,
}

#[derive(serde::Deserialize)]
struct Unchecked {
    lower: f64,
    upper: f64,
    scale: ReachScale,
}

impl TryFrom<Unchecked> for ReachPrior {
    type Error = Error;

    fn try_from(read: Unchecked) -> Result<Self, Error> {
        Self::new(read.lower, read.upper, read.scale)
    }
}

impl ReachPrior {
    /// Uniform on `scale` between the two ends. Equal ends state a known reach.
    ///
    /// # Errors
    /// Unless 10⁻⁹ ≤ `lower` ≤ `upper` ≤ 1.
    pub fn new(lower: f64, upper: f64, scale: ReachScale) -> Result<Self, Error> {
        let valid = lower >= 1e-9 && lower <= upper && upper <= 1.0;
        let given = format!("{lower} to {upper}");
        require(valid, "the reach", "a rising range within 1e-9 to 1", given)?;
        Ok(Self { lower, upper, scale })
    }

    /// The smallest reach allowed.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// The largest reach allowed.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// The scale on which the prior is uniform.
    pub fn scale(&self) -> ReachScale {
        self.scale
    }

    /// The reach below which this share of the prior lies.
    pub fn quantile(&self, probability: f64) -> f64 {
        match self.scale {
            ReachScale::LogUniform => self.lower * (self.upper / self.lower).powf(probability),
            ReachScale::Uniform => self.lower + (self.upper - self.lower) * probability,
        }
    }

    /// The range in log-odds, where both engines work. It stops just short of certain capture.
    pub(crate) fn log_odds_range(&self) -> (f64, f64) {
        let log_odds = |reach: f64| (reach / (1.0 - reach).max(1e-12)).ln();
        (log_odds(self.lower), log_odds(self.upper))
    }

    pub(crate) fn is_point(&self) -> bool {
        self.upper - self.lower <= 1e-9 * self.upper
    }

    /// The log density of the log-odds, up to a constant.
    pub(crate) fn ln_density(&self, log_odds: f64) -> f64 {
        let ln_miss = -ln_1p(log_odds.exp());
        match self.scale {
            ReachScale::LogUniform => ln_miss,
            ReachScale::Uniform => log_odds + 2.0 * ln_miss,
        }
    }
}

pub(crate) fn from_log_odds(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

pub(crate) fn to_log_odds(probability: f64) -> f64 {
    (probability / (1.0 - probability)).ln()
}

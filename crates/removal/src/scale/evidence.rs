//! Evidence on scale from outside the survey.

use crate::Survey;
use crate::error::{Error, require};

/// The 97.5% point of the standard normal distribution.
const NORMAL_TAIL: f64 = 1.959_963_984_540_054;

/// A source of knowledge about the reach, which multiplies the posterior.
pub trait ScaleEvidence: Send + Sync {
    /// Its name in the results.
    fn name(&self) -> &str;

    /// The log likelihood of `reach`, up to a constant. It should be smooth, and it is called
    /// thousands of times. The group's size is [`Survey::most_tested`] over the reach.
    fn ln_likelihood(&self, survey: &Survey, reach: f64) -> f64;

    /// Whether it rules out a huge group by itself. If no source does, the prior fades below a
    /// reach of 0.005.
    fn bounds_the_group(&self) -> bool {
        false
    }
}

impl<E: ScaleEvidence + ?Sized> ScaleEvidence for std::sync::Arc<E> {
    fn name(&self) -> &str {
        E::name(self)
    }

    fn ln_likelihood(&self, survey: &Survey, reach: f64) -> f64 {
        E::ln_likelihood(self, survey, reach)
    }

    fn bounds_the_group(&self) -> bool {
        E::bounds_the_group(self)
    }
}

/// An outside estimate of the whole group's size, whose logarithm is normal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SizeEstimate {
    ln_median: f64,
    ln_sd: f64,
}

impl SizeEstimate {
    /// From the ends of its 95% interval.
    ///
    /// # Errors
    /// Unless 1 ≤ `lower` < `upper` and both are finite.
    pub fn new(lower: f64, upper: f64) -> Result<Self, Error> {
        let valid = lower >= 1.0 && lower < upper && upper.is_finite();
        let expected = "a 95% interval with two different ends, of at least 1 person";
        require(valid, "the size estimate", expected, format!("{lower} to {upper}"))?;
        Ok(Self {
            ln_median: 0.5 * (lower.ln() + upper.ln()),
            ln_sd: (upper / lower).ln() / (2.0 * NORMAL_TAIL),
        })
    }
}

impl ScaleEvidence for SizeEstimate {
    fn name(&self) -> &str {
        "size_estimate"
    }

    fn ln_likelihood(&self, survey: &Survey, reach: f64) -> f64 {
        let ln_size = (survey.most_tested() as f64 / reach).ln();
        -0.5 * ((ln_size - self.ln_median) / self.ln_sd).powi(2)
    }

    fn bounds_the_group(&self) -> bool {
        true
    }
}

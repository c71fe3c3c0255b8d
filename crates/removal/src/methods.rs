//! The three capture models.

use crate::capture::{Capture, CaptureModel, ReachPrior, ReachScale};
use crate::error::{Error, require};
use crate::survey::Survey;

/// The reach's range if none is stated: without evidence on scale, and with it.
const USUAL: (f64, f64) = (0.005, 0.5);
const WIDE: (f64, f64) = (1e-6, 0.95);

/// Capture roughly in proportion to the number tested, with a wide prior on the reach.
///
/// | Setting | Default |
/// | --- | --- |
/// | reach | 0.005 to 0.5, or 10⁻⁶ to 0.95 with evidence on scale |
/// | its scale | log-uniform |
/// | dispersion (d): how far a round strays from proportion | 0.15 |
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Robust {
    range: Range,
    scale: ReachScale,
    dispersion: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
enum Range {
    Unstated,
    Reach(f64, f64),
    GroupSize(f64, f64),
}

impl Default for Robust {
    fn default() -> Self {
        Self { range: Range::Unstated, scale: ReachScale::LogUniform, dispersion: 0.15 }
    }
}

impl Robust {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the range of the reach.
    ///
    /// # Errors
    /// As [`ReachPrior::new`].
    pub fn with_reach(self, lower: f64, upper: f64) -> Result<Self, Error> {
        ReachPrior::new(lower, upper, self.scale)?;
        Ok(Self { range: Range::Reach(lower, upper), ..self })
    }

    /// States the range by the size of the whole group: reach = largest round / size, at most 1.
    ///
    /// # Errors
    /// Unless 1 ≤ `lower` ≤ `upper` and both are finite.
    pub fn with_group_size(self, lower: f64, upper: f64) -> Result<Self, Error> {
        let valid = lower >= 1.0 && lower <= upper && upper.is_finite();
        let given = format!("{lower} to {upper}");
        require(valid, "the group size", "a rising range of at least 1 person", given)?;
        Ok(Self { range: Range::GroupSize(lower, upper), ..self })
    }

    /// Sets the scale on which the reach is uniform.
    #[must_use]
    pub fn with_scale(self, scale: ReachScale) -> Self {
        Self { scale, ..self }
    }

    /// Sets the dispersion; 0 makes capture exactly proportional.
    ///
    /// # Errors
    /// If it is outside 0 to 0.5.
    pub fn with_dispersion(self, dispersion: f64) -> Result<Self, Error> {
        require((0.0..=0.5).contains(&dispersion), "the dispersion", "from 0 to 0.5", dispersion)?;
        Ok(Self { dispersion, ..self })
    }

    /// The range of the reach, unless it was stated as a group size.
    pub fn reach(&self) -> Option<(f64, f64)> {
        match self.range {
            Range::Unstated => Some(USUAL),
            Range::Reach(lower, upper) => Some((lower, upper)),
            Range::GroupSize(..) => None,
        }
    }

    /// The scale on which the reach is uniform.
    pub fn scale(&self) -> ReachScale {
        self.scale
    }

    /// The dispersion.
    pub fn dispersion(&self) -> f64 {
        self.dispersion
    }
}

impl CaptureModel for Robust {
    fn reach_prior(&self, survey: &Survey) -> Result<Option<ReachPrior>, Error> {
        // Settings that serde read have not been through the setters.
        self.clone().with_dispersion(self.dispersion)?;
        let tested = survey.most_tested();
        let (lower, upper) = match self.range {
            Range::Unstated => USUAL,
            Range::Reach(lower, upper) => (lower, upper),
            Range::GroupSize(_, size) if size < tested as f64 => {
                return Err(Error::GroupTooSmall { size, tested });
            }
            Range::GroupSize(small, large) => {
                (tested as f64 / large, (tested as f64 / small).min(1.0))
            }
        };
        ReachPrior::new(lower, upper, self.scale).map(Some)
    }

    fn capture(&self, survey: &Survey, round: usize, reach: f64) -> Capture {
        Capture::dispersed(reach * survey.effort(round), self.dispersion)
    }

    fn wide_reach_prior(&self) -> Option<ReachPrior> {
        ReachPrior::new(WIDE.0, WIDE.1, self.scale).ok().filter(|_| self.range == Range::Unstated)
    }
}

/// The first round's capture probability as the papers estimate it, unless it is given.
fn alpha(given: Option<f64>, survey: &Survey) -> Result<f64, Error> {
    if survey.rounds().len() < 2 {
        return Err(Error::TooFewRounds(1));
    }
    let share = |round: usize| {
        survey.rounds()[round].positive() as f64 / survey.rounds()[round].tested() as f64
    };
    match given.unwrap_or_else(|| 1.0 - share(1) / share(0)) {
        alpha if alpha > 0.0 && alpha < 1.0 => Ok(alpha),
        alpha => Err(Error::Alpha(alpha.is_finite().then_some(alpha))),
    }
}

fn checked_alpha(alpha: f64) -> Result<Option<f64>, Error> {
    require(alpha > 0.0 && alpha < 1.0, "alpha", "between 0 and 1", alpha).map(|()| Some(alpha))
}

/// Capture in exact proportion to the number tested, the first round's being uniform from α/4 to
/// 7α/4 (Hsieh et al. 2006).
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Hierarchical {
    alpha: Option<f64>,
}

impl Hierarchical {
    /// With α estimated from the first two rounds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives α instead.
    ///
    /// # Errors
    /// If it is not between 0 and 1.
    pub fn with_alpha(self, alpha: f64) -> Result<Self, Error> {
        Ok(Self { alpha: checked_alpha(alpha)? })
    }
}

impl CaptureModel for Hierarchical {
    fn reach_prior(&self, survey: &Survey) -> Result<Option<ReachPrior>, Error> {
        let alpha = alpha(self.alpha, survey)?;
        let lower = alpha / 4.0 / survey.effort(0);
        if lower >= 1.0 {
            return Err(Error::EmptyRange(alpha));
        }
        ReachPrior::new(lower, (7.0 * lower).min(1.0), ReachScale::Uniform).map(Some)
    }

    fn capture(&self, survey: &Survey, round: usize, reach: f64) -> Capture {
        Capture::Fixed(reach * survey.effort(round))
    }

    fn takes_evidence(&self) -> bool {
        false
    }
}

/// Independent Beta capture probabilities with mean α and the coefficient of variation of the
/// numbers tested (Hsieh, Chen and Lee 2000; Hsieh et al. 2002).
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Empirical {
    alpha: Option<f64>,
    shapes: Option<(f64, f64)>,
}

impl Empirical {
    /// With α estimated from the first two rounds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives α instead.
    ///
    /// # Errors
    /// If it is not between 0 and 1.
    pub fn with_alpha(self, alpha: f64) -> Result<Self, Error> {
        Ok(Self { alpha: checked_alpha(alpha)?, shapes: None })
    }

    /// Gives the Beta's shapes (γ₁, γ₂) outright.
    ///
    /// # Errors
    /// Unless both are above 0 and at most 10¹².
    pub fn with_beta(self, first: f64, second: f64) -> Result<Self, Error> {
        let valid = [first, second].iter().all(|&shape| shape > 0.0 && shape <= 1e12);
        let given = format!("{first} and {second}");
        require(valid, "the Beta's shapes", "above 0 and at most 1e12", given)?;
        Ok(Self { alpha: None, shapes: Some((first, second)) })
    }

    /// The Beta's shapes for this survey.
    ///
    /// # Errors
    /// If α is unusable, or no Beta has the moments.
    pub fn shapes(&self, survey: &Survey) -> Result<(f64, f64), Error> {
        if let Some(shapes) = self.shapes {
            return Ok(shapes);
        }
        let mean = alpha(self.alpha, survey)?;
        let count = survey.rounds().len() as f64;
        let efforts = || (0..survey.rounds().len()).map(|round| survey.effort(round));
        let average = efforts().sum::<f64>() / count;
        let variation =
            (efforts().map(|e| (e / average - 1.0).powi(2)).sum::<f64>() / (count - 1.0)).sqrt();
        let total = (1.0 - mean) / (mean * variation * variation) - 1.0;
        match total > 0.0 && total.is_finite() {
            true => Ok((mean * total, (1.0 - mean) * total)),
            false => Err(Error::NoBeta { mean, variation }),
        }
    }
}

impl CaptureModel for Empirical {
    fn reach_prior(&self, survey: &Survey) -> Result<Option<ReachPrior>, Error> {
        self.shapes(survey).map(|_| None)
    }

    fn capture(&self, survey: &Survey, _round: usize, _reach: f64) -> Capture {
        // `reach_prior` has refused a survey with no shapes; an invalid Beta is refused again.
        let (a, b) = self.shapes(survey).unwrap_or_default();
        Capture::Beta(a, b)
    }
}

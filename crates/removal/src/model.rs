//! The model's parts, put together.

use crate::disclosure::Disclosure;
use crate::error::{Error, require};
use crate::survey::Bias;
use crate::{
    CaptureModel, Empirical, Flat, GrowthPrior, Hierarchical, Jeffreys, Laplace, Robust,
    ScaleEvidence, SizePrior,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A capture model, any evidence on scale, and a prior on the sizes. That is either a growth prior,
/// as in [`trend`](Self::trend), or else a size prior with constraints.
///
/// | Setting | Default |
/// | --- | --- |
/// | least growth from a round to the next (g) | 1: the number infected never falls |
/// | closed population | no |
/// | ceiling | none |
/// | a list's bias | by its kind: SD 0.2 for known positives, 0.35 about 0.35 for returners, else 0.7 |
/// | share of the diagnosed who disclose (s) | 1 |
/// | level of the intervals | 0.95 |
#[derive(Clone)]
pub struct Model {
    pub(crate) capture: Arc<dyn CaptureModel>,
    pub(crate) size_prior: Arc<dyn SizePrior>,
    pub(crate) growth: Option<Arc<dyn GrowthPrior>>,
    /// A setting that was made, and that a growth prior would leave unused.
    pub(crate) order_setting: Option<&'static str>,
    pub(crate) evidence: Vec<Arc<dyn ScaleEvidence>>,
    pub(crate) source_bias: Option<f64>,
    pub(crate) disclosure: Disclosure,
    pub(crate) min_growth: f64,
    pub(crate) closed: bool,
    pub(crate) ceiling: Option<u64>,
    pub(crate) level: f64,
    pub(crate) stop: Arc<AtomicBool>,
}

impl Model {
    /// A model from its two swappable parts.
    pub fn new(capture: impl CaptureModel + 'static, size_prior: impl SizePrior + 'static) -> Self {
        Self {
            capture: Arc::new(capture),
            size_prior: Arc::new(size_prior),
            growth: None,
            order_setting: None,
            evidence: Vec::new(),
            source_bias: None,
            disclosure: Disclosure::FULL,
            min_growth: 1.0,
            closed: false,
            ceiling: None,
            level: 0.95,
            stop: Arc::default(),
        }
    }

    /// The recommended model: [`Robust`] capture, and a hidden pool that may rise or fall under the
    /// [`Laplace`] growth prior.
    pub fn trend() -> Self {
        Self::robust().with_growth_prior(Laplace::new())
    }

    /// [`Robust`] with [`Jeffreys`] and the papers' order. The order biases it on long surveys and
    /// on falling epidemics.
    pub fn robust() -> Self {
        Self::new(Robust::new(), Jeffreys)
    }

    /// The Taipei paper's model: [`Hierarchical`] with [`Flat`].
    pub fn hierarchical() -> Self {
        Self::new(Hierarchical::new(), Flat)
    }

    /// The Thai and Cuban papers' model: [`Empirical`] with [`Flat`].
    pub fn empirical() -> Self {
        Self::new(Empirical::new(), Flat)
    }

    /// Swaps the capture model.
    #[must_use]
    pub fn with_capture(self, capture: impl CaptureModel + 'static) -> Self {
        Self { capture: Arc::new(capture), ..self }
    }

    /// Swaps the size prior.
    #[must_use]
    pub fn with_size_prior(self, size_prior: impl SizePrior + 'static) -> Self {
        Self { size_prior: Arc::new(size_prior), order_setting: Some("a size prior"), ..self }
    }

    /// Lets the hidden pool rise or fall under this prior, which takes the place of the size prior
    /// and the constraints. Setting any of those as well makes a fit fail.
    #[must_use]
    pub fn with_growth_prior(self, prior: impl GrowthPrior + 'static) -> Self {
        Self { growth: Some(Arc::new(prior)), ..self }
    }

    /// Adds a source of evidence on scale. A survey's own lists need no adding.
    #[must_use]
    pub fn with_evidence(mut self, evidence: impl ScaleEvidence + 'static) -> Self {
        self.evidence.push(Arc::new(evidence));
        self
    }

    /// Sets how far the people on a list may differ from the rest in their log-odds of being
    /// tested, as an SD about nought for every list. By default each kind of list has its own.
    ///
    /// # Errors
    /// If it is outside 0 to 2.
    pub fn with_source_bias(self, sd: f64) -> Result<Self, Error> {
        require((0.0..=2.0).contains(&sd), "the source bias", "from 0 to 2", sd)?;
        Ok(Self { source_bias: Some(sd), ..self })
    }

    /// Sets the share of diagnosed people whom a survey recognises as such, which is uniform between
    /// the two ends. Below 1 it needs a growth prior, and it does nothing in an anonymous survey.
    ///
    /// # Errors
    /// Unless 0.05 ≤ `low` ≤ `high` ≤ 1.
    pub fn with_disclosure(self, low: f64, high: f64) -> Result<Self, Error> {
        let valid = 0.05 <= low && low <= high && high <= 1.0;
        let expected = "a share or a rising range within 0.05 to 1";
        require(valid, "the disclosure", expected, format!("{low} to {high}"))?;
        Ok(Self { disclosure: Disclosure { low, high }, ..self })
    }

    /// Requires each round's size to be at least `growth` times the last; 0 drops the order.
    ///
    /// # Errors
    /// If it is outside 0 to 10.
    pub fn with_min_growth(self, growth: f64) -> Result<Self, Error> {
        require((0.0..=10.0).contains(&growth), "the least growth", "from 0 to 10", growth)?;
        Ok(Self {
            min_growth: growth,
            closed: false,
            order_setting: Some("a least growth"),
            ..self
        })
    }

    /// Gives every round one size, whose prior counts once (Moran 1951; Zippin 1956).
    #[must_use]
    pub fn closed(self) -> Self {
        Self { closed: true, min_growth: 1.0, order_setting: Some("a closed population"), ..self }
    }

    /// Rules out more than `ceiling` infected in any round.
    #[must_use]
    pub fn with_ceiling(self, ceiling: u64) -> Self {
        Self { ceiling: Some(ceiling), order_setting: Some("a ceiling"), ..self }
    }

    /// Sets the probability that intervals hold.
    ///
    /// # Errors
    /// If it is outside 0.01 to 0.9999.
    pub fn with_level(self, level: f64) -> Result<Self, Error> {
        require((0.01..=0.9999).contains(&level), "the level", "from 0.01 to 0.9999", level)?;
        Ok(Self { level, ..self })
    }

    /// Makes a fit give up with [`Error::Stopped`] soon after another thread raises `stop`.
    #[must_use]
    pub fn with_stop(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }

    /// The least growth from a round to the next.
    pub fn min_growth(&self) -> f64 {
        self.min_growth
    }

    /// The SD of a list's bias. If none was set, it is that of the known positives.
    pub fn source_bias(&self) -> f64 {
        self.source_bias.unwrap_or(Bias::OF_KNOWN.sd)
    }

    pub(crate) fn carry_on(&self) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }
}

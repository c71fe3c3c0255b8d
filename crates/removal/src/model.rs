//! The model's parts, put together.

use crate::error::{Error, require};
use crate::{CaptureModel, Empirical, Flat, Hierarchical, Jeffreys, Robust, SizePrior};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A capture model, a size prior and the constraints on the sizes.
///
/// | Setting | Default |
/// | --- | --- |
/// | least growth from a round to the next (g) | 1: the number infected never falls |
/// | closed population | no |
/// | ceiling | none |
/// | level of the intervals | 0.95 |
#[derive(Clone)]
pub struct Model {
    pub(crate) capture: Arc<dyn CaptureModel>,
    pub(crate) size_prior: Arc<dyn SizePrior>,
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
            min_growth: 1.0,
            closed: false,
            ceiling: None,
            level: 0.95,
            stop: Arc::default(),
        }
    }

    /// The recommended model: [`Robust`] with [`Jeffreys`].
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
        Self { size_prior: Arc::new(size_prior), ..self }
    }

    /// Requires each round's size to be at least `growth` times the last; 0 drops the order.
    ///
    /// # Errors
    /// If it is outside 0 to 10.
    pub fn with_min_growth(self, growth: f64) -> Result<Self, Error> {
        require((0.0..=10.0).contains(&growth), "the least growth", "from 0 to 10", growth)?;
        Ok(Self { min_growth: growth, closed: false, ..self })
    }

    /// Gives every round one size, whose prior counts once (Moran 1951; Zippin 1956).
    #[must_use]
    pub fn closed(self) -> Self {
        Self { closed: true, min_growth: 1.0, ..self }
    }

    /// Rules out more than `ceiling` infected in any round.
    #[must_use]
    pub fn with_ceiling(self, ceiling: u64) -> Self {
        Self { ceiling: Some(ceiling), ..self }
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

    pub(crate) fn carry_on(&self) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }
}

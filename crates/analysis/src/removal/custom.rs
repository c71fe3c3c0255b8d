//! A team's own parts.

use std::sync::Arc;
use undercount_removal::mcmc::Sweep;
use undercount_removal::{
    CaptureModel, Gibbs, GibbsTarget, GrowthPrior, Model, ScaleEvidence, SizePrior,
};

/// A part's name, and what puts it into a model.
pub(crate) type Part = (String, Arc<dyn Fn(Model) -> Model + Send + Sync>);

fn part<T: Send + Sync + 'static>(name: &str, own: T, put: fn(Model, Arc<T>) -> Model) -> Part {
    let own = Arc::new(own);
    (name.into(), Arc::new(move |model| put(model, own.clone())))
}

/// Parts to use in place of the defaults. Each has a name for the output. A user who names one of
/// ours, as `size_prior`, `method` or `kernel`, still gets it.
///
/// A size prior, capture model or sweep brings the order of `robust` with it, unless there is a growth
/// prior too or a method is named. The warning `method-implied` then says so.
#[derive(Clone, Default)]
pub struct Custom {
    pub(crate) size_prior: Option<Part>,
    pub(crate) capture: Option<Part>,
    pub(crate) growth: Option<Part>,
    pub(crate) evidence: Vec<Arc<dyn ScaleEvidence>>,
    pub(crate) kernel: Option<(String, Gibbs)>,
}

impl Custom {
    /// Nothing swapped yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Swaps the size prior.
    #[must_use]
    pub fn with_size_prior(self, name: &str, prior: impl SizePrior + 'static) -> Self {
        Self { size_prior: Some(part(name, prior, Model::with_size_prior)), ..self }
    }

    /// Swaps the capture model.
    #[must_use]
    pub fn with_capture(self, name: &str, capture: impl CaptureModel + 'static) -> Self {
        Self { capture: Some(part(name, capture, Model::with_capture)), ..self }
    }

    /// Swaps the growth prior of `trend`.
    #[must_use]
    pub fn with_growth_prior(self, name: &str, prior: impl GrowthPrior + 'static) -> Self {
        Self { growth: Some(part(name, prior, Model::with_growth_prior)), ..self }
    }

    /// Adds a source of evidence on scale, for every group.
    #[must_use]
    pub fn with_evidence(mut self, evidence: impl ScaleEvidence + 'static) -> Self {
        self.evidence.push(Arc::new(evidence));
        self
    }

    /// Swaps the kernels that the Gibbs engine runs.
    #[must_use]
    pub fn with_sweep(
        self,
        name: &str,
        sweep: impl for<'a> Fn(&'a GibbsTarget) -> Sweep<'a> + Send + Sync + 'static,
    ) -> Self {
        Self { kernel: Some((name.into(), Gibbs::new().with_sweep(sweep))), ..self }
    }
}

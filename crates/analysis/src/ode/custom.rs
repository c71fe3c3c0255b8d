//! A team's own parts.

use std::sync::Arc;
use undercount_ode::argmin::core::Error as SolverError;
use undercount_ode::mcmc::Sweep;
use undercount_ode::nalgebra::DVector;
use undercount_ode::{
    CurveName, CurvePrior, Error, Loss, Model, Objective, Sampler, Stage, Stream,
};

/// The name of a part that only `staged` takes, and what puts it into a model.
pub(crate) type Part = (String, Arc<dyn Fn(Model) -> Result<Model, Error> + Send + Sync>);

/// Parts to use in place of the defaults, each with a name for the output.
///
/// With no method named, a loss or stages alone make it `smooth`, and the warning `method-implied` says
/// so; `staged` takes the loss too. A user who sets `stages` still gets equal stages. The other parts are
/// for `staged`, and another method refuses to leave a prior, a stream or a solver unused.
#[derive(Clone, Default)]
pub struct Custom {
    pub(crate) loss: Option<(String, Arc<dyn Loss>)>,
    pub(crate) stages: Option<(String, Vec<Stage>)>,
    pub(crate) parts: Vec<Part>,
    pub(crate) kernel: Option<(String, Sampler)>,
}

impl Custom {
    /// Nothing swapped yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether these are only such parts as version 0.1.0 had, and used with `smooth`.
    pub(crate) fn implies_smooth(&self) -> bool {
        (self.loss.is_some() || self.stages.is_some())
            && self.parts.is_empty()
            && self.kernel.is_none()
    }

    /// Swaps the loss.
    #[must_use]
    pub fn with_loss(self, name: &str, loss: impl Loss + 'static) -> Self {
        Self { loss: Some((name.into(), Arc::new(loss))), ..self }
    }

    /// Swaps the stages of undiagnosed infection.
    #[must_use]
    pub fn with_stages(self, name: &str, stages: Vec<Stage>) -> Self {
        Self { stages: Some((name.into(), stages)), ..self }
    }

    /// Swaps the prior on one curve.
    #[must_use]
    pub fn with_prior(
        mut self,
        name: &str,
        curve: CurveName,
        prior: impl CurvePrior + 'static,
    ) -> Self {
        let prior = Arc::new(prior);
        self.parts.push((
            format!("the prior {name}"),
            Arc::new(move |model| model.with_prior(curve, prior.clone())),
        ));
        self
    }

    /// Adds a kind of data. The stream is asked about every group, and is told its name.
    #[must_use]
    pub fn with_stream(mut self, stream: impl Stream + 'static) -> Self {
        let (name, stream) = (format!("the stream {}", stream.name()), Arc::new(stream));
        self.parts.push((name, Arc::new(move |model| model.with_stream(stream.clone()))));
        self
    }

    /// Swaps the solver, as [`Model::with_solver`] does.
    #[must_use]
    pub fn with_solver(
        mut self,
        name: &str,
        solver: impl Fn(Objective<'_>, DVector<f64>) -> Result<DVector<f64>, SolverError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        let solver = Arc::new(solver);
        let put = move |model: Model| {
            let solver = solver.clone();
            model.with_solver(move |objective, start| solver(objective, start))
        };
        self.parts.push((format!("the solver {name}"), Arc::new(put)));
        self
    }

    /// Swaps the kernels that the MCMC engine runs.
    #[must_use]
    pub fn with_sweep(
        self,
        name: &str,
        sweep: impl Fn() -> Sweep<'static> + Send + Sync + 'static,
    ) -> Self {
        Self { kernel: Some((name.into(), Sampler::new().with_sweep(sweep))), ..self }
    }
}

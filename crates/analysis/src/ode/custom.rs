//! A team's own parts.

use std::sync::Arc;
use undercount_ode::{Loss, Stage};

/// Parts to use in place of the defaults, each with a name for the output. They make `smooth` the
/// default method; `staged` takes the loss too. A user who sets `stages` still gets equal stages.
#[derive(Clone, Default)]
pub struct Custom {
    pub(crate) loss: Option<(String, Arc<dyn Loss>)>,
    pub(crate) stages: Option<(String, Vec<Stage>)>,
}

impl Custom {
    /// Nothing swapped yet.
    pub fn new() -> Self {
        Self::default()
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
}

//! A team's own parts.

use undercount_transmission::{MixingRule, Model};

/// Parts to use in place of the defaults. Each has a name for the output.
#[derive(Clone, Default)]
pub struct Custom {
    pub(crate) model: Model,
    pub(crate) mixing: Option<String>,
}

impl Custom {
    /// Nothing swapped yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Swaps the mixing rule.
    #[must_use]
    pub fn with_mixing(self, name: &str, rule: impl MixingRule + 'static) -> Self {
        Self { model: self.model.with_mixing(rule), mixing: Some(name.into()) }
    }
}

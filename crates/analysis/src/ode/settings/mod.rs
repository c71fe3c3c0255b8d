//! The settings of `ode`.

mod engine;
mod model;
mod years;

pub use engine::{Engine, EngineSettings, Kernel};
pub(super) use model::Setup;
pub use model::{Method, ModelSettings};
pub use years::YearSettings;

use crate::settings::{Configure, DEFAULTS, Field, Heading, Reading, seed, settings};
use serde_json::Value;

settings! {
    /// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
    #[serde(deny_unknown_fields)]
    pub struct Settings {
        /// The seed, which only MCMC uses.
        pub seed: Option<u64> = seed(),
        /// Those that were not stated, as a result records them.
        pub(super) defaults: Vec<String> = Field::record(),
        /// The method and its rates.
        #[serde(flatten)]
        pub model: ModelSettings = ModelSettings::fields(),
        /// The years to fit and to project.
        #[serde(flatten)]
        pub years: YearSettings = YearSettings::fields(),
        /// How the intervals are found.
        #[serde(flatten)]
        pub engine: EngineSettings = EngineSettings::fields(),
        /// How to read the table.
        #[serde(flatten)]
        pub reading: Reading = Reading::fields(),
        /// What stands at the top of the page.
        #[serde(flatten)]
        pub heading: Heading = Heading::fields(),
    }
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn recalled(self, result: &Value) -> Self {
        // Before results listed their defaults, the usual natural history was recorded whether stated or not.
        let is_unlisted = !result.is_null() && result["settings"].get(DEFAULTS).is_none();
        let is_default = |name: &str| is_unlisted || self.defaults.iter().any(|own| own == name);
        Self { model: self.model.clone().recalled(result).unstated(is_default), ..self }
    }

    fn filled(self) -> Self {
        Self { model: self.model.filled(), engine: self.engine.filled(), ..self }
    }
}

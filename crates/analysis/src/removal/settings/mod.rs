//! The settings of `removal`.

mod engine;
mod model;
mod setup;

pub use engine::{Engine, EngineSettings, Kernel};
pub use model::{Method, ModelSettings, SizePrior};
pub(crate) use {
    engine::Sampling,
    model::{CONFIRMED, SELF_REPORT},
    setup::Setup,
};

use crate::calibrate::ProxySettings;
use crate::settings::{Configure, DEFAULTS, Field, Heading, Kind, Reading, choice, seed, settings};
use serde_json::Value;
use undercount_data::Positives;

/// By default everyone survives, and every known case belongs to the group.
pub(super) const ALL: f64 = 1.0;

settings! {
    /// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
    #[serde(deny_unknown_fields)]
    pub struct Settings {
        /// The share of the infected who survive from one round to the next.
        pub survival: Option<f64> = Field::new("SHARE", Kind::SHARE).or(ALL),
        /// The share of the known column that belongs to this group.
        pub known_share: Option<f64> = Field::new("SHARE", Kind::SHARE).or(ALL),
        /// What the positives count.
        pub positives: Option<Positives> = Field::new("WHICH", positives())
            .or("as the headers say; else new, and the question is asked"),
        /// How many times more the counts vary than those of a simple random sample; about 2 in
        /// respondent-driven surveys.
        pub design_effect: Option<f64> = Field::new("EFFECT", Kind::Number(1.0..=1e3))
            .or("1, or what the table or its weights give"),
        /// Those that were not stated, as a result records them.
        pub(super) defaults: Vec<String> = Field::record(),
        /// Show how the estimate moves with the method, priors, dispersion and survival.
        pub sensitivity: bool = Field::switch(false),
        /// Whether to keep joint draws, for [`Analysis::draws`](crate::Analysis::draws).
        pub draws: bool = Field::switch(false).hidden(),
        /// The seed.
        pub seed: Option<u64> = seed(),
        /// The method and its priors.
        #[serde(flatten)]
        pub model: ModelSettings = ModelSettings::fields(),
        /// How the posterior is computed.
        #[serde(flatten)]
        pub engine: EngineSettings = EngineSettings::fields(),
        /// The correction of disturbed rounds.
        #[serde(flatten)]
        pub calibration: ProxySettings = ProxySettings::fields(),
        /// How to read the table.
        #[serde(flatten)]
        pub reading: Reading = Reading::fields(),
        /// What stands at the top of the page.
        #[serde(flatten)]
        pub heading: Heading = Heading::fields(),
    }
}

fn positives() -> Kind {
    Kind::Choice(vec![
        choice("new", "Only people who were not known before"),
        choice("all", "Known cases too, as in an anonymous survey"),
    ])
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn recalled(mut self, result: &Value) -> Self {
        // A result of version 0.1.0 has neither switch.
        if !result.is_null() && result["settings"].get("draws").is_none() {
            let mut groups = result["groups"].as_array().into_iter().flatten();
            self.sensitivity = groups.any(|group| group.get("sensitivity").is_some());
            self.draws = self.engine.engine == Some(Engine::Exact) && self.engine.chains.is_some();
        }
        // Before results listed their defaults, nobody had been asked what the positives count.
        let is_unasked = !result.is_null() && result["settings"].get(DEFAULTS).is_none();
        let is_default = is_unasked || self.defaults.iter().any(|name| name == "positives");
        let positives = self.positives.filter(|own| !is_default || *own != Positives::New);
        Self { model: self.model.recalled(result), positives, ..self }
    }

    fn filled(self) -> Self {
        Self { model: self.model.filled(), engine: self.engine.filled(), ..self }
    }
}

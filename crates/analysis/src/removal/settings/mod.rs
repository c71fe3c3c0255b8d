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
use crate::settings::{Configure, DEFAULTS, Field, Heading, Kind, Reading, choice, seed};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use undercount_data::Positives;

/// By default everyone survives, and every known case belongs to the group.
pub(super) const ALL: f64 = 1.0;

/// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The method and its priors.
    #[serde(flatten)]
    pub model: ModelSettings,
    /// The survival from each round to the next.
    pub survival: Option<f64>,
    /// The share of the known cases that belongs to the group.
    pub known_share: Option<f64>,
    /// What the positives count.
    pub positives: Option<Positives>,
    /// The least design effect of every round.
    pub design_effect: Option<f64>,
    /// The correction of disturbed rounds.
    #[serde(flatten)]
    pub calibration: ProxySettings,
    /// How the posterior is computed.
    #[serde(flatten)]
    pub engine: EngineSettings,
    /// Whether to refit with one assumption changed at a time.
    pub sensitivity: bool,
    /// Whether to keep joint draws, for [`Analysis::draws`](crate::Analysis::draws).
    pub draws: bool,
    /// How to read the table.
    #[serde(flatten)]
    pub reading: Reading,
    /// What stands at the top of the page.
    #[serde(flatten)]
    pub heading: Heading,
    /// The seed.
    pub seed: Option<u64>,
    /// Those that were not stated, as a result records them.
    pub(super) defaults: Vec<String>,
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        let positives = vec![
            choice("new", "Only people who were not known before"),
            choice("all", "Known cases too, as in an anonymous survey"),
        ];
        let own = vec![
            Field::new("survival", "SHARE", Kind::SHARE)
                .help("The share of the infected who survive from one round to the next")
                .or(ALL),
            Field::new("known_share", "SHARE", Kind::SHARE)
                .help("The share of the known column that belongs to this group")
                .or(ALL),
            Field::new("positives", "WHICH", Kind::Choice(positives))
                .help("What the positives count")
                .or("as the headers say; else new, and the question is asked"),
            Field::new("design_effect", "EFFECT", Kind::Number(1.0..=1e3))
                .help("How many times more the counts vary than those of a simple random sample; about 2 in respondent-driven surveys")
                .or("1, or what the table or its weights give"),
            Field::record(DEFAULTS),
            Field::switch("sensitivity", false).help(
                "Show how the estimate moves with the method, priors, dispersion and survival",
            ),
            // Each front end has its own way to ask for the draws, and to take them.
            Field::switch("draws", false).hidden(),
            seed(),
        ];
        [
            own,
            ModelSettings::fields(),
            EngineSettings::fields(),
            ProxySettings::fields(),
            Reading::fields(),
            Heading::fields(),
        ]
        .concat()
    }

    fn recalled(mut self, result: &Value) -> Self {
        // The first release recorded neither switch.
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

//! The settings of `simulate`.

use crate::removal::{EngineSettings, ModelSettings};
use crate::settings::{
    Choice, Configure, Field, Heading, Kind, Reading, Shape, choice, seed, settings,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// As in Hsieh et al. (2002).
pub(super) const DATA_SETS: usize = 500;
pub(super) const SURVIVAL: f64 = 1.0;
/// The name of a design that the settings give.
pub(super) const OWN_DESIGN: &str = "Your design";

settings! {
    /// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
    #[serde(deny_unknown_fields)]
    pub struct Settings {
        /// The true number living with HIV in each round, parted by commas.
        pub sizes: Vec<u64> = Field::new("N,N,…", COUNT).of_people().shape(Shape::Commas).alias("infected"),
        /// The chance that an infected person is tested: one for all rounds, or one for each.
        pub capture: Vec<f64> = Field::new("P,P,…", Kind::SHARE).shape(Shape::Commas).needs(&["sizes"]),
        /// The number tested out of the population: one for all rounds, or one for each.
        pub tested: Vec<u64> = Field::new("N,N,…", COUNT).of_people().shape(Shape::Commas)
            .needs(&["sizes", "population"]).rival("capture"),
        /// The true size of the whole group.
        pub population: Option<u64> = Field::new("N", COUNT).of_people().or("ten times the most infected"),
        /// The share of the infected who survive from one round to the next.
        pub survival: Option<f64> = Field::new("SHARE", Kind::SHARE).or(SURVIVAL),
        /// Also simulate these answers, which help to fix the scale.
        pub ask: Vec<Question> = Field::new("QUESTION,…", questions()).shape(Shape::Commas),
        /// Also simulate a client list or tokens, with this many people.
        pub listed: Option<u64> = Field::new("N", COUNT).of_people(),
        /// The share of the infected who are diagnosed before each round, by these surveys or elsewhere.
        pub diagnosed: Option<f64> = Field::new("SHARE", Kind::Number(0.0..=0.99))
            .or("only those whom the surveys found"),
        /// The share of the diagnosed who really say so.
        pub true_disclosure: Option<f64> = Field::new("SHARE", Kind::SHARE)
            .or("the middle of the disclosure that the fit is told"),
        /// How much people's chances of being tested differ, as a coefficient of variation.
        pub unequal_reach: Option<f64> = Field::new("CV", Kind::Number(0.0..=1.5)).or(0),
        /// How many surveys to simulate for each design.
        pub data_sets: Option<usize> = Field::new("N", Kind::Whole(1..=10_000_000)).alias("replicates")
            .or(DATA_SETS),
        /// The seed.
        pub seed: Option<u64> = seed(),
        /// The method to measure.
        #[serde(flatten)]
        pub model: ModelSettings = ModelSettings::fields(),
        /// How each posterior is computed.
        #[serde(flatten)]
        pub engine: EngineSettings = EngineSettings::fields(),
        /// How to read a table of designs.
        #[serde(flatten)]
        pub reading: Reading = Reading::fields(),
        /// What stands at the top of the page.
        #[serde(flatten)]
        pub heading: Heading = Heading::fields(),
    }
}

/// A question that a survey can put to those whom it tests.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Question {
    /// Were you diagnosed before?
    KnownPositive,
    /// Did you take part last time?
    Returning,
    /// Were you diagnosed before? There is no register.
    Aware,
}

const COUNT: Kind = Kind::Whole(0..=u64::MAX);

fn questions() -> Kind {
    Kind::Choice(vec![
        Choice {
            alias: Some("known-positive"),
            ..choice(
                "known_positive",
                "Were you diagnosed before? The register is those whom the surveys found",
            )
        },
        choice("returning", "Did you take part in the last round?"),
        choice("aware", "Were you diagnosed before? There is no register"),
    ])
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn recalled(mut self, result: &Value) -> Self {
        // A result of version 0.1.0 has its design only among its findings.
        let design = &result["designs"][0];
        if result["settings"].get("sizes").is_none() && design["name"] == OWN_DESIGN {
            let rounds = || design["rounds"].as_array().into_iter().flatten();
            self.sizes = rounds().filter_map(|round| round["infected"].as_u64()).collect();
            self.capture = rounds().filter_map(|round| round["capture"].as_f64()).collect();
        }
        Self { model: self.model.recalled(result), ..self }
    }

    fn filled(self) -> Self {
        Self { model: self.model.filled(), engine: self.engine.filled(), ..self }
    }
}

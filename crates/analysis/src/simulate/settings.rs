//! The settings of `simulate`.

use crate::removal::{EngineSettings, ModelSettings};
use crate::settings::{Choice, Configure, Field, Heading, Kind, Reading, Shape, choice, seed};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// As in Hsieh et al. (2002).
pub(super) const DATA_SETS: usize = 500;
pub(super) const SURVIVAL: f64 = 1.0;
/// The name of a design that the settings give.
pub(super) const OWN_DESIGN: &str = "Your design";

/// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The method to measure.
    #[serde(flatten)]
    pub model: ModelSettings,
    /// The true number infected in each round, if there is no table of designs.
    pub sizes: Vec<u64>,
    /// The chance of being tested: one for all rounds, or one for each.
    pub capture: Vec<f64>,
    /// Or the number tested, likewise.
    pub tested: Vec<u64>,
    /// The survival from each round to the next.
    pub survival: Option<f64>,
    /// The true size of the whole group.
    pub population: Option<u64>,
    /// The questions whose answers are simulated too, as evidence on scale.
    pub ask: Vec<Question>,
    /// The length of a list whose people each round looks for.
    pub listed: Option<u64>,
    /// The least share of the infected who are diagnosed before each round, by anyone.
    pub diagnosed: Option<f64>,
    /// The share of the diagnosed who really say so.
    pub true_disclosure: Option<f64>,
    /// The coefficient of variation of people's chances of being tested.
    pub unequal_reach: Option<f64>,
    /// The number of surveys for each design.
    pub data_sets: Option<usize>,
    /// How each posterior is computed.
    #[serde(flatten)]
    pub engine: EngineSettings,
    /// How to read a table of designs.
    #[serde(flatten)]
    pub reading: Reading,
    /// What stands at the top of the page.
    #[serde(flatten)]
    pub heading: Heading,
    /// The seed.
    pub seed: Option<u64>,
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

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        let count = || Kind::Whole(0..=u64::MAX);
        let questions = vec![
            Choice {
                alias: Some("known-positive"),
                ..choice(
                    "known_positive",
                    "Were you diagnosed before? The register is those whom the surveys found",
                )
            },
            choice("returning", "Did you take part in the last round?"),
            choice("aware", "Were you diagnosed before? There is no register"),
        ];
        let own = vec![
            Field::new("sizes", "N,N,…", count()).of_people().shape(Shape::Commas).alias("infected").help("The true number living with HIV in each round, parted by commas"),
            Field::new("capture", "P,P,…", Kind::SHARE).shape(Shape::Commas).needs(&["sizes"])
                .help("The chance that an infected person is tested: one for all rounds, or one for each"),
            Field::new("tested", "N,N,…", count()).of_people().shape(Shape::Commas).needs(&["sizes", "population"]).rival("capture")
                .help("The number tested out of the population: one for all rounds, or one for each"),
            Field::new("population", "N", count()).of_people().help("The true size of the whole group").or("ten times the most infected"),
            Field::new("survival", "SHARE", Kind::SHARE).help("The share of the infected who survive from one round to the next").or(SURVIVAL),
            Field::new("ask", "QUESTION,…", Kind::Choice(questions)).shape(Shape::Commas).help("Also simulate these answers, which help to fix the scale"),
 Field::new("listed", "N", count()).of_people().help("Also simulate a client list or tokens, with this many people"),
            Field::new("diagnosed", "SHARE", Kind::Number(0.0..=0.99))
                .help("The share of the infected who are diagnosed before each round, by these surveys or elsewhere")
                .or("only those whom the surveys found"),
            Field::new("true_disclosure", "SHARE", Kind::SHARE)
                .help("The share of the diagnosed who really say so")
                .or("the middle of the disclosure that the fit is told"),
            Field::new("unequal_reach", "CV", Kind::Number(0.0..=1.5))
                .help("How much people's chances of being tested differ, as a coefficient of variation")
                .or(0),
            Field::new("data_sets", "N", Kind::Whole(1..=10_000_000)).alias("replicates").help("How many surveys to simulate for each design").or(DATA_SETS),
            seed(),
        ];
        [
            own,
            ModelSettings::fields(),
            EngineSettings::fields(),
            Reading::fields(),
            Heading::fields(),
        ]
        .concat()
    }

    fn recalled(mut self, result: &Value) -> Self {
        // The first release recorded a design only in the result itself.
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

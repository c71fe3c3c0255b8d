//! The settings of `transmission`.

use crate::settings::{Configure, Field, Heading, Kind, Shape, Unit, level, seed, settings};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use undercount_transmission::Model;

pub(super) const SAMPLES: u64 = 10_000;
pub(super) const ACT_REDUCTION: &str = "closure.act_reduction";
pub(super) const ACTS_PER_PARTNER: &str = "partnership.acts";
/// The name of our own mixing rule.
pub(super) const MIXING: &str = "venue";

settings! {
    /// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
    #[serde(deny_unknown_fields)]
    pub struct Settings {
        /// Override an input.
        pub set: IndexMap<String, f64> = Field::new("PATH=VALUE", Kind::NUMBER).shape(Shape::Named)
            .in_units(unit_of),
        /// The share of the venue's acts that closure stops; the rest move elsewhere.
        pub act_reduction: Option<f64> = Field::new("SHARE", Kind::SHARE).or("the scenario's, or 0"),
        /// Count risk by partnership, with this many acts with each non-main partner.
        pub acts_per_partner: Option<f64> = Field::new("N", Kind::NUMBER).or("by act"),
        /// Try N values of an input; two of these make a grid.
        pub sweep: Vec<SweepAxis> = Field::new("PATH=LO:HI:N", Kind::Other(SweepAxis::accept))
            .shape(Shape::Repeated),
        /// Also run each policy for this many years, so that new infections infect others.
        pub years: Option<u32> = Field::new("N", Kind::Whole(1..=Model::MOST_YEARS.into())),
        /// How many times to sample the scenario's ranges; 0 skips them.
        pub samples: Option<u64> = Field::new("N", Kind::Whole(0..=100_000_000)).or(SAMPLES),
        /// The probability that intervals hold.
        pub level: Option<f64> = level(),
        /// The seed.
        pub seed: Option<u64> = seed(),
        /// The name of the mixing rule, which a result records.
        pub mixing: Option<String> = Field::record(),
        /// Every input as it was used, which a result records. It changes nothing.
        pub(super) scenario: Option<IndexMap<String, f64>> = Field::record(),
        /// The same from a result of version 0.1.0, which has no `set`. Where the file differs, these win.
        #[serde(skip_serializing_if = "IndexMap::is_empty")]
        pub(super) released_scenario: IndexMap<String, f64> = Field::record(),
        /// What stands at the top of the page.
        #[serde(flatten)]
        pub heading: Heading = Heading::fields(),
    }
}

/// Evenly spaced values of one input.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SweepAxis {
    /// The input.
    pub path: String,
    /// Its first value.
    pub low: f64,
    /// Its last value.
    pub high: f64,
    /// The number of values.
    pub count: usize,
}

impl SweepAxis {
    /// `count` values from `low` to `high`.
    pub fn new(path: impl Into<String>, low: f64, high: f64, count: usize) -> Self {
        Self { path: path.into(), low, high, count }
    }

    fn parse(text: &str) -> Option<Self> {
        let (path, values) = text.split_once('=')?;
        let [low, high, count] = values.split(':').map(str::trim).collect::<Vec<_>>()[..] else {
            return None;
        };
        let number = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
        Some(Self::new(path.trim(), number(low)?, number(high)?, count.parse().ok()?))
    }

    fn accept(value: &Value) -> Result<Value, String> {
        let axis = value.as_str().map_or_else(|| Self::deserialize(value).ok(), Self::parse);
        axis.map(|axis| json!(axis))
            .ok_or_else(|| "write it as PATH=LO:HI:N, such as hiv.per_act_risk=0.005:0.03:6".into())
    }
}

fn unit_of(path: &str) -> Unit {
    if path == "population" { Unit::People } else { Unit::Share }
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn recalled(mut self, result: &Value) -> Self {
        let Some(scenario) = self.scenario.take() else { return self };
        // A result has the reduction that was used, but only `set` says whether it was chosen.
        self.act_reduction = self.set.shift_remove(ACT_REDUCTION);
        self.samples.get_or_insert(0);
        if !result.is_null() && result["settings"].get("set").is_none() {
            self.released_scenario = scenario;
            self.sweep = Vec::deserialize(&result["sweep"]["axes"]).unwrap_or_default();
        }
        self
    }
}

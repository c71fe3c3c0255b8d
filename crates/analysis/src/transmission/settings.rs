//! The settings of `transmission`.

use crate::settings::{Configure, Field, Heading, Kind, Shape, Unit, level, seed};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use undercount_transmission::Model;

pub(super) const SAMPLES: u64 = 10_000;
pub(super) const ACT_REDUCTION: &str = "closure.act_reduction";
pub(super) const ACTS_PER_PARTNER: &str = "partnership.acts";
/// The name of our own mixing rule.
pub(super) const MIXING: &str = "venue";

/// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The share of the venue's acts that closure stops.
    pub act_reduction: Option<f64>,
    /// The acts with each non-main partner.
    pub acts_per_partner: Option<f64>,
    /// Inputs to change, by path and in order. They come after the two above.
    pub set: IndexMap<String, f64>,
    /// One input to sweep, or two for a grid.
    pub sweep: Vec<SweepAxis>,
    /// The years to project.
    pub years: Option<u32>,
    /// The number of samples from the scenario's ranges.
    pub samples: Option<u64>,
    /// The probability that intervals hold.
    pub level: Option<f64>,
    /// The name of the mixing rule, which a result records.
    pub mixing: Option<String>,
    /// Every input as it was used, which a result records. It changes nothing.
    pub(super) scenario: Option<IndexMap<String, f64>>,
    /// The same from the first release, which recorded no `set`. Where the file differs, these win.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub(super) released_scenario: IndexMap<String, f64>,
    /// What stands at the top of the page.
    #[serde(flatten)]
    pub heading: Heading,
    /// The seed.
    pub seed: Option<u64>,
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

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        let own = vec![
            Field::new("set", "PATH=VALUE", Kind::NUMBER)
                .shape(Shape::Named)
                .in_units(|path| if path == "population" { Unit::People } else { Unit::Share })
                .help("Override an input"),
            Field::new("act_reduction", "SHARE", Kind::SHARE)
                .help("The share of the venue's acts that closure stops; the rest move elsewhere")
                .or("the scenario's, or 0"),
            Field::new("acts_per_partner", "N", Kind::NUMBER)
                .help("Count risk by partnership, with this many acts with each non-main partner")
                .or("by act"),
            Field::new("sweep", "PATH=LO:HI:N", Kind::Other(SweepAxis::accept))
                .shape(Shape::Repeated)
                .help("Try N values of an input; two of these make a grid"),
            Field::new("years", "N", Kind::Whole(1..=Model::MOST_YEARS.into())).help(
                "Also run each policy for this many years, so that new infections infect others",
            ),
            Field::new("samples", "N", Kind::Whole(0..=100_000_000))
                .help("How many times to sample the scenario's ranges; 0 skips them")
                .or(SAMPLES),
            level(),
            seed(),
            Field::record("mixing"),
            Field::record("scenario"),
            Field::record("released_scenario"),
        ];
        [own, Heading::fields()].concat()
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

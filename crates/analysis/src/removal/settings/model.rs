//! The settings that choose the model.

use crate::removal::Custom;
use crate::settings::{
    Configure, Field, Kind, choice, level, name_of, one_of, settings, share_range,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use undercount_removal::{Model, ReachScale, Robust};

/// Whole numbers above this are no longer exact in the engines.
const HIGHEST_CEILING: u64 = 1_000_000_000_000_000;

/// One in five positives deny a status that they know, and one in three men who have sex with men
/// (Soni et al. 2021).
pub(crate) const SELF_REPORT: (f64, f64) = (0.55, 0.95);
pub(crate) const CONFIRMED: (f64, f64) = (1.0, 1.0);

/// How the chance of being tested is modelled.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Roughly in proportion to the tests, with a hidden pool that may rise or fall.
    Trend,
    /// The same, with sizes that never fall.
    Robust,
    /// Hsieh et al. (2006).
    Hierarchical,
    /// Hsieh, Chen and Lee (2000).
    Empirical,
    /// The capture model of this name in the [`Custom`] parts.
    #[serde(untagged)]
    Own(String),
}

impl Method {
    /// Whether it has a range for the reach, and a dispersion.
    pub(crate) fn has_range(&self) -> bool {
        matches!(self, Self::Trend | Self::Robust)
    }

    pub(crate) fn is_papers(&self) -> bool {
        matches!(self, Self::Hierarchical | Self::Empirical)
    }
}

/// The prior on the number infected.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SizePrior {
    /// Every size equally likely.
    Flat,
    /// Weight 1/N.
    Jeffreys,
    /// The prior of this name in the [`Custom`] parts.
    #[serde(untagged)]
    Own(String),
}

settings! {
    /// The method and its priors.
    pub struct ModelSettings under "Model" {
        /// How the chance of being tested is modelled.
        pub method: Option<Method> = Field::new("METHOD", methods()).open()
            .or("trend, or robust if a setting needs its order"),
        /// The prior on the number infected, unless the method is trend.
        pub size_prior: Option<SizePrior> = Field::new("PRIOR", one_of(["flat", "jeffreys"])).open()
            .or("jeffreys under robust, else flat"),
        /// trend, robust: the range of the reach, the chance that an infected person not yet found is
        /// tested in the largest round.
        pub reach: Option<(f64, f64)> = Field::new("LO:HI", Kind::Pair(':')).of_shares().or(usual_reach()),
        /// trend, robust: the fewest and the most people that the whole group can have, infected or not;
        /// this sets the range of the reach.
        pub group_size: Option<(f64, f64)> = Field::new("LO:HI", Kind::Pair(':')).of_people()
            .rival("reach"),
        /// An outside 95% interval for the size of the whole group, as evidence on scale.
        pub size_estimate: Option<(f64, f64)> = Field::new("LO:HI", Kind::Pair(':')).of_people(),
        /// How far people on a list may differ from others in their log-odds of being tested.
        pub source_bias: Option<f64> = Field::new("SD", Kind::NUMBER).or("each kind of list has its own"),
        /// The share of diagnosed people whom the survey recognises as such: self-report (0.55:0.95),
        /// confirmed (1, by the register or a test for treatment), a share, or LO:HI.
        pub disclosure: Option<(f64, f64)> = Field::new("SHARE", Kind::Other(disclosure))
            .or("1, and the question is asked"),
        /// Whether `reach` was only the default, which a result records. Evidence widens a default.
        pub(crate) reach_is_default: bool = Field::switch(false).hidden(),
        /// The name of the [`Custom`] growth prior, which a result records.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub growth_prior: Option<String> = Field::record(),
        /// The names of the [`Custom`] evidence, which a result records.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        pub own_evidence: Vec<String> = Field::record(),
        /// trend, robust: the prior of the reach within its range.
        pub reach_prior: Option<ReachScale> = Field::new("PRIOR", one_of(["log-uniform", "uniform"]))
            .or(name_of(&Robust::new().scale())),
        /// trend, robust: how far a round's capture strays from proportion.
        pub dispersion: Option<f64> = Field::new("D", Kind::NUMBER).of_shares()
            .or(Robust::new().dispersion()),
        /// hierarchical, empirical: the first round's capture probability.
        pub alpha: Option<f64> = Field::new("ALPHA", Kind::NUMBER).of_shares().or("from two rounds"),
        /// empirical: the shapes of the Beta prior on each capture probability.
        pub beta: Option<(f64, f64)> = Field::new("G1,G2", Kind::Pair(',')).rival("alpha"),
        /// The most there can be infected in any round.
        pub ceiling: Option<u64> = Field::new("N", Kind::Whole(1..=HIGHEST_CEILING)).of_people()
            .or("no limit"),
        /// Each round has at least this multiple of the last one's infected; 0 drops the order.
        pub min_growth: Option<f64> = Field::new("G", Kind::NUMBER).or(Model::robust().min_growth()),
        /// A closed population: the same number infected in every round.
        pub closed: bool = Field::switch(false).rival("min_growth"),
        /// The probability that intervals hold.
        pub level: Option<f64> = level(),
    }
}

fn disclosure(value: &Value) -> Result<Value, String> {
    match value.as_str().map(|text| text.replace('_', "-")).as_deref() {
        Some("self-report") => Ok(json!(SELF_REPORT)),
        Some("confirmed") => Ok(json!(CONFIRMED)),
        _ => share_range(value)
            .map_err(|_| "it must be self-report, confirmed, a share, or a range of shares".into()),
    }
}

fn usual_reach() -> String {
    let (low, high) = Robust::new().reach().unwrap_or_default();
    format!("{low}:{high}, or wider with evidence on scale")
}

fn methods() -> Kind {
    Kind::Choice(vec![
        choice(
            "trend",
            "Capture roughly in proportion to the tests; the hidden pool may rise or fall",
        ),
        choice(
            "robust",
            "The same, with sizes that never fall, which biases long and falling surveys",
        ),
        choice(
            "hierarchical",
            "The Taipei paper's: exact proportion, with a prior centred on alpha",
        ),
        choice("empirical", "The Thai and Cuban papers': an independent Beta for each round"),
    ])
}

impl Configure for ModelSettings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    /// A result records a default reach too, and the least growth of a closed population.
    fn recalled(self, _result: &Value) -> Self {
        let implied = self.closed && self.min_growth == Some(1.0);
        let reach = self.reach.filter(|_| !self.reach_is_default);
        Self {
            min_growth: self.min_growth.filter(|_| !implied),
            reach,
            reach_is_default: false,
            ..self
        }
    }

    fn filled(self) -> Self {
        self.resolve(&Custom::new(), None).map_or(self, |setup| setup.settings)
    }
}

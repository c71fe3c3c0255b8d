//! The settings that choose the model.

use crate::Problem;
use crate::removal::Custom;
use crate::removal::custom::Part;
use crate::settings::{
    Configure, Field, Kind, LEVEL, choice, level, name_of, no_such_part, section,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use undercount_removal::{
    Empirical, Error, Flat, Hierarchical, Jeffreys, Model, ReachScale, Robust,
};

/// Whole numbers above this are no longer exact in the engines.
const HIGHEST_CEILING: u64 = 1_000_000_000_000_000;

/// How the chance of being tested is modelled.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Roughly in proportion to the tests, with a wide prior on the reach.
    Robust,
    /// Hsieh et al. (2006).
    Hierarchical,
    /// Hsieh, Chen and Lee (2000).
    Empirical,
    /// The capture model of this name in the [`Custom`] parts.
    #[serde(untagged)]
    Own(String),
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

/// The method and its priors.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ModelSettings {
    /// The method.
    pub method: Option<Method>,
    /// The prior on the number infected.
    pub size_prior: Option<SizePrior>,
    /// The range of the reach, c.
    pub reach: Option<(f64, f64)>,
    /// The same range, as the size of the whole group.
    pub group_size: Option<(f64, f64)>,
    /// The scale on which the reach is uniform.
    pub reach_prior: Option<ReachScale>,
    /// How far a round's capture strays from proportion, d.
    pub dispersion: Option<f64>,
    /// The first round's capture probability, α.
    pub alpha: Option<f64>,
    /// The shapes of the Beta prior on each capture probability.
    pub beta: Option<(f64, f64)>,
    /// The most infected in any round.
    pub ceiling: Option<u64>,
    /// The least growth from a round to the next, g.
    pub min_growth: Option<f64>,
    /// Whether every round has the same number infected.
    pub closed: bool,
    /// The probability that intervals hold.
    pub level: Option<f64>,
}

impl Configure for ModelSettings {
    fn fields() -> Vec<Field> {
        let methods = vec![
            choice(
                "robust",
                "Capture roughly in proportion to the tests, with a wide prior on the reach",
            ),
            choice(
                "hierarchical",
                "The Taipei paper's: exact proportion, with a prior centred on alpha",
            ),
            choice("empirical", "The Thai and Cuban papers': an independent Beta for each round"),
        ];
        let priors = vec![choice("flat", ""), choice("jeffreys", "")];
        let scales = vec![choice("log-uniform", ""), choice("uniform", "")];
        let robust = Robust::new();
        let (low, high) = robust.reach().unwrap_or_default();
        let fields = [
            Field::new("method", "METHOD", Kind::Choice(methods)).open().help("How the chance of being tested is modelled").or("robust"),
            Field::new("size_prior", "PRIOR", Kind::Choice(priors)).open().help("The prior on the number infected").or("jeffreys under robust, else flat"),
            Field::new("reach", "LO:HI", Kind::Pair(':'))
                .help("robust: the range of the reach, the chance that an infected person not yet found is tested in the largest round")
                .or(format!("{low}:{high}")),
            Field::new("group_size", "LO:HI", Kind::Pair(':')).rival("reach").help("robust: the same range, as the size of the whole group, infected or not"),
            Field::new("reach_prior", "PRIOR", Kind::Choice(scales)).help("robust: the prior of the reach within its range").or(name_of(&robust.scale())),
            Field::new("dispersion", "D", Kind::NUMBER).help("robust: how far a round's capture strays from proportion").or(robust.dispersion()),
            Field::new("alpha", "ALPHA", Kind::NUMBER).help("hierarchical, empirical: the first round's capture probability").or("from two rounds"),
            Field::new("beta", "G1,G2", Kind::Pair(',')).rival("alpha").help("empirical: the shapes of the Beta prior on each capture probability"),
            Field::new("ceiling", "N", Kind::Whole(1..=HIGHEST_CEILING)).help("The most there can be infected in any round").or("no limit"),
            Field::new("min_growth", "G", Kind::NUMBER)
                .help("Each round has at least this multiple of the last one's infected; 0 drops the order")
                .or(Model::robust().min_growth()),
            Field::switch("closed", false).rival("min_growth").help("A closed population: the same number infected in every round"),
            level(),
        ];
        section("Model", fields)
    }

    /// A result records the least growth of a closed population too.
    fn recalled(self, _result: &Value) -> Self {
        let implied = self.closed && self.min_growth == Some(1.0);
        Self { min_growth: self.min_growth.filter(|_| !implied), ..self }
    }

    fn filled(self) -> Self {
        self.resolve(&Custom::new()).map_or(self, |setup| setup.settings)
    }
}

/// The model that the settings come to.
#[derive(Clone)]
pub(crate) struct Setup {
    /// With every default filled in.
    pub(crate) settings: ModelSettings,
    pub(crate) method: Method,
    pub(crate) level: f64,
    pub(crate) model: Model,
}

/// Applies a setting's value, if it was given.
fn set<P, T>(
    part: P,
    name: &str,
    value: Option<T>,
    apply: impl FnOnce(P, T) -> Result<P, Error>,
) -> Result<P, Problem> {
    match value {
        Some(value) => apply(part, value).map_err(|error| Problem::bad_setting(name, error)),
        None => Ok(part),
    }
}

/// Puts the team's part of this name into the model.
fn swap(model: Model, setting: &str, name: &str, part: Option<&Part>) -> Result<Model, Problem> {
    let part = part.filter(|part| part.0 == name);
    part.map(|part| part.1(model)).ok_or_else(|| no_such_part::<ModelSettings>(setting, name))
}

impl ModelSettings {
    pub(crate) fn resolve(&self, custom: &Custom) -> Result<Setup, Problem> {
        let own = |part: &Option<Part>| part.as_ref().map(|part| part.0.clone());
        let method = self.method.clone().or(own(&custom.capture).map(Method::Own));
        let method = method.unwrap_or(Method::Robust);
        let is_papers = matches!(method, Method::Hierarchical | Method::Empirical);
        let size_prior = self.size_prior.clone().or(own(&custom.size_prior).map(SizePrior::Own));
        let size_prior =
            size_prior.unwrap_or(if is_papers { SizePrior::Flat } else { SizePrior::Jeffreys });

        let robust = self.robust()?;
        let model = match &method {
            Method::Robust => Model::new(robust.clone(), Flat),
            Method::Hierarchical => Model::new(
                set(Hierarchical::new(), "alpha", self.alpha, Hierarchical::with_alpha)?,
                Flat,
            ),
            Method::Empirical => {
                let empirical = set(Empirical::new(), "alpha", self.alpha, Empirical::with_alpha)?;
                Model::new(set(empirical, "beta", self.beta, |e, (a, b)| e.with_beta(a, b))?, Flat)
            }
            Method::Own(name) => swap(Model::robust(), "method", name, custom.capture.as_ref())?,
        };
        self.refuse_unused(&method)?;
        let model = match &size_prior {
            SizePrior::Flat => model.with_size_prior(Flat),
            SizePrior::Jeffreys => model.with_size_prior(Jeffreys),
            SizePrior::Own(name) => swap(model, "size_prior", name, custom.size_prior.as_ref())?,
        };
        let level = self.level.unwrap_or(LEVEL);
        let model = set(model, "min_growth", self.min_growth, Model::with_min_growth)?;
        let model = set(model, "level", Some(level), Model::with_level)?;
        let model = self.ceiling.into_iter().fold(model, Model::with_ceiling);
        let model = if self.closed { model.closed() } else { model };

        let robust = (method == Method::Robust).then_some(&robust);
        let settings = Self {
            method: Some(method.clone()),
            size_prior: Some(size_prior),
            reach: robust.and_then(Robust::reach),
            reach_prior: robust.map(Robust::scale),
            dispersion: robust.map(Robust::dispersion),
            min_growth: Some(model.min_growth()),
            level: Some(level),
            ..self.clone()
        };
        Ok(Setup { settings, method, level, model })
    }

    fn robust(&self) -> Result<Robust, Problem> {
        let robust = self.reach_prior.into_iter().fold(Robust::new(), Robust::with_scale);
        let robust = set(robust, "reach", self.reach, |r, (low, high)| r.with_reach(low, high))?;
        let robust = set(robust, "group_size", self.group_size, |r, (low, high)| {
            r.with_group_size(low, high)
        })?;
        set(robust, "dispersion", self.dispersion, Robust::with_dispersion)
    }

    fn refuse_unused(&self, method: &Method) -> Result<(), Problem> {
        let of_robust = [
            ("reach", self.reach.is_some()),
            ("group_size", self.group_size.is_some()),
            ("reach_prior", self.reach_prior.is_some()),
            ("dispersion", self.dispersion.is_some()),
        ];
        Problem::unless(*method == Method::Robust, "to `method=robust`", &of_robust)?;
        let is_papers = matches!(method, Method::Hierarchical | Method::Empirical);
        Problem::unless(
            is_papers,
            "to `method=hierarchical` and empirical",
            &[("alpha", self.alpha.is_some())],
        )?;
        Problem::unless(
            *method == Method::Empirical,
            "to `method=empirical`",
            &[("beta", self.beta.is_some())],
        )
    }

    /// The same constraints under another method, with that method's own defaults.
    pub(crate) fn under(&self, method: Method) -> Self {
        Self {
            alpha: self.alpha.filter(|_| method != Method::Robust),
            method: Some(method),
            ceiling: self.ceiling,
            min_growth: self.min_growth,
            closed: self.closed,
            level: self.level,
            ..Self::default()
        }
    }
}

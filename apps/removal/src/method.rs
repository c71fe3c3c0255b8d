//! The flags that choose the model.

use crate::Custom;
use undercount_cli::{Failure, parse};
use undercount_removal::{
    Empirical, Error, Flat, Hierarchical, Jeffreys, Model, ReachScale, Robust,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Name {
    /// Capture roughly in proportion to the tests, with a wide prior on the reach
    Robust,
    /// The Taipei paper's: exact proportion, with a prior centred on alpha
    Hierarchical,
    /// The Thai and Cuban papers': an independent Beta for each round
    Empirical,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Prior {
    Flat,
    Jeffreys,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Scale {
    LogUniform,
    Uniform,
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct MethodArgs {
    /// How the chance of being tested is modelled [default: robust]
    #[arg(long)]
    pub(crate) method: Option<Name>,

    /// The prior on the number infected [default: jeffreys under robust, else flat]
    #[arg(long, value_name = "PRIOR")]
    pub(crate) size_prior: Option<Prior>,

    /// robust: the range of the reach, the chance that an infected person not yet found is tested
    /// in the largest round [default: 0.005:0.5]
    #[arg(long, value_name = "LO:HI", value_parser = parse::range)]
    pub(crate) reach: Option<(f64, f64)>,

    /// robust: the same range, as the size of the whole group, infected or not
    #[arg(long, value_name = "LO:HI", value_parser = parse::range, conflicts_with = "reach")]
    pub(crate) group_size: Option<(f64, f64)>,

    /// robust: the prior of the reach within its range [default: log-uniform]
    #[arg(long, value_name = "PRIOR")]
    pub(crate) reach_prior: Option<Scale>,

    /// robust: how far a round's capture strays from proportion, 0 to 0.5 [default: 0.15]
    #[arg(long, value_name = "D", value_parser = parse::number)]
    pub(crate) dispersion: Option<f64>,

    /// hierarchical, empirical: the first round's capture probability [default: from two rounds]
    #[arg(long, value_parser = parse::number)]
    pub(crate) alpha: Option<f64>,

    /// empirical: the shapes of the Beta prior on each capture probability
    #[arg(long, value_name = "G1,G2", value_parser = shapes, conflicts_with = "alpha")]
    pub(crate) beta: Option<(f64, f64)>,

    /// The most there can be infected in any round [default: no limit]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000_000_000_000))]
    ceiling: Option<u64>,

    /// Each round has at least this multiple of the last one's infected; 0 drops the order
    /// [default: 1]
    #[arg(long, value_name = "G", value_parser = parse::number)]
    min_growth: Option<f64>,

    /// A closed population: the same number infected in every round
    #[arg(long, conflicts_with = "min_growth")]
    closed: bool,

    /// The probability that intervals hold
    #[arg(long, default_value_t = 0.95, value_parser = parse::level)]
    level: f64,
}

fn shapes(text: &str) -> Result<(f64, f64), String> {
    let (first, second) =
        text.split_once(',').ok_or("write the two shapes as G1,G2, such as 8,190")?;
    Ok((parse::number(first)?, parse::number(second)?))
}

/// The model that the flags come to, with every setting spelt out.
#[derive(Clone, serde::Serialize)]
pub(crate) struct Method {
    pub(crate) method: String,
    pub(crate) size_prior: String,
    pub(crate) reach: Option<(f64, f64)>,
    pub(crate) group_size: Option<(f64, f64)>,
    reach_prior: Option<ReachScale>,
    pub(crate) dispersion: Option<f64>,
    alpha: Option<f64>,
    beta: Option<(f64, f64)>,
    pub(crate) ceiling: Option<u64>,
    pub(crate) min_growth: f64,
    pub(crate) closed: bool,
    pub(crate) level: f64,
    /// `None` for a team's own capture model.
    #[serde(skip)]
    pub(crate) name: Option<Name>,
    #[serde(skip)]
    pub(crate) model: Model,
    #[serde(skip)]
    pub(crate) custom: Custom,
}

/// Applies a flag's value, if it was given.
fn set<P, T>(
    part: P,
    flag: &str,
    value: Option<T>,
    apply: impl FnOnce(P, T) -> Result<P, Error>,
) -> Result<P, Failure> {
    match value {
        Some(value) => apply(part, value).map_err(|error| Failure::flag(flag, error)),
        None => Ok(part),
    }
}

pub(crate) fn spelling(value: &impl clap::ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl MethodArgs {
    pub(crate) fn resolve(&self, custom: &Custom) -> Result<Method, Failure> {
        let own_capture = custom.capture.as_ref().filter(|_| self.method.is_none());
        let name = own_capture.is_none().then(|| self.method.unwrap_or(Name::Robust));
        self.refuse_unused(name)?;
        let scale = if self.reach_prior == Some(Scale::Uniform) {
            ReachScale::Uniform
        } else {
            ReachScale::LogUniform
        };
        let robust =
            set(Robust::new().with_scale(scale), "--reach", self.reach, |r, (low, high)| {
                r.with_reach(low, high)
            })?;
        let robust = set(robust, "--group-size", self.group_size, |r, (low, high)| {
            r.with_group_size(low, high)
        })?;
        let robust = set(robust, "--dispersion", self.dispersion, Robust::with_dispersion)?;
        let model = match name {
            Some(Name::Hierarchical) => Model::new(
                set(Hierarchical::new(), "--alpha", self.alpha, Hierarchical::with_alpha)?,
                Flat,
            ),
            Some(Name::Empirical) => {
                let empirical =
                    set(Empirical::new(), "--alpha", self.alpha, Empirical::with_alpha)?;
                Model::new(
                    set(empirical, "--beta", self.beta, |e, (first, second)| {
                        e.with_beta(first, second)
                    })?,
                    Flat,
                )
            }
            _ => Model::new(robust.clone(), Flat),
        };
        let own_prior = custom.size_prior.as_ref().filter(|_| self.size_prior.is_none());
        let prior = self.size_prior.unwrap_or(if name.is_some_and(|name| name != Name::Robust) {
            Prior::Flat
        } else {
            Prior::Jeffreys
        });
        let model = if prior == Prior::Jeffreys { model.with_size_prior(Jeffreys) } else { model };
        let model =
            own_capture.into_iter().chain(own_prior).fold(model, |model, (_, swap)| swap(model));
        let model = set(model, "--min-growth", self.min_growth, Model::with_min_growth)?;
        let model =
            set(
                model,
                "--ceiling",
                self.ceiling,
                |model, ceiling| Ok(model.with_ceiling(ceiling)),
            )?;
        let model = set(model, "--level", Some(self.level), Model::with_level)?;

        let is_robust = name == Some(Name::Robust);
        Ok(Method {
            method: own_capture.map_or_else(
                || name.as_ref().map(spelling).unwrap_or_default(),
                |part| part.0.clone(),
            ),
            size_prior: own_prior.map_or_else(|| spelling(&prior), |part| part.0.clone()),
            reach: robust.reach().filter(|_| is_robust),
            group_size: self.group_size,
            reach_prior: is_robust.then_some(scale),
            dispersion: is_robust.then(|| robust.dispersion()),
            alpha: self.alpha,
            beta: self.beta,
            ceiling: self.ceiling,
            min_growth: self.min_growth.unwrap_or(1.0),
            closed: self.closed,
            level: self.level,
            name,
            model: if self.closed { model.closed() } else { model },
            custom: custom.clone(),
        })
    }

    fn refuse_unused(&self, name: Option<Name>) -> Result<(), Failure> {
        let robust_flags = [
            ("--reach", self.reach.is_some()),
            ("--group-size", self.group_size.is_some()),
            ("--reach-prior", self.reach_prior.is_some()),
            ("--dispersion", self.dispersion.is_some()),
        ];
        Failure::unless(name == Some(Name::Robust), "to --method robust", &robust_flags)?;
        let uses_alpha = matches!(name, Some(Name::Hierarchical | Name::Empirical));
        Failure::unless(
            uses_alpha,
            "to --method hierarchical and empirical",
            &[("--alpha", self.alpha.is_some())],
        )?;
        Failure::unless(
            name == Some(Name::Empirical),
            "to --method empirical",
            &[("--beta", self.beta.is_some())],
        )
    }

    /// The same constraints under another method, with that method's own defaults.
    pub(crate) fn under(&self, name: Name) -> Self {
        let alpha = self.alpha.filter(|_| name != Name::Robust);
        Self {
            method: Some(name),
            size_prior: None,
            reach: None,
            group_size: None,
            reach_prior: None,
            dispersion: None,
            alpha,
            beta: None,
            ..self.clone()
        }
    }
}

//! From the settings to a model.

use super::model::CONFIRMED;
use super::{Kernel, Method, ModelSettings, SizePrior};
use crate::Problem;
use crate::removal::Custom;
use crate::removal::custom::Part;
use crate::settings::{LEVEL, no_such_part};
use undercount_removal::{
    Empirical, Error, Flat, Hierarchical, Jeffreys, Laplace, Model, Robust, ScaleEvidence,
    SizeEstimate,
};

/// The model that the settings come to.
#[derive(Clone)]
pub(crate) struct Setup {
    /// With every default filled in.
    pub(crate) settings: ModelSettings,
    pub(crate) method: Method,
    /// Whether the user gave a range, as a reach or as a group size.
    pub(crate) is_range_stated: bool,
    pub(crate) level: f64,
    pub(crate) model: Model,
}

impl Setup {
    /// Whether the sizes are tied by an order, and not by a growth prior.
    pub(crate) fn is_ordered(&self) -> bool {
        self.settings.size_prior.is_some()
    }

    /// Whether the user has said how large the group is, in any way.
    pub(crate) fn is_size_stated(&self) -> bool {
        self.is_range_stated || self.settings.size_estimate.is_some()
    }

    /// Whether the settings themselves bring evidence on scale.
    pub(crate) fn has_outside_evidence(&self) -> bool {
        self.settings.size_estimate.is_some() || !self.settings.own_evidence.is_empty()
    }

    /// The settings as a result records them. With evidence the default range is another one.
    pub(crate) fn recorded(&self, has_lists: bool) -> ModelSettings {
        let is_widened = !self.is_range_stated && (has_lists || self.has_outside_evidence());
        ModelSettings {
            reach: self.settings.reach.filter(|_| !is_widened),
            ..self.settings.clone()
        }
    }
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
    /// `kernel` is the sweep that the engine's settings chose. A team's own suits any method that is named.
    pub(crate) fn resolve(
        &self,
        custom: &Custom,
        kernel: Option<&Kernel>,
    ) -> Result<Setup, Problem> {
        let names_kernel =
            kernel.is_some_and(|own| self.method.is_none() || !matches!(own, Kernel::Own(_)));
        let own = |part: &Option<Part>| part.as_ref().map(|part| part.0.clone());
        let of_order = [
            ("min_growth", self.min_growth.is_some()),
            ("closed", self.closed),
            ("size_prior", self.size_prior.is_some()),
            ("ceiling", self.ceiling.is_some()),
            ("kernel", names_kernel),
        ];
        // What was written for the order still gets it.
        let has_ordered_part =
            custom.growth.is_none() && (custom.size_prior.is_some() || custom.kernel.is_some());
        let wants_order = has_ordered_part || of_order.iter().any(|(_, given)| *given);
        let usual = if wants_order { Method::Robust } else { Method::Trend };
        let method = self.method.clone().or(own(&custom.capture).map(Method::Own)).unwrap_or(usual);
        let has_own_trend =
            matches!(method, Method::Own(_)) && custom.growth.is_some() && !wants_order;
        let is_trend = method == Method::Trend || has_own_trend;
        Problem::unless(
            !is_trend,
            "to methods other than trend, such as `method=robust`",
            &of_order,
        )?;

        let is_silent = self.disclosure.is_some_and(|range| range != CONFIRMED);
        Problem::unless(
            is_trend,
            "to `method=trend`, unless it is confirmed",
            &[("disclosure", is_silent)],
        )?;

        let robust = self.robust()?;
        let model = match &method {
            Method::Trend | Method::Robust => Model::new(robust.clone(), Flat),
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
        let usual = if method.is_papers() { SizePrior::Flat } else { SizePrior::Jeffreys };
        let size_prior = (!is_trend).then(|| {
            self.size_prior.clone().or(own(&custom.size_prior).map(SizePrior::Own)).unwrap_or(usual)
        });
        let growth_prior = self.growth_prior.clone().or(own(&custom.growth)).filter(|_| is_trend);
        let model = match (&size_prior, &growth_prior) {
            (Some(SizePrior::Flat), _) => model.with_size_prior(Flat),
            (Some(SizePrior::Jeffreys), _) => model.with_size_prior(Jeffreys),
            (Some(SizePrior::Own(name)), _) => {
                swap(model, "size_prior", name, custom.size_prior.as_ref())?
            }
            (None, Some(name)) => swap(model, "growth_prior", name, custom.growth.as_ref())?,
            (None, None) => model.with_growth_prior(Laplace::new()),
        };
        let level = self.level.unwrap_or(LEVEL);
        let model = set(model, "min_growth", self.min_growth, Model::with_min_growth)?;
        let model = set(model, "level", Some(level), Model::with_level)?;
        let model = self.ceiling.into_iter().fold(model, Model::with_ceiling);
        let model = self.with_evidence(if self.closed { model.closed() } else { model }, custom)?;

        let is_range_stated = self.reach.or(self.group_size).is_some();
        let robust = method.has_range().then_some(&robust);
        let settings = Self {
            method: Some(method.clone()),
            size_prior,
            growth_prior,
            own_evidence: custom.evidence.iter().map(|own| own.name().into()).collect(),
            reach: robust.and_then(Robust::reach),
            reach_is_default: robust.is_some() && !is_range_stated,
            reach_prior: robust.map(Robust::scale),
            dispersion: robust.map(Robust::dispersion),
            min_growth: (!is_trend).then(|| model.min_growth()),
            level: Some(level),
            ..self.clone()
        };
        Ok(Setup { settings, method, is_range_stated, level, model })
    }

    fn with_evidence(&self, model: Model, custom: &Custom) -> Result<Model, Problem> {
        let is_absent = |name: &&String| custom.evidence.iter().all(|own| own.name() != *name);
        if let Some(name) = self.own_evidence.iter().find(is_absent) {
            return Err(no_such_part::<Self>("own_evidence", name));
        }
        let model = set(model, "source_bias", self.source_bias, Model::with_source_bias)?;
        let model = set(model, "disclosure", self.disclosure, |model, (low, high)| {
            model.with_disclosure(low, high)
        })?;
        let model = set(model, "size_estimate", self.size_estimate, |model, (low, high)| {
            Ok(model.with_evidence(SizeEstimate::new(low, high)?))
        })?;
        Ok(custom.evidence.iter().cloned().fold(model, Model::with_evidence))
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
        Problem::unless(method.has_range(), "to `method=trend` and robust", &of_robust)?;
        let bias = [("source_bias", self.source_bias.is_some())];
        Problem::unless(!method.is_papers(), "to methods that take evidence on scale", &bias)?;
        Problem::unless(
            method.is_papers(),
            "to `method=hierarchical` and empirical",
            &[("alpha", self.alpha.is_some())],
        )?;
        Problem::unless(
            *method == Method::Empirical,
            "to `method=empirical`",
            &[("beta", self.beta.is_some())],
        )
    }

    /// Whatever of these settings another method shares, with its own defaults for the rest.
    pub(crate) fn under(&self, method: Method) -> Self {
        let mut settings = match method.has_range() {
            true => Self {
                size_prior: None,
                growth_prior: None,
                alpha: None,
                beta: None,
                ..self.clone()
            },
            false => Self { alpha: self.alpha, level: self.level, ..Self::default() },
        };
        (settings.ceiling, settings.min_growth, settings.closed) = match method {
            Method::Trend => (None, None, false),
            _ => (self.ceiling, self.min_growth, self.closed),
        };
        settings.disclosure = self.disclosure.filter(|_| method == Method::Trend);
        Self { method: Some(method), ..settings }
    }
}

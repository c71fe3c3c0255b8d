//! The settings that choose the model.

use super::years::YEAR;
use crate::Problem;
use crate::ode::Custom;
use crate::settings::{Configure, Field, Kind, LEVEL, Shape, choice, level, no_such_part, section};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use undercount_ode::{Error, Model, NaturalHistory, Rates, Treatment};

/// How infection and detection change with time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Smoothly.
    Smooth,
    /// Not at all (Hsieh et al. 2002).
    Constant,
    /// Through CD4 stages (van Sighem et al. 2015).
    Staged,
}

/// The method and its rates, which are per person and year.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ModelSettings {
    /// The method.
    pub method: Option<Method>,
    /// The share of infections that enter each of the four CD4 stages.
    pub entry_shares: Vec<f64>,
    /// The mean years in each.
    pub stage_years: Vec<f64>,
    /// The share of recent diagnoses who were infected before they arrived, as a 95% interval.
    pub infected_abroad: Option<(f64, f64)>,
    /// Whether to add the sum over the groups.
    pub total: bool,
    /// The number of equal stages from infection to AIDS.
    pub stages: Option<usize>,
    /// The name of the [`Custom`] stages, which a result records.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub own_stages: Option<String>,
    /// The name of the [`Custom`] loss, which a result records.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loss: Option<String>,
    /// The names of the [`Custom`] priors, streams and solver, which a result records.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub own_parts: Vec<String>,
    /// From infection to AIDS, ν.
    pub progression: Option<f64>,
    /// From diagnosis to AIDS, ν*.
    pub known_progression: Option<f64>,
    /// Death with AIDS, μ0.
    pub aids_mortality: Option<f64>,
    /// Other deaths, μ.
    pub mortality: Option<f64>,
    /// How infectious the diagnosed are, relative to the undiagnosed.
    pub known_infectivity: Option<f64>,
    /// The next three together, as a result records them.
    treatment: Option<Treatment>,
    /// The year from which the treated rates hold.
    pub treatment_year: Option<i32>,
    /// From diagnosis to AIDS, with treatment.
    pub treated_progression: Option<f64>,
    /// Death with AIDS, with treatment.
    pub treated_aids_mortality: Option<f64>,
    /// The population at risk in the first year.
    pub population: Option<f64>,
    /// The rate at which it gains people, δ.
    pub recruitment: Option<f64>,
    /// Whether to refit under other assumptions.
    pub sensitivity: Option<bool>,
    /// The probability that intervals hold.
    pub level: Option<f64>,
}

impl Configure for ModelSettings {
    fn fields() -> Vec<Field> {
        let methods = vec![
            choice("staged", "Back-calculation through CD4 stages, with or without CD4 counts"),
            choice("smooth", "Equal stages, with infection and detection that change smoothly"),
            choice("constant", "The Taiwan report's: constant rates, for a young epidemic"),
        ];
        let usual = Rates::default();
        let (history, listed) = (NaturalHistory::default(), |values: [f64; 4]| {
            values.map(|value| value.to_string()).join(",")
        });
        let rate = |name, range| Field::new(name, "RATE", Kind::Number(range));
        let fields = [
            Field::new("method", "METHOD", Kind::Choice(methods)).help("How infection and detection change with time").or("staged, or smooth if one of its own settings is given"),
            Field::switch("total", false).help("staged: add the sum over the groups"),
            Field::new("infected_abroad", "LO:HI", Kind::Pair(':')).of_shares()
                .help("staged: the share of recent diagnoses who were infected before they came; 0 says that there are none")
                .or("none, and the question is asked"),
            Field::new("entry_shares", "A,B,C,D", Kind::SHARE).shape(Shape::Commas).help("staged: the share of infections that start in each CD4 stage, from the highest").or(listed(history.entry_shares())),
            Field::new("stage_years", "A,B,C,D", Kind::Number(NaturalHistory::STAYS)).shape(Shape::Commas).help("staged: the mean years spent in each").or(listed(history.stage_years())),
            Field::new("stages", "N", Kind::Whole(1..=Model::MOST_STAGES as u64)).help("smooth: the number of equal stages from infection to AIDS").or(Model::smooth().stages()),
            rate("progression", Rates::PROGRESSIONS).help("smooth, constant: from infection to AIDS, when undiagnosed").or(usual.progression),
            rate("known_progression", Rates::OTHERS).help("From diagnosis to AIDS").or(usual.known_progression),
            rate("aids_mortality", Rates::OTHERS).help("Death with AIDS").or(usual.aids_mortality),
            rate("mortality", Rates::MORTALITIES).help("Other deaths").or(usual.mortality),
            Field::new("known_infectivity", "RATIO", Kind::Number(Rates::INFECTIVITIES)).help("smooth, constant: how infectious the diagnosed are, relative to the undiagnosed").or(usual.known_infectivity),
            Field::new("treatment_year", "YEAR", YEAR).help("The year from which the two treated rates hold"),
            rate("treated_progression", Rates::OTHERS).needs(&["treatment_year"]).help("From diagnosis to AIDS, once there is treatment"),
            rate("treated_aids_mortality", Rates::OTHERS).needs(&["treatment_year"]).help("Death with AIDS, once there is treatment"),
            Field::new("population", "N", Kind::Number(Model::POPULATIONS)).of_people().help("smooth, constant: the size of the population at risk in the first year; this uses the nonlinear system"),
            rate("recruitment", Model::RECRUITMENTS).needs(&["population"]).help("The rate at which that population gains people").or("the mortality"),
            Field::switch("sensitivity", true).help("Refit with other natural histories"),
            level(),
        ];
        let records = ["own_stages", "loss", "own_parts", "treatment"].map(Field::record);
        section("Model (rates are per person and year)", fields.into_iter().chain(records))
    }

    fn recalled(self, _result: &Value) -> Self {
        // The first release recorded the treatment only as one object.
        let old = self.treatment.filter(|_| self.treatment_year.is_none());
        Self {
            stages: self.stages.filter(|_| self.own_stages.is_none()),
            treatment: None,
            treatment_year: self.treatment_year.or(old.map(|old| old.year())),
            treated_progression: self
                .treated_progression
                .or(old.map(|old| old.known_progression())),
            treated_aids_mortality: self
                .treated_aids_mortality
                .or(old.map(|old| old.aids_mortality())),
            ..self
        }
    }

    fn filled(self) -> Self {
        self.resolve(&Custom::new()).map_or(self, |setup| setup.settings)
    }
}

/// The model that the settings come to.
pub(crate) struct Setup {
    /// With every default filled in.
    pub(crate) settings: ModelSettings,
    pub(crate) method: Method,
    pub(crate) rates: Rates,
    pub(crate) history: NaturalHistory,
    pub(crate) level: f64,
    pub(crate) model: Model,
}

impl ModelSettings {
    pub(crate) fn resolve(&self, custom: &Custom) -> Result<Setup, Problem> {
        let method = self.method.unwrap_or_else(|| self.implied_method(custom));
        let is_staged = method == Method::Staged;
        let others = [
            ("progression", self.progression.is_some()),
            ("population", self.population.is_some()),
            ("known_infectivity", self.known_infectivity > Some(0.0)),
            ("stages", self.stages.is_some()),
        ];
        Problem::unless(!is_staged, "to `method=smooth`", &others)?;
        let own = [
            ("total", self.total),
            ("entry_shares", !self.entry_shares.is_empty()),
            ("stage_years", !self.stage_years.is_empty()),
        ];
        Problem::unless(is_staged, "to `method=staged`", &own)?;
        if self.infected_abroad.is_some_and(|range| range != (0.0, 0.0)) {
            return Err(Problem::bad_setting(
                "infected_abroad",
                "infection before arrival is not modelled, so only 0 will do",
            ));
        }
        let is_smooth = method == Method::Smooth;
        Problem::unless(is_smooth, "to `method=smooth`", &[("stages", self.stages > Some(1))])?;
        let own_stages = custom.stages.as_ref().filter(|_| is_smooth && self.stages.is_none());
        let loss = custom.loss.as_ref().filter(|_| method != Method::Constant);
        let parts = [
            ("own_stages", &self.own_stages, custom.stages.as_ref().map(|own| &own.0)),
            ("loss", &self.loss, custom.loss.as_ref().map(|own| &own.0)),
        ];
        for (setting, wanted, own) in parts {
            if let Some(name) = wanted.as_ref().filter(|name| own != Some(name)) {
                return Err(no_such_part::<Self>(setting, name));
            }
        }
        let own_parts: Vec<_> = custom.parts.iter().map(|part| part.0.clone()).collect();
        if let Some(name) = self.own_parts.iter().find(|name| !own_parts.contains(name)) {
            return Err(no_such_part::<Self>("own_parts", name));
        }

        let (rates, history, level) = (self.rates()?, self.history()?, self.level.unwrap_or(LEVEL));
        let recruitment = self.population.map(|_| self.recruitment.unwrap_or(rates.mortality));
        let build = || {
            let mut model = match method {
                Method::Staged => Model::staged().with_history(history)?,
                Method::Smooth => Model::smooth(),
                Method::Constant => Model::constant(),
            };
            model = self.stages.into_iter().try_fold(model, Model::with_equal_stages)?;
            if let Some((size, recruitment)) = self.population.zip(recruitment) {
                model = model.with_population(size, recruitment)?;
            }
            if let Some((_, stages)) = own_stages {
                model = model.with_stages(stages.clone())?;
            }
            if let Some((_, loss)) = loss {
                model = model.with_loss(loss.clone())?;
            }
            model = custom.parts.iter().try_fold(model, |model, (_, put)| put(model))?;
            model.with_rates(rates)?.with_level(level)
        };
        let model =
            build().map_err(|error: Error| Problem::new("bad-setting", error.to_string()))?;
        let settings = Self {
            method: Some(method),
            entry_shares: if is_staged { history.entry_shares().into() } else { Vec::new() },
            stage_years: if is_staged { history.stage_years().into() } else { Vec::new() },
            stages: (!is_staged).then_some(model.stages()),
            own_stages: own_stages.map(|own| own.0.clone()),
            loss: loss.map(|own| own.0.clone()),
            own_parts,
            progression: (!is_staged).then_some(rates.progression),
            known_progression: Some(rates.known_progression),
            aids_mortality: Some(rates.aids_mortality),
            mortality: Some(rates.mortality),
            known_infectivity: Some(rates.known_infectivity),
            treatment: rates.treatment,
            recruitment,
            sensitivity: self.sensitivity.or(Some(true)),
            level: Some(level),
            ..self.clone()
        };
        Ok(Setup { settings, method, rates, history, level, model })
    }

    /// Settings and parts that the first release had choose the method that it used them with.
    fn implied_method(&self, custom: &Custom) -> Method {
        let numbers = [self.progression, self.population, self.recruitment, self.known_infectivity];
        let is_smooth =
            self.stages.is_some() || numbers.iter().any(Option::is_some) || custom.implies_smooth();
        if is_smooth { Method::Smooth } else { Method::Staged }
    }

    fn history(&self) -> Result<NaturalHistory, Problem> {
        let usual = NaturalHistory::default();
        let four = |name, values: &[f64], usual| match values {
            [] => Ok(usual),
            _ => values.try_into().map_err(|_| {
                Problem::bad_setting(name, "give four numbers, one for each CD4 stage")
            }),
        };
        let shares = four("entry_shares", &self.entry_shares, usual.entry_shares())?;
        NaturalHistory::new(shares, four("stage_years", &self.stage_years, usual.stage_years())?)
            .map_err(|error| Problem::bad_setting("entry_shares", error))
    }

    fn rates(&self) -> Result<Rates, Problem> {
        let is_treated = self.treated_progression.or(self.treated_aids_mortality).is_some();
        let with = "with `treated_progression` or `treated_aids_mortality`";
        Problem::unless(is_treated, with, &[("treatment_year", self.treatment_year.is_some())])?;
        let mut rates = Rates::default();
        rates.progression = self.progression.unwrap_or(rates.progression);
        rates.known_progression = self.known_progression.unwrap_or(rates.known_progression);
        rates.aids_mortality = self.aids_mortality.unwrap_or(rates.aids_mortality);
        rates.mortality = self.mortality.unwrap_or(rates.mortality);
        rates.known_infectivity = self.known_infectivity.unwrap_or(rates.known_infectivity);
        rates.treatment = self.treatment_year.map(|year| {
            let progression = self.treated_progression.unwrap_or(rates.known_progression);
            Treatment::new(
                year,
                progression,
                self.treated_aids_mortality.unwrap_or(rates.aids_mortality),
            )
        });
        Ok(rates)
    }
}

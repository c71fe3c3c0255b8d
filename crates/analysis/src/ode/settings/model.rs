//! The settings that choose the model.

use super::years::YEAR;
use crate::Problem;
use crate::ode::{Custom, outside};
use crate::settings::{
    Configure, Field, Kind, LEVEL, Shape, choice, level, no_such_part, settings,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::ops::RangeInclusive;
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

settings! {
    /// The method and its rates, which are per person and year.
    pub struct ModelSettings under "Model (rates are per person and year)" {
        /// How infection and detection change with time.
        pub method: Option<Method> = Field::new("METHOD", methods())
            .or("staged, or smooth if one of its own settings is given"),
        /// staged: add the sum over the groups.
        pub total: bool = Field::switch(false),
        /// staged: the share of recent diagnoses who were infected before they came; 0 says that there are
        /// none.
        pub infected_abroad: Option<(f64, f64)> = Field::new("LO:HI", Kind::Pair(':')).of_shares()
            .or("as the origins say; with none, the question is asked"),
        /// staged: the median age at diagnosis over the last ten years; older people progress faster.
        pub age: Option<f64> = Field::new("YEARS", Kind::Number(NaturalHistory::AGES))
            .or("as the data say, or 33"),
        /// staged: an independent 95% interval for that year's undiagnosed, or a saved result of removal.
        pub outside: Vec<String> = Field::new("YEAR=LO:HI", Kind::Other(outside::accept))
            .shape(Shape::Repeated),
        /// staged: the share of infections that start in each CD4 stage, from the highest.
        pub entry_shares: Vec<f64> = Field::new("A,B,C,D", Kind::SHARE).shape(Shape::Commas)
            .or(listed(NaturalHistory::default().entry_shares())),
        /// staged: the mean years spent in each.
        pub stage_years: Vec<f64> = Field::new("A,B,C,D", Kind::Number(NaturalHistory::STAYS))
            .shape(Shape::Commas).or(listed(NaturalHistory::default().stage_years())),
        /// smooth: the number of equal stages from infection to AIDS.
        pub stages: Option<usize> = Field::new("N", Kind::Whole(1..=Model::MOST_STAGES as u64))
            .or(Model::smooth().stages()),
        /// smooth, constant: from infection to AIDS, when undiagnosed.
        pub progression: Option<f64> = rate(Rates::PROGRESSIONS).or(Rates::default().progression),
        /// From diagnosis to AIDS.
        pub known_progression: Option<f64> = rate(Rates::OTHERS).or(Rates::default().known_progression),
        /// Death with AIDS.
        pub aids_mortality: Option<f64> = rate(Rates::OTHERS).or(Rates::default().aids_mortality),
        /// Other deaths.
        pub mortality: Option<f64> = rate(Rates::MORTALITIES).or(Rates::default().mortality),
        /// smooth, constant: how infectious the diagnosed are, relative to the undiagnosed.
        pub known_infectivity: Option<f64> = Field::new("RATIO", Kind::Number(Rates::INFECTIVITIES))
            .or(Rates::default().known_infectivity),
        /// The year from which the two treated rates hold; staged fits AIDS cases only before it, or before
        /// 1996.
        pub treatment_year: Option<i32> = Field::new("YEAR", YEAR),
        /// From diagnosis to AIDS, once there is treatment.
        pub treated_progression: Option<f64> = rate(Rates::OTHERS).needs(&["treatment_year"]),
        /// Death with AIDS, once there is treatment.
        pub treated_aids_mortality: Option<f64> = rate(Rates::OTHERS).needs(&["treatment_year"]),
        /// smooth, constant: the size of the population at risk in the first year; this uses the nonlinear
        /// system.
        pub population: Option<f64> = Field::new("N", Kind::Number(Model::POPULATIONS)).of_people(),
        /// The rate at which that population gains people.
        pub recruitment: Option<f64> = rate(Model::RECRUITMENTS).needs(&["population"]).or("the mortality"),
        /// Refit with other natural histories.
        pub sensitivity: Option<bool> = Field::switch(true),
        /// The probability that intervals hold.
        pub level: Option<f64> = level(),
        /// The name of the [`Custom`] stages, which a result records.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub own_stages: Option<String> = Field::record(),
        /// The name of the [`Custom`] loss, which a result records.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub loss: Option<String> = Field::record(),
        /// The names of the [`Custom`] priors, streams and solver, which a result records.
        #[serde(skip_serializing_if = "Vec::is_empty")]
        pub own_parts: Vec<String> = Field::record(),
        /// The three settings of treatment together, as a result records them.
        treatment: Option<Treatment> = Field::record(),
    }
}

fn rate(range: RangeInclusive<f64>) -> Field {
    Field::new("RATE", Kind::Number(range))
}

fn listed(values: [f64; 4]) -> String {
    values.map(|value| value.to_string()).join(",")
}

fn methods() -> Kind {
    Kind::Choice(vec![
        choice("staged", "Back-calculation through CD4 stages, with or without CD4 counts"),
        choice("smooth", "Equal stages, with infection and detection that change smoothly"),
        choice("constant", "The Taiwan report's: constant rates, for a young epidemic"),
    ])
}

impl Configure for ModelSettings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn recalled(self, _result: &Value) -> Self {
        // A result of version 0.1.0 has the treatment only as one object.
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
    /// Whether its entry shares, and its stays, are the user's.
    states_history: [bool; 2],
    pub(crate) level: f64,
    pub(crate) model: Model,
}

impl Setup {
    /// The natural history at a median age. What the user stated stays as it is.
    pub(crate) fn history_at(&self, age: Option<f64>) -> NaturalHistory {
        let aged = age.map_or(self.history, |age| self.history.at_age(age));
        let [shares, stays] =
            self.states_history.map(|is_stated| if is_stated { self.history } else { aged });
        NaturalHistory::new(shares.entry_shares(), stays.stage_years()).unwrap_or(self.history)
    }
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
            ("age", self.age.is_some()),
            ("outside", !self.outside.is_empty()),
            ("infected_abroad", self.infected_abroad.is_some_and(|(_, high)| high > 0.0)),
            ("entry_shares", !self.entry_shares.is_empty()),
            ("stage_years", !self.stage_years.is_empty()),
        ];
        Problem::unless(is_staged, "to `method=staged`", &own)?;
        if let Some((low, high)) =
            self.infected_abroad.filter(|(low, high)| !(0.0 <= *low && low <= high && *high <= 1.0))
        {
            let reason = format!(
                "{low}:{high} must be a share from 0 to 1, or two of them with the lower first"
            );
            return Err(Problem::bad_setting("infected_abroad", reason));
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

        let (rates, history, level) =
            (self.rates(is_staged)?, self.history()?, self.level.unwrap_or(LEVEL));
        let recruitment = self.population.map(|_| self.recruitment.unwrap_or(rates.mortality));
        let build = || {
            let mut model = match method {
                Method::Staged => {
                    let model = Model::staged().with_history(history)?;
                    let model = self
                        .treatment_year
                        .into_iter()
                        .try_fold(model, Model::with_treatment_year)?;
                    self.infected_abroad.into_iter().try_fold(model, |model, (low, high)| {
                        model.with_infected_abroad(low, high)
                    })?
                }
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
        let states_history = [&self.entry_shares, &self.stage_years].map(|own| !own.is_empty());
        Ok(Setup { settings, method, rates, history, states_history, level, model })
    }

    /// Without the usual natural history, if that was only a result's record of the default.
    pub(super) fn unstated(self, is_default: impl Fn(&str) -> bool) -> Self {
        let usual = NaturalHistory::default();
        let keep = |name, values: Vec<f64>, usual: [f64; 4]| {
            if is_default(name) && values == usual { Vec::new() } else { values }
        };
        Self {
            entry_shares: keep("entry_shares", self.entry_shares, usual.entry_shares()),
            stage_years: keep("stage_years", self.stage_years, usual.stage_years()),
            ..self
        }
    }

    /// The settings and parts of version 0.1.0 choose the method that it used them with.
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

    fn rates(&self, is_staged: bool) -> Result<Rates, Problem> {
        let is_treated = self.treated_progression.or(self.treated_aids_mortality).is_some();
        let with = "with `treated_progression` or `treated_aids_mortality`";
        Problem::unless(
            is_treated || is_staged,
            with,
            &[("treatment_year", self.treatment_year.is_some())],
        )?;
        let mut rates = Rates::default();
        rates.progression = self.progression.unwrap_or(rates.progression);
        rates.known_progression = self.known_progression.unwrap_or(rates.known_progression);
        rates.aids_mortality = self.aids_mortality.unwrap_or(rates.aids_mortality);
        rates.mortality = self.mortality.unwrap_or(rates.mortality);
        rates.known_infectivity = self.known_infectivity.unwrap_or(rates.known_infectivity);
        rates.treatment = self.treatment_year.filter(|_| is_treated).map(|year| {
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

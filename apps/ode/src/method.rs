//! The flags that choose the model.

use crate::Custom;
use undercount_cli::{Failure, parse};
use undercount_ode::{Model, Rates, Treatment};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Name {
    /// Infection and detection change smoothly over the years
    Smooth,
    /// The Taiwan report's: constant rates, for a young epidemic
    Constant,
}

pub(crate) fn year() -> clap::builder::RangedI64ValueParser<i32> {
    clap::value_parser!(i32).range(0..=9999)
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Model (rates are per person and year)")]
pub(crate) struct MethodArgs {
    /// How infection and detection change with time
    #[arg(long, default_value = "smooth")]
    method: Name,

    /// smooth: the number of equal stages from infection to AIDS [default: 3]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=20))]
    stages: Option<u8>,

    /// From infection to AIDS, when undiagnosed
    #[arg(long, value_name = "RATE", default_value_t = Rates::default().progression, value_parser = parse::between(0.001, 2.0))]
    progression: f64,

    /// From diagnosis to AIDS
    #[arg(long, value_name = "RATE", default_value_t = Rates::default().known_progression, value_parser = parse::between(0.0, 20.0))]
    known_progression: f64,

    /// Death with AIDS
    #[arg(long, value_name = "RATE", default_value_t = Rates::default().aids_mortality, value_parser = parse::between(0.0, 20.0))]
    aids_mortality: f64,

    /// Other deaths
    #[arg(long, value_name = "RATE", default_value_t = Rates::default().mortality, value_parser = parse::between(0.0, 1.0))]
    mortality: f64,

    /// How infectious the diagnosed are, relative to the undiagnosed
    #[arg(long, value_name = "RATIO", default_value_t = 0.0, value_parser = parse::between(0.0, 10.0))]
    known_infectivity: f64,

    /// The year from which the two treated rates hold
    #[arg(long, value_name = "YEAR", value_parser = year())]
    treatment_year: Option<i32>,

    /// From diagnosis to AIDS, once there is treatment
    #[arg(long, value_name = "RATE", requires = "treatment_year", value_parser = parse::between(0.0, 20.0))]
    treated_progression: Option<f64>,

    /// Death with AIDS, once there is treatment
    #[arg(long, value_name = "RATE", requires = "treatment_year", value_parser = parse::between(0.0, 20.0))]
    treated_aids_mortality: Option<f64>,

    /// The size of the population at risk in the first year; this uses the nonlinear system
    #[arg(long, value_name = "N", value_parser = parse::between(1.0, 1e15))]
    population: Option<f64>,

    /// The rate at which that population gains people [default: the mortality]
    #[arg(long, value_name = "RATE", requires = "population", value_parser = parse::between(0.0, 1.0))]
    recruitment: Option<f64>,

    /// Skip the refits with other stages and progression rates
    #[arg(long)]
    no_sensitivity: bool,

    /// The probability that intervals hold
    #[arg(long, default_value_t = 0.95, value_parser = parse::level)]
    level: f64,
}

/// The model, and its settings as the output records them.
#[derive(serde::Serialize)]
pub(crate) struct Method {
    #[serde(skip)]
    pub(crate) model: Model,
    pub(crate) method: Name,
    pub(crate) stages: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) own_stages: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) loss: Option<String>,
    #[serde(flatten)]
    pub(crate) rates: Rates,
    pub(crate) population: Option<f64>,
    pub(crate) recruitment: Option<f64>,
    pub(crate) sensitivity: bool,
    pub(crate) level: f64,
}

impl MethodArgs {
    pub(crate) fn resolve(&self, custom: &Custom) -> Result<Method, Failure> {
        let smooth = self.method == Name::Smooth;
        Failure::unless(
            smooth,
            "to --method smooth",
            &[("--stages", self.stages.is_some_and(|stages| stages > 1))],
        )?;
        let rates = self.rates()?;
        let recruitment = self.population.map(|_| self.recruitment.unwrap_or(self.mortality));
        let mut stages = self.stages.map_or(if smooth { 3 } else { 1 }, usize::from);
        let mut model = if smooth { Model::smooth() } else { Model::constant() };
        let settle = |model: Model| {
            model.with_rates(rates)?.with_equal_stages(stages)?.with_level(self.level)
        };
        model = settle(model).map_err(Failure::new)?;
        if let Some((size, recruitment)) = self.population.zip(recruitment) {
            model = model.with_population(size, recruitment).map_err(Failure::new)?;
        }
        let own_stages = custom.stages.as_ref().filter(|_| smooth && self.stages.is_none());
        if let Some((_, own)) = own_stages {
            (model, stages) = (model.with_stages(own.clone()).map_err(Failure::new)?, own.len());
        }
        let loss = custom.loss.as_ref().filter(|_| smooth);
        if let Some((_, loss)) = loss {
            model = model.with_loss(loss.clone()).map_err(Failure::new)?;
        }

        Ok(Method {
            model,
            method: self.method,
            stages,
            own_stages: own_stages.map(|own| own.0.clone()),
            loss: loss.map(|loss| loss.0.clone()),
            rates,
            population: self.population,
            recruitment,
            sensitivity: !self.no_sensitivity,
            level: self.level,
        })
    }

    fn rates(&self) -> Result<Rates, Failure> {
        let treated = self.treated_progression.or(self.treated_aids_mortality).is_some();
        let with = "with --treated-progression or --treated-aids-mortality";
        Failure::unless(treated, with, &[("--treatment-year", self.treatment_year.is_some())])?;
        let mut rates = Rates::default();
        rates.progression = self.progression;
        rates.known_progression = self.known_progression;
        rates.aids_mortality = self.aids_mortality;
        rates.mortality = self.mortality;
        rates.known_infectivity = self.known_infectivity;
        rates.treatment = self.treatment_year.map(|year| {
            let progression = self.treated_progression.unwrap_or(self.known_progression);
            Treatment::new(
                year,
                progression,
                self.treated_aids_mortality.unwrap_or(self.aids_mortality),
            )
        });
        Ok(rates)
    }
}

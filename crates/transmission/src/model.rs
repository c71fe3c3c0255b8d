//! One year under one policy.

use crate::mixing::set_within;
use crate::risk::{ONE_CLASS, People, Setting};
use crate::{Activity, Error, Imbalance, MixingRule, Scenario, Venue, VenueMixing, balance};
use nalgebra::DMatrix;
use serde::Serialize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const FIRST_CLASS: [f64; 6] = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0];

/// One group's year.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupOutcome {
    /// Its name.
    pub name: String,
    /// Its HIV-negative people.
    pub at_risk: f64,
    /// Expected new infections.
    pub new_infections: f64,
    /// New infections over those at risk, if anyone is.
    pub attack_rate: Option<f64>,
    /// Its yearly total of non-main acts.
    pub acts: f64,
    /// The share of them with each group: its row of the mixing matrix.
    pub mixing: Vec<f64>,
}

/// A year under one policy.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// New infections over those at risk, if anyone is.
    pub attack_rate: Option<f64>,
    /// Expected new infections.
    pub new_infections: f64,
    /// The HIV-negative.
    pub at_risk: f64,
    /// The same for each group.
    pub groups: Vec<GroupOutcome>,
    /// The worst case in which two groups' reports of their acts together differ by over 33%.
    pub imbalance: Option<Imbalance>,
}

/// The transmission model. Its one setting is the mixing rule, which is [`VenueMixing`] by default.
#[derive(Clone)]
pub struct Model {
    mixing: Arc<dyn MixingRule>,
    stop: Arc<AtomicBool>,
}

impl Default for Model {
    fn default() -> Self {
        Self { mixing: Arc::new(VenueMixing), stop: Arc::default() }
    }
}

/// A year with no names attached, for loops.
pub(crate) struct Evaluation {
    people: Vec<People>,
    activity: Vec<Activity>,
    mixing: DMatrix<f64>,
    risks: Vec<[f64; 2]>,
}

impl Evaluation {
    fn of_group(&self, group: usize) -> f64 {
        (0..2).map(|part| self.people[group].negative[part] * self.risks[group][part]).sum()
    }

    pub(crate) fn infections(&self) -> f64 {
        (0..self.people.len()).map(|group| self.of_group(group)).sum()
    }

    pub(crate) fn at_risk(&self) -> f64 {
        self.people.iter().map(People::negative).sum()
    }

    pub(crate) fn imbalance(&self, scenario: &Scenario) -> Option<Imbalance> {
        balance::worst(scenario, &self.activity, &self.mixing)
    }
}

pub(crate) fn share(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

impl Model {
    /// The paper's model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Swaps the mixing rule. A matrix in the scenario still takes its place.
    #[must_use]
    pub fn with_mixing(self, rule: impl MixingRule + 'static) -> Self {
        Self { mixing: Arc::new(rule), ..self }
    }

    /// Makes any work give up with [`Error::Stopped`] soon after another thread raises `stop`.
    #[must_use]
    pub fn with_stop(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }

    pub(crate) fn carry_on(&self) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    /// A year's new infections.
    ///
    /// # Errors
    /// If the mixing rule does not give rows of shares.
    pub fn evaluate(&self, scenario: &Scenario, venue: Venue) -> Result<Outcome, Error> {
        let year = self.year(scenario, venue)?;
        let groups = scenario.groups().iter().enumerate().map(|(group, name)| GroupOutcome {
            name: name.clone(),
            at_risk: year.people[group].negative(),
            new_infections: year.of_group(group),
            attack_rate: share(year.of_group(group), year.people[group].negative()),
            acts: year.activity[group].acts,
            mixing: year.mixing.row(group).iter().copied().collect(),
        });
        Ok(Outcome {
            attack_rate: share(year.infections(), year.at_risk()),
            new_infections: year.infections(),
            at_risk: year.at_risk(),
            groups: groups.collect(),
            imbalance: year.imbalance(scenario),
        })
    }

    pub(crate) fn year(&self, scenario: &Scenario, venue: Venue) -> Result<Evaluation, Error> {
        let people = People::all(scenario, FIRST_CLASS);
        let setting = Setting { scenario, venue, people: &people, classes: &ONE_CLASS };
        let activity = setting.activity();
        let mixing = self.mixing(scenario, venue, &activity)?;
        Ok(Evaluation { risks: setting.risks(&mixing), people, activity, mixing })
    }

    /// New infections with the venue open, and with it closed.
    pub(crate) fn both(&self, scenario: &Scenario) -> Result<[f64; 2], Error> {
        Ok([
            self.year(scenario, Venue::Open)?.infections(),
            self.year(scenario, Venue::Closed)?.infections(),
        ])
    }

    pub(crate) fn mixing(
        &self,
        scenario: &Scenario,
        venue: Venue,
        activity: &[Activity],
    ) -> Result<DMatrix<f64>, Error> {
        self.carry_on()?;
        let mut shares = scenario.matrix(venue).unwrap_or_else(|| self.mixing.shares(activity));
        let whole = shares.column_sum().iter().all(|sum| (sum - 1.0).abs() < 1e-4)
            && shares.as_slice().iter().all(|share| *share >= 0.0);
        if shares.shape() != (activity.len(), activity.len()) || !whole {
            return Err(Error::Mixing);
        }
        if let Some((group, within)) = scenario.within_share().filter(|_| venue == Venue::Open) {
            set_within(&mut shares, activity, group, within);
        }
        Ok(shares)
    }
}

//! The model run on step by step, so that new infections infect others.

use crate::model::share;
use crate::risk::{CLASSES, Class, People, Setting};
use crate::scenario::{DURATIONS, Global};
use crate::{Error, Model, Scenario, Venue};
use serde::{Deserialize, Serialize};

/// One group in one year of a projection.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GroupYear {
    /// Its name.
    pub name: String,
    /// New infections in the year.
    pub new_infections: f64,
    /// The infected share at the year's end, if anyone is left.
    pub prevalence: Option<f64>,
}

/// One year of a projection.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Year {
    /// Counted from 1.
    pub year: u32,
    /// New infections in the year.
    pub new_infections: f64,
    /// New infections so far.
    pub cumulative_infections: f64,
    /// New infections over the HIV-negative at the year's start, if there were any.
    pub attack_rate: Option<f64>,
    /// Everyone, at the year's end.
    pub population: f64,
    /// The infected share at the year's end, if anyone is left.
    pub prevalence: Option<f64>,
    /// The share of the infected who know it, if anyone is infected.
    pub aware_share: Option<f64>,
    /// The same for each group.
    pub groups: Vec<GroupYear>,
}

/// The course of infection, per step.
struct Progression {
    steps: f64,
    /// The stages in use, in order, each with the share that leaves it.
    stages: Vec<(usize, f64)>,
    classes: [Class; CLASSES],
    opening: [f64; CLASSES],
    diagnosed: f64,
    entering: f64,
    staying: f64,
}

impl Progression {
    fn new(scenario: &Scenario) -> Self {
        let get = |key| scenario.global(key);
        let durations = DURATIONS.map(|key| scenario.optional(key));
        let shortest = durations.into_iter().flatten().reduce(f64::min);
        let steps = scenario
            .optional(Global::StepsPerYear)
            .unwrap_or(shortest.map_or(1.0, |years| (1.0 / years).ceil().max(12.0)));
        let stages = (0..3).filter(|&stage| stage == 1 || durations[stage].is_some());
        // An endless chronic stage holds everyone at the start.
        let spans = if durations[1].is_some() {
            durations.map(|years| years.unwrap_or(0.0))
        } else {
            [0.0, 1.0, 0.0]
        };
        let aware = |class: usize, key| (class % 2) as f64 * get(key);
        let multipliers = [get(Global::AcuteMultiplier), 1.0, get(Global::LateMultiplier)];
        let known = [1.0 - get(Global::AwareShare), get(Global::AwareShare)];
        Self {
            steps,
            stages: stages
                .map(|stage| {
                    (stage, durations[stage].map_or(0.0, |years| (1.0 / (years * steps)).min(1.0)))
                })
                .collect(),
            classes: std::array::from_fn(|class| Class {
                infectivity: multipliers[class / 2] * (1.0 - aware(class, Global::TreatmentEffect)),
                condom_uptake: aware(class, Global::AwareCondomUptake),
                activity: 1.0 - aware(class, Global::AwareActReduction),
            }),
            opening: std::array::from_fn(|class| {
                spans[class / 2] / spans.iter().sum::<f64>() * known[class % 2]
            }),
            diagnosed: -(-get(Global::DiagnosisRate) / steps).exp_m1(),
            entering: get(Global::EntryRate) / steps,
            staying: 1.0 - get(Global::ExitRate) / steps,
        }
    }

    /// Moves one group on by a step, and returns its new infections.
    fn advance(&self, people: &mut People, start: &People, risks: [f64; 2]) -> f64 {
        let parts = [0, 1].map(|part| {
            // The yearly risk as a constant hazard, so that the number of steps alone changes nothing.
            let infected =
                -people.negative[part] * ((-risks[part].min(1.0)).ln_1p() / self.steps).exp_m1();
            let mut arriving = [infected, 0.0];
            for &(stage, leaving) in &self.stages {
                let held = &mut people.positive[part][2 * stage..2 * stage + 2];
                let now = [held[0] * (1.0 - self.diagnosed), held[1] + held[0] * self.diagnosed];
                held.copy_from_slice(
                    &[0, 1].map(|i| (now[i] * (1.0 - leaving) + arriving[i]) * self.staying),
                );
                arriving = now.map(|people| people * leaving);
            }
            let size = start.negative[part] + start.positive[part].iter().sum::<f64>();
            people.negative[part] =
                (people.negative[part] - infected) * self.staying + size * self.entering;
            infected
        });
        parts[0] + parts[1]
    }
}

impl Model {
    /// The longest projection.
    pub const MOST_YEARS: u32 = 200;

    /// Runs a policy for `years`, with the scenario's `dynamics`, `stages` and `awareness`. Without
    /// them, the first year is that of [`Model::evaluate`].
    ///
    /// # Errors
    /// If `years` is not from 1 to 200, or the mixing rule does not give rows of shares.
    pub fn project(
        &self,
        scenario: &Scenario,
        venue: Venue,
        years: u32,
    ) -> Result<Vec<Year>, Error> {
        if !(1..=Self::MOST_YEARS).contains(&years) {
            return Err(Error::at(
                None,
                format!("a projection runs for 1 to {} years", Self::MOST_YEARS),
            ));
        }
        let progression = Progression::new(scenario);
        let start = People::all(scenario, progression.opening);
        let (mut people, mut cumulative_infections) = (start.clone(), 0.0);
        let total =
            |people: &[People], count: fn(&People) -> f64| people.iter().map(count).sum::<f64>();
        let one = |year| {
            let (at_risk, mut infections) =
                (total(&people, People::negative), vec![0.0; people.len()]);
            for _ in 0..progression.steps as u32 {
                let setting =
                    Setting { scenario, venue, people: &people, classes: &progression.classes };
                let risks = setting.risks(&self.mixing(scenario, venue, &setting.activity())?);
                for (group, risks) in risks.into_iter().enumerate() {
                    infections[group] +=
                        progression.advance(&mut people[group], &start[group], risks);
                }
            }
            let (new_infections, infected) =
                (infections.iter().sum(), total(&people, People::positive));
            let population = infected + total(&people, People::negative);
            cumulative_infections += new_infections;
            let groups = scenario.groups().iter().zip(&people).zip(infections).map(
                |((name, people), new_infections)| GroupYear {
                    name: name.clone(),
                    new_infections,
                    prevalence: share(people.positive(), people.positive() + people.negative()),
                },
            );
            Ok(Year {
                year,
                new_infections,
                cumulative_infections,
                attack_rate: share(new_infections, at_risk),
                population,
                prevalence: share(infected, population),
                aware_share: share(
                    total(&people, |people| {
                        people.positive.as_flattened().iter().skip(1).step_by(2).sum()
                    }),
                    infected,
                ),
                groups: groups.collect(),
            })
        };
        (1..=years).map(one).collect()
    }
}

//! The other assumptions under which each series is fitted again.

use super::result::Variant;
use super::settings::{Method, Setup};
use super::words;
use undercount_ode::{Error, Model, NaturalHistory, Series, Solution};
use undercount_report::format::short;

const OTHER_STAGES: [usize; 4] = [1, 2, 3, 5];
const OTHER_PROGRESSION: [f64; 2] = [0.75, 1.25];
const OTHER_STAYS: [(&str, f64); 2] = [("stages 20% shorter", 0.8), ("stages 20% longer", 1.2)];
pub(super) const MISSING_CD4: [(&str, f64); 2] =
    [("missing CD4 counts half as often low", 0.5), ("missing CD4 counts twice as often low", 2.0)];

#[derive(Clone, Copy)]
enum Change {
    Published(NaturalHistory),
    Slowed(f64),
    WithoutCd4,
    MissingCd4Odds(f64),
    /// The equal stages, and the progression rate.
    Equations(usize, f64),
}

pub(super) struct Assumption {
    label: String,
    change: Change,
}

/// What the data call for.
#[derive(Clone, Copy)]
pub(super) struct Cd4 {
    pub(super) is_counted: bool,
    pub(super) is_often_missing: bool,
}

impl Assumption {
    pub(super) fn all(setup: &Setup, cd4: Cd4) -> Vec<Self> {
        let changes = match setup.method {
            _ if setup.settings.sensitivity != Some(true)
                || setup.settings.own_stages.is_some() =>
            {
                Vec::new()
            }
            Method::Staged => of_staged(setup.history, cd4),
            Method::Smooth | Method::Constant => of_hsieh(setup),
        };
        changes.into_iter().map(|(label, change)| Self { label, change }).collect()
    }

    fn history(&self, setup: &Setup, age: Option<f64>) -> NaturalHistory {
        match self.change {
            Change::Published(history) => age.into_iter().fold(history, NaturalHistory::at_age),
            Change::Slowed(factor) => setup.history_at(age).slowed(factor),
            _ => setup.history_at(age),
        }
    }

    /// `model` is that of the main fit, for a group of this median age.
    pub(super) fn solve(
        &self,
        model: &Model,
        series: &Series,
        setup: &Setup,
        age: Option<f64>,
    ) -> Result<Solution, Error> {
        match self.change {
            Change::WithoutCd4 => model.solve(&series.clone().without_cd4()),
            Change::MissingCd4Odds(factor) => {
                model.solve(&series.clone().with_missing_cd4_odds(factor)?)
            }
            Change::Equations(stages, progression) => {
                let mut rates = setup.rates;
                rates.progression = progression;
                model.clone().with_equal_stages(stages)?.with_rates(rates)?.solve(series)
            }
            _ => model.clone().with_history(self.history(setup, age))?.solve(series),
        }
    }

    pub(super) fn variant(
        &self,
        solution: &Result<Solution, Error>,
        setup: &Setup,
        age: Option<f64>,
    ) -> Variant {
        let fit = solution.as_ref().map_err(Error::clone).and_then(Solution::fit);
        let (stages, progression) = match self.change {
            Change::Equations(stages, progression) => (stages, progression),
            _ => (setup.model.stages(), self.history(setup, age).years_to_aids().recip()),
        };
        Variant {
            label: self.label.clone(),
            stages,
            progression,
            undiagnosed: fit.as_ref().ok().and_then(|fit| Some(fit.years.last()?.undiagnosed)),
            dispersion: fit.as_ref().ok().map(|fit| fit.dispersion),
            error: fit.err().map(|error| error.to_string()),
        }
    }
}

fn of_staged(own: NaturalHistory, cd4: Cd4) -> Vec<(String, Change)> {
    let published = [
        ("van Sighem et al. (2015)", NaturalHistory::van_sighem()),
        ("Cori et al. (2015)", NaturalHistory::cori()),
    ];
    let published = published.into_iter().filter(|(_, history)| *history != own);
    let missing = MISSING_CD4.into_iter().filter(|_| cd4.is_often_missing);
    (published.map(|(label, history)| (label, Change::Published(history))))
        .chain(OTHER_STAYS.map(|(label, factor)| (label, Change::Slowed(factor))))
        .chain(cd4.is_counted.then_some((words::WITHOUT_CD4, Change::WithoutCd4)))
        .chain(missing.map(|(label, factor)| (label, Change::MissingCd4Odds(factor))))
        .map(|(label, change)| (label.into(), change))
        .collect()
}

fn of_hsieh(setup: &Setup) -> Vec<(String, Change)> {
    let (stages, progression) = (setup.model.stages(), setup.rates.progression);
    let counts =
        OTHER_STAGES.into_iter().filter(|count| setup.method == Method::Smooth && *count != stages);
    let rates = OTHER_PROGRESSION.map(|factor| factor * progression);
    (counts.map(|count| (words::stages(count), Change::Equations(count, progression))))
        .chain(
            rates.map(|rate| {
                (format!("progression {}", short(rate)), Change::Equations(stages, rate))
            }),
        )
        .collect()
}

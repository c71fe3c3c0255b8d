//! The other assumptions under which each series is fitted again.

use super::result::Variant;
use super::settings::{Method, Setup};
use super::words;
use undercount_ode::{Error, Model, NaturalHistory, Series, Solution};
use undercount_report::format::short;

const OTHER_STAGES: [usize; 4] = [1, 2, 3, 5];
const OTHER_PROGRESSION: [f64; 2] = [0.75, 1.25];
const OTHER_STAYS: [(&str, f64); 2] = [("stages 20% shorter", 0.8), ("stages 20% longer", 1.2)];

pub(super) struct Assumption {
    label: String,
    progression: f64,
    model: Result<Model, Error>,
    uses_cd4: bool,
}

impl Assumption {
    /// `model` is the setup's, made stoppable.
    pub(super) fn all(setup: &Setup, model: &Model, has_cd4: bool) -> Vec<Self> {
        match setup.method {
            _ if setup.settings.sensitivity != Some(true)
                || setup.settings.own_stages.is_some() =>
            {
                Vec::new()
            }
            Method::Staged => Self::histories(setup.history, model, has_cd4),
            Method::Smooth | Method::Constant => Self::progressions(setup, model),
        }
    }

    fn histories(own: NaturalHistory, model: &Model, has_cd4: bool) -> Vec<Self> {
        let published = [
            ("van Sighem et al. (2015)", NaturalHistory::van_sighem()),
            ("Cori et al. (2015)", NaturalHistory::cori()),
        ];
        let others = published
            .into_iter()
            .filter(|(_, history)| *history != own)
            .chain(OTHER_STAYS.map(|(label, factor)| (label, own.slowed(factor))));
        let each = others
            .map(|(label, history)| (label, history, true))
            .chain(has_cd4.then_some((words::WITHOUT_CD4, own, false)));
        let assumption = |(label, history, uses_cd4): (&str, NaturalHistory, bool)| Self {
            label: label.into(),
            progression: history.years_to_aids().recip(),
            model: model.clone().with_history(history),
            uses_cd4,
        };
        each.map(assumption).collect()
    }

    fn progressions(setup: &Setup, model: &Model) -> Vec<Self> {
        let counts = OTHER_STAGES
            .into_iter()
            .filter(|count| setup.method == Method::Smooth && *count != model.stages());
        let by_stages = counts.map(|count| (words::stages(count), count, setup.rates));
        let by_rate = OTHER_PROGRESSION.map(|factor| {
            let mut rates = setup.rates;
            rates.progression *= factor;
            (format!("progression {}", short(rates.progression)), model.stages(), rates)
        });
        let each = by_stages.chain(by_rate).map(|(label, stages, rates)| Self {
            label,
            progression: rates.progression,
            model: model
                .clone()
                .with_equal_stages(stages)
                .and_then(|model| model.with_rates(rates)),
            uses_cd4: true,
        });
        each.collect()
    }

    pub(super) fn solve(&self, series: &Series) -> Result<Solution, Error> {
        let model = self.model.as_ref().map_err(Error::clone)?;
        if self.uses_cd4 { model.solve(series) } else { model.solve(&series.clone().without_cd4()) }
    }

    pub(super) fn variant(&self, solution: &Result<Solution, Error>) -> Variant {
        let fit = solution.as_ref().map_err(Error::clone).and_then(Solution::fit);
        Variant {
            label: self.label.clone(),
            stages: self.model.as_ref().map_or(0, Model::stages),
            progression: self.progression,
            undiagnosed: fit.as_ref().ok().and_then(|fit| Some(fit.years.last()?.undiagnosed)),
            dispersion: fit.as_ref().ok().map(|fit| fit.dispersion),
            error: fit.err().map(|error| error.to_string()),
        }
    }
}

//! Fits a survey again under other settings, with the exact engine.

use crate::Cancel;
use crate::removal::{Custom, Settings, Setup, input};
use undercount_data::SurveyRound;
use undercount_removal::Estimate;

/// One group's survey, as it was fitted.
pub(super) struct Refitter<'a> {
    /// As they would be given, so that they can be changed and resolved again.
    pub(super) settings: Settings,
    pub(super) rounds: &'a [SurveyRound],
    custom: &'a Custom,
    cancel: Cancel,
}

/// The last round.
pub(super) struct Refit {
    pub(super) infected: Estimate,
    pub(super) undetected: Option<Estimate>,
}

impl<'a> Refitter<'a> {
    pub(super) fn new(
        settings: &Settings,
        setup: &Setup,
        custom: &'a Custom,
        rounds: &'a [SurveyRound],
        cancel: Cancel,
    ) -> Self {
        let mut settings = Settings { model: setup.settings.clone(), ..settings.clone() };
        // A default range must stay one, since evidence widens it.
        settings.model.reach = settings.model.reach.filter(|_| setup.is_range_stated);
        Self { settings, rounds, custom, cancel }
    }

    /// With each round's survival moved by `shift`.
    pub(super) fn fit(&self, settings: &Settings, shift: f64) -> Result<Refit, String> {
        let setup = settings.model.resolve(self.custom, None).map_err(|error| error.to_string())?;
        let posterior = input::survey(self.rounds, settings, shift)
            .and_then(|survey| setup.model.with_stop(self.cancel.flag()).posterior(&survey))
            .map_err(|error| error.to_string())?;
        let last = self.rounds.len() - 1;
        let is_counted =
            !input::is_anonymous(self.rounds, settings) || self.rounds[last].known.is_some();
        let (infected, undetected) = posterior.infected_and_undetected(last);
        Ok(Refit { infected, undetected: is_counted.then_some(undetected) })
    }
}

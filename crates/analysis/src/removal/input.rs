//! From a table to each group's survey.

use super::settings::{ALL, Sampling, Settings};
use crate::chains;
use crate::text::say;
use crate::{Input, Problem, Watch, calibrate};
use undercount_data::{Loaded, Positives, SurveyRound};
use undercount_removal::{Error, Round, Survey};

/// Reads the groups, and fills in the settings that depend on which columns there are.
pub(super) fn read(
    input: Input<'_, Loaded<SurveyRound>>,
    settings: &mut Settings,
    sampling: &Sampling,
    watch: &dyn Watch,
) -> Result<Loaded<SurveyRound>, Problem> {
    let mut options = settings.reading.watched(watch);
    options.positives = settings.positives;
    let mut loaded = calibrate::read(input, &settings.calibration, options)?;
    if settings.positives == Some(Positives::All) {
        take_out_known(&mut loaded)?;
    }
    let rounds = || loaded.groups.iter().flat_map(|group| &group.rows);
    let by_round = rounds().any(|round| round.survival.is_some());
    Problem::unless(
        !by_round,
        "to a table with no survival column",
        &[("survival", settings.survival.is_some())],
    )?;
    let known_share = *settings.known_share.get_or_insert(ALL);
    Problem::unless(
        rounds().any(|round| round.known.is_some()),
        "to a table with a known column",
        &[("known_share", known_share != ALL)],
    )?;
    settings.survival = settings.survival.or((!by_round).then_some(ALL));

    let variables = rounds().count() + loaded.groups.len();
    chains::check_size("draws", variables, if settings.draws { sampling.kept() } else { 0 })?;
    check_registers(&loaded, settings).map(|()| loaded)
}

/// Leaves the new positives, in each group that tells the known ones apart.
fn take_out_known(loaded: &mut Loaded<SurveyRound>) -> Result<(), Problem> {
    for group in loaded.groups.iter_mut().filter(|group| splits_positives(&group.rows)) {
        for round in group.rows.iter_mut().filter(|round| round.counted.is_none()) {
            let (all, known) = (round.positive, round.known_positive);
            round.positive = known.and_then(|known| all.checked_sub(known)).ok_or_else(|| {
                let fault = match known {
                    Some(known) => {
                        format!("has {known} known positives, but only {all} positives in all")
                    }
                    None => "has no count of known positives, so its new ones cannot be worked out"
                        .into(),
                };
                bad_round(&group.name, &round.period, &fault)
                    .with_hint(say("check the counts, and `positives`"))
            })?;
        }
    }
    Ok(())
}

fn check_registers(loaded: &Loaded<SurveyRound>, settings: &Settings) -> Result<(), Problem> {
    for group in loaded.groups.iter().filter(|group| splits_positives(&group.rows)) {
        if let Err(Error::TooManyKnown { round, seen, known }) =
            survey(&group.rows, settings, 0.0).and_then(|survey| survey.has_lists())
        {
            let fault =
                format!("has {seen} known positives, but only {known} people were known before it");
            let hint = "known must count everyone diagnosed and alive; with no such register, \
                        leave that column out";
            return Err(
                bad_round(&group.name, &group.rows[round - 1].period, &fault).with_hint(hint)
            );
        }
    }
    Ok(())
}

fn bad_round(group: &str, period: &str, fault: &str) -> Problem {
    let whose = if group == "all" { String::new() } else { format!("{group}: ") };
    Problem::new("bad-round", format!("{whose}{period} {fault}"))
}

fn splits_positives(rounds: &[SurveyRound]) -> bool {
    rounds.iter().any(|round| round.known_positive.is_some())
}

/// What the positives count, if the table or the user has said.
pub(super) fn positives(rounds: &[SurveyRound], settings: &Settings) -> Option<Positives> {
    let split = || splits_positives(rounds).then_some(Positives::New);
    rounds.iter().find_map(|round| round.counted).or(settings.positives).or_else(split)
}

/// Whether the positives count known cases again, with nothing to tell them apart.
pub(super) fn is_anonymous(rounds: &[SurveyRound], settings: &Settings) -> bool {
    positives(rounds, settings) == Some(Positives::All) && !splits_positives(rounds)
}

/// One group's survey, with each round's survival moved by `shift`.
pub(super) fn survey(
    rounds: &[SurveyRound],
    settings: &Settings,
    shift: f64,
) -> Result<Survey, Error> {
    let each = rounds.iter().map(|round| {
        let survival = round.survival.or(settings.survival).unwrap_or(ALL);
        let survival = if shift == 0.0 { survival } else { (survival + shift).clamp(0.0, 1.0) };
        let own = Round::new(round.tested, round.positive).with_survival(survival);
        let effect = round.design_effect.into_iter().chain(settings.design_effect).reduce(f64::max);
        let own = effect.into_iter().fold(own, Round::with_design_effect);
        let own = round.on_treatment.into_iter().fold(own, Round::with_treated);
        let own = round.suppressed.into_iter().fold(own, Round::with_suppressed);
        let own = round.known.into_iter().fold(own, Round::with_known);
        let own = round.known_positive.into_iter().fold(own, Round::with_known_positive);
        let own = round.returning.into_iter().fold(own, Round::with_returning);
        round
            .listed
            .zip(round.listed_seen)
            .map_or(own, |(listed, seen)| own.with_list(listed, seen))
    });
    let survey =
        Survey::new(each.collect())?.with_known_share(settings.known_share.unwrap_or(ALL))?;
    let tested = survey.most_tested();
    if let Some((_, size)) = settings.model.size_estimate.filter(|size| size.1 < tested as f64) {
        return Err(Error::GroupTooSmall { size, tested });
    }
    if is_anonymous(rounds, settings) { survey.anonymous() } else { Ok(survey) }
}

//! From a table to each group's survey.

use super::settings::{ALL, Sampling, Settings};
use crate::text::say;
use crate::{Cancel, Input, Problem, calibrate};
use undercount_data::{Loaded, SurveyRound};
use undercount_removal::{Error, Round, Survey};

/// Numbers held for the draws: about two gigabytes.
const MOST_DRAWS: usize = 250_000_000;

/// Reads the groups, and fills in the settings that depend on which columns there are.
pub(super) fn read(
    input: Input<'_, Loaded<SurveyRound>>,
    settings: &mut Settings,
    sampling: &Sampling,
    cancel: &Cancel,
) -> Result<Loaded<SurveyRound>, Problem> {
    let loaded = calibrate::read(input, &settings.calibration, settings.reading.watched(cancel))?;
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
    if settings.draws && variables.saturating_mul(sampling.kept()) > MOST_DRAWS {
        return Err(Problem::bad_setting("draws", "they would hold over 250 million numbers")
            .with_hint(say("use fewer `iterations` or groups, or `thin`")));
    }
    Ok(loaded)
}

/// One group's survey, with each round's survival moved by `shift`.
pub(super) fn survey(
    rounds: &[SurveyRound],
    settings: &Settings,
    shift: f64,
) -> Result<Survey, Error> {
    let each = rounds.iter().map(|round| {
        let survival = round.survival.or(settings.survival).unwrap_or(ALL);
        Round::new(round.tested, round.positive)
            .with_known(round.known.unwrap_or(0))
            .with_survival(if shift == 0.0 { survival } else { (survival + shift).clamp(0.0, 1.0) })
    });
    Survey::new(each.collect())?.with_known_share(settings.known_share.unwrap_or(ALL))
}

//! Reads surveys with their proxy counts.

use super::ProxySettings;
use crate::{Input, Problem};
use undercount_data::{Loaded, ReadOptions, SurveyRound, near_miss, read_surveys};
use undercount_report::format::some_of;

pub(crate) fn read(
    input: Input<'_, Loaded<SurveyRound>>,
    settings: &ProxySettings,
    mut options: ReadOptions,
) -> Result<Loaded<SurveyRound>, Problem> {
    options.columns.extend(settings.proxy.clone().map(|header| ("proxy".into(), header)));
    let loaded = input.read_one(|source| read_surveys(source, &options))?;
    let rounds = || loaded.groups.iter().flat_map(|group| &group.rows);
    let periods = || rounds().map(|round| round.period.as_str());
    if let Some(absent) =
        settings.suspect.iter().find(|suspect| !periods().any(|period| period == *suspect))
    {
        let near = near_miss(absent, periods())
            .map_or(String::new(), |near| format!("did you mean {near}? "));
        return Err(Problem::bad_setting("suspect", format!("there is no period {absent:?}"))
            .with_hint(format!("{near}The periods are {}", some_of(periods()))));
    } else if let Some(round) =
        rounds().find(|round| settings.proxy.is_some() && round.proxy.is_none())
    {
        return Err(Problem::bad_setting("proxy", format!("{} has no proxy count", round.period)));
    }
    Ok(loaded)
}

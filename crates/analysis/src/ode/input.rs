//! From a table or the ECDC tool's files to each group's series.

use super::settings::{Settings, YearSettings};
use super::words;
use crate::text::{Text, say};
use crate::{Cancel, Input, Problem};
use undercount_data::{Counts, DiagnosisYear, Loaded, are_ecdc, read_diagnoses, read_ecdc_sources};
use undercount_ode::{Error, Model, Record, Series, Solution};

/// Reads the groups, and refuses years that suit none of them.
pub(super) fn read(
    input: Input<'_, Loaded<DiagnosisYear>>,
    settings: &Settings,
    model: &Model,
    cancel: &Cancel,
) -> Result<Loaded<DiagnosisYear>, Problem> {
    if let Some((from, to)) =
        settings.years.from.zip(settings.years.to).filter(|(from, to)| from > to)
    {
        let message = say("`from`: ") + format!("{from} is after ") + Text::setting_at("to", to);
        return Err(Problem::new("bad-setting", message).about("from"));
    }
    let options = settings.reading.watched(cancel);
    let loaded = match input {
        Input::Sources(sources) if are_ecdc(sources) => read_ecdc_sources(sources, &options)?,
        input => input.read_one(|source| read_diagnoses(source, &options))?,
    };
    check_years(&loaded, &settings.years, model.fewest_years()).map(|()| loaded)
}

fn check_years(
    loaded: &Loaded<DiagnosisYear>,
    settings: &YearSettings,
    needed: usize,
) -> Result<(), Problem> {
    let each = || loaded.groups.iter().map(|group| series(&group.rows, settings));
    let Some(years) = each().filter_map(|series| Some(series.ok()?.years())).max_by_key(Vec::len)
    else {
        // No group is a series, and each will say why.
        return Ok(());
    };
    let found = years.len();
    let Some(&last) = years.last().filter(|_| found >= needed) else {
        return Err(words::failure(&Error::TooFewYears { found, needed }, settings));
    };
    if let Some(held) = settings.back_test.filter(|held| usize::from(*held) + needed > found) {
        let reason = format!(
            "holding out {held} of {found} years leaves fewer than the {needed} that a fit needs"
        );
        return Err(Problem::bad_setting("back_test", reason));
    }
    match settings.project_to {
        Some(year) if year < last || year > last + Solution::HORIZON => {
            let reason = format!(
                "{year} is not within {} years after {last}, the last year fitted",
                Solution::HORIZON
            );
            Err(Problem::bad_setting("project_to", reason)
                .with_hint(say("to stop the fit earlier, use `to`")))
        }
        _ => Ok(()),
    }
}

pub(super) fn series(rows: &[DiagnosisYear], years: &YearSettings) -> Result<Series, Error> {
    let records = rows.iter().map(|row| {
        let record = match row.counts {
            Counts::Yearly(early, late) => Record::yearly(row.year, early, late),
            Counts::Cumulative(early, late) => Record::cumulative(row.year, early, late),
            Counts::Unsplit(all) => Record::unsplit(row.year, all),
        };
        record.with_living(row.living)
    });
    Ok(Series::new(records.collect())?
        .between(years.from.unwrap_or(i32::MIN), years.to.unwrap_or(i32::MAX)))
}

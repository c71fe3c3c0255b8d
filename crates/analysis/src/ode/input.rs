//! From a table or the ECDC tool's files to each group's series.

use super::cautions;
use super::settings::{Settings, YearSettings};
use crate::text::{Text, say};
use crate::{Input, Problem, Watch};
use undercount_data::{Counts, DiagnosisYear, Loaded, are_ecdc, read_diagnoses, read_ecdc_sources};
use undercount_ode::{Error, Model, Origins, Record, Series, Solution};

/// Reads the groups, and refuses years that suit none of them.
pub(super) fn read(
    input: Input<'_, Loaded<DiagnosisYear>>,
    settings: &Settings,
    model: &Model,
    watch: &dyn Watch,
) -> Result<Loaded<DiagnosisYear>, Problem> {
    if let Some((from, to)) =
        settings.years.from.zip(settings.years.to).filter(|(from, to)| from > to)
    {
        let message = say("`from`: ") + format!("{from} is after ") + Text::setting_at("to", to);
        return Err(Problem::new("bad-setting", message).about("from"));
    }
    Problem::unless(false, "to surveys", &[("keep_order", settings.reading.keep_order)])?;
    let mut options = settings.reading.watched(watch);
    options.reported_by.clone_from(&settings.years.reported_by);
    options.country.clone_from(&settings.years.country);
    let mut loaded = match input {
        Input::Sources(sources) if are_ecdc(sources) => read_ecdc_sources(sources, &options)?,
        input => input.read_one(|source| read_diagnoses(source, &options))?,
    };
    if settings.model.total {
        check_total(&loaded)?;
    }
    settings
        .years
        .living_known
        .map(|count| open_with(count, &mut loaded, &settings.years))
        .transpose()?;
    check_years(&loaded, &settings.years, model).map(|()| loaded)
}

/// Puts the living diagnosed in the first year of the only group.
fn open_with(
    count: f64,
    loaded: &mut Loaded<DiagnosisYear>,
    years: &YearSettings,
) -> Result<(), Problem> {
    let [only] = &mut loaded.groups[..] else {
        let problem =
            Problem::bad_setting("living_known", "it is one number, and there are several groups");
        return Err(problem.with_hint(say("keep one group with `where`")));
    };
    let is_fitted = |row: &&mut DiagnosisYear| !row.is_pooled && Some(row.year) >= years.from;
    only.rows.iter_mut().filter(is_fitted).take(1).for_each(|first| first.living[0] = Some(count));
    Ok(())
}

fn check_total(loaded: &Loaded<DiagnosisYear>) -> Result<(), Problem> {
    Problem::unless(loaded.groups.len() > 1, "to a table with several groups", &[("total", true)])?;
    match loaded.groups.iter().find(|group| group.is_total()) {
        Some(group) => Err(Problem::bad_setting(
            "total",
            format!(
                "the group {:?} is a total already, so people would be counted twice",
                group.name
            ),
        )
        .with_hint(say("keep only its parts with `where`"))),
        None => Ok(()),
    }
}

fn check_years(
    loaded: &Loaded<DiagnosisYear>,
    settings: &YearSettings,
    model: &Model,
) -> Result<(), Problem> {
    let each = || {
        loaded
            .groups
            .iter()
            .filter(|group| group.failure.is_none())
            .map(|group| series(&group.rows, settings))
    };
    let Some(years) =
        each().filter_map(|series| Some(model.years(&series.ok()?))).max_by_key(Vec::len)
    else {
        // No group is a series, and each will say why.
        return Ok(());
    };
    let (found, needed) = (years.len(), model.fewest_years());
    let Some(&last) = years.last().filter(|_| found >= needed) else {
        return Err(cautions::failure(&Error::TooFewYears { found, needed }, settings));
    };
    if let Some(held) = settings.back_test.filter(|held| usize::from(*held) + needed > found) {
        let reason = format!(
            "holding out {held} of {found} years leaves fewer than the {needed} that a fit needs"
        );
        return Err(Problem::bad_setting("back_test", reason));
    }
    match settings.project_to {
        Some(year) if year == last && settings.target.is_some() => {
            Err(Problem::bad_setting("project_to", format!("a target needs a year after {last}")))
        }
        Some(year) if year < last || year > last + Solution::HORIZON => {
            let reason = format!(
                "{year} is not within {} years after {last}, the last year fitted",
                Solution::HORIZON
            );
            Err(Problem::bad_setting("project_to", reason)
                .with_hint(say("to stop the fit earlier, set `to`")))
        }
        _ => Ok(()),
    }
}

/// How many rows a group's result will have.
pub(super) fn rows(years: &[DiagnosisYear], settings: &YearSettings) -> usize {
    let Some((first, last)) = years.iter().find(|year| !year.is_pooled).zip(years.last()) else {
        return 1;
    };
    let (first, last) = (
        first.year.max(settings.from.unwrap_or(0)),
        last.year.min(settings.to.unwrap_or(i32::MAX)),
    );
    let projected = settings.project_to.map_or(0, |year| year - last)
        * (1 + i32::from(settings.future_detection.is_some()));
    (last - first + 1 + projected + i32::from(settings.back_test.unwrap_or(0))).max(1) as usize
}

pub(super) fn series(rows: &[DiagnosisYear], years: &YearSettings) -> Result<Series, Error> {
    let records = rows.iter().map(|row| {
        let [early, late] = row.counts.parts();
        let record = match row.counts {
            _ if row.is_pooled => Record::pooled(row.year, early, late),
            Counts::Yearly(..) => Record::yearly(row.year, early, late),
            Counts::Cumulative(..) => Record::cumulative(row.year, early, late),
            Counts::Unsplit(all) => Record::unsplit(row.year, all),
        };
        let record = row.cd4.into_iter().fold(record, Record::with_cd4);
        let record = row.deaths.into_iter().fold(record, Record::with_deaths);
        let record = row.emigrated.into_iter().fold(record, Record::with_emigrated);
        let record = row.diagnosed_abroad.into_iter().fold(record, Record::with_diagnosed_abroad);
        let record = row.born_abroad.into_iter().fold(record, Record::with_born_abroad);
        let origins =
            row.by_origin.iter().map(|own| Origins::new(own.here, own.undated, own.arrived));
        let record = origins.fold(record, Record::with_origins);
        let record = row.recent.into_iter().fold(record, Record::with_recent);
        let record = row.aids_cases.into_iter().fold(record, Record::with_aids_cases);
        let record = row.on_treatment.into_iter().fold(record, Record::with_on_treatment);
        let record = row.suppressed.into_iter().fold(record, Record::with_suppressed);
        let record = row.population.into_iter().fold(record, Record::with_population);
        row.completeness.into_iter().fold(record, Record::with_completeness).with_living(row.living)
    });
    Ok(Series::new(records.collect())?
        .between(years.from.unwrap_or(i32::MIN), years.to.unwrap_or(i32::MAX)))
}

/// The median age at diagnosis, as the last year that is fitted has it.
pub(super) fn median_age(rows: &[DiagnosisYear], years: &YearSettings) -> Option<f64> {
    rows.iter()
        .rev()
        .filter(|row| years.to.is_none_or(|to| row.year <= to))
        .find_map(|row| row.median_age)
}

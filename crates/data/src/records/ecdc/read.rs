//! Puts each population's counts together from the files.

use super::files::{AIDS, ALL, CD4, DEATHS, LATE, find, open_ecdc, unused, unzip};
use super::merged;
use super::populations::{File, Series};
use crate::account::Log;
use crate::records::diagnoses::{When, assemble, exceeds, split};
use crate::source::file_name;
use crate::{
    Account, CD4_COLUMNS, Counts, DiagnosisYear, Error, Group, Loaded, ReadOptions, Source,
};
use std::path::Path;

struct Files<'a> {
    all: File<'a>,
    late: File<'a>,
    /// All four, or none.
    cd4: Vec<File<'a>>,
    deaths: Option<File<'a>>,
    aids: Option<File<'a>>,
}

/// Reads `HIV.csv` and `HIVAIDS.csv` from a folder or zip, with `HIV_CD4_1.csv` to `HIV_CD4_4.csv`,
/// `Dead.csv` and `AIDS.csv` if they are there. Each population is a group.
///
/// # Errors
/// If a file is absent or unreadable, their populations differ, or a year has more late diagnoses
/// than diagnoses.
pub fn read_ecdc(path: &Path, options: &ReadOptions) -> Result<Loaded<DiagnosisYear>, Error> {
    read_ecdc_sources(&open_ecdc(path)?, options)
}

/// As [`read_ecdc`], from the zip or from its files, which are known by their names.
///
/// # Errors
/// As [`read_ecdc`].
pub fn read_ecdc_sources(
    sources: &[Source],
    options: &ReadOptions,
) -> Result<Loaded<DiagnosisYear>, Error> {
    let first = sources.first().map_or("", Source::name);
    let folder = first
        .strip_suffix(file_name(first))
        .filter(|folder| sources.len() > 1 && !folder.is_empty());
    let whole = folder.map_or_else(
        || sources.iter().map(Source::name).collect::<Vec<_>>().join(", "),
        str::to_owned,
    );
    let keeps_columns = options.columns.is_empty() && options.ignored.is_empty();
    let keeps_rows = options.group_by.is_empty() && options.filters.is_empty() && !options.sum;
    if !(keeps_columns && keeps_rows)
        || options.reported_by.is_some()
        || !options.country.is_empty()
    {
        let problem = "the ECDC layout has a row for each year and a column for each population, \
                       so it cannot be mapped, grouped, filtered, added up or given a date of \
                       reports or a country";
        return Err(Error::new(&whole, problem));
    }
    let unzipped = match sources {
        [zip] if zip.is_zip() => Some(unzip(zip)?),
        _ => None,
    };
    let (sources, mut log) = (unzipped.as_deref().unwrap_or(sources), Log::default());
    let found = find(&whole, &sources.iter().map(Source::name).collect::<Vec<_>>())?;
    let mut read = |name: &str| File::read(&sources[found[name]], options, &mut log);
    let is_there = |name: &&str| found.contains_key(name);
    let files = Files {
        all: read(ALL)?,
        late: read(LATE)?,
        cd4: CD4.into_iter().filter(is_there).map(&mut read).collect::<Result<_, _>>()?,
        deaths: Some(DEATHS).filter(is_there).map(&mut read).transpose()?,
        aids: Some(AIDS).filter(is_there).map(read).transpose()?,
    };
    let notices = log.take_notices();
    let each = files.all.populations.values().map(|&column| {
        options.carry_on(&whole)?;
        let rows = files.population(column, &mut log)?;
        Ok(Group {
            notices: log.take_notices(),
            ..Group::new(files.all.table.body.heading(column).into(), rows)
        })
    });
    let groups = each.collect::<Result<_, Error>>()?;
    let roles =
        [("diagnoses", ALL), ("aids_at_diagnosis", LATE), ("deaths", DEATHS), ("aids_cases", AIDS)]
            .into_iter()
            .chain(CD4_COLUMNS.into_iter().zip(CD4));
    let account = Account {
        columns: roles
            .filter(|(_, name)| found.contains_key(name))
            .map(|(role, name)| (role.into(), name.into()))
            .collect(),
        rows_used: files.all.rows.len(),
        unused_files: unused(sources),
        ..log.account(&whole.as_str().into(), "the ECDC tool's files")
    };
    let loaded = Loaded { groups, notices, account: Some(account) };
    options.show(|| merged::preview(&loaded));
    Ok(loaded)
}

/// A blank after a count this large is more likely a gap in the file than nought.
const BUSY: f64 = 10.0;

impl Files<'_> {
    /// Every year from the first of `HIV.csv` to its last, with its label.
    fn years(&self) -> Vec<(When, String)> {
        let mut years = Vec::<(When, String)>::new();
        for &(when, row) in self.all.rows.values() {
            if let (Some(&(When::Year(before), _)), When::Year(year)) = (years.last(), when) {
                years.extend((before + 1..year).map(|year| (When::Year(year), year.to_string())));
            }
            years.push((when, self.all.table.label(row).into()));
        }
        years
    }

    fn population(&self, column: usize, log: &mut Log) -> Result<Vec<DiagnosisYear>, Error> {
        let series = |file: &File<'_>| file.series(file.matching(&self.all, column)?);
        let (all, late) = (self.all.series(column)?, series(&self.late)?);
        let stages = self.cd4.iter().map(series).collect::<Result<Vec<_>, _>>()?;
        let deaths = self.deaths.as_ref().map(series).transpose()?;
        let aids = self.aids.as_ref().map(series).transpose()?;
        let (years, mut rows) = (self.years(), Vec::new());
        let (mut too_many, mut sudden) = (Vec::new(), Vec::new());
        for (when, label) in &years {
            let year = when.year();
            let lacks_total = all.is_blank(year) && late.written(year) > Some(0.0);
            let Some(total) = all.count(year).filter(|_| !lacks_total) else { continue };
            let counts = match late.count(year) {
                Some(count) => {
                    let column = self.late.matching(&self.all, column)?;
                    split(label, total, count)
                        .map_err(|problem| self.late.error(year, column, problem))?
                }
                None => Counts::Unsplit(total),
            };
            let cd4 = by_stage(&stages, year);
            too_many.extend(cd4.filter(|cd4| exceeds(*cd4, counts.parts()[0])).map(|_| label));
            let drops = |own: &Series| own.is_blank(year) && own.before(year) >= Some(BUSY);
            sudden.extend([&all, &late].into_iter().chain(&deaths).any(drops).then_some(label));
            let deaths = deaths.as_ref().and_then(|deaths| deaths.count(year));
            let aids_cases = aids.as_ref().and_then(|cases| cases.written(year));
            let own = DiagnosisYear::new(year.unwrap_or(0), counts);
            rows.push((*when, label.as_str(), DiagnosisYear { cd4, deaths, aids_cases, ..own }));
        }
        let is_left_out = |year: Option<i32>| {
            late.written(year).is_some() && rows.iter().all(|(when, ..)| when.year() != year)
        };
        let no_total: Vec<_> = (self.late.rows.iter())
            .filter(|(year, _)| is_left_out(**year))
            .map(|(_, &(_, row))| self.late.table.label(row))
            .collect();
        log.note_all(
            "skipped-row",
            "these years have late diagnoses in HIVAIDS.csv but no total in HIV.csv, and were skipped",
            &no_total,
        );
        log.note_all(
            "cd4-exceeds",
            "the CD4 files must leave out AIDS at diagnosis, but hold more people than were \
             diagnosed before it in",
            &too_many,
        );
        log.note_all(
            "blank-counts",
            "as in the ECDC tool, a blank is nought, even after a large count; write -1 if it is \
             not known in",
            &sudden,
        );
        Ok(assemble(rows, log))
    }
}

/// A year's CD4 counts. A blank beside a filled one is nought, even before its own file's first.
fn by_stage(stages: &[Series], year: Option<i32>) -> Option<[f64; 4]> {
    let is_counted = stages.iter().any(|stage| stage.count(year).is_some());
    let each = stages
        .iter()
        .map(|stage| stage.written(year).or((is_counted && stage.is_blank(year)).then_some(0.0)));
    each.collect::<Option<Vec<_>>>()?.try_into().ok()
}

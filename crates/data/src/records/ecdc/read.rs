//! Puts each population's counts together from the files.

use super::files::{ALL, CD4, DEATHS, LATE, find, open_ecdc, unzip};
use super::populations::File;
use crate::account::Log;
use crate::records::diagnoses::{assemble, exceeds, split};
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
}

/// Reads `HIV.csv` and `HIVAIDS.csv` from a folder or zip, with `HIV_CD4_1.csv` to `HIV_CD4_4.csv`
/// and `Dead.csv` if they are there. Each population is a group.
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
    if !(keeps_columns && keeps_rows) || options.reported_by.is_some() {
        let problem = "the ECDC layout has a row for each year and a column for each population, so it cannot be mapped, grouped, filtered, added up or given a date of reports";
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
        deaths: Some(DEATHS).filter(is_there).map(read).transpose()?,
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
    let roles = [("diagnoses", ALL), ("aids_at_diagnosis", LATE), ("deaths", DEATHS)]
        .into_iter()
        .chain(CD4_COLUMNS.into_iter().zip(CD4));
    let account = Account {
        columns: roles
            .filter(|(_, name)| found.contains_key(name))
            .map(|(role, name)| (role.into(), name.into()))
            .collect(),
        rows_used: files.all.rows.len(),
        ..log.account(&whole.as_str().into(), "the ECDC tool's files")
    };
    Ok(Loaded { groups, notices, account: Some(account) })
}

impl Files<'_> {
    fn population(&self, column: usize, log: &mut Log) -> Result<Vec<DiagnosisYear>, Error> {
        let late = self.late.matching(&self.all, column)?;
        let stages = self
            .cd4
            .iter()
            .map(|file| Ok((file, file.matching(&self.all, column)?)))
            .collect::<Result<Vec<_>, Error>>()?;
        let deaths = self
            .deaths
            .as_ref()
            .map(|file| Ok::<_, Error>((file, file.matching(&self.all, column)?)))
            .transpose()?;
        let (mut rows, mut too_many, mut no_total) = (Vec::new(), Vec::new(), Vec::new());
        for (&year, &(when, row)) in &self.all.rows {
            let (label, Some(total)) = (self.all.table.label(row), self.all.count(year, column)?)
            else {
                continue;
            };
            let counts = match self.late.count(year, late)? {
                Some(count) => split(label, total, count)
                    .map_err(|problem| self.late.error(year, late, problem))?,
                None => Counts::Unsplit(total),
            };
            let cd4 = stages
                .iter()
                .map(|(file, column)| file.count(year, *column))
                .collect::<Result<Option<Vec<_>>, _>>()?;
            let cd4 = cd4.and_then(|counts| <[f64; 4]>::try_from(counts).ok());
            too_many.extend(cd4.filter(|cd4| exceeds(*cd4, counts.parts()[0])).map(|_| label));
            let deaths =
                deaths.map(|(file, column)| file.count(year, column)).transpose()?.flatten();
            rows.push((
                when,
                label,
                DiagnosisYear { cd4, deaths, ..DiagnosisYear::new(year.unwrap_or(0), counts) },
            ));
        }
        for (&year, &(_, row)) in &self.late.rows {
            if self.late.count(year, late)?.is_some() && self.all.count(year, column)?.is_none() {
                no_total.push(self.late.table.label(row));
            }
        }
        log.note_all("skipped-row", "these years have late diagnoses in HIVAIDS.csv but no total in HIV.csv, and were skipped", &no_total);
        log.note_all("cd4-exceeds", "the CD4 files must leave out AIDS at diagnosis, but hold more people than were diagnosed before it in", &too_many);
        Ok(assemble(rows, log))
    }
}

//! The input folder or zip of the ECDC HIV modelling tool.

use super::diagnoses::{YEAR, split};
use crate::header::{Header, Kind, Role, normalise};
use crate::number::is_missing;
use crate::period::is_period;
use crate::quote::{listed, quoted};
use crate::source::file_name;
use crate::table::{Table, load};
use crate::{Counts, DiagnosisYear, Error, Group, Loaded, Notice, ReadOptions, Source, archive};
use std::collections::BTreeMap;
use std::path::Path;

const FILES: [&str; 2] = ["HIV.csv", "HIVAIDS.csv"];
const COUNT: Role = Role("count", Kind::Amount, "");

/// The one of `names` that is `file`, whatever its folder and case.
fn only<'a>(whole: &str, names: impl Iterator<Item = &'a str>, file: &str) -> Result<usize, Error> {
    let mut found =
        names.enumerate().filter(|(_, name)| file_name(name).eq_ignore_ascii_case(file));
    match (found.next(), found.next()) {
        (Some((index, _)), None) => Ok(index),
        (None, _) => Err(Error::new(
            whole,
            format!("there is no {file} here; the ECDC layout needs HIV.csv and HIVAIDS.csv"),
        )),
        _ => {
            Err(Error::new(whole, format!("there is more than one {file} here; keep one data set")))
        }
    }
}

/// Whether these are the ECDC tool's files: several of them, or a zip file other than a workbook.
pub fn are_ecdc(sources: &[Source]) -> bool {
    let is_workbook =
        |source| archive::names(source).iter().any(|name| name == "[Content_Types].xml");
    match sources {
        [source] => source.is_zip() && !archive::names(source).is_empty() && !is_workbook(source),
        several => several.len() > 1,
    }
}

/// Whether this is a folder, or a zip file other than a workbook.
pub fn is_ecdc(path: &Path) -> bool {
    let archive =
        || std::fs::File::open(path).ok().and_then(|file| zip::ZipArchive::new(file).ok());
    path.is_dir()
        || (path.is_file()
            && archive().is_some_and(|zip| zip.index_for_name("[Content_Types].xml").is_none()))
}

/// Reads `HIV.csv` and `HIVAIDS.csv` from a folder or zip. Each population is a group.
///
/// # Errors
/// If either file is absent or unreadable, their populations differ, or a year has more late
/// diagnoses than diagnoses.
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
    let whole = sources.iter().map(Source::name).collect::<Vec<_>>().join(", ");
    if !options.columns.is_empty() || !options.group_by.is_empty() {
        return Err(Error::new(
            &whole,
            "the ECDC layout has a column for each population, so columns cannot be mapped or grouped",
        ));
    }
    let mut notices = Vec::new();
    let unzipped = match sources {
        [zip] if zip.is_zip() => unzip(zip)?,
        _ => Vec::new(),
    };
    let [all, late] = match &unzipped[..] {
        [all, late] => [Ok(all), Ok(late)],
        _ => FILES.map(|file| {
            Ok::<_, Error>(&sources[only(&whole, sources.iter().map(Source::name), file)?])
        }),
    };
    let (mut all, mut late) =
        (table(all?, options, &mut notices)?, table(late?, options, &mut notices)?);
    let (all_years, late_years) = (
        all.years(all.rows.clone(), options, &mut notices)?,
        late.years(late.rows.clone(), options, &mut notices)?,
    );
    let late_rows: BTreeMap<_, _> = late_years.into_iter().map(|(row, year)| (year, row)).collect();
    let mut groups = Vec::new();
    for (column, name) in populations(&all) {
        options.carry_on(&whole)?;
        let others = populations(&late);
        let only = others.first().filter(|_| others.len() == 1 && populations(&all).len() == 1);
        let Some(&(other, _)) =
            others.iter().find(|other| normalise(&other.1) == normalise(&name)).or(only)
        else {
            let names = listed(others.iter().map(|other| other.1.as_str()));
            return Err(Error::new(
                &late.grid.name,
                format!(
                    "there is no population {}, only {names}; both files need the same ones",
                    quoted(&name)
                ),
            ));
        };
        all.header.columns[1].1 = column;
        late.header.columns[1].1 = other;
        let mut rows = Vec::new();
        for &(row, year) in &all_years {
            let Some(total) = all.number(row, COUNT.0)? else { continue };
            let at_aids = late_rows
                .get(&year)
                .map(|&row| late.number(row, COUNT.0).map(|count| count.map(|count| (row, count))));
            let counts = match at_aids.transpose()?.flatten() {
                Some((row, count)) => split(&late, row, COUNT.0, year, total, count)?,
                None => Counts::Unsplit(total),
            };
            rows.push(DiagnosisYear { year, counts, living: [None; 3] });
        }
        groups.push(Group { name, rows, notices: Vec::new() });
    }
    Ok(Loaded { groups, notices })
}

fn populations(table: &Table) -> Vec<(usize, String)> {
    let headers = table.grid.cells(table.header.row).map(str::to_owned).enumerate();
    headers.skip(1).filter(|(_, name)| !name.is_empty()).collect()
}

fn table(
    source: &Source,
    options: &ReadOptions,
    notices: &mut Vec<Notice>,
) -> Result<Table, Error> {
    let is_units = |cell: &str| is_missing(cell) || cell.starts_with(['(', '[']);
    let first_year = |grid: &crate::grid::Grid| {
        (1..grid.len()).find(|&row| grid.width(row) > 1 && is_period(grid.cell(row, 0)))
    };
    let grid = load(source, options, notices, false, |grid| {
        (usize::from(first_year(grid).is_some()), false)
    })?;
    let row = first_year(&grid)
        .and_then(|first| (0..first).rfind(|&row| !is_units(grid.cell(row, 1))))
        .filter(|&row| grid.filled_width(row) > 1 && !is_period(grid.cell(row, 0)));
    let Some(row) = row else {
        return Err(Error::new(
            &source.name,
            "this needs a header row, then rows of a year and a count for each population",
        ));
    };
    // Every column is evidence of the decimal mark; the one at index 1 is the one that is read.
    let columns =
        [(YEAR, 0)].into_iter().chain((1..grid.width(row)).map(|column| (COUNT, column))).collect();
    Table::new(
        grid,
        Header { row, form: &["year", "count"], columns, group_by: Vec::new() },
        options,
        Vec::new(),
    )
}

/// The files that are read from an ECDC folder. Any other path gives its own one source.
///
/// # Errors
/// If the folder lacks one of them, or a file cannot be read.
pub fn open_ecdc(path: &Path) -> Result<Vec<Source>, Error> {
    if !path.is_dir() {
        return Ok(vec![Source::open(path)?]);
    }
    let entries = path.read_dir().map_err(|error| Error::new(path, error))?.flatten();
    let names: Vec<_> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let index = |file| only(&path.display().to_string(), names.iter().map(String::as_str), file);
    FILES.iter().map(|file| Source::open(&path.join(&names[index(file)?]))).collect()
}

fn unzip(source: &Source) -> Result<Vec<Source>, Error> {
    let (mut zip, names) = (archive::open(source)?, archive::names(source));
    let each = FILES.iter().map(|file| {
        let index = only(source.name(), names.iter().map(String::as_str), file)?;
        let entry = zip.by_index(index).map_err(|error| archive::damaged(source, error))?;
        Source::from_reader(format!("{}, {file}", source.name), entry)
    });
    each.collect()
}

//! The input folder or zip of the ECDC HIV modelling tool.

use super::diagnoses::{YEAR, split};
use crate::error::{listed, quoted};
use crate::header::{Header, Kind, Role, normalise};
use crate::number::is_missing;
use crate::period::is_period;
use crate::table::{Table, load};
use crate::{Counts, DiagnosisYear, Error, Group, Loaded, Notice, ReadOptions, Source, archive};
use std::collections::BTreeMap;
use std::path::Path;

const FILES: [&str; 2] = ["HIV.csv", "HIVAIDS.csv"];
const COUNT: Role = Role("count", Kind::Amount, "");

fn is_named(path: &str, file: &str) -> bool {
    path.rsplit(['/', '\\']).next().is_some_and(|name| name.eq_ignore_ascii_case(file))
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
    if !options.columns.is_empty() || !options.group_by.is_empty() {
        return Err(Error::new(
            path.display(),
            "the ECDC layout has a column for each population, so columns cannot be mapped or grouped",
        ));
    }
    let mut notices = Vec::new();
    let [all, late] = open(path)?;
    let (mut all, mut late) =
        (table(&all, options, &mut notices)?, table(&late, options, &mut notices)?);
    let (all_years, late_years) = (
        all.years(all.rows.clone(), options, &mut notices)?,
        late.years(late.rows.clone(), options, &mut notices)?,
    );
    let late_rows: BTreeMap<_, _> = late_years.into_iter().map(|(row, year)| (year, row)).collect();
    let mut groups = Vec::new();
    for (column, name) in populations(&all) {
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

fn open(path: &Path) -> Result<[Source; 2], Error> {
    let only = |names: &[String], file: &str| {
        let mut found = names.iter().enumerate().filter(|(_, name)| is_named(name, file));
        match (found.next(), found.next()) {
            (Some((index, _)), None) => Ok(index),
            (None, _) => Err(Error::new(
                path.display(),
                format!("there is no {file} here; the ECDC layout needs HIV.csv and HIVAIDS.csv"),
            )),
            _ => Err(Error::new(
                path.display(),
                format!("there is more than one {file} here; keep one data set"),
            )),
        }
    };
    let [all, late] = if path.is_dir() {
        let entries = path.read_dir().map_err(|error| Error::new(path.display(), error))?;
        let names: Vec<_> = entries
            .flatten()
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .collect();
        FILES.map(|file| Source::open(&path.join(&names[only(&names, file)?])))
    } else {
        let source = Source::open(path)?;
        let (mut zip, names) = (archive::open(&source)?, archive::names(&source));
        FILES.map(|file| {
            let entry = zip
                .by_index(only(&names, file)?)
                .map_err(|error| archive::damaged(&source, error))?;
            Source::from_reader(format!("{}, {file}", source.name), entry)
        })
    };
    Ok([all?, late?])
}

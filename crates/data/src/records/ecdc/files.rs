//! Finds the ECDC tool's files.

use crate::cells::archive;
use crate::source::file_name;
use crate::{Error, Source};
use indexmap::IndexMap;
use std::collections::BTreeSet;
use std::path::Path;

pub(super) const ALL: &str = "HIV.csv";
pub(super) const LATE: &str = "HIVAIDS.csv";
pub(super) const CD4: [&str; 4] =
    ["HIV_CD4_1.csv", "HIV_CD4_2.csv", "HIV_CD4_3.csv", "HIV_CD4_4.csv"];
pub(super) const DEATHS: &str = "Dead.csv";
pub(super) const AIDS: &str = "AIDS.csv";

fn known() -> impl Iterator<Item = &'static str> {
    [ALL, LATE].into_iter().chain(CD4).chain([DEATHS, AIDS])
}

/// The place among `names` of each file that is there, whatever its folder and case.
pub(super) fn find(
    whole: &str,
    names: &[impl AsRef<str>],
) -> Result<IndexMap<&'static str, usize>, Error> {
    let mut found = IndexMap::new();
    for file in known() {
        for (index, _) in names
            .iter()
            .enumerate()
            .filter(|(_, name)| file_name(name.as_ref()).eq_ignore_ascii_case(file))
        {
            if found.insert(file, index).is_some() {
                return Err(Error::new(
                    whole,
                    format!("there is more than one {file} here; keep one data set"),
                ));
            }
        }
    }
    let absent =
        |files: &[&'static str]| files.iter().copied().find(|file| !found.contains_key(file));
    let problem = match (absent(&[ALL, LATE]), absent(&CD4)) {
        (Some(file), _) => {
            format!("there is no {file} here; the ECDC layout needs HIV.csv and HIVAIDS.csv")
        }
        (_, Some(file)) if CD4.iter().any(|file| found.contains_key(file)) => {
            format!("there is no {file} here; CD4 counts need all four files")
        }
        _ => return Ok(found),
    };
    Err(Error::new(whole, problem))
}

/// Whether a zip file with these entries is neither a workbook nor one table of another name.
fn holds_several(names: &[String]) -> bool {
    let is_other = |index: usize| !file_name(&names[index]).eq_ignore_ascii_case(ALL);
    !(names.is_empty()
        || archive::is_workbook(names)
        || archive::lone_table(names).is_some_and(is_other))
}

/// Whether these are the ECDC tool's files: several of them, or a zip file that is neither a
/// workbook nor one table.
pub fn are_ecdc(sources: &[Source]) -> bool {
    match sources {
        [source] => source.is_zip() && holds_several(&archive::names(source)),
        several => several.len() > 1,
    }
}

/// Whether this is a folder, or a zip file that is neither a workbook nor one table.
pub fn is_ecdc(path: &Path) -> bool {
    let names = || {
        let zip = zip::ZipArchive::new(std::fs::File::open(path).ok()?).ok()?;
        Some(zip.file_names().flatten().map(|name| name.into_owned()).collect::<Vec<_>>())
    };
    path.is_dir() || (path.is_file() && names().is_some_and(|names| holds_several(&names)))
}

/// The files that came with the `sources` and are not read, without their folders.
pub(super) fn unused(sources: &[Source]) -> Vec<String> {
    let names = sources
        .iter()
        .flat_map(|source| source.neighbours.iter().chain([&source.name]))
        .map(|name| file_name(name));
    let is_unused = |name: &&str| {
        !(name.is_empty() || name.starts_with('.'))
            && known().all(|file| !file.eq_ignore_ascii_case(name))
    };
    names.filter(is_unused).map(String::from).collect::<BTreeSet<_>>().into_iter().collect()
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
    let open = |&index: &usize| {
        Ok(Source { neighbours: names.clone(), ..Source::open(&path.join(&names[index]))? })
    };
    find(&path.display().to_string(), &names)?.values().map(open).collect()
}

pub(super) fn unzip(source: &Source) -> Result<Vec<Source>, Error> {
    archive::check(source)?;
    let (bytes, names) = (archive::mended(&source.bytes), archive::names(source));
    let mut zip = archive::of(source, &bytes)?;
    let each = find(source.name(), &names)?.into_iter().map(|(file, index)| {
        let entry = zip.by_index(index).map_err(|error| archive::damaged(source, error))?;
        let own = Source::from_reader(format!("{}/{file}", source.name), entry)?;
        Ok(Source { neighbours: names.clone(), ..own })
    });
    each.collect()
}

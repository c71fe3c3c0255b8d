//! Finds the ECDC tool's files.

use crate::cells::archive;
use crate::source::file_name;
use crate::{Error, Source};
use indexmap::IndexMap;
use std::path::Path;

pub(super) const ALL: &str = "HIV.csv";
pub(super) const LATE: &str = "HIVAIDS.csv";
pub(super) const CD4: [&str; 4] =
    ["HIV_CD4_1.csv", "HIV_CD4_2.csv", "HIV_CD4_3.csv", "HIV_CD4_4.csv"];
pub(super) const DEATHS: &str = "Dead.csv";

/// The place among `names` of each file that is there, whatever its folder and case.
pub(super) fn find(
    whole: &str,
    names: &[impl AsRef<str>],
) -> Result<IndexMap<&'static str, usize>, Error> {
    let mut found = IndexMap::new();
    for file in [ALL, LATE].into_iter().chain(CD4).chain([DEATHS]) {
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

/// An xlsx or ods workbook has one of these.
const WORKBOOK_PARTS: [&str; 2] = ["[Content_Types].xml", "content.xml"];

/// Whether these are the ECDC tool's files: several of them, or a zip file other than a workbook.
pub fn are_ecdc(sources: &[Source]) -> bool {
    let is_other = |names: Vec<String>| {
        !names.is_empty() && !names.iter().any(|name| WORKBOOK_PARTS.contains(&name.as_str()))
    };
    match sources {
        [source] => source.is_zip() && is_other(archive::names(source)),
        several => several.len() > 1,
    }
}

/// Whether this is a folder, or a zip file other than a workbook.
pub fn is_ecdc(path: &Path) -> bool {
    let archive =
        || std::fs::File::open(path).ok().and_then(|file| zip::ZipArchive::new(file).ok());
    path.is_dir()
        || (path.is_file()
            && archive().is_some_and(|zip| {
                WORKBOOK_PARTS.iter().all(|part| zip.index_for_name(part).is_none())
            }))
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
    find(&path.display().to_string(), &names)?
        .values()
        .map(|&index| Source::open(&path.join(&names[index])))
        .collect()
}

pub(crate) fn unzip(source: &Source) -> Result<Vec<Source>, Error> {
    archive::check(source)?;
    let bytes = archive::mended(&source.bytes);
    let mut zip = archive::of(source, &bytes)?;
    let each = find(source.name(), &archive::names(source))?.into_iter().map(|(file, index)| {
        let entry = zip.by_index(index).map_err(|error| archive::damaged(source, error))?;
        Source::from_reader(format!("{}/{file}", source.name), entry)
    });
    each.collect()
}

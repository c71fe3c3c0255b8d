//! CODA output as JAGS writes it: an index, and a file for each chain beside it.

use crate::error::quoted;
use crate::{DrawSet, Error, Source};
use std::path::{Path, PathBuf};

/// A line of the index: a name, and its first and last line in each chain file.
fn entry(line: &str) -> Option<(&str, usize, usize)> {
    let (rest, last) = line.trim().rsplit_once([' ', '\t'])?;
    let (name, first) = rest.trim_end().rsplit_once([' ', '\t'])?;
    Some((name.trim_end(), first.parse().ok()?, last.parse().ok()?))
}

pub(super) fn is_index(source: &Source) -> bool {
    let head = Source::from_bytes("", source.bytes[..source.bytes.len().min(512)].to_vec());
    head.text().is_ok_and(|text| {
        text.lines()
            .next()
            .and_then(entry)
            .is_some_and(|(name, ..)| !name.starts_with('#') && name.parse::<f64>().is_err())
    })
}

pub(super) fn read(index: &Source) -> Result<DrawSet, Error> {
    let companions = chain_files(index)?;
    let chains = companions.iter().map(|path| values(path)).collect::<Result<Vec<_>, _>>()?;
    let mut variables = Vec::new();
    let mut lines_used = 0;
    for (line, number) in index.text()?.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty())
    {
        let Some((name, first, last)) =
            entry(line).filter(|&(_, first, last)| first > lines_used && first <= last)
        else {
            return Err(Error::new(
                format!("{}, row {number}", index.name),
                format!(
                    "{} is not a name with its first and last line, following on from the one before",
                    quoted(line)
                ),
            ));
        };
        let draws = chains.iter().zip(&companions).map(|(chain, path)| {
            let problem = || format!("the file is truncated: the index puts {} on lines {first} to {last}, and there are {}", quoted(name), chain.len());
            chain.get(first - 1..last).map(<[f64]>::to_vec).ok_or_else(|| Error::new(path.display(), problem()))
        });
        variables.push((name.to_owned(), draws.collect::<Result<_, _>>()?));
        lines_used = last;
    }
    if let Some((chain, path)) =
        chains.iter().zip(&companions).find(|(chain, _)| chain.len() != chains[0].len())
    {
        return Err(Error::new(
            path.display(),
            format!(
                "the chains have unequal lengths: this has {} lines and the first has {}",
                chain.len(),
                chains[0].len()
            ),
        ));
    }
    Ok(DrawSet { variables, companions, notices: Vec::new() })
}

fn chain_files(index: &Source) -> Result<Vec<PathBuf>, Error> {
    let Some(path) = &index.path else {
        return Err(Error::new(
            &index.name,
            "a CODA index must be a file, with its chain files beside it",
        ));
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.to_ascii_lowercase().rfind("index").map_or("CODA", |at| &name[..at]);
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().map_err(|error| Error::new(folder.display(), error))?.flatten();
    let number = |name: &str| {
        name.strip_prefix(stem)?.strip_prefix("chain")?.strip_suffix(".txt")?.parse::<u32>().ok()
    };
    let mut files: Vec<_> = entries
        .filter_map(|entry| Some((number(entry.file_name().to_str()?)?, entry.path())))
        .collect();
    files.sort();
    match (1..)
        .zip(&files)
        .find(|(expected, file)| file.0 > *expected)
        .map(|(expected, _)| expected)
        .or(files.is_empty().then_some(1))
    {
        Some(absent) => Err(Error::new(
            &index.name,
            format!("this is a CODA index, but {stem}chain{absent}.txt is not beside it"),
        )),
        None => Ok(files.into_iter().map(|(_, path)| path).collect()),
    }
}

fn values(path: &Path) -> Result<Vec<f64>, Error> {
    let text = Source::open(path)?.text()?;
    let each = text.trim_end().lines().zip(1..).map(|(line, number)| {
        let mut words = line.split_whitespace().skip(1);
        let value = words
            .next()
            .filter(|_| words.next().is_none())
            .and_then(|word| if word == "NA" { Some(f64::NAN) } else { word.parse().ok() });
        value.ok_or_else(|| {
            Error::new(
                format!("{}, row {number}", path.display()),
                format!(
                    "{} is not an iteration and a value; the file may be truncated",
                    quoted(line)
                ),
            )
        })
    });
    each.collect()
}

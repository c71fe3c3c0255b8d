//! CODA output as JAGS and WinBUGS write it: an index, and a file for each chain beside it.

use crate::quote::quoted;
use crate::{Account, DrawSet, Error, Place, Source};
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

/// Opens files of draws. A CODA index that comes alone brings the chain files that lie beside it.
///
/// # Errors
/// If a file cannot be read.
pub fn open_draws(paths: &[PathBuf]) -> Result<Vec<Source>, Error> {
    let mut sources = paths.iter().map(|path| Source::open(path)).collect::<Result<Vec<_>, _>>()?;
    if let [index] = &sources[..]
        && is_index(index)
    {
        sources.extend(beside(index)?);
    }
    Ok(sources)
}

/// `sources` holds the index, and perhaps its chain files.
pub(super) fn read(index: &Source, sources: &[Source]) -> Result<DrawSet, Error> {
    let found = if sources.len() == 1 { beside(index)? } else { Vec::new() };
    let others = sources.iter().chain(&found).filter(|source| !std::ptr::eq(*source, index));
    let files = in_order(index, others)?;
    let chains = files.iter().map(|file| values(file)).collect::<Result<Vec<_>, _>>()?;
    let mut variables = Vec::new();
    let mut lines_used = 0;
    for (line, number) in index.text()?.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty())
    {
        let Some((name, first, last)) =
            entry(line).filter(|&(_, first, last)| first > lines_used && first <= last)
        else {
            return Err(Error::new(
                Place::from(index.name()).with_row(number),
                "this is not a name with its first and last line, following on from the one before",
            ));
        };
        let draws = chains.iter().zip(&files).map(|(chain, file)| {
            let problem = || {
                format!(
                    "the file is truncated: the index puts {} on lines {first} to {last}, and \
                     there are {}",
                    quoted(name),
                    chain.len()
                )
            };
            chain
                .get(first - 1..last)
                .map(<[f64]>::to_vec)
                .ok_or_else(|| Error::new(file.name(), problem()))
        });
        variables.push((name.to_owned(), draws.collect::<Result<_, _>>()?));
        lines_used = last;
    }
    if let Some((chain, file)) =
        chains.iter().zip(&files).find(|(chain, _)| chain.len() != chains[0].len())
    {
        let reason = format!(
            "the chains have unequal lengths: this has {} lines and the first has {}",
            chain.len(),
            chains[0].len()
        );
        return Err(Error::new(file.name(), reason));
    }
    let account = Account {
        rows_used: lines_used * files.len(),
        ..Account::new(index.name(), "a CODA index with its chain files")
    };
    let companions = found.into_iter().filter_map(|file| file.path).collect();
    Ok(DrawSet { companions, account: Some(account), ..DrawSet::new(variables) })
}

/// What the names of an index's chain files start with.
fn stem(index: &Source) -> &str {
    let name = index.file_name();
    name.to_ascii_lowercase().rfind("index").map_or("CODA", |at| &name[..at])
}

fn chain_number(index: &Source, name: &str) -> Option<u32> {
    // JAGS writes CODAchain1.txt, and WinBUGS coda1.txt.
    let name = name.to_ascii_lowercase();
    let number = name.strip_prefix(&stem(index).to_ascii_lowercase())?.strip_suffix(".txt")?;
    number.trim_start_matches("chain").parse().ok()
}

/// The chain files in the index's folder; none if the index is not on disk.
fn beside(index: &Source) -> Result<Vec<Source>, Error> {
    let Some(path) = index.path() else { return Ok(Vec::new()) };
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().map_err(|error| Error::new(folder, error))?.flatten();
    entries
        .filter(|entry| chain_number(index, &entry.file_name().to_string_lossy()).is_some())
        .map(|entry| Source::open(&entry.path()))
        .collect()
}

fn in_order<'a>(
    index: &Source,
    others: impl Iterator<Item = &'a Source>,
) -> Result<Vec<&'a Source>, Error> {
    let stem = stem(index);
    let numbered = others.map(|file| match chain_number(index, file.file_name()) {
        Some(number) => Ok((number, file)),
        None => Err(Error::new(
            file.name(),
            format!(
                "give a CODA index alone, or with its chain files, which are named like \
                 {stem}chain1.txt"
            ),
        )),
    });
    let mut files = numbered.collect::<Result<Vec<_>, _>>()?;
    files.sort_by_key(|(number, _)| *number);
    let gap = (1..).zip(&files).find(|(expected, file)| file.0 > *expected).map(|gap| gap.0);
    match gap.or(files.is_empty().then_some(1)) {
        Some(absent) => Err(Error::new(
            index.name(),
            format!(
                "this is a CODA index, but {stem}chain{absent}.txt (or {stem}{absent}.txt) is not beside it"
            ),
        )),
        None => Ok(files.into_iter().map(|(_, file)| file).collect()),
    }
}

fn values(file: &Source) -> Result<Vec<f64>, Error> {
    let text = file.text()?;
    let each = text.trim_end().lines().zip(1..).map(|(line, number)| {
        let mut words = line.split_whitespace().skip(1);
        let value = words
            .next()
            .filter(|_| words.next().is_none())
            .and_then(|word| if word == "NA" { Some(f64::NAN) } else { word.parse().ok() });
        value.ok_or_else(|| {
            Error::new(
                Place::from(file.name()).with_row(number),
                "this is not an iteration and a value; the file may be truncated",
            )
        })
    });
    each.collect()
}

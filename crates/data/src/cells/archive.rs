//! gzip files, and zip files, which most workbooks also are.

use crate::source::{MOST_BYTES, file_name, too_large};
use crate::{Error, Source};
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

pub(crate) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(crate) fn damaged(source: &Source, error: impl std::fmt::Display) -> Error {
    Error::new(
        &source.name,
        format!("this archive or workbook is damaged ({error}); save it again"),
    )
}

/// A parser's own account of a fault in a sheet may quote a cell, so it is not passed on.
pub(super) fn damaged_sheet(source: &Source) -> Error {
    damaged(source, "a sheet cannot be parsed")
}

/// Counts what `reader` holds, without keeping it, and takes that from `room`.
fn measure(source: &Source, reader: impl Read, room: &mut u64) -> Result<(), Error> {
    let size =
        io::copy(&mut reader.take(*room + 1), &mut io::sink()).map_err(|e| damaged(source, e))?;
    *room = room.checked_sub(size).ok_or_else(|| too_large(&source.name))?;
    Ok(())
}

/// Whether a zip file with these entries is an xlsx or ods workbook.
pub(crate) fn is_workbook(names: &[String]) -> bool {
    names.iter().any(|name| ["[Content_Types].xml", "content.xml"].contains(&name.as_str()))
}

/// The place among a zip file's entries of its table, if it has just one. Text files beside a CSV
/// file or a workbook are taken for notes.
pub(crate) fn lone_table(names: &[String]) -> Option<usize> {
    let with = |endings: &[&str]| {
        let suits = |&index: &usize| {
            let name = file_name(&names[index]).to_lowercase();
            !name.starts_with(['.', '~']) && endings.iter().any(|ending| name.ends_with(ending))
        };
        (0..names.len()).filter(suits).collect::<Vec<_>>()
    };
    let tiers = [with(&[".csv", ".tsv", ".xlsx", ".xls", ".ods"]), with(&[".txt", ".dat", ".tab"])];
    match tiers.into_iter().find(|tier| !tier.is_empty())?[..] {
        [index] if !is_workbook(names) => Some(index),
        _ => None,
    }
}

/// What a gzip file or a zip file of one table holds, or else the source itself.
pub(crate) fn unpacked(source: &Source) -> Result<Cow<'_, Source>, Error> {
    if let Some(index) = source.is_zip().then(|| lone_table(&names(source))).flatten() {
        check(source)?;
        let bytes = mended(&source.bytes);
        let mut archive = of(source, &bytes)?;
        let entry = archive.by_index(index).map_err(|error| damaged(source, error))?;
        return Source::from_reader(source.name.clone(), entry).map(Cow::Owned);
    } else if !source.bytes.starts_with(b"\x1F\x8B") {
        return Ok(Cow::Borrowed(source));
    }
    let contents = || MultiGzDecoder::new(&source.bytes[..]);
    measure(source, contents(), &mut { MOST_BYTES })?;
    Source::from_reader(source.name.clone(), contents()).map(Cow::Owned)
}

/// The first bytes of a file, or of what it holds if it is a gzip file.
pub(crate) fn head(source: &Source, most: usize) -> Vec<u8> {
    let mut head = Vec::new();
    match MultiGzDecoder::new(&source.bytes[..]).take(most as u64).read_to_end(&mut head) {
        Ok(_) => head,
        Err(_) => source.bytes[..source.bytes.len().min(most)].to_vec(),
    }
}

/// The archive in `bytes`, which are the source's once [`mended`].
pub(crate) fn of<'a>(source: &Source, bytes: &'a [u8]) -> Result<Archive<'a>, Error> {
    ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(source, error))
}

/// Fails unless the source is a sound archive whose contents are within the size limit.
pub(crate) fn check(source: &Source) -> Result<(), Error> {
    let bytes = mended(&source.bytes);
    let mut archive = of(source, &bytes)?;
    if archive.decompressed_size().is_some_and(|size| size > u128::from(MOST_BYTES)) {
        return Err(too_large(&source.name));
    }
    // The declared sizes may be false, so count as well.
    let mut room = MOST_BYTES;
    (0..archive.len()).try_for_each(|index| {
        measure(source, archive.by_index(index).map_err(|error| damaged(source, error))?, &mut room)
    })
}

/// An entry's time is stored twice. Some writers let the two differ, which the zip crate takes for
/// damage, so the directory's is copied over the entry's own.
pub(crate) fn mended(bytes: &[u8]) -> Cow<'_, [u8]> {
    // Offsets within the directory's record and the entry's header (PKWARE's APPNOTE, 4.3).
    const LISTED_TIME: usize = 12;
    const LISTED_LENGTHS: [usize; 3] = [28, 30, 32];
    const LISTED_START: usize = 42;
    const LISTED_SIZE: usize = 46;
    const OWN_TIME: usize = 10;
    let mut mended = Cow::Borrowed(bytes);
    let Ok(archive) = ZipArchive::new(Cursor::new(bytes)) else { return mended };
    let mut at = archive.central_directory_start() as usize;
    while let Some(record) =
        bytes.get(at..at + LISTED_SIZE).filter(|record| record.starts_with(b"PK\x01\x02"))
    {
        let number = |from: usize, size: usize| {
            record[from..from + size]
                .iter()
                .rfold(0, |number, &byte| number << 8 | usize::from(byte))
        };
        let (time, own) =
            (&record[LISTED_TIME..LISTED_TIME + 4], number(LISTED_START, 4) + OWN_TIME);
        if bytes.get(own..own + 4).is_some_and(|other| other != time) {
            mended.to_mut()[own..own + 4].copy_from_slice(time);
        }
        at += LISTED_SIZE + LISTED_LENGTHS.map(|from| number(from, 2)).iter().sum::<usize>();
    }
    mended
}

/// The entries' paths, in order; empty if this is no zip file.
pub(crate) fn names(source: &Source) -> Vec<String> {
    let Ok(archive) = ZipArchive::new(Cursor::new(&source.bytes[..])) else {
        return Vec::new();
    };
    archive
        .file_names()
        .map(|name| name.map(|name| name.into_owned()).unwrap_or_default())
        .collect()
}

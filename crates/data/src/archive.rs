//! Zip files, which workbooks also are.

use crate::source::{MOST_BYTES, too_large};
use crate::{Error, Source};
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

pub(crate) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(crate) fn damaged(source: &Source, error: impl std::fmt::Display) -> Error {
    Error::new(
        &source.name,
        format!("this zip file or workbook is damaged ({error}); save it again"),
    )
}

/// Opens an archive whose contents are within the size limit.
pub(crate) fn open(source: &Source) -> Result<Archive<'_>, Error> {
    let mut archive =
        ZipArchive::new(Cursor::new(&source.bytes[..])).map_err(|e| damaged(source, e))?;
    if archive.decompressed_size().is_some_and(|size| size > u128::from(MOST_BYTES)) {
        return Err(too_large(&source.name));
    }
    // The declared sizes may be false, so count as well.
    let mut room = MOST_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|e| damaged(source, e))?;
        let size =
            io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(|e| damaged(source, e))?;
        room = room.checked_sub(size).ok_or_else(|| too_large(&source.name))?;
    }
    Ok(archive)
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

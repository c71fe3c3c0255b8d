//! A file's bytes and its name.

use crate::Error;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The most that is read from one file, also once unzipped.
pub(crate) const MOST_BYTES: u64 = 1_000_000_000;

/// Something to read: a file, standard input or bytes in memory.
#[derive(Debug, Clone)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) citation: Option<&'static str>,
    /// The names in the folder or zip file that it was picked from.
    pub(crate) neighbours: Vec<String>,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read or is over 1 GB.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::from_reader("standard input".into(), io::stdin().lock());
        }
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Error::new(&name, "this is a folder; name a file in it"));
        }
        let file = File::open(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                Error::new(&name, "there is no such file; check the name and the folder")
            }
            _ => Error::new(&name, format!("cannot be opened: {error}")),
        })?;
        if file.metadata().is_ok_and(|about| about.len() > MOST_BYTES) {
            return Err(too_large(&name));
        }
        Ok(Self { path: Some(path.to_owned()), ..Self::from_reader(name, file)? })
    }

    pub(crate) fn from_reader(name: String, reader: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        match reader.take(MOST_BYTES + 1).read_to_end(&mut bytes) {
            Ok(count) if count as u64 > MOST_BYTES => Err(too_large(&name)),
            Ok(_) => Ok(Self::from_bytes(name, bytes)),
            Err(error) => Err(Error::new(&name, format!("cannot be read: {error}"))),
        }
    }

    /// Bytes in memory, with the name that errors should use.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), path: None, bytes, citation: None, neighbours: Vec::new() }
    }

    /// The name that errors use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that it came from, if it came from one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Where it was published, if it is a bundled data set.
    pub fn citation(&self) -> Option<&'static str> {
        self.citation
    }

    /// The name without any folders.
    pub(crate) fn file_name(&self) -> &str {
        file_name(&self.name)
    }

    /// Whether it is in the container that `.xls` files, and xlsx files with a password, use.
    pub(crate) fn is_old_workbook(&self) -> bool {
        self.bytes.starts_with(b"\xD0\xCF\x11\xE0")
    }

    pub(crate) fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

pub(crate) fn too_large(name: &str) -> Error {
    Error::new(
        name,
        "the contents pass the limit of 1 GB; split the file, or keep only the columns needed",
    )
}

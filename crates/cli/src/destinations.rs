//! Checks on where results are to go, made before any work is done.

use crate::Failure;
use same_file::Handle;
use std::path::{Path, PathBuf};

/// The files that were read, under any name or link.
pub(crate) struct Inputs(Vec<Handle>);

impl Inputs {
    /// A folder stands for the files in it, and `-` for whatever standard input comes from.
    pub(crate) fn new(paths: &[PathBuf]) -> Self {
        let handles = paths.iter().flat_map(|path| match path.read_dir() {
            Ok(entries) => entries
                .flatten()
                .map(|entry| entry.path())
                .filter(|file| is_ecdc_input(file))
                .filter_map(|file| handle(&file))
                .collect(),
            Err(_) if path == Path::new("-") => Vec::from_iter(Handle::stdin().ok()),
            Err(_) => Vec::from_iter(handle(path)),
        });
        Self(handles.collect())
    }

    pub(crate) fn protect(&self, output: &Path) -> Result<(), Failure> {
        match handle(output).is_some_and(|handle| self.0.contains(&handle)) {
            true => Err(Failure::new(format!(
                "{} is an input, and is never overwritten",
                output.display()
            ))
            .with_help("choose another name for the output")),
            false => Ok(()),
        }
    }
}

fn is_ecdc_input(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.ends_with(".csv") && ["hiv", "aids", "dead"].iter().any(|stem| name.starts_with(stem))
}

/// Only of a regular file, since opening a pipe can block.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// Each output must be a file of its own, in a folder that exists, and no input.
pub(crate) fn check(outputs: &[&Path], inputs: &Inputs) -> Result<(), Failure> {
    let mut seen = Vec::new();
    for &path in outputs {
        inputs.protect(path)?;
        let fail = |problem: &str, help: &str| {
            Failure::new(format!("{} {problem}", path.display())).with_help(help)
        };
        if path.is_dir() {
            return Err(fail("is a folder", "name a file in it"));
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = folder
            .canonicalize()
            .map_err(|_| fail("is in a folder that does not exist", "create the folder first"))?;
        let resolved = path
            .canonicalize()
            .unwrap_or_else(|_| folder.join(path.file_name().unwrap_or_default()));
        if seen.contains(&resolved) {
            return Err(fail("is named for two outputs", "give each its own file"));
        }
        seen.push(resolved);
    }
    Ok(())
}

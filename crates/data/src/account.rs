//! The record of what was read.

use crate::quote::{listed, quoted};
use crate::{Notice, Place};
use indexmap::IndexMap;
use serde::Serialize;

/// A filter can leave out millions of rows, so only this many are listed.
const MOST_LISTED: usize = 1_000;

/// What the reader took from a source, and what it left.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Account {
    /// The source's name.
    pub source: String,
    /// The workbook's sheet.
    pub sheet: Option<String>,
    /// How the table was laid out, in a few words.
    pub shape: String,
    /// The header that had each role.
    pub columns: IndexMap<String, String>,
    /// The rows that were read.
    pub rows_used: usize,
    /// The rows that were not.
    pub rows_skipped: usize,
    /// The first thousand of those.
    pub skipped: Vec<Skipped>,
    /// The headers that had no role.
    pub unused_columns: Vec<String>,
    /// The files of a folder or zip file that were not read.
    pub unused_files: Vec<String>,
    /// The last day of a list's reports, as it was given or as the list shows it.
    pub reported_by: Option<String>,
    /// Whether the reader chose a sheet or reshaped the table.
    #[serde(skip)]
    pub(crate) is_notable: bool,
}

/// A row that was not read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Skipped {
    /// Its number in the file, from 1.
    pub row: u32,
    /// Why not.
    pub reason: &'static str,
}

impl Account {
    /// For a source that is no table, such as a scenario.
    pub fn new(source: &str, shape: &str) -> Self {
        Self { source: source.into(), shape: shape.into(), ..Self::default() }
    }

    /// One line on the choices that the reader made, unless it had none to make.
    pub fn summary(&self) -> Option<String> {
        let renamed =
            self.columns.iter().filter(|(role, header)| !role.eq_ignore_ascii_case(header));
        let renamed: Vec<_> =
            renamed.map(|(role, header)| format!("{} as {role}", quoted(header))).collect();
        let sheet = self.sheet.as_ref().map(|sheet| format!("sheet {}", quoted(sheet)));
        let shape = self.is_notable.then(|| self.shape.clone());
        let parts: Vec<_> = sheet
            .into_iter()
            .chain(shape)
            .chain((!renamed.is_empty()).then(|| renamed.join(", ")))
            .collect();
        (self.is_notable || !renamed.is_empty()).then(|| parts.join("; "))
    }
}

/// What the steps note as they go.
#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) notices: Vec<Notice>,
    skipped: Vec<Skipped>,
    pub(crate) rows_skipped: usize,
    /// The skipped rows that held a number, by reason.
    doubtful: IndexMap<&'static str, Vec<u32>>,
}

impl Log {
    pub(crate) fn note(&mut self, code: &'static str, message: impl Into<String>) {
        self.notices.push(Notice::new(code, message.into()));
    }

    /// Notes `message` unless there is a notice with this code already.
    pub(crate) fn note_once(&mut self, code: &'static str, message: impl FnOnce() -> String) {
        if self.notices.iter().all(|notice| notice.code != code) {
            self.note(code, message());
        }
    }

    /// Notes `message` with the `labels` after it, if there are any.
    pub(crate) fn note_all(
        &mut self,
        code: &'static str,
        message: &str,
        labels: &[impl AsRef<str>],
    ) {
        if !labels.is_empty() {
            self.note(code, format!("{message}: {}", listed(labels.iter().map(AsRef::as_ref))));
        }
    }

    /// `sample` shows what the guess gives, or where to look.
    pub(crate) fn note_encoding(&mut self, encoding: &str, sample: &str) {
        let message = format!("the text is not UTF-8 and was read as {encoding}{sample}");
        self.note("encoding-guessed", message);
    }

    pub(crate) fn note_doubtful(&mut self, headers: &[&str]) {
        let message = "these columns were not used, though their headers suggest a role; if one has \
                       a role give it that, and otherwise leave it out by name";
        self.note_all("skipped-column", message, headers);
    }

    /// Notes `message` with the `count` after it, unless that is 0.
    pub(crate) fn note_count(&mut self, code: &'static str, message: &str, count: u32) {
        if count > 0 {
            self.note(code, format!("{message}: {count}"));
        }
    }

    pub(crate) fn skip(&mut self, row: u32, reason: &'static str) {
        self.rows_skipped += 1;
        if self.skipped.len() < MOST_LISTED {
            self.skipped.push(Skipped { row, reason });
        }
    }

    /// As [`skip`](Self::skip), for a row that may have been data.
    pub(crate) fn skip_aloud(&mut self, row: u32, reason: &'static str) {
        self.skip(row, reason);
        self.doubtful.entry(reason).or_default().push(row);
    }

    /// The notices so far, which are then forgotten.
    pub(crate) fn take_notices(&mut self) -> Vec<Notice> {
        for (reason, rows) in std::mem::take(&mut self.doubtful) {
            let which = match rows[..] {
                [row] => format!("row {row} was"),
                _ => format!(
                    "{} rows, from row {}, were",
                    rows.len(),
                    rows.iter().min().unwrap_or(&0)
                ),
            };
            self.note("skipped-row", format!("{which} skipped: {reason}"));
        }
        std::mem::take(&mut self.notices)
    }

    /// An account that lacks only its columns and the rows used.
    pub(crate) fn account(&mut self, place: &Place, shape: &str) -> Account {
        self.skipped.sort_by_key(|skipped| skipped.row);
        Account {
            sheet: place.sheet.clone(),
            rows_skipped: self.rows_skipped,
            skipped: std::mem::take(&mut self.skipped),
            ..Account::new(&place.source, shape)
        }
    }
}

//! What a user may tell the reader instead of letting it work things out.

use crate::{Error, Preview};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The mark between a number's whole and fractional parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a date such as 01/06/1993.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum DateOrder {
    /// The first of June.
    #[serde(rename = "dmy")]
    DayFirst,
    /// January the sixth.
    #[serde(rename = "mdy")]
    MonthFirst,
}

/// What a survey's positives count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Positives {
    /// Only people who were not known before.
    New,
    /// Known cases too.
    All,
}

/// Overrides for the reader. The default leaves everything to it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Pairs of a role, such as `tested`, and the header that has it.
    pub columns: Vec<(String, String)>,
    /// Headers that have no role, whatever they are called.
    pub ignored: Vec<String>,
    /// Headers whose combinations form the groups, in place of a `group` column.
    pub group_by: Vec<String>,
    /// The workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    /// An encoding's label, such as `big5`.
    pub encoding: Option<String>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// The order of day and month.
    pub date_order: Option<DateOrder>,
    /// What the positives count. The reader only needs to know that the user has said.
    pub positives: Option<Positives>,
    /// Pairs of a header and the values, parted by commas, whose rows are kept.
    pub filters: Vec<(String, String)>,
    /// Whether to add up the rows of the same group and period.
    pub sum: bool,
    /// Whether to leave the rounds in the file's order.
    pub keep_order: bool,
    /// The date up to which a list of cases is complete. The default is its last notification.
    pub reported_by: Option<String>,
    /// How a list's column of countries of birth spells the country that the list is of. There may be
    /// several ways.
    pub country: Vec<String>,
    /// Whether a suppressed cell fails only its own group, as [`Group::failure`](crate::Group::failure).
    pub spare_other_groups: bool,
    caller: Caller,
}

/// The caller's ties to a reading, which play no part in comparing options.
#[derive(Clone, Default)]
struct Caller {
    stop: Arc<AtomicBool>,
    viewer: Option<Viewer>,
}

/// What is shown a table once it has been read.
pub type Viewer = Arc<dyn Fn(Preview) + Send + Sync + std::panic::RefUnwindSafe>;

impl PartialEq for Caller {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Caller {}

impl fmt::Debug for Caller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Caller").field("stop", &self.stop).finish_non_exhaustive()
    }
}

impl ReadOptions {
    /// Makes reading give up with an error soon after another thread raises `stop`.
    #[must_use]
    pub fn with_stop(self, stop: Arc<AtomicBool>) -> Self {
        Self { caller: Caller { stop, ..self.caller }, ..self }
    }

    /// Has the reader hand `viewer` the table as it laid it out, with any fault marked. A source
    /// that cannot be split into cells has no table to show.
    #[must_use]
    pub fn with_viewer(self, viewer: Viewer) -> Self {
        Self { caller: Caller { viewer: Some(viewer), ..self.caller }, ..self }
    }

    pub(crate) fn show(&self, preview: impl FnOnce() -> Preview) {
        if let Some(viewer) = self.caller.viewer.as_ref().filter(|_| self.carry_on("").is_ok()) {
            viewer(preview());
        }
    }

    pub(crate) fn carry_on(&self, source: &str) -> Result<(), Error> {
        match self.caller.stop.load(Ordering::Relaxed) {
            true => Err(Error::new(source, "reading was stopped")),
            false => Ok(()),
        }
    }
}

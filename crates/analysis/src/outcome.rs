//! What a command hands over to be shown.

use crate::{Spelling, Verdict, Warning};
use serde::Serialize;
use undercount_data::{Account, Frame};
use undercount_report::Report;

/// Several JSON objects as one, for a command's settings.
pub fn merge(parts: impl IntoIterator<Item = serde_json::Value>) -> serde_json::Value {
    let objects = parts.into_iter().filter_map(|part| {
        if let serde_json::Value::Object(fields) = part { Some(fields) } else { None }
    });
    objects.flatten().collect()
}

/// A command's result, in each of the forms it can be asked for. Only those asked for are made.
pub trait Outcome {
    /// The JSON object's fields. The version and the settings are added to them.
    fn json(&self) -> impl Serialize;

    /// The tidy table for CSV and xlsx.
    fn frame(&self) -> Frame<'_>;

    /// The result for people. Without `figures` it is bound for plain text, and may be briefer.
    fn report(&self, figures: bool) -> Report;

    /// What the table's columns mean, for the workbook. Each line is a name, with `%` after it if it is a
    /// share, then a colon and the meaning. A name also serves its `_lower`, `_upper` and the like.
    fn glossary(&self) -> &'static str {
        ""
    }

    /// Each indicator beside its target.
    fn indicators(&self) -> Option<Frame<'_>> {
        None
    }

    /// What was read, if the input was a file.
    fn read(&self) -> Option<&Account> {
        None
    }

    /// The warnings, for the top of the page.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// A line for each part that could not be done.
    fn failures(&self) -> Vec<String> {
        Vec::new()
    }

    /// How far the whole result can be trusted.
    fn verdict(&self) -> Option<Verdict> {
        None
    }

    /// From now on, names settings in this way.
    fn spell(&mut self, _spelling: Spelling) {}
}

/// The methods of an [`Outcome`] with no groups, which has the fields `read` and `warnings`. It may name
/// a field that keeps the spelling.
macro_rules! outcome_of_whole {
    ($($spelling:ident)?) => {
        fn read(&self) -> Option<&undercount_data::Account> {
            self.read.as_ref()
        }

        fn warnings(&self) -> Vec<$crate::Warning> {
            self.warnings.clone()
        }

        fn verdict(&self) -> Option<$crate::Verdict> {
            Some($crate::Verdict::of_whole(&self.warnings, &self.failures()))
        }

        fn spell(&mut self, spelling: $crate::Spelling) {
            $(self.$spelling = spelling;)?
            self.warnings.iter_mut().for_each(|warning| warning.spell(spelling));
        }
    };
}
pub(crate) use outcome_of_whole;

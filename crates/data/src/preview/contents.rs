//! A preview for whoever has no reading under way.

use super::shown::Preview;
use crate::account::Log;
use crate::cells::{Score, load};
use crate::layout::{Body, load_counts};
use crate::{Account, Place, ReadOptions, Source};
use crate::{are_ecdc, read_cases, read_diagnoses, read_draws, read_ecdc_sources, read_surveys};
use std::sync::{Arc, OnceLock};

/// What a table is expected to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// As [`read_surveys`](crate::read_surveys) reads.
    Surveys,
    /// As [`read_diagnoses`](crate::read_diagnoses) or [`read_ecdc`](crate::read_ecdc) reads.
    Diagnoses,
    /// As [`read_cases`](crate::read_cases) reads.
    Cases,
    /// As [`read_draws`](crate::read_draws) reads.
    Draws,
}

impl Preview {
    /// Reads the sources to show them. A caller who reads them anyway can have the same from
    /// [`ReadOptions::with_viewer`]. Skipped rows and faults are marked as this reading finds them,
    /// so `_read` is not needed, and `fault` only chooses among several sources that give no table.
    pub fn new(
        sources: &[Source],
        contents: Contents,
        options: &ReadOptions,
        _read: Option<&Account>,
        fault: Option<&Place>,
    ) -> Self {
        let Some(first) = sources.first() else { return Self::default() };
        let shown = Arc::new(OnceLock::new());
        let kept = shown.clone();
        let viewed = options.clone().with_viewer(Arc::new(move |own| drop(kept.set(own))));
        let error = match contents {
            Contents::Surveys => read_surveys(first, &viewed).err(),
            Contents::Diagnoses if are_ecdc(sources) => read_ecdc_sources(sources, &viewed).err(),
            Contents::Diagnoses => read_diagnoses(first, &viewed).err(),
            Contents::Cases => read_cases(first, &viewed).err(),
            Contents::Draws => read_draws(sources, &viewed).err(),
        };
        let fault = error.as_ref().map(|error| error.place()).or(fault);
        shown.get().cloned().unwrap_or_else(|| Self::unread(sources, contents, options, fault))
    }

    /// For sources of which the reader showed nothing: the cells of the one at fault as they stand,
    /// if it is no list of people, or else the sheets to choose from.
    pub fn unread(
        sources: &[Source],
        contents: Contents,
        options: &ReadOptions,
        fault: Option<&Place>,
    ) -> Self {
        let at_fault =
            sources.iter().find(|own| fault.is_some_and(|place| place.source == own.name));
        let Some(source) = at_fault.or(sources.first()) else { return Self::default() };
        let (has_comments, any) = (contents == Contents::Draws, |_: &_| Score::default());
        let is_of_numbers = has_comments || (contents == Contents::Diagnoses && sources.len() > 1);
        let cells = || load_counts(source, options, &mut Log::default(), has_comments, any).ok();
        if let Some(grid) = at_fault.filter(|_| is_of_numbers).and_then(|_| cells()) {
            return Self::of_cells(&Body::new(grid, 0..1), fault);
        }
        let mut first = options.clone();
        first.sheet = Some("1".into());
        let sheets = load(source, &first, &mut Vec::new(), false, any).map(|grid| grid.sheets);
        Self { source: source.name.clone(), sheets: sheets.unwrap_or_default(), ..Self::default() }
    }
}

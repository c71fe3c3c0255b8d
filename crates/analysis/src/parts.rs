//! One page from the results of several groups.

use crate::verdict::{judge, worst};
use crate::{Fitted, Groups, MOST_DRAWN};
use rayon::prelude::*;
use undercount_report::format::some_of;
use undercount_report::{Axis, Figure, Grade, Layer, Report};

/// The rows that a comparison can hold and still fit on a sheet of A4.
const MOST_COMPARED: usize = 30;

/// What a model says of one group, or of all together.
#[derive(Default)]
pub(crate) struct Part {
    pub(crate) report: Report,
    /// What the result rests on, for the verdict.
    pub(crate) basis: String,
}

impl<T: Sync> Groups<T> {
    /// A lone group's part is the page. Several stand under their comparison. `one` is told whether
    /// to draw figures.
    pub(crate) fn page(
        &self,
        one: impl Fn(&str, &T, bool) -> Part + Sync,
        compare: impl FnOnce(&[(&str, &T)]) -> Part,
    ) -> Report {
        let fits: Vec<_> = self.fitted().collect();
        if let [only] = &self.groups[..] {
            let part = only.result.as_ref().map(|fit| one(&only.name, fit, true));
            let Part { mut report, basis } = part.unwrap_or_default();
            let warnings = [&self.warnings[..], &only.warnings].concat();
            judge(&mut report, basis, only.error.as_slice(), &warnings);
            return self.qualified(report.about(self.heading(&only.name)));
        }
        let Part { mut report, basis } =
            if fits.is_empty() { Part::default() } else { compare(&fits) };
        // A caution that every group has needs no names.
        let named = self.shared_warnings().into_iter().map(|(warning, names)| match names.len() {
            count if count == self.groups.len() => warning.clone(),
            _ => warning.after(&format!("{}: ", some_of(names))),
        });
        let warnings: Vec<_> = self.warnings.iter().cloned().chain(named).collect();
        judge(&mut report, basis, &self.failures(), &warnings);
        if self.groups.len() > MOST_DRAWN {
            report
                .findings
                .push(format!("Only the first {MOST_DRAWN} groups have figures of their own."));
        }
        let part = |(index, group): (usize, &Fitted<T>)| {
            let Part { mut report, basis } =
                one(&group.name, group.result.as_ref()?, index < MOST_DRAWN);
            judge(&mut report, basis, &[], &[&group.warnings[..], &self.warnings].concat());
            Some(report.about(&group.name))
        };
        // Some figures refit the model, which is worth threads.
        report.parts = self.groups.par_iter().enumerate().filter_map(part).collect();
        self.qualified(report)
    }

    /// Rewords a verdict that is not true of every group.
    fn qualified(&self, mut report: Report) -> Report {
        let is_spared = |group: &Fitted<T>| {
            group.result.is_some()
                && worst(self.warnings.iter().chain(&group.warnings)) < Grade::Unsound
        };
        let Some(verdict) = &mut report.verdict else { return report };
        if self.fitted().next().is_none() {
            (verdict.grade, verdict.heading) = (Grade::Unsound, "There is no result".into());
        } else if verdict.grade == Grade::Unsound && self.groups.iter().any(is_spared) {
            verdict.heading = "Do not rely on some groups yet".into();
        }
        report
    }
}

/// A row for each group's [value, lower, upper]. Of very many groups, it shows the largest.
pub(crate) fn comparison(
    title: &str,
    x: Axis,
    label: String,
    mut rows: Vec<(&str, [f64; 3])>,
) -> Figure {
    let mut caption = String::new();
    if rows.len() > MOST_COMPARED {
        caption = format!("The {MOST_COMPARED} largest of {}; the table has them all.", rows.len());
        rows.sort_by(|a, b| b.1[0].total_cmp(&a.1[0]));
        rows.truncate(MOST_COMPARED);
    }
    let (names, values): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    Figure::new(title, x, Axis::categories("", names))
        .with_caption(caption)
        .with(Layer::intervals(label, values))
}

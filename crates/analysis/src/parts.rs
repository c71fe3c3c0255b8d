//! One page from the results of several groups.

use crate::groups::in_words;
use crate::verdict::{Shown, judge};
use crate::{Fitted, Groups, MOST_DRAWN, Verdict, Warning};
use indexmap::IndexMap;
use rayon::prelude::*;
use undercount_report::format::{interval_label, some_of};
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
        let names: Vec<_> = self.fitted().map(|(name, _)| in_words(name)).collect();
        let fits: Vec<_> =
            names.iter().map(String::as_str).zip(self.fitted().map(|own| own.1)).collect();
        let whole = self.verdict.clone().unwrap_or_else(|| Verdict::of_whole(&[], &[]));
        if let [only] = &self.groups[..] {
            let part = only.result.as_ref().map(|fit| one(&only.name, fit, true));
            let Part { mut report, basis } = part.unwrap_or_default();
            let warnings = [&self.warnings[..], &only.warnings].concat();
            judge(&mut report, &whole, basis, only.error.as_slice(), &warnings);
            return self.qualified(report.about(self.heading(&only.name)));
        }
        let Part { mut report, basis } =
            if fits.is_empty() { Part::default() } else { compare(&fits) };
        let warnings = [self.warnings.clone(), self.digest()].concat();
        judge(&mut report, &whole, basis, &self.failures(), &warnings);
        if self.groups.len() > MOST_DRAWN {
            report
                .findings
                .push(format!("Only the first {MOST_DRAWN} groups have figures of their own."));
        }
        let part = |(index, group): (usize, &Fitted<T>)| {
            let Part { mut report, basis } =
                one(&group.name, group.result.as_ref()?, index < MOST_DRAWN);
            let warnings = [&group.warnings[..], &self.warnings].concat();
            judge(&mut report, group.verdict.as_ref()?, basis, &[], &warnings);
            Some(report.about(&in_words(&group.name)))
        };
        // Some figures refit the model, which is worth threads.
        report.parts = self.groups.par_iter().enumerate().filter_map(part).collect();
        self.qualified(report)
    }

    /// Each kind of warning that the groups have, once, so that the first page stays a page.
    fn digest(&self) -> Vec<Warning> {
        let mut kinds = IndexMap::<_, Vec<_>>::new();
        for own in self.shared_warnings().into_iter().filter(|own| own.0.code != "from-groups") {
            kinds.entry(own.0.code).or_default().push(own);
        }
        let listed = |names: Vec<&str>| {
            let names: Vec<_> = names.into_iter().map(in_words).collect();
            some_of(names.iter().map(String::as_str))
        };
        let one = |mut all: Vec<(&Warning, Vec<&str>)>| {
            all.sort_by_key(|own| std::cmp::Reverse(own.0.effect.worst()));
            let (first, names) = all.remove(0);
            // A caution that every group has needs no names.
            let mut own = match names.len() == self.groups.len() {
                true => first.clone(),
                false => first.after(&format!("{}: ", listed(names))),
            };
            if !all.is_empty() {
                own.message += &format!(
                    ". Likewise for {}",
                    listed(all.into_iter().flat_map(|own| own.1).collect())
                );
            }
            own
        };
        kinds.into_values().map(one).collect()
    }

    /// Rewords a verdict that is not true of every group.
    fn qualified(&self, mut report: Report) -> Report {
        let is_spared = |group: &Fitted<T>| {
            group.verdict.as_ref().is_some_and(|own| own.grade < Grade::Unsound)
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

/// A name, its [value, lower, upper], and how much of that is shown.
pub(crate) type Row<'a> = (&'a str, [f64; 3], Shown);

/// A figure of the rows that are not withheld, if there are any. `estimate` says what their marks are.
pub(crate) fn comparison(
    title: &str,
    x: Axis,
    estimate: &str,
    level: f64,
    mut rows: Vec<Row<'_>>,
) -> Option<Figure> {
    rows.retain(|row| row.2 != Shown::Withheld);
    let mut caption = String::new();
    if rows.len() > MOST_COMPARED {
        caption = format!("The {MOST_COMPARED} largest of {}; the table has them all.", rows.len());
        rows.sort_by(|a, b| b.1[0].total_cmp(&a.1[0]));
        rows.truncate(MOST_COMPARED);
    }
    // A layer leaves out the rows that are not numbers.
    let those = |shown: Shown| {
        let each = rows.iter().map(move |row| if row.2 == shown { row.1 } else { [f64::NAN; 3] });
        rows.iter().any(|row| row.2 == shown).then_some(each)
    };
    let interval = interval_label(level);
    let marked = those(Shown::Estimate)
        .map(|own| Layer::intervals(format!("{estimate}, with {interval}"), own));
    let bare = those(Shown::Range).map(|own| {
        Layer::ranges(
            format!("{interval}, with no best estimate"),
            own.map(|[_, lower, upper]| [lower, upper]),
        )
    });
    let figure = Figure::new(title, x, Axis::categories("", rows.iter().map(|row| row.0)));
    (!rows.is_empty()).then(|| figure.with_caption(caption).with_all(marked).with_all(bare))
}

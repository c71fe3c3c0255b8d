//! Fits the groups of a table in parallel.

use crate::effects::Effect;
use crate::text::capitalised;
use crate::verdict::Names;
use crate::{Problem, Spelling, Verdict, Warning, Watch};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::HashMap;
use undercount_data::{Account, Frame, Loaded, Value};
use undercount_report::format::some_of;

/// Figures are drawn for this many groups at most, so that a page stays small enough to open.
pub const MOST_DRAWN: usize = 50;

/// With more groups than this, an overview stands in for a sentence on each.
pub const MOST_DESCRIBED: usize = 4;

/// The ECDC tool numbers the populations that have no name.
fn ecdc_number(name: &str) -> Option<&str> {
    name.strip_prefix("pop_").filter(|number| number.parse::<u32>().is_ok())
}

/// A group's name on a page, where a program's own word for it would look out of place.
pub(crate) fn in_words(name: &str) -> String {
    match ecdc_number(name) {
        Some(number) => format!("Population {number}"),
        None if ["all", "total"].contains(&name) => capitalised(name),
        None => name.into(),
    }
}

/// One group's result, or why it has none.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Fitted<T> {
    /// The group's name.
    pub name: String,
    /// Its result.
    #[serde(flatten)]
    pub result: Option<T>,
    /// Reasons for care.
    pub warnings: Vec<Warning>,
    /// How far its result can be trusted, in our own analyses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// Why there is no result, and the way out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// A stable code for that reason.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error_code: Option<&'static str>,
    #[serde(skip)]
    problem: Option<Problem>,
}

impl<T> Fitted<T> {
    pub(crate) fn new(name: String, result: Result<T, Problem>, warnings: Vec<Warning>) -> Self {
        let problem = result.as_ref().err().cloned();
        Self {
            name,
            error: problem.as_ref().map(ToString::to_string),
            error_code: problem.as_ref().map(Problem::code),
            problem,
            result: result.ok(),
            warnings,
            verdict: None,
        }
    }
}

/// Every group's result, in order of first appearance.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Groups<T> {
    /// The groups.
    pub groups: Vec<Fitted<T>>,
    /// Warnings about the input as a whole.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    spelling: Spelling,
    #[serde(skip)]
    read: Option<Account>,
    /// On all of them, once they are judged.
    #[serde(skip)]
    pub(crate) verdict: Option<Verdict>,
}

impl<T: Send> Groups<T> {
    /// Calls `fit` with each group's number, rows and warnings. A group that fails does not stop
    /// the others. `watch` advances by one as each ends.
    pub fn fit<R: Send>(
        loaded: Loaded<R>,
        watch: &dyn Watch,
        fit: impl Fn(usize, Vec<R>, &mut Vec<Warning>) -> Result<T, String> + Sync,
    ) -> Self {
        Self::fit_each(loaded, watch, |index, rows, warnings| {
            fit(index, rows, warnings).map_err(Problem::no_fit)
        })
    }

    /// As [`fit`](Self::fit), with a [`Problem`] for each failure. Groups that have not been begun
    /// when the run is cancelled fail for that reason.
    pub(crate) fn fit_each<R: Send>(
        loaded: Loaded<R>,
        watch: &dyn Watch,
        fit: impl Fn(usize, Vec<R>, &mut Vec<Warning>) -> Result<T, Problem> + Sync,
    ) -> Self {
        let cancel = watch.cancel_handle();
        let one = |(index, group): (usize, undercount_data::Group<R>)| {
            let mut warnings: Vec<_> = group.notices.into_iter().map(Warning::from).collect();
            let read = group.failure.map_or(Ok(()), |error| Err(error.into()));
            let result =
                read.and(cancel.check()).and_then(|()| fit(index, group.rows, &mut warnings));
            watch.advance(1);
            Fitted::new(group.name, result, warnings)
        };
        // Starting threads takes longer than many a fit.
        let groups = match loaded.groups.len() {
            1 => loaded.groups.into_iter().enumerate().map(one).collect(),
            _ => loaded.groups.into_par_iter().with_max_len(1).enumerate().map(one).collect(),
        };
        watch.finish();
        let warnings = loaded.notices.into_iter().map(Warning::from).collect();
        Self { groups, warnings, spelling: Spelling::Flags, read: loaded.account, verdict: None }
    }
}

impl<T> Groups<T> {
    /// Grades each group by its own warnings and the input's, and tells its result the grades. One
    /// that failed asks for care with the whole.
    pub(crate) fn judge(&mut self, names: Names, tell: impl Fn(&mut T, Effect)) {
        let failure = if self.fitted().next().is_some() { Effect::CARE } else { Effect::GRAVE };
        let mut all = Vec::new();
        for group in &mut self.groups {
            let warnings = group.warnings.iter().chain(&self.warnings).map(Warning::reason);
            let failed = |effect| group.error_code.map(|code| (code, effect));
            let verdict =
                Verdict::new(names, failed(Effect::GRAVE).into_iter().chain(warnings.clone()));
            all.extend(
                failed(failure).into_iter().chain(warnings.filter(|_| group.result.is_some())),
            );
            group.result.iter_mut().for_each(|result| tell(result, verdict.grades));
            group.verdict = Some(verdict);
        }
        self.verdict = Some(Verdict::new(names, all));
    }

    /// Rewords the warnings and failures, so that they name settings in this way.
    pub fn spell(&mut self, spelling: Spelling) {
        self.spelling = spelling;
        self.warnings.iter_mut().for_each(|warning| warning.spell(spelling));
        for group in &mut self.groups {
            group.warnings.iter_mut().for_each(|warning| warning.spell(spelling));
            group.error = group.problem.as_ref().map(|problem| problem.in_one_line(spelling));
        }
    }

    /// What was read, if the groups came from a file.
    pub fn read(&self) -> Option<&Account> {
        self.read.as_ref()
    }

    /// How the warnings and failures name settings.
    pub fn spelling(&self) -> Spelling {
        self.spelling
    }

    /// The groups that have a result.
    pub fn fitted(&self) -> impl Iterator<Item = (&str, &T)> + Clone {
        self.groups.iter().filter_map(|group| Some((group.name.as_str(), group.result.as_ref()?)))
    }

    /// The name to show for a group: none if it is alone, and was given none.
    pub fn heading<'a>(&self, name: &'a str) -> &'a str {
        if self.groups.len() == 1 && (name == "all" || ecdc_number(name).is_some()) {
            ""
        } else {
            name
        }
    }

    /// `text` after the group's heading, if it has one.
    pub fn titled(&self, name: &str, text: &str) -> String {
        if self.heading(name).is_empty() { text.into() } else { format!("{name}: {text}") }
    }

    /// All warnings, each once, after the names of the groups it concerns.
    pub fn merged_warnings(&self) -> Vec<Warning> {
        let named = (self.shared_warnings().into_iter())
            .map(|(warning, names)| warning.after(&self.titled(&some_of(names), "")));
        self.warnings.iter().cloned().chain(named).collect()
    }

    /// The groups' own warnings, each once, with the groups that have it.
    pub(crate) fn shared_warnings(&self) -> Vec<(&Warning, Vec<&str>)> {
        let (mut merged, mut places) = (Vec::<(&Warning, Vec<&str>)>::new(), HashMap::new());
        for group in &self.groups {
            for warning in &group.warnings {
                let place = *places.entry(&warning.message).or_insert_with(|| {
                    merged.push((warning, Vec::new()));
                    merged.len() - 1
                });
                merged[place].1.push(&group.name);
            }
        }
        merged
    }

    /// A line for each group that failed.
    pub fn failures(&self) -> Vec<String> {
        self.groups
            .iter()
            .filter_map(|group| Some(self.titled(&group.name, group.error.as_ref()?)))
            .collect()
    }

    /// A tidy table: `group`, then `columns` filled by `rows`, then `warnings` and `error`. A group
    /// that failed has one row.
    pub fn frame<'a>(
        &'a self,
        columns: Vec<String>,
        rows: impl Fn(&T) -> Vec<Vec<Value>> + 'a,
    ) -> Frame<'a> {
        self.extended_frame(columns, Vec::new(), rows)
    }

    /// As [`frame`](Self::frame), with `later` columns after `error`, where a release may add them.
    /// `rows` fills both kinds.
    pub(crate) fn extended_frame<'a>(
        &'a self,
        columns: Vec<String>,
        later: Vec<String>,
        rows: impl Fn(&T) -> Vec<Vec<Value>> + 'a,
    ) -> Frame<'a> {
        let (first, width) = (columns.len(), columns.len() + later.len());
        let lines = self.groups.iter().flat_map(move |group| {
            let codes =
                group.warnings.iter().map(|warning| warning.code).collect::<Vec<_>>().join(" ");
            let rows = group.result.as_ref().map_or_else(|| vec![Vec::new()], &rows);
            rows.into_iter().map(move |mut row| {
                row.resize(width, Value::Missing);
                row.splice(first..first, [codes.as_str().into(), group.error.as_deref().into()]);
                row.insert(0, group.name.as_str().into());
                let grades =
                    group.verdict.iter().flat_map(|own| own.of.values().chain([&own.grade]));
                row.extend(grades.map(|grade| Value::from(grade.name())));
                row
            })
        });
        let own = ["warnings".into(), "error".into()];
        let graded = self.verdict.iter().flat_map(|verdict| {
            verdict.of.keys().map(|name| format!("verdict_{name}")).chain(["verdict".into()])
        });
        let names = ["group".into()].into_iter().chain(columns).chain(own).chain(later);
        Frame::new(names.chain(graded), lines)
    }
}

/// The methods of an `Outcome` that only hand on what its `groups` field holds.
macro_rules! outcome_of_groups {
    () => {
        fn warnings(&self) -> Vec<$crate::Warning> {
            self.groups.merged_warnings()
        }

        fn read(&self) -> Option<&undercount_data::Account> {
            self.groups.read()
        }

        fn failures(&self) -> Vec<String> {
            self.groups.failures()
        }

        fn verdict(&self) -> Option<$crate::Verdict> {
            self.groups.verdict.clone()
        }

        fn spell(&mut self, spelling: $crate::Spelling) {
            self.groups.spell(spelling);
        }
    };
}
pub(crate) use outcome_of_groups;

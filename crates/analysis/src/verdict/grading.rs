//! The verdict as data.

use crate::Warning;
use crate::effects::{Each, Effect};
use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use undercount_report::Grade;

/// A model's names for its headline numbers, if they have grades of their own.
pub(crate) type Names = Option<Each<&'static str>>;

/// How far a result can be trusted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The worst grade of any headline number.
    pub grade: Grade,
    /// The grade of each, by its field's name. Only `removal` and `ode` grade them apart.
    pub of: IndexMap<&'static str, Grade>,
    /// The codes of the warnings that lower a grade, the gravest first, and of any failure.
    pub reasons: Vec<&'static str>,
    #[serde(skip)]
    pub(crate) grades: Effect,
}

impl Verdict {
    /// From each reason's code and effect.
    pub(crate) fn new(
        names: Names,
        reasons: impl IntoIterator<Item = (&'static str, Effect)>,
    ) -> Self {
        let mut reasons: Vec<_> = reasons.into_iter().collect();
        reasons.retain(|(_, effect)| *effect != Effect::NONE);
        reasons.sort_by_key(|(_, effect)| std::cmp::Reverse(effect.worst()));
        let grades = reasons.iter().fold(Effect::NONE, |all, (_, own)| all.zip(*own, Grade::max));
        let codes: IndexSet<_> = reasons.into_iter().map(|(code, _)| code).collect();
        Self {
            grade: grades.worst(),
            of: names.into_iter().flat_map(Each::values).zip(grades.values()).collect(),
            reasons: codes.into_iter().collect(),
            grades,
        }
    }

    /// Of a result with no groups. A part that failed asks for care with the rest.
    pub(crate) fn of_whole(warnings: &[Warning], failures: &[String]) -> Self {
        let failed = failures.first().map(|_| ("no-result", Effect::CARE));
        Self::new(None, warnings.iter().map(Warning::reason).chain(failed))
    }
}

//! The verdict in words.

use super::Verdict;
use crate::effects::is_standing;
use crate::text::capitalised;
use crate::{Warning, abridged};
use undercount_report::{Grade, Report};

fn heading(verdict: &Verdict) -> &'static str {
    match verdict.of.values().min() {
        Some(best) if verdict.grade == Grade::Unsound && *best < Grade::Unsound => {
            "Do not rely on some of these numbers yet"
        }
        _ => verdict.grade.words(),
    }
}

/// For a terminal, where the warnings follow.
pub(crate) fn in_words(verdict: &Verdict) -> String {
    let grades = || verdict.of.iter();
    let each = grades().map(|(name, grade)| format!("{} {}", name.replace('_', " "), grade.name()));
    let each = match grades().all(|(_, grade)| *grade == verdict.grade) {
        true => String::new(),
        false => format!(" ({})", each.collect::<Vec<_>>().join(", ")),
    };
    let reasons = match verdict.reasons.is_empty() {
        true => String::new(),
        false => format!(", because of {}", verdict.reasons.join(", ")),
    };
    format!("Verdict: {}{each}{reasons}.", heading(verdict).to_lowercase())
}

/// Gives the report its verdict, with the gravest reasons first. `basis` is what the result rests on.
pub(crate) fn judge(
    report: &mut Report,
    verdict: &Verdict,
    basis: String,
    failures: &[String],
    warnings: &[Warning],
) {
    let (standing, mut reasons): (Vec<_>, Vec<_>) =
        warnings.iter().cloned().partition(|warning| is_standing(warning.code));
    reasons.sort_by_key(|warning| std::cmp::Reverse(warning.effect.worst()));
    let shown = report.verdict.insert(undercount_report::Verdict::new(verdict.grade, basis));
    shown.heading = heading(verdict).into();
    report.warnings = listed(failures, &reasons);
    report.assumptions.extend(listed(&[], &standing));
}

/// As [`judge`], for a result with no groups.
pub(crate) fn judge_whole(report: &mut Report, basis: &str, failed: &[String], all: &[Warning]) {
    judge(report, &Verdict::of_whole(all, failed), basis.into(), failed, all);
}

/// As sentences for a page.
pub(crate) fn listed(failures: &[String], warnings: &[Warning]) -> Vec<String> {
    let failures = failures.iter().map(|line| format!("No result. {}", sentence(line)));
    abridged(failures.chain(warnings.iter().map(|warning| sentence(&warning.message)))).collect()
}

/// With a capital and a full stop, unless it starts with a group's name.
fn sentence(message: &str) -> String {
    let named = message
        .split_once(": ")
        .is_some_and(|(before, _)| before.matches(' ').count() <= 2 + before.matches(',').count());
    (if named { message.to_owned() } else { capitalised(message) }) + "."
}

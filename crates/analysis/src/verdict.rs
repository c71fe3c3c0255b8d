//! From a result's warnings to a plain word on how far to trust it.

use crate::text::capitalised;
use crate::{Warning, abridged};
use undercount_report::{Grade, Report, Verdict};

/// With one of these the estimate may lie outside its interval, or there is no sound estimate.
const GRAVE: [&str; 17] = [
    "assumptions-left-out",
    "cd4-conflict",
    "ceiling-binds",
    "divergent",
    "falls-too-fast",
    "looks-cumulative",
    "no-events",
    "not-converged",
    "not-mcmc",
    "order-pulls",
    "population-too-small",
    "risk-set-emptied",
    "shape-driven",
    "sources-conflict",
    "stuck",
    "unbalanced",
    "vague",
];

/// These hold for every result of their kind, or only say what was done. They stand with the
/// assumptions, since a caution that is always there would teach readers to pass over the others.
const STANDING: [&str; 10] = [
    "constant",
    "counted-by-year",
    "ess-capped",
    "event-coding",
    "migration",
    "rates-held",
    "recent-years",
    "small-cells",
    "small-groups",
    "warm-up-dropped",
];

/// A code that is not listed asks for care, so a new warning cannot be overlooked.
fn grade(warning: &Warning) -> Grade {
    match &warning.code {
        code if GRAVE.contains(code) => Grade::Unsound,
        code if STANDING.contains(code) => Grade::Sound,
        _ => Grade::Qualified,
    }
}

pub(crate) fn worst<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Grade {
    warnings.into_iter().map(grade).max().unwrap_or(Grade::Sound)
}

/// Gives the report its verdict, with the gravest reasons first. `basis` is what the result rests on.
pub(crate) fn judge(report: &mut Report, basis: String, failures: &[String], warnings: &[Warning]) {
    let (standing, mut reasons): (Vec<_>, Vec<_>) =
        warnings.iter().cloned().partition(|warning| grade(warning) == Grade::Sound);
    reasons.sort_by_key(|warning| std::cmp::Reverse(grade(warning)));
    let least = if failures.is_empty() { Grade::Sound } else { Grade::Qualified };
    report.verdict = Some(Verdict::new(worst(&reasons).max(least), basis));
    report.warnings = listed(failures, &reasons);
    report.assumptions.extend(listed(&[], &standing));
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

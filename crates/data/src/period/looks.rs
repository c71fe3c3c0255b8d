//! Quick guesses at what a cell is, for deciding what kind of table holds it.

/// The lengths of the first three runs of digits.
fn digit_runs(text: &str) -> [usize; 3] {
    let mut runs = text.split(|c: char| !c.is_ascii_digit()).map(str::len).filter(|run| *run > 0);
    std::array::from_fn(|_| runs.next().unwrap_or(0))
}

/// A Gregorian or Buddhist year of our times, perhaps saved as a decimal.
pub(crate) fn looks_like_a_year(text: &str) -> bool {
    matches!(text.strip_suffix(".0").unwrap_or(text).parse(), Ok(1900..2100 | 2450..2650))
}

/// Whether it is written as a day, a week, a month or a quarter is.
pub(crate) fn looks_dated(text: &str) -> bool {
    let has_year = text.get(..4).is_some_and(looks_like_a_year);
    let has_month_name = || text.chars().filter(|c| c.is_alphabetic()).count() >= 3;
    text.len() < 40
        && text.starts_with(|c: char| c.is_ascii_digit())
        && match digit_runs(text) {
            [8, ..] | [4, 1..=2, 1..=2] => has_year,
            [4, 1..=2, 0] => has_year && !text.contains(['.', ',']),
            [1..=2, 1..=2, 2 | 4] => !text.contains([' ', ',']) || text.contains(':'),
            [1..=2, 2 | 4, _] => has_month_name(),
            _ => false,
        }
}

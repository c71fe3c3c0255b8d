//! Parsers for flag values, for clap's `value_parser`.

use undercount_analysis::settings::LEVELS;

/// A finite number.
///
/// # Errors
/// If the text is anything else.
pub fn number(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| format!("{text:?} is not a number such as 0.9"))
}

/// A parser for a number from `low` to `high`.
pub fn between(
    low: f64,
    high: f64,
) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync + 'static {
    move |text| {
        let value = number(text).ok().filter(|value| (low..=high).contains(value));
        value.ok_or_else(|| format!("it must be a number from {low} to {high}"))
    }
}

/// A number from 0 to 1.
///
/// # Errors
/// If the text is anything else.
pub fn share(text: &str) -> Result<f64, String> {
    number(text)
        .ok()
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or_else(|| "it must be a number from 0 to 1, such as 0.9".into())
}

/// The probability of an interval, from 0.01 to 0.9999.
///
/// # Errors
/// If the text is anything else.
pub fn level(text: &str) -> Result<f64, String> {
    between(*LEVELS.start(), *LEVELS.end())(text)
}

/// `LO:HI`, or one number for both.
///
/// # Errors
/// If either is not a number.
pub fn range(text: &str) -> Result<(f64, f64), String> {
    let (low, high) = text.split_once(':').unwrap_or((text, text));
    number(low)
        .and_then(|low| Ok((low, number(high)?)))
        .map_err(|problem| format!("{problem}; write the range as LO:HI"))
}

/// `NAME=VALUE`.
///
/// # Errors
/// If either side is empty.
pub fn assignment(text: &str) -> Result<(String, String), String> {
    let sides =
        text.split_once('=').map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()));
    sides
        .filter(|(name, value)| !name.is_empty() && !value.is_empty())
        .ok_or_else(|| "write it as NAME=VALUE".into())
}

//! Numbers rounded for reading.

/// Stands for a number that does not exist.
pub const MISSING: &str = "–";

/// With this many decimals, and commas between thousands.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return MISSING.into();
    } else if value.abs() >= 1e13 {
        return format!("{value:.1e}");
    }
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let negative = value < 0.0 && digits.contains(|c| ('1'..='9').contains(&c));
    format!("{}{}{fraction}", if negative { "-" } else { "" }, groups.join(","))
}

/// A count, with commas between thousands.
pub fn count(value: u64) -> String {
    fixed(value as f64, 0)
}

/// To this many significant digits.
pub fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    let exponent =
        scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok());
    match exponent.zip(scientific.parse().ok()) {
        _ if value == 0.0 => "0".into(),
        Some((-5..13, rounded)) => {
            fixed(rounded, (digits as i32 - 1 - exponent.unwrap_or(0)).max(0) as usize)
        }
        Some(_) => scientific,
        None => MISSING.into(),
    }
}

/// To at most four significant digits, with no trailing zeros.
pub fn short(value: f64) -> String {
    let text = significant(value, 4);
    if text.contains('.') && !text.contains('e') {
        text.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        text
    }
}

/// An estimated number of people: whole, and to three significant digits from 10,000 up.
pub fn people(value: f64) -> String {
    if value.abs() < 10_000.0 { fixed(value, 0) } else { significant(value, 3) }
}

/// A way of writing a [value, lower, upper], such as [`to_precision`].
pub type Rounding = fn([f64; 3]) -> [String; 3];

/// A number of people and its interval, with no more digits than the interval's width bears out.
/// Each keeps two digits at least, so that the low end of a wide interval is not lost.
pub fn to_precision(values: [f64; 3]) -> [String; 3] {
    let decade = |value: f64| 10_f64.powf(value.abs().log10().floor());
    // The interval then spans 4 to 40 units.
    let unit = decade((values[2] - values[1]) / 4.0);
    values.map(|value| {
        let unit = unit.min(decade(value) / 10.0).max(1.0);
        fixed((value / unit).round() * unit, 0)
    })
}

/// A fraction as a percentage with two significant digits, or more if they come before the point.
pub fn percent(fraction: f64) -> String {
    let value = 100.0 * fraction;
    let text = if value.abs() < 9.95 { significant(value, 2) } else { fixed(value, 0) };
    if value.is_finite() { text + "%" } else { text }
}

/// A fraction that the user chose, as an unrounded percentage.
pub fn exact_percent(fraction: f64) -> String {
    short(100.0 * fraction) + "%"
}

/// The name of an interval at `level`, as `95% interval`.
pub fn interval_label(level: f64) -> String {
    format!("{} interval", exact_percent(level))
}

/// A value with its interval, as `118 (88 to 166)`.
pub fn with_interval([value, lower, upper]: [f64; 3], format: impl Fn(f64) -> String) -> String {
    format!("{} ({} to {})", format(value), format(lower), format(upper))
}

/// A value that may not exist.
pub fn optional<T>(value: Option<T>, format: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| MISSING.into(), format)
}

/// The first few names, and how many more there are.
pub fn some_of<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(10).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// A user's text with control characters replaced, so that it cannot steer a terminal or break XML.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_to_the_width_of_the_interval() {
        assert_eq!(to_precision([1_053.0, 946.0, 1_197.0]), ["1,050", "950", "1,200"]);
        assert_eq!(to_precision([1_453.0, 123.0, 13_478.0]), ["1,500", "120", "13,000"]);
        assert_eq!(to_precision([20_013.4, 20_001.0, 20_027.0]), ["20,013", "20,001", "20,027"]);
        assert_eq!(to_precision([3.4, 0.0, 12.0]), ["3", "0", "12"]);
        assert_eq!(to_precision([7.0, 7.0, 7.0]), ["7", "7", "7"]);
    }

    #[test]
    fn rounds_for_reading() {
        assert_eq!(
            [people(1_533.4), people(116_566.0), people(-0.2), people(2e34)],
            ["1,533", "117,000", "0", "2.00e34"]
        );
        assert_eq!(
            [significant(0.99996, 3), significant(-0.00155, 2), short(0.5), short(1200.0)],
            ["1.00", "-0.0015", "0.5", "1,200"]
        );
        assert_eq!(
            [percent(0.0168), percent(1.234), percent(f64::NAN), exact_percent(0.975)],
            ["1.7%", "123%", "–", "97.5%"]
        );
    }
}

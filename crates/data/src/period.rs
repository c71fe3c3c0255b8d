//! Periods as people spell them, placed in time.

use crate::DateOrder;
use crate::number::plain_digits;
use jiff::civil::Date;

const MONTHS: [&[&str]; 12] = [
    &["january", "janvier", "enero", "januar", "janeiro"],
    &["february", "février", "febrero", "februar", "fevereiro"],
    &["march", "mars", "marzo", "märz", "março"],
    &["april", "avril", "abril"],
    &["may", "mai", "mayo", "maio"],
    &["june", "juin", "junio", "juni", "junho"],
    &["july", "juillet", "julio", "juli", "julho"],
    &["august", "août", "agosto"],
    &["september", "septembre", "septiembre", "setembro"],
    &["october", "octobre", "octubre", "oktober", "outubro"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "décembre", "diciembre", "dezember", "dezembro"],
];
/// Words that add nothing to a date.
const FILLER: [&str; 17] = [
    "st", "nd", "rd", "th", "of", "de", "to", "fy", "year", "年", "月", "日", "mon", "tue", "wed",
    "thu", "fri",
];

/// The labels as years with fractions, or `None` unless all of them are years or dates.
pub(crate) fn times<'a>(
    labels: impl Iterator<Item = &'a str> + Clone,
    order: DateOrder,
) -> Option<Vec<f64>> {
    let labels = labels.map(plain_digits);
    let number = |label: &str| {
        label.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite())
    };
    let Some(numbers) = labels.clone().map(|label| number(&label)).collect::<Option<Vec<_>>>()
    else {
        let parsed: Vec<_> = labels.map(|label| parse(&label, order)).collect::<Option<_>>()?;
        // 2011/12 is December, unless all the labels run from one year into the next.
        let spans = parsed.iter().all(|period| period.span.is_some());
        return parsed.iter().map(|period| if spans { period.span } else { period.date }).collect();
    };
    let packed = |label: &str| match label.len() {
        6 | 8 if label.is_ascii() => from_parts(
            label[..4].parse().ok()?,
            label[4..6].parse().ok()?,
            label[6..].parse().unwrap_or(1),
        ),
        _ => None,
    };
    let dates = labels.clone().map(|label| packed(&label)).collect::<Option<Vec<_>>>();
    let two_digits = labels.clone().all(|label| label.len() <= 2);
    let new_century = two_digits
        && numbers.iter().any(|&n| n >= 80.0)
        && numbers.iter().all(|n| !(50.0..70.0).contains(n));
    Some(dates.unwrap_or_else(|| {
        numbers.iter().map(|&n| if new_century && n < 50.0 { n + 100.0 } else { n }).collect()
    }))
}

/// Whether one label reads as a year or a date.
pub(crate) fn is_period(label: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .any(|order| times([label].into_iter(), order).is_some())
}

/// Whether the gaps between sorted times differ by more than the calendar explains.
pub(crate) fn is_uneven(times: &[f64]) -> bool {
    let gaps = || times.windows(2).map(|pair| pair[1] - pair[0]);
    gaps().fold(0.0, f64::max) > 1.25 * gaps().fold(f64::INFINITY, f64::min)
}

struct Period {
    date: Option<f64>,
    /// The first year, if the label may be a span such as 2012/13.
    span: Option<f64>,
}

#[derive(Clone, Copy)]
enum Token {
    /// A value and its count of digits.
    Number(u32, usize),
    Month(u32),
    /// A half, quarter, month or week: how many there are in a year.
    Part(u32),
}

fn tokens(label: &str) -> Option<Vec<Token>> {
    // A time of day adds nothing.
    let date = label.split_once(':').map_or(label, |(before, _)| {
        before.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('T')
    });
    let lower: Vec<_> = date.to_lowercase().chars().take(60).collect();
    let runs = lower.chunk_by(|a, b| {
        a.is_ascii_digit() == b.is_ascii_digit() && a.is_alphabetic() == b.is_alphabetic()
    });
    let words = runs
        .filter(|run| run[0].is_alphanumeric())
        .map(String::from_iter)
        .filter(|word| !FILLER.contains(&word.as_str()));
    let month = |word: &str| {
        let mut matching = (1..).zip(MONTHS).filter(|(_, names)| {
            word.len() >= 3 && names.iter().any(|name| name.starts_with(word))
        });
        matching
            .next()
            .filter(|_| matching.next().is_none())
            .map(|(number, _)| Token::Month(number))
    };
    let token = |word: String| match word.as_str() {
        "h" | "s" | "half" | "sem" | "semester" => Some(Token::Part(2)),
        "q" | "t" | "qtr" | "quarter" => Some(Token::Part(4)),
        "m" => Some(Token::Part(12)),
        "w" | "week" => Some(Token::Part(53)),
        _ => {
            word.parse().ok().map(|value| Token::Number(value, word.len())).or_else(|| month(&word))
        }
    };
    words.map(token).collect()
}

fn parse(label: &str, order: DateOrder) -> Option<Period> {
    use Token::{Month, Number, Part};
    let year = |value: u32, digits: usize| match digits {
        2 => Some(value + if value < 60 { 2000 } else { 1900 }),
        4 => Some(value),
        _ => None,
    };
    let tokens = tokens(label)?;
    let span = match tokens[..] {
        [Number(first, 4), Number(next, 2)] if next == (first + 1) % 100 => Some(f64::from(first)),
        [Number(first, 4), Number(last, 4)] if last > first => Some(f64::from(first)),
        _ => None,
    };
    let date = || match tokens[..] {
        [Number(y, 4)] => Some(f64::from(y)),
        [Number(y, 4), Number(m, ..=2)] | [Number(m, ..=2), Number(y, 4)] => from_parts(y, m, 1),
        [Number(m, ..=2), Number(y, 2)] if m <= 12 => from_parts(year(y, 2)?, m, 1),
        [Number(y, 2), Number(m, ..=2)] => from_parts(year(y, 2)?, m, 1),
        [Number(y, 4), Number(m, ..=2) | Month(m), Number(d, ..=2)] => from_parts(y, m, d),
        [Number(a, ..=2), Number(b, ..=2), Number(y, digits)] => match order {
            DateOrder::DayFirst => from_parts(year(y, digits)?, b, a),
            DateOrder::MonthFirst => from_parts(year(y, digits)?, a, b),
        },
        [Month(m), Number(y, digits)] | [Number(y, digits), Month(m)] => {
            from_parts(year(y, digits)?, m, 1)
        }
        [Month(m), Month(_), Number(y, 4)]
        | [Number(y, 4), Month(m), Month(_)]
        | [Month(m), Number(y, 4), Month(_), Number(_, 4)] => from_parts(y, m, 1),
        [Number(d, ..=2), Month(m), Number(y, digits)]
        | [Month(m), Number(d, ..=2), Number(y, digits)] => from_parts(year(y, digits)?, m, d),
        [Number(y, 4), Part(parts), Number(part, ..=2)]
        | [Number(y, 4), Number(part, 1), Part(parts)]
        | [Part(parts), Number(part, ..=2), Number(y, 4)]
        | [Number(part, 1), Part(parts), Number(y, 4)] => (1..=parts)
            .contains(&part)
            .then(|| f64::from(y) + f64::from(part - 1) / f64::from(parts)),
        _ => None,
    };
    Some(Period { date: date(), span })
}

fn from_parts(year: u32, month: u32, day: u32) -> Option<f64> {
    let date =
        Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(f64::from(year) + f64::from(date.day_of_year() - 1) / f64::from(date.days_in_year()))
}

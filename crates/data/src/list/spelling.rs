//! The ways in which databases and statistical programs write dates, brought to ways that people do.

use crate::figures::Fault;
use crate::number::plain_digits;
use crate::period::looks_like_a_year;
use jiff::ToSpan;
use jiff::civil::Date;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// Excel's numbers for 1980 to 2060. Those of SAS, Stata and R for the same days are all lower.
const EXCEL_DAYS: RangeInclusive<u32> = 29_221..=58_806;
const EXCEL_ORIGIN: Date = Date::constant(1899, 12, 30);
const BUDDHIST_YEARS: RangeInclusive<u32> = 2_450..=2_650;
const BUDDHIST_LEAD: u32 = 543;
/// Two-digit years below this are in the 2000s.
const PIVOT: u32 = 60;
/// A part of a date that takes this many different values, up to the last of a month, is its day.
const MOST_DAYS: usize = 25;

const DAY_NUMBERS: Fault = Fault::Unfit(
    "is a count of days or seconds whose start cannot be told, as SAS, Stata, SPSS and R keep \
     dates; export the dates as text, such as 2004-07-25",
);

pub(super) enum Respelt {
    /// It has no year, as `0000-00-00` has none.
    Missing,
    /// A number that is no date of any kind, such as 99 or -1.
    Code,
    Text(String),
}

/// What the digits after a year's point are.
#[derive(Clone, Copy)]
enum Fraction {
    Month,
    Quarter,
    /// A share of the year, which tells one of so many equal parts.
    Share(u32),
}

/// What a list's dates show of how they are written.
pub(super) struct Spelling {
    has_excel_days: bool,
    fraction: Fraction,
    /// `13102012`, and not `20121013`.
    packs_year_last: bool,
    /// `12.10.13` is in 2012.
    has_short_year_first: bool,
}

/// The digits before and after the mark, if it is a plain number.
fn as_number(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    (!whole.is_empty() && digits(whole) && digits(fraction)).then_some((whole, fraction))
}

/// A part of a date, with 0 for one that is marked as not known.
fn as_part(text: &str) -> Option<u32> {
    let is_unknown = ["99", "??", "xx", "un", "unk", "nk", "uk"]
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(text));
    if is_unknown { Some(0) } else { text.parse().ok().filter(|_| text.len() <= 4) }
}

fn three_parts(text: &str) -> Option<[&str; 3]> {
    let parts: Vec<_> = text.split(['-', '/', '.']).map(str::trim).take(4).collect();
    parts
        .try_into()
        .ok()
        .filter(|parts: &[&str; 3]| parts.iter().all(|part| as_part(part).is_some()))
}

fn gregorian(year: u32) -> u32 {
    if BUDDHIST_YEARS.contains(&year) { year - BUDDHIST_LEAD } else { year }
}

/// As finely as its parts are known.
fn known(year: u32, month: u32, day: u32) -> Respelt {
    Respelt::Text(match (gregorian(year), month, day) {
        (0, ..) => return Respelt::Missing,
        (year, 0, _) => format!("{year:04}"),
        (year, month, 0) => format!("{year:04}-{month:02}"),
        (year, month, day) => format!("{year:04}-{month:02}-{day:02}"),
    })
}

impl Fraction {
    /// From the digits after each year that has any.
    fn of(all: &BTreeSet<&str>) -> Self {
        let each = |test: &dyn Fn(&str) -> bool| all.iter().all(|digits| test(digits));
        let is_month = |digits: &str| digits.len() <= 2 && matches!(digits.parse(), Ok(1..=12));
        let is_multiple = |parts: f64| each(&|digits| (share(digits) * parts).fract() == 0.0);
        match () {
            () if each(&|digits| share(digits) == 0.0) || each(&|digits| share(digits) == 0.5) => {
                Self::Share(1)
            }
            () if each(&|digits| ["1", "2", "3", "4"].contains(&digits)) => Self::Quarter,
            () if each(&is_month) => Self::Month,
            () if is_multiple(2.0) => Self::Share(2),
            () if is_multiple(8.0) => Self::Share(4),
            () if each(&|digits| digits.len() < 2) => Self::Share(12),
            () => Self::Share(365),
        }
    }

    fn of_year(self, year: u32, digits: &str) -> String {
        let part = |parts: u32| 1 + (share(digits) * f64::from(parts)) as u32;
        match self {
            _ if digits.is_empty() => format!("{year:04}"),
            Self::Month => format!("{year:04}-{digits:0>2}"),
            Self::Quarter => format!("{year:04}-Q{digits}"),
            Self::Share(1) => format!("{year:04}"),
            Self::Share(2) => format!("{year:04}-H{}", part(2)),
            Self::Share(4) => format!("{year:04}-Q{}", part(4)),
            Self::Share(12) => format!("{year:04}-{:02}", part(12)),
            Self::Share(days) => Date::new(year as i16, 1, 1).map_or(String::new(), |first| {
                first.saturating_add(i64::from(part(days) - 1).days()).to_string()
            }),
        }
    }
}

fn share(digits: &str) -> f64 {
    format!("0.{digits}").parse().unwrap_or(0.0)
}

impl Spelling {
    /// From the different values of all the dates. A user who says whether the day or the month is
    /// first has said that the year is not.
    pub(super) fn settle(texts: &[&str], is_order_given: bool) -> Self {
        let numbers = || texts.iter().filter_map(|text| as_number(text));
        let days =
            || numbers().filter(|(whole, _)| whole.len() == 5).flat_map(|(whole, _)| whole.parse());
        let packed =
            || numbers().map(|(whole, _)| whole).filter(|whole| matches!(whole.len(), 7 | 8));
        let short = texts.iter().filter_map(|text| three_parts(text));
        let short: Vec<[u32; 3]> = (short.filter(|parts| parts.iter().all(|part| part.len() <= 2)))
            .map(|parts| parts.map(|part| part.parse().unwrap_or(0)))
            .collect();
        let [first, _, last] =
            [0, 1, 2].map(|at| short.iter().map(|parts| parts[at]).collect::<BTreeSet<_>>());
        let ends_in_days =
            last.len() >= MOST_DAYS && last.len() > first.len() && last.last() >= Some(&29);
        let fractions = numbers().filter(|(whole, digits)| whole.len() == 4 && !digits.is_empty());
        Self {
            has_excel_days: 2 * days().filter(|day| EXCEL_DAYS.contains(day)).count()
                > days().count(),
            fraction: Fraction::of(&fractions.map(|(_, digits)| digits).collect()),
            packs_year_last: packed()
                .filter(|whole| looks_like_a_year(&whole[whole.len() - 4..]))
                .count()
                > packed().filter(|whole| looks_like_a_year(&whole[..4])).count(),
            has_short_year_first: !is_order_given
                && last.last() <= Some(&31)
                && (first.last() > Some(&31) || ends_in_days),
        }
    }

    pub(super) fn respell(&self, text: &str) -> Result<Respelt, Fault> {
        let text = plain_digits(text);
        if text.strip_prefix('-').and_then(as_number).is_some() {
            return Ok(Respelt::Code);
        } else if let Some((whole, fraction)) = as_number(&text) {
            return self.of_number(whole, fraction);
        } else if let Some(parts) = three_parts(&text) {
            return Ok(self.of_parts(parts).unwrap_or(Respelt::Text(text.to_string())));
        }
        let runs = text.split(|c: char| !c.is_ascii_digit());
        let year = runs
            .filter(|run| run.len() == 4)
            .flat_map(str::parse)
            .find(|year| BUDDHIST_YEARS.contains(year));
        Ok(Respelt::Text(match year {
            Some(year) => text.replacen(&year.to_string(), &gregorian(year).to_string(), 1),
            None => text.into_owned(),
        }))
    }

    fn of_number(&self, whole: &str, fraction: &str) -> Result<Respelt, Fault> {
        let parts = |parts: [&str; 3]| self.of_parts(parts).unwrap_or(Respelt::Code);
        let (length, number) = (whole.len(), whole.parse::<u32>().unwrap_or(u32::MAX));
        Ok(match length {
            _ if number == 0 => Respelt::Missing,
            _ if length < 4 || whole.bytes().all(|digit| digit == b'9') => Respelt::Code,
            4 => Respelt::Text(self.fraction.of_year(gregorian(number), fraction)),
            5 if self.has_excel_days => {
                Respelt::Text(EXCEL_ORIGIN.saturating_add(i64::from(number).days()).to_string())
            }
            6 => parts([&whole[..4], &whole[4..], "0"]),
            7 | 8 if self.packs_year_last => {
                parts([&whole[..length - 6], &whole[length - 6..length - 4], &whole[length - 4..]])
            }
            8 => parts([&whole[..4], &whole[4..6], &whole[6..]]),
            // A time of day may be packed on too.
            12 | 14 if looks_like_a_year(&whole[..4]) => {
                parts([&whole[..4], &whole[4..6], &whole[6..8]])
            }
            5 | 9.. => return Err(DAY_NUMBERS),
            _ => Respelt::Text(whole.into()),
        })
    }

    /// `None` if the parts are best left as they are.
    fn of_parts(&self, texts: [&str; 3]) -> Option<Respelt> {
        let [first, middle, last] = texts.map(|text| as_part(text).unwrap_or(0));
        Some(match texts.map(str::len) {
            [4, ..] => known(first, middle, last),
            [.., 4] if last == 0 || first == 0 || middle == 0 => {
                known(last, Some(first.max(middle)).filter(|month| *month <= 12).unwrap_or(0), 0)
            }
            [.., 4] => Respelt::Text(format!("{first}/{middle}/{:04}", gregorian(last))),
            _ if first + middle + last == 0 => Respelt::Missing,
            _ if self.has_short_year_first => {
                let year: u32 = texts[0].parse().ok()?;
                known(year + if year < PIVOT { 2000 } else { 1900 }, middle, last)
            }
            _ => return None,
        })
    }
}

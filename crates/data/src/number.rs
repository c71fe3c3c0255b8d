//! Numbers as people spell them.

use crate::DecimalMark;
use std::borrow::Cow;

const MISSING: [&str; 17] = [
    "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "-", "--", "–", "—", "−",
    ".", "..",
];

pub(crate) fn is_missing(text: &str) -> bool {
    text.len() <= 4 && MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

/// Whether a count has been withheld, as `<5` or `*`.
pub(crate) fn is_suppressed(text: &str) -> bool {
    let bound =
        text.strip_prefix(['<', '>', '≤', '≥']).map(|rest| rest.trim_start_matches(['=', ' ']));
    bound.is_some_and(|rest| rest.starts_with(char::is_numeric))
        || (!text.is_empty() && text.chars().all(|c| c == '*'))
        || ["suppressed", "supp", "np", "n.p.", "[c]", "x"]
            .iter()
            .any(|mark| mark.eq_ignore_ascii_case(text))
}

pub(crate) fn is_number(text: &str) -> bool {
    Readings::new(text).is_number()
}

/// A cell read with each decimal mark in turn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Readings {
    pub(crate) point: Option<f64>,
    pub(crate) comma: Option<f64>,
    pub(crate) percent: bool,
}

impl Readings {
    pub(crate) fn new(text: &str) -> Self {
        if let Ok(whole) = text.parse::<u32>() {
            return Self { point: Some(whole.into()), comma: Some(whole.into()), percent: false };
        }
        let text = plain_digits(text);
        // Spreadsheets protect a value as ="12" or '12.
        let text = text
            .strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(&text)
            .trim_start_matches('\'');
        let bare = text.strip_suffix('%').map(str::trim_end);
        let digits = bare.unwrap_or(text);
        Self {
            point: read(digits, '.', ','),
            comma: read(digits, ',', '.'),
            percent: bare.is_some(),
        }
    }

    pub(crate) fn with(&self, mark: DecimalMark) -> Option<f64> {
        match mark {
            DecimalMark::Point => self.point,
            DecimalMark::Comma => self.comma,
        }
    }

    pub(crate) fn is_number(&self) -> bool {
        self.point.or(self.comma).is_some()
    }

    /// The decimal mark, if only one of them makes this a number.
    pub(crate) fn evidence(&self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

/// Turns Thai, Arabic and full-width digits, and typographic signs and spaces, into ASCII.
pub(crate) fn plain_digits(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let from = |c: char, zero: char, to: u8| char::from(to + (c as u32 - zero as u32) as u8);
    let plain = text.chars().map(|c| match c {
        '๐'..='๙' => from(c, '๐', b'0'),
        '٠'..='٩' => from(c, '٠', b'0'),
        '！'..='～' => from(c, '！', b'!'),
        '−' | '–' | '‑' | '‐' => '-',
        '’' => '\'',
        _ if c.is_whitespace() => ' ',
        _ => c,
    });
    plain.collect::<String>().into()
}

fn read(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with(['-', '+'])));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split([thousands, ' ', '\'']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // Groups of three, or India's groups of two before the last.
        let even = [2, 3]
            .into_iter()
            .any(|size| first.len() <= size && middle.iter().all(|group| group.len() == size));
        if !even
            || first.is_empty()
            || first.starts_with('0')
            || last.len() != 3
            || !exponent.is_empty()
        {
            return None;
        }
    }
    if !groups
        .iter()
        .chain([&fraction])
        .all(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return None;
    }
    format!("{sign}{}.{fraction}{exponent}", groups.concat())
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// A sheet's number as text that has only one reading, to the 15 digits a spreadsheet keeps.
pub(crate) fn from_sheet(value: f64) -> String {
    let text = format!("{value:.14e}").parse().unwrap_or(value).to_string();
    if text.contains('.') && Readings::new(&text).comma.is_some() { text + "0" } else { text }
}

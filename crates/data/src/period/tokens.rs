//! Splits a label into numbers and the words that are known.

use super::words::{self, has, position};
use crate::number::plain_digits;

/// No period is written in more characters than this.
const LONGEST: usize = 120;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// A value and its count of digits.
    Number(u32, usize),
    Month(u32),
    /// From 1 for spring.
    Season(u32),
    /// A half, quarter, month or week: how many there are in a year.
    Part(u32),
    Round,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Label {
    pub(super) tokens: Vec<Token>,
    pub(super) is_fiscal: bool,
    /// Whether a note says that the year is not whole.
    pub(super) is_incomplete: bool,
    /// Whether it has a year of the Republic of China, or only might.
    pub(super) is_roc: bool,
    pub(super) has_year_sign: bool,
    /// Whether its parts are joined by hyphens, as where the year comes first; or by nothing.
    pub(super) has_hyphens: bool,
    pub(super) is_glued: bool,
}

/// The label without its time of day, which adds nothing.
pub(crate) fn without_time(label: &str) -> &str {
    let Some((before, after)) = label.split_once(':') else { return label };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    // SAS joins them with a colon: 01JAN2020:00:00:00.
    if date.ends_with(char::is_alphabetic) && date.starts_with(char::is_numeric) && date.len() <= 5
    {
        return before;
    }
    let is_time = before.len() - date.len() <= 2
        && date.ends_with([' ', 'T'])
        && after.starts_with(char::is_numeric);
    if is_time { &date[..date.len() - 1] } else { label }
}

/// The runs of digits and of letters, in lower case.
pub(super) fn runs(text: &str) -> Vec<String> {
    let lower: Vec<_> = text.to_lowercase().chars().take(LONGEST).collect();
    let is_letter = |c: &char| c.is_alphabetic() && !"ºª".contains(*c);
    let runs = lower
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit() && is_letter(a) == is_letter(b));
    runs.filter(|run| run[0].is_ascii_digit() || is_letter(&run[0]))
        .map(String::from_iter)
        .collect()
}

impl Label {
    /// `None` if any word is not known.
    pub(super) fn new(text: &str) -> Option<Self> {
        let mut text = plain_digits(text).into_owned();
        let mut label = Self {
            has_hyphens: text.contains('-'),
            is_glued: text.chars().all(|c| c.is_ascii_alphanumeric()),
            has_year_sign: text.contains('年'),
            ..Self::default()
        };
        let mut era = None;
        if !text.is_ascii() && text.len() < 4 * LONGEST {
            era = words::ERAS.into_iter().find(|(name, _)| text.contains(name));
            let names = era.map(|(name, _)| (name, " "));
            text = names
                .into_iter()
                .chain(words::UNSPACED)
                .fold(text, |text, (from, to)| text.replace(from, to));
        }
        for word in runs(&text) {
            label.push(&word)?;
        }
        let has_more = label.tokens.len() > 1 || label.has_year_sign;
        if let Some(Token::Number(year, digits)) = label.tokens.first_mut() {
            let is_roc = *digits == 3 && (100..200).contains(year) && has_more;
            if let Some(before) = era.map(|(_, before)| before).or(is_roc.then_some(words::ROC)) {
                (*year, *digits) = (year.checked_add(before)?, 4);
                label.is_roc = before == words::ROC;
            }
        }
        Some(label)
    }

    fn push(&mut self, word: &str) -> Option<()> {
        let number = |digits: &str| Some(Token::Number(digits.parse().ok()?, digits.len()));
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            // 202103 and 20210315 are packed.
            let cuts: &[_] = match word.len() {
                6 => &[0, 4, 6],
                8 => &[0, 4, 6, 8],
                length => &[0, length],
            };
            for cut in cuts.windows(2) {
                self.tokens.push(number(&word[cut[0]..cut[1]])?);
            }
        } else if has(words::FISCAL, word) {
            self.is_fiscal = true;
        } else if !has(words::FILLER, word) {
            let part = words::PARTS.into_iter().find(|(_, names)| has(names, word));
            let ordinal = position(&words::ROMAN, word).or(position(&words::ORDINALS, word));
            let token = (part.map(|(parts, _)| Token::Part(parts)))
                .or(ordinal.map(|value| Token::Number(value, 1)))
                .or(position(&words::SEASONS, word).map(Token::Season))
                .or(has(words::ROUNDS, word).then_some(Token::Round))
                .or_else(|| words::month(word).map(Token::Month));
            self.tokens.push(token?);
        }
        Some(())
    }

    /// The label before its note, if it has one: `2020 (clinics shut)`, `2021p` or `2022 YTD`.
    pub(super) fn before_note(text: &str) -> Option<Self> {
        let (before, note) = split_note(text)?;
        let says_part =
            |word: &String| has(words::INCOMPLETE, word) || words::month(word).is_some();
        Some(Self { is_incomplete: runs(note).iter().any(says_part), ..Self::new(before)? })
    }
}

fn split_note(text: &str) -> Option<(&str, &str)> {
    if let Some(at) = text.find(['(', '[', '（']).filter(|&at| at > 0) {
        return Some(text.split_at(at));
    }
    let (before, note) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let is_mark = |word: &String| {
        word.len() == 1
            || [words::MARKS, words::INCOMPLETE, "to so year"].iter().any(|list| has(list, word))
    };
    (!note.is_empty() && runs(note).iter().all(is_mark)).then_some((before, note))
}

/// Whether the label holds nothing but numbers and the calendar's own words.
pub(crate) fn is_plain(text: &str) -> bool {
    text.len() < LONGEST && Label::new(text).is_some()
}

/// Whether a note or a mark follows the label.
pub(crate) fn has_note(text: &str) -> bool {
    split_note(text).is_some()
}

/// Whether it ends in a footnote's number, as `2020 (1)` does.
pub(super) fn has_footnote(text: &str) -> bool {
    let is_digit = |run: &str| run.len() == 1 && run.parse::<u8>().is_ok();
    split_note(text).is_some_and(|(_, note)| matches!(&runs(note)[..], [run] if is_digit(run)))
}

/// Whether the label says that the period is not known.
pub(crate) fn is_unknown(text: &str) -> bool {
    text.len() < LONGEST && has(words::UNKNOWN, &runs(text).concat())
}

/// The last year of a row that holds everything until then: `≤2011`, `Before 2012` or `-2011`.
pub(crate) fn last_pooled_year(text: &str) -> Option<i32> {
    let lower = plain_digits(text).to_lowercase();
    let lower = lower.trim_end_matches(['*', '†', '‡']);
    let year = |rest: &str| {
        Some(rest.trim_matches([' ', '-']))
            .filter(|digits| digits.len() == 4)?
            .parse::<i32>()
            .ok()
            .filter(|year| *year > 0)
    };
    let after = |starts: &[&str]| starts.iter().find_map(|start| year(lower.strip_prefix(start)?));
    let ends = || {
        words::AND_EARLIER
            .iter()
            .find_map(|end| year(lower.strip_suffix(end)?.trim_end_matches('年')))
    };
    after(&words::UP_TO)
        .or(after(&["-"]))
        .or(after(&words::BEFORE).map(|year| year - 1))
        .or_else(ends)
}

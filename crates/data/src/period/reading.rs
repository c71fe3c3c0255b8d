//! From a label's tokens to its period, under one convention.

use super::span::{Period, Unit};
use super::tokens::Label;
use super::tokens::Token::{self, Month, Number, Part, Round, Season};
use super::words::ROC;
use crate::DateOrder;
use jiff::ToSpan;

/// Two-digit years below this are in the 2000s.
const PIVOT: u32 = 60;
const WINTER: u32 = 4;

/// One way of settling what a label alone cannot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Convention {
    pub(super) order: DateOrder,
    /// `11-06` is in 2011.
    pub(super) year_first: bool,
    /// `2011/12` is a fiscal year, and not December.
    pub(super) spans: bool,
    /// `Winter 2020` follows that year's autumn.
    pub(super) late_winter: bool,
}

/// What the whole column shows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    /// How many parts a year has, where they are only numbered as in `2019-II`.
    pub(super) parts: u32,
    /// The highest round of any year.
    pub(super) rounds: u32,
    pub(super) is_roc: bool,
}

impl Column {
    pub(super) fn of<'a>(labels: impl Iterator<Item = &'a Label>) -> Self {
        let mut column = Self { parts: 2, rounds: 1, is_roc: false };
        for label in labels {
            column.is_roc |= label.is_roc;
            match label.tokens[..] {
                [Number(_, 4), Number(part, digits @ ..=2)]
                | [Number(part, digits @ ..=2), Number(_, 4)] => {
                    column.parts =
                        column.parts.max(if digits == 1 && part <= 4 { part } else { 12 });
                }
                ref tokens => {
                    column.rounds = column.rounds.max(round(tokens).map_or(0, |(_, round)| round))
                }
            }
        }
        column
    }
}

/// A year and the number of one of its rounds.
fn round(tokens: &[Token]) -> Option<(u32, u32)> {
    match *tokens {
        [Number(year, 4), Round, Number(round, ..=2)]
        | [Number(year, 4), Number(round, ..=2), Round]
        | [Round, Number(round, ..=2), Number(year, 4)]
        | [Number(round, ..=2), Round, Number(year, 4)] => Some((year, round)),
        _ => None,
    }
}

fn year(value: u32, digits: usize) -> Option<u32> {
    match digits {
        2 => Some(value + if value < PIVOT { 2000 } else { 1900 }),
        4 => Some(value),
        _ => None,
    }
}

/// The first year, if the two tokens are one year and the next.
fn span(tokens: &[Token]) -> Option<u32> {
    let [Number(first, digits), Number(next, next_digits)] = *tokens else { return None };
    let first = year(first, digits)?;
    ((next_digits == 2 && next == (first + 1) % 100) || (next_digits == 4 && next == first + 1))
        .then_some(first)
}

fn fiscal(period: Period) -> Period {
    Period { is_fiscal: true, ..period }
}

impl Convention {
    pub(super) fn read(self, label: &Label, column: Column) -> Option<Period> {
        let mut tokens = label.tokens.clone();
        if let Some(Number(year, digits @ 2)) =
            tokens.first_mut().filter(|_| label.has_year_sign && column.is_roc)
        {
            (*year, *digits) = (*year + ROC, 4);
        }
        if let Some((year, round)) = round(&tokens) {
            let before = i64::from(round.checked_sub(1)? * 365 / column.rounds.max(round));
            let day = Period::whole_year(year)?.first.checked_add(before.days()).ok()?;
            return Some(Period::new(day, day, Unit::Round));
        } else if tokens.iter().filter(|token| matches!(token, Number(..))).count() == 1 {
            tokens.retain(|token| *token != Round);
        }
        let period = match label.is_fiscal {
            true => fiscal_year(&tokens)
                .or_else(|| part(&tokens))
                .or_else(|| part_of_span(&tokens))
                .map(fiscal),
            false => self.calendar(&tokens, label, column),
        }?;
        let is_cut = label.is_incomplete && period.unit == Unit::Year;
        Some(Period { unit: if is_cut { Unit::PartYear } else { period.unit }, ..period })
    }

    fn calendar(self, tokens: &[Token], label: &Label, column: Column) -> Option<Period> {
        match *tokens {
            [Number(y, 4)] => Period::whole_year(y),
            [Number(y, 2)] if label.has_year_sign => Period::whole_year(year(y, 2)?),
            [Number(first, 4), Number(last, 4)] if last == first + 1 => {
                Period::whole_year(first).map(fiscal)
            }
            [Number(first, 4), Number(last, 4)] => pooled(first, last),
            [Number(..), Number(..)] if self.spans => Period::whole_year(span(tokens)?).map(fiscal),
            [Number(y, 4), Number(n, ..=2)] | [Number(n, ..=2), Number(y, 4)] if n <= 12 => {
                Period::part(y, n, column.parts)
            }
            [Number(y, 2), Number(m, ..=2)] if self.year_first => Period::months(year(y, 2)?, m, 1),
            [Number(m, ..=2), Number(y, 2)] if !self.year_first => {
                Period::months(year(y, 2)?, m, 1)
            }
            // DHIS2 writes a financial year as 2021April.
            [Number(y, 4), Month(m)] if self.spans && label.is_glued => {
                Period::months(y, m, 12).filter(|_| [4, 7, 10, 11].contains(&m)).map(fiscal)
            }
            [Number(a, ..=2), Number(b, ..=2), Number(c, digits)] => match self.order {
                _ if self.year_first && digits == 2 && label.has_hyphens => {
                    Period::day(year(a, 2)?, b, c)
                }
                DateOrder::DayFirst => Period::day(year(c, digits)?, b, a),
                DateOrder::MonthFirst => Period::day(year(c, digits)?, a, b),
            },
            _ => (dated(tokens).or_else(|| self.season(tokens)).or_else(|| part(tokens)))
                .or_else(|| part_of_span(tokens).map(fiscal))
                .or_else(|| self.range(tokens, label, column)),
        }
    }

    fn season(self, tokens: &[Token]) -> Option<Period> {
        let ([Season(season), rest @ ..] | [rest @ .., Season(season)]) = tokens else {
            return None;
        };
        let year = match *rest {
            [Number(y, digits)] => {
                year(y, digits)?.checked_sub(u32::from(*season == WINTER && !self.late_winter))?
            }
            // Such a year runs from autumn to summer.
            _ => span(rest)? + u32::from(*season <= 2),
        };
        Period::months(year, 3 * season, 3)
    }

    /// From one period to another that is written in the same way.
    fn range(self, tokens: &[Token], label: &Label, column: Column) -> Option<Period> {
        let (first, last) = tokens.split_at(tokens.len() / 2);
        (first.len() >= 2 && first.len() == last.len()).then_some(())?;
        let column = Column { parts: 12, ..column };
        self.calendar(first, label, column)?.until(self.calendar(last, label, column)?)
    }
}

fn pooled(first: u32, last: u32) -> Option<Period> {
    let range = Period::whole_year(first)?.until(Period::whole_year(last)?)?;
    Some(Period { unit: Unit::Years, ..range })
}

fn fiscal_year(tokens: &[Token]) -> Option<Period> {
    match *tokens {
        [Number(y, digits)] => Period::whole_year(year(y, digits)?),
        _ => Period::whole_year(span(tokens)?),
    }
}

/// A day, a month or a range of months, where nothing is in doubt.
fn dated(tokens: &[Token]) -> Option<Period> {
    let count = |from: u32, to: u32| (to + 12 - from) % 12 + 1;
    match *tokens {
        [Number(y, 4), Number(m, ..=2) | Month(m), Number(d, ..=2)]
        | [Number(y, 4), Number(m, ..=2), Part(12), Number(d, ..=2)] => Period::day(y, m, d),
        [Month(m), Number(y, digits)] | [Number(y, digits), Month(m)] => {
            Period::months(year(y, digits)?, m, 1)
        }
        [Number(d, ..=2), Month(m), Number(y, digits)]
        | [Month(m), Number(d, ..=2), Number(y, digits)] => Period::day(year(y, digits)?, m, d),
        [Month(from), Month(to), Number(y, digits)] => Period::months(
            year(y, digits)?.checked_sub(u32::from(from > to))?,
            from,
            count(from, to),
        ),
        [Number(y, 4), Month(from), Month(to)] => Period::months(y, from, count(from, to)),
        [Month(from), Month(to), first, next] if from > to => {
            Period::months(span(&[first, next])?, from, count(from, to))
        }
        _ => None,
    }
}

/// A half, a quarter, a numbered month or a week.
fn part(tokens: &[Token]) -> Option<Period> {
    match *tokens {
        [Number(y, digits @ (2 | 4)), Part(parts), Number(n, ..=2)]
        | [Number(y, digits @ 4), Number(n, ..=2), Part(parts)]
        | [Part(parts), Number(n, ..=2), Number(y, digits)]
        | [Number(n, 1), Part(parts), Number(y, digits)] => {
            Period::part(year(y, digits)?, n, parts)
        }
        [Number(y, 4), Part(parts), Number(from, ..=2), Part(again), Number(to, ..=2)]
        | [Part(parts), Number(from, ..=2), Part(again), Number(to, ..=2), Number(y, 4)]
            if parts == again =>
        {
            Period::part(y, from, parts)?.until(Period::part(y, to, parts)?)
        }
        _ => None,
    }
}

/// The same in a year that is written as a span, such as `2022/23 Q1`.
fn part_of_span(tokens: &[Token]) -> Option<Period> {
    let (first, last) = tokens.split_at_checked(2).filter(|_| tokens.len() == 4)?;
    let (year, rest) =
        span(first).map(|year| (year, last)).or(span(last).map(|year| (year, first)))?;
    part(&[Number(year, 4), rest[0], rest[1]])
}

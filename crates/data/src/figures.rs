//! Reads cells as numbers of a role's kind, by what the whole table shows of its decimal mark.

use crate::layout::Kind;
use crate::number::{Readings, is_missing, is_suppressed};
use crate::{DecimalMark, Hint};

pub(crate) const LARGEST_COUNT: f64 = 1e9;

/// How a table writes its numbers.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Marks {
    /// The decimal mark, if the user gave it or the file shows it.
    decimal: Option<DecimalMark>,
    commas_separate: bool,
    /// Whether some count is written with digits alone.
    has_bare_counts: bool,
    /// Whether some count would be fractional unless its mark separates thousands.
    shows_thousands: bool,
}

/// Why a cell cannot be read. The words follow the cell, or "this".
#[derive(Debug, Clone, Copy)]
pub(crate) enum Fault {
    Suppressed,
    /// The smaller and the larger.
    TwoReadings(f64, f64),
    DayOrMonth,
    Unfit(&'static str),
}

impl Fault {
    /// Without the cell's value.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Suppressed => {
                "is a suppressed or bounded value; put in the real number, or leave the whole row blank"
            }
            Self::TwoReadings(..) => "has a mark that could part thousands or decimals",
            Self::DayOrMonth => "date could be day/month or month/day",
            Self::Unfit(words) => words,
        }
    }

    pub(crate) fn hint(self) -> Option<Hint> {
        match self {
            Self::Suppressed => Some(Hint::Suppressed),
            Self::TwoReadings(..) => Some(Hint::DecimalMark),
            Self::DayOrMonth => Some(Hint::DateOrder),
            Self::Unfit(_) => None,
        }
    }
}

impl Marks {
    /// `delimiter` is `None` for a sheet.
    pub(crate) fn weigh<'a>(
        cells: impl Iterator<Item = (Kind, &'a str)>,
        delimiter: Option<u8>,
        given: Option<DecimalMark>,
    ) -> Self {
        let mut marks = Self { commas_separate: delimiter == Some(b','), ..Self::default() };
        let (mut point, mut comma) = (false, false);
        for (kind, text) in cells.filter(|(_, text)| !text.is_empty()) {
            let readings = Readings::new(text);
            point |= readings.evidence() == Some(DecimalMark::Point);
            comma |= readings.evidence() == Some(DecimalMark::Comma);
            if kind == Kind::Count {
                let both = readings.point.zip(readings.comma);
                marks.has_bare_counts |= text.parse::<u32>().is_ok();
                marks.shows_thousands |= both.is_some_and(|(a, b)| a.min(b).fract() != 0.0);
            }
        }
        // A sheet's own numbers say nothing of how its text cells were typed.
        let shown = (point != comma && delimiter.is_some()).then_some(if point {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        });
        Self { decimal: given.or(shown), ..marks }
    }

    /// `None` if it is missing.
    pub(crate) fn value(&self, text: &str, kind: Kind) -> Result<Option<f64>, Fault> {
        if is_missing(text) {
            return Ok(None);
        }
        let readings = Readings::new(text);
        let value = match (readings.point, readings.comma) {
            (None, None) if is_suppressed(text) => return Err(Fault::Suppressed),
            (None, None) => return Err(Fault::Unfit("is not a number; correct it")),
            (Some(a), Some(b)) if a != b => {
                self.settle(kind, text, readings).ok_or(Fault::TwoReadings(a.min(b), a.max(b)))?
            }
            (Some(value), _) | (_, Some(value)) => value,
        };
        let value = if readings.percent && kind == Kind::Share { value / 100.0 } else { value };
        Err(Fault::Unfit(match kind {
            _ if value < 0.0 => "is negative; it must be 0 or more",
            Kind::Count | Kind::Amount if readings.percent => {
                "is a percentage, but this column needs the number itself"
            }
            Kind::Count | Kind::Amount | Kind::Factor if value > LARGEST_COUNT => {
                "is over the limit of 10^9"
            }
            Kind::Count if value.fract() != 0.0 => {
                "is not a whole number; this column counts people"
            }
            Kind::Share if value > 1.0 => {
                "is above 1; write a share such as 0.9, or 90% with its sign"
            }
            Kind::Percent if value > 100.0 => "is above 100%; correct it",
            _ => return Ok(Some(value.abs())),
        }))
    }

    /// Chooses between 1234 and 1.234 for a cell such as "1,234", if anything can.
    fn settle(&self, kind: Kind, text: &str, readings: Readings) -> Option<f64> {
        let (a, b) = readings.point.zip(readings.comma)?;
        let (small, large) = (a.min(b), a.max(b));
        match kind {
            Kind::Share | Kind::Percent | Kind::Factor => Some(small),
            _ if self.decimal.is_some() => readings.with(self.decimal?),
            Kind::Count if self.commas_separate && text.contains('.') => {
                (small.fract() == 0.0 && !self.has_bare_counts).then_some(small)
            }
            _ if self.commas_separate => readings.point,
            Kind::Count => (self.has_bare_counts || self.shows_thousands).then_some(large),
            _ => None,
        }
    }
}

//! A stretch of days.

use jiff::ToSpan;
use jiff::civil::{Date, ISOWeekDate, Weekday};

/// What kind of stretch a label names, from the finest to the coarsest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unit {
    Day,
    Week,
    Month,
    Quarter,
    /// Any other run of days or months, such as a half or a season.
    Range,
    /// A year's numbered round, whose days are not known.
    Round,
    /// A year that a note says is incomplete.
    PartYear,
    Year,
    Years,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Period {
    pub(crate) first: Date,
    pub(crate) last: Date,
    pub(crate) unit: Unit,
    /// Whether its year starts in a month that is not known. Its days are then those of the calendar
    /// year that has its number.
    pub(crate) is_fiscal: bool,
}

fn date(year: u32, month: u32, day: u32) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

impl Period {
    pub(super) fn new(first: Date, last: Date, unit: Unit) -> Self {
        Self { first, last, unit, is_fiscal: false }
    }

    pub(super) fn day(year: u32, month: u32, day: u32) -> Option<Self> {
        date(year, month, day).map(|day| Self::new(day, day, Unit::Day))
    }

    /// `count` months, from this one.
    pub(super) fn months(year: u32, month: u32, count: u32) -> Option<Self> {
        let first = date(year, month, 1)?;
        let last = first.checked_add(i64::from(count - 1).months()).ok()?.last_of_month();
        let unit = match count {
            1 => Unit::Month,
            3 if month % 3 == 1 => Unit::Quarter,
            12 if month == 1 => Unit::Year,
            _ => Unit::Range,
        };
        Some(Self::new(first, last, unit))
    }

    pub(crate) fn whole_year(year: u32) -> Option<Self> {
        Self::months(year, 1, 12)
    }

    /// One of a year's so many equal `parts`, counted from 1.
    pub(super) fn part(year: u32, part: u32, parts: u32) -> Option<Self> {
        let before = part.checked_sub(1).filter(|_| part <= parts)?;
        if parts <= 12 {
            return Self::months(year, 1 + before * 12 / parts, 12 / parts);
        }
        let weeks = 54 / parts;
        let week = ISOWeekDate::new(
            year.try_into().ok()?,
            (1 + before * weeks).try_into().ok()?,
            Weekday::Monday,
        );
        let first = week.ok()?.date();
        Some(Self::new(first, first.checked_add(i64::from(7 * weeks - 1).days()).ok()?, Unit::Week))
    }

    /// From the start of this one to the end of a later one.
    pub(super) fn until(self, later: Self) -> Option<Self> {
        (self.last < later.first).then(|| Self::new(self.first, later.last, Unit::Range))
    }

    pub(crate) fn days(&self) -> i32 {
        day_number(self.last) - day_number(self.first) + 1
    }

    /// The number of its middle day.
    pub(crate) fn middle(&self) -> i32 {
        day_number(self.first) + (self.days() - 1) / 2
    }

    /// The day by which it is sorted: a range's last, a week's middle, and otherwise its first.
    fn anchor(&self) -> Date {
        match self.unit {
            Unit::Range | Unit::Quarter if !self.is_fiscal || self.days() < 360 => self.last,
            Unit::Week => self.first.saturating_add(3.days()),
            _ => self.first,
        }
    }

    pub(crate) fn year(&self) -> i32 {
        self.anchor().year().into()
    }

    /// The year with its fraction.
    pub(crate) fn time(&self) -> f64 {
        let day = self.anchor();
        f64::from(day.year()) + f64::from(day.day_of_year() - 1) / f64::from(day.days_in_year())
    }
}

/// Days from the start of 1970.
pub(crate) fn day_number(day: Date) -> i32 {
    (day.duration_since(Date::constant(1970, 1, 1)).as_hours() / 24) as i32
}

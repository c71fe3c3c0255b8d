//! The conventions that suit a whole column of labels.

use super::reading::{Column, Convention};
use super::span::Period;
use super::tokens::{Label, has_footnote, last_pooled_year, without_time};
use crate::DateOrder;
use crate::number::plain_digits;
use indexmap::IndexSet;

/// Each different label of a column, read under each convention that they leave open.
pub(crate) struct Calendar {
    labels: IndexSet<String>,
    /// The likeliest first. No two give the same periods.
    pub(super) readings: Vec<Reading>,
}

pub(super) struct Reading {
    pub(super) convention: Convention,
    /// For each label.
    periods: Vec<Option<Period>>,
}

fn conventions(given: Option<DateOrder>) -> Vec<Convention> {
    let orders =
        given.map_or(vec![DateOrder::DayFirst, DateOrder::MonthFirst], |order| vec![order]);
    let mut all = Vec::new();
    for spans in [true, false] {
        for year_first in [false, true] {
            for late_winter in [false, true] {
                all.extend(orders.iter().map(|&order| Convention {
                    order,
                    year_first,
                    spans,
                    late_winter,
                }));
            }
        }
    }
    all
}

/// The label whole if that can be read, and otherwise without its note.
fn tokenised(text: &str, conventions: &[Convention]) -> Option<Label> {
    let is_read = |label: &Label| {
        let column = Column::of([label].into_iter());
        conventions.iter().any(|convention| convention.read(label, column).is_some())
    };
    let whole = Label::new(text).filter(|label| !has_footnote(text) && is_read(label));
    whole.or_else(|| Label::before_note(text).filter(is_read))
}

impl Calendar {
    /// For the periods of a table's rows.
    pub(crate) fn of_periods<'a>(
        labels: impl Iterator<Item = &'a str>,
        order: Option<DateOrder>,
    ) -> Self {
        Self::new(labels, order, false)
    }

    /// For the dates of people, where `2011-12` can only be a month.
    pub(crate) fn of_dates<'a>(
        labels: impl Iterator<Item = &'a str>,
        order: Option<DateOrder>,
    ) -> Self {
        Self::new(labels, order, true)
    }

    fn new<'a>(
        texts: impl Iterator<Item = &'a str>,
        order: Option<DateOrder>,
        are_dates: bool,
    ) -> Self {
        let mut labels = IndexSet::<String>::new();
        for text in texts.map(without_time) {
            if !labels.contains(text) {
                labels.insert(text.into());
            }
        }
        let mut open = conventions(order);
        open.retain(|convention| !(are_dates && convention.spans));
        let mut read: Vec<_> = labels.iter().map(|text| tokenised(text, &open)).collect();
        // Someone who says whether the day or the month is first has said that the year is not.
        read.iter_mut().flatten().for_each(|label| label.has_hyphens &= order.is_none());
        let mut column = Column::of(read.iter().flatten());
        column.parts = if are_dates { 12 } else { column.parts };
        for label in read.iter().flatten() {
            let suits = |convention: &Convention| convention.read(label, column).is_some();
            if open.iter().any(suits) {
                open.retain(suits);
            }
        }
        let mut readings = Vec::<Reading>::new();
        for convention in open {
            let periods: Vec<_> =
                read.iter().map(|label| convention.read(label.as_ref()?, column)).collect();
            if readings.iter().all(|other| other.periods != periods) {
                readings.push(Reading { convention, periods });
            }
        }
        Self { labels, readings }
    }

    pub(super) fn under(&self, reading: &Reading, label: &str) -> Option<Period> {
        reading.periods[self.labels.get_index_of(without_time(label))?]
    }

    /// Under the likeliest convention.
    pub(crate) fn period(&self, label: &str) -> Option<Period> {
        self.under(self.readings.first()?, label)
    }

    /// Under each of them.
    pub(crate) fn periods(&self, label: &str) -> impl Iterator<Item = Option<Period>> {
        self.readings.iter().map(move |reading| self.under(reading, label))
    }

    /// Whether more than one convention is left.
    pub(crate) fn is_in_doubt(&self) -> bool {
        self.readings.len() > 1
    }

    /// Whether the label is a date or a number.
    pub(crate) fn knows(&self, label: &str) -> bool {
        self.period(label).is_some() || as_number(label).is_some()
    }
}

/// The label as a plain number.
pub(crate) fn as_number(label: &str) -> Option<f64> {
    plain_digits(label).replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// Whether one label, by itself, reads as a number, a date, or the years up to one.
pub(crate) fn is_period(label: &str) -> bool {
    as_number(label).is_some()
        || (label.contains(|c: char| c.is_numeric() || c == '元')
            && (tokenised(without_time(label), &conventions(None)).is_some()
                || last_pooled_year(label).is_some()))
}

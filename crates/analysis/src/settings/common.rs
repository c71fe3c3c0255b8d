//! The settings that several analyses have.

use super::field::section;
use super::kind::choice;
use super::{Configure, Field, Kind, Shape};
use crate::Watch;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;
use undercount_data::{DateOrder, DecimalMark, ReadOptions};

/// The default probability that intervals hold.
pub const LEVEL: f64 = 0.95;
/// The probabilities that may be asked for.
pub const LEVELS: RangeInclusive<f64> = 0.01..=0.9999;
/// The default seed.
pub const SEED: u64 = 1;

pub(crate) fn level() -> Field {
    Field::new("level", "LEVEL", Kind::Number(LEVELS))
        .help("The probability that intervals hold")
        .or(LEVEL)
}

/// The `seed` setting, which every analysis has.
pub fn seed() -> Field {
    Field::new("seed", "SEED", Kind::Whole(0..=u64::MAX))
        .help("The seed for random numbers; it gives the same result on any number of threads")
        .or(SEED)
}

/// What stands at the top of the page.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Heading {
    /// In place of the usual title.
    pub title: Option<String>,
    /// A line under it.
    pub subtitle: Option<String>,
}

impl Configure for Heading {
    fn fields() -> Vec<Field> {
        let fields = [
            Field::new("title", "TEXT", Kind::Text).help("The report's title"),
            Field::new("subtitle", "TEXT", Kind::Text)
                .help("A line under it, such as the agency and the date"),
        ];
        section("The report", fields)
    }
}

/// Overrides for the table reader. By default it works everything out.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Reading {
    /// The header that has each role.
    pub column: IndexMap<String, String>,
    /// Headers that have no role, whatever they are called.
    pub ignore: Vec<String>,
    /// Headers whose combinations form the groups.
    pub group_by: Vec<String>,
    /// For each header, the values whose rows are kept, parted by commas.
    #[serde(rename = "where")]
    pub filter: IndexMap<String, String>,
    /// Whether to add up the rows of the same group and period.
    pub sum: bool,
    /// Whether to leave the rounds in the file's order.
    pub keep_order: bool,
    /// The workbook's sheet, by name or number.
    pub sheet: Option<String>,
    /// The text's encoding.
    pub encoding: Option<String>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// The order of day and month.
    pub date_order: Option<DateOrder>,
}

impl Configure for Reading {
    fn fields() -> Vec<Field> {
        let marks = vec![choice("point", ""), choice("comma", "")];
        let orders = vec![choice("dmy", ""), choice("mdy", "")];
        let fields = [
            Field::new("column", "ROLE=HEADER", Kind::Text)
                .shape(Shape::Named)
                .help("Say which column has a role, as in tested=\"People seen\""),
            Field::new("ignore", "HEADER", Kind::Text)
                .shape(Shape::Repeated)
                .help("Give this column no role, whatever it is called"),
            Field::new("group_by", "A,B", Kind::Text)
                .shape(Shape::Commas)
                .help("Treat each combination of these columns as a group of its own"),
            Field::new("where", "HEADER=A,B", Kind::Text)
                .shape(Shape::Named)
                .help("Keep only the rows that have one of these values"),
            Field::switch("sum", false).help("Add up the rows of the same group and period"),
            Field::switch("keep_order", false)
                .help("Take the rounds in the file's order, whatever their labels"),
            Field::new("sheet", "NAME", Kind::Text)
                .help("The workbook's sheet, by name or number")
                .or("the one that has the columns"),
            Field::new("encoding", "NAME", Kind::Text)
                .help("The text's encoding, such as windows-1252, windows-874 or big5")
                .or("detected"),
            Field::new("decimal", "MARK", Kind::Choice(marks))
                .help("The decimal mark, if the file leaves it in doubt"),
            Field::new("date_order", "ORDER", Kind::Choice(orders))
                .help("Day first or month first, if the dates leave it in doubt"),
        ];
        section("Reading the table", fields)
    }
}

impl Reading {
    /// As the reader takes them, for a run that can be cancelled and shown.
    pub(crate) fn watched(&self, watch: &dyn Watch) -> ReadOptions {
        let options = self.options().with_stop(watch.cancel_handle().flag());
        let mut options = watch.viewer().into_iter().fold(options, ReadOptions::with_viewer);
        options.spare_other_groups = true;
        options
    }

    /// As the reader takes them.
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns = self.column.clone().into_iter().collect();
        options.ignored.clone_from(&self.ignore);
        options.group_by = self.group_by.iter().map(|name| name.trim().to_owned()).collect();
        options.filters = self.filter.clone().into_iter().collect();
        (options.sum, options.keep_order) = (self.sum, self.keep_order);
        options.sheet.clone_from(&self.sheet);
        options.encoding.clone_from(&self.encoding);
        options.decimal = self.decimal;
        options.date_order = self.date_order;
        options
    }
}

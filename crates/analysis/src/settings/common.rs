//! The settings that several analyses have.

use super::kind::one_of;
use super::{Configure, Field, Kind, Shape, settings};
use crate::Watch;
use indexmap::IndexMap;
use std::ops::RangeInclusive;
use undercount_data::{DateOrder, DecimalMark, ReadOptions};

/// The default probability that intervals hold.
pub const LEVEL: f64 = 0.95;
/// The probabilities that may be asked for.
pub const LEVELS: RangeInclusive<f64> = 0.01..=0.9999;
/// The default seed.
pub const SEED: u64 = 1;

pub(crate) fn level() -> Field {
    Field::new("LEVEL", Kind::Number(LEVELS)).or(LEVEL)
}

/// The `seed` setting, which every analysis has.
pub fn seed() -> Field {
    Field::new("SEED", Kind::Whole(0..=u64::MAX))
        .named("seed")
        .help("The seed for random numbers; it gives the same result on any number of threads")
        .or(SEED)
}

settings! {
    /// What stands at the top of the page.
    pub struct Heading under "The report" {
        /// The report's title.
        pub title: Option<String> = Field::new("TEXT", Kind::Text),
        /// A line under it, such as the agency and the date.
        pub subtitle: Option<String> = Field::new("TEXT", Kind::Text),
    }
}

impl Configure for Heading {
    fn fields() -> Vec<Field> {
        Self::declared()
    }
}

settings! {
    /// Overrides for the table reader. By default it works everything out.
    pub struct Reading under "Reading the table" {
        /// Say which column has a role, as in tested="People seen".
        pub column: IndexMap<String, String> = Field::new("ROLE=HEADER", Kind::Text).shape(Shape::Named),
        /// Give this column no role, whatever it is called.
        pub ignore: Vec<String> = Field::new("HEADER", Kind::Text).shape(Shape::Repeated),
        /// Treat each combination of these columns as a group of its own.
        pub group_by: Vec<String> = Field::new("A,B", Kind::Text).shape(Shape::Commas),
        /// Keep only the rows that have one of these values.
        #[serde(rename = "where")]
        pub filter: IndexMap<String, String> = Field::new("HEADER=A,B", Kind::Text).shape(Shape::Named)
            .named("where"),
        /// Add up the rows of the same group and period.
        pub sum: bool = Field::switch(false),
        /// Take the rounds in the file's order, whatever their labels.
        pub keep_order: bool = Field::switch(false),
        /// The workbook's sheet, by name or number.
        pub sheet: Option<String> = Field::new("NAME", Kind::Text).or("the one that has the columns"),
        /// The text's encoding, such as windows-1252, windows-874 or big5.
        pub encoding: Option<String> = Field::new("NAME", Kind::Text).or("detected"),
        /// The decimal mark, if the file leaves it in doubt.
        pub decimal: Option<DecimalMark> = Field::new("MARK", one_of(["point", "comma"])),
        /// Day first or month first, if the dates leave it in doubt.
        pub date_order: Option<DateOrder> = Field::new("ORDER", one_of(["dmy", "mdy"])),
    }
}

impl Configure for Reading {
    fn fields() -> Vec<Field> {
        Self::declared()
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

//! What a user may tell the reader instead of letting it work things out.

/// The mark between a number's whole and fractional parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a date such as 01/06/1993.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    /// The first of June.
    DayFirst,
    /// January the sixth.
    MonthFirst,
}

/// Overrides for the reader. The default leaves everything to it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Pairs of a role, such as `tested`, and the header that has it.
    pub columns: Vec<(String, String)>,
    /// Headers whose combinations form the groups, in place of a `group` column.
    pub group_by: Vec<String>,
    /// The workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    /// An encoding's label, such as `big5`.
    pub encoding: Option<String>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// The order of day and month.
    pub date_order: Option<DateOrder>,
}

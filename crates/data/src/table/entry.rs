//! One period's rows.

/// There are several if they are people, or the user asked to add them up.
pub(crate) struct Entry<'a> {
    pub(crate) rows: Vec<usize>,
    pub(crate) label: &'a str,
    /// In years or in the labels' own unit, if they say how far apart they are.
    pub(crate) time: Option<f64>,
}

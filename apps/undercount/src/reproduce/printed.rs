//! The printed values, read from the files in `printed/`.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Printed {
    pub(super) title: String,
    pub(super) citation: String,
    /// How our values are computed.
    pub(super) method: String,
    pub(super) reasons: BTreeMap<String, Reason>,
    pub(super) tables: Vec<PrintedTable>,
}

/// Why a computed value is not the printed one.
#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Reason {
    pub(super) suspected: bool,
    pub(super) text: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PrintedTable {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) columns: Vec<String>,
    /// Each row's values as text, which keeps the number of digits printed.
    pub(super) rows: toml::Table,
    /// The reason for any difference, unless `reasons` has one for the row.
    pub(super) reason: Option<String>,
    #[serde(default)]
    pub(super) reasons: BTreeMap<String, String>,
    #[serde(default)]
    pub(super) simulated: bool,
    /// Values that the paper quotes from elsewhere, for its figure.
    #[serde(default)]
    pub(super) quoted: Vec<f64>,
}

/// A number as it was printed.
#[derive(Clone, Copy)]
pub(super) struct Number<'a>(pub(super) &'a str);

impl Number<'_> {
    pub(super) fn value(self) -> f64 {
        self.0.replace(',', "").parse().unwrap_or(f64::NAN)
    }

    pub(super) fn decimals(self) -> usize {
        self.0.split_once('.').map_or(0, |(_, fraction)| fraction.len())
    }
}

impl PrintedTable {
    pub(super) fn row(&self, label: &str) -> Vec<Number<'_>> {
        self.rows
            .get(label)
            .and_then(toml::Value::as_str)
            .unwrap_or("")
            .split_whitespace()
            .map(Number)
            .collect()
    }
}

pub(super) fn parse(text: &str) -> Result<Printed, toml::de::Error> {
    toml::from_str(text)
}

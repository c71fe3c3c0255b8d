//! The settings of `calibrate`.

use crate::settings::{Configure, Field, Heading, Kind, Reading, Shape, section, seed};
use serde::{Deserialize, Serialize};

/// The settings of [`run`](super::run()).
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// What to correct, and from what.
    #[serde(flatten)]
    pub calibration: ProxySettings,
    /// How to read the table.
    #[serde(flatten)]
    pub reading: Reading,
    /// What stands at the top of the page.
    #[serde(flatten)]
    pub heading: Heading,
    /// It is only recorded, since nothing here is random.
    pub seed: Option<u64>,
}

/// The correction of disturbed rounds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ProxySettings {
    /// The header of the proxy infection's positives.
    pub proxy: Option<String>,
    /// The periods to correct.
    pub suspect: Vec<String>,
}

impl Configure for ProxySettings {
    fn fields() -> Vec<Field> {
        let fields = [
            Field::new("proxy", "COLUMN", Kind::Text)
                .needs(&["suspect"])
                .help("The column of positives for a proxy infection, such as syphilis"),
            Field::new("suspect", "PERIOD", Kind::Text)
                .shape(Shape::Repeated)
                .needs(&["proxy"])
                .help("A period whose positives are thought too low"),
        ];
        section("Calibration", fields)
    }
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        [ProxySettings::fields(), Reading::fields(), Heading::fields(), vec![seed()]].concat()
    }
}

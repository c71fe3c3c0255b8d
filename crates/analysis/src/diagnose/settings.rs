//! The settings of `diagnose`.

use crate::settings::{Configure, Field, Heading, Reading, level, seed};
use serde::{Deserialize, Serialize};

/// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The probability that intervals hold.
    pub level: Option<f64>,
    /// How to read the table.
    #[serde(flatten)]
    pub reading: Reading,
    /// What stands at the top of the page.
    #[serde(flatten)]
    pub heading: Heading,
    /// It is only recorded, since nothing here is random.
    pub seed: Option<u64>,
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        [vec![level(), seed()], Reading::fields(), Heading::fields()].concat()
    }
}

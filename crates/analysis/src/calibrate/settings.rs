//! The settings of `calibrate`.

use crate::settings::{Configure, Field, Heading, Kind, Reading, Shape, seed, settings};

settings! {
    /// The settings of [`run`](super::run()).
    #[serde(deny_unknown_fields)]
    pub struct Settings {
        /// What to correct, and from what.
        #[serde(flatten)]
        pub calibration: ProxySettings = ProxySettings::fields(),
        /// How to read the table.
        #[serde(flatten)]
        pub reading: Reading = Reading::fields(),
        /// What stands at the top of the page.
        #[serde(flatten)]
        pub heading: Heading = Heading::fields(),
        /// It is only recorded, since nothing here is random.
        pub seed: Option<u64> = seed(),
    }
}

settings! {
    /// The correction of disturbed rounds.
    pub struct ProxySettings under "Calibration" {
        /// The column of positives for a proxy infection, such as syphilis.
        pub proxy: Option<String> = Field::new("COLUMN", Kind::Text).needs(&["suspect"]),
        /// A period whose positives are thought too low.
        pub suspect: Vec<String> = Field::new("PERIOD", Kind::Text).shape(Shape::Repeated)
            .needs(&["proxy"]),
    }
}

impl Configure for ProxySettings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }
}

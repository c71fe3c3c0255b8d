//! The settings of `survival`.

use crate::settings::{Configure, Field, Heading, Reading, level, seed, settings};

settings! {
    /// The settings of [`run`](super::run()). `None` is the default, which [`Configure::fields`] gives.
    #[serde(deny_unknown_fields)]
    pub struct Settings {
        /// The probability that intervals hold.
        pub level: Option<f64> = level(),
        /// It is only recorded, since nothing here is random.
        pub seed: Option<u64> = seed(),
        /// How to read the table.
        #[serde(flatten)]
        pub reading: Reading = Reading::fields(),
        /// What stands at the top of the page.
        #[serde(flatten)]
        pub heading: Heading = Heading::fields(),
    }
}

impl Configure for Settings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }
}

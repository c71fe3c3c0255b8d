//! The settings that say which years to fit and to project.

use crate::settings::{Configure, Field, Kind, Shape, settings};
use undercount_ode::{BASELINE, Rates, Solution};

pub(super) const YEAR: Kind = Kind::Whole(0..=9999);

settings! {
    /// The years to fit and to project.
    pub struct YearSettings under "Years" {
        /// The first year to fit; earlier ones still count towards the people known.
        pub from: Option<i32> = Field::new("YEAR", YEAR),
        /// The last year to fit.
        pub to: Option<i32> = Field::new("YEAR", YEAR),
        /// Project to this year, with infection and detection held at their last rates.
        pub project_to: Option<i32> = Field::new("YEAR", YEAR),
        /// Find the year in which the cumulative count of diagnoses passes this.
        pub threshold: Option<f64> = Field::new("N", Kind::Number(1.0..=1e11)).of_people(),
        /// What if the detection rate were this in the projected years?
        pub future_detection: Option<f64> = Field::new("RATE", Kind::Number(Rates::OTHERS))
            .needs(&["project_to"]),
        /// staged: find the testing that would have this share diagnosed by that year.
        pub target: Option<f64> = Field::new("SHARE", Kind::Number(Solution::TARGETS))
            .needs(&["project_to"]),
        /// staged: the year that new infections are compared with.
        pub baseline: Option<i32> = Field::new("YEAR", YEAR).or(BASELINE),
        /// The diagnosed who were alive at the end of the first year, where the data start late.
        pub living_known: Option<f64> = Field::new("N", Kind::Number(0.0..=1e9)).of_people(),
        /// Refit without the last N years, and compare their forecast with what was observed.
        pub back_test: Option<u8> = Field::new("N", Kind::Whole(1..=Solution::HORIZON as u64)),
        /// The date up to which a list of cases holds the reports.
        pub reported_by: Option<String> = Field::new("DATE", Kind::Text).or("its last notification"),
        /// How a list's column of countries of birth spells this country; any other is abroad.
        pub country: Vec<String> = Field::new("NAME", Kind::Text).shape(Shape::Repeated),
    }
}

impl Configure for YearSettings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }
}

//! The settings that say which years to fit and to project.

use crate::settings::{Configure, Field, Kind, Shape, section};
use serde::{Deserialize, Serialize};
use undercount_ode::{BASELINE, Rates, Solution};

pub(super) const YEAR: Kind = Kind::Whole(0..=9999);

/// The years to fit and to project.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct YearSettings {
    /// The first year to fit.
    pub from: Option<i32>,
    /// The last year to fit.
    pub to: Option<i32>,
    /// The year to project to.
    pub project_to: Option<i32>,
    /// A cumulative count of diagnoses whose year is to be found.
    pub threshold: Option<f64>,
    /// Another detection rate for the projected years.
    pub future_detection: Option<f64>,
    /// The share diagnosed to reach by the end of the projection.
    pub target: Option<f64>,
    /// The year that infections are compared with.
    pub baseline: Option<i32>,
    /// The diagnosed who were alive at the end of the first year, if the data do not say.
    pub living_known: Option<f64>,
    /// The number of last years to hold out and forecast.
    pub back_test: Option<u8>,
    /// The date up to which a list of cases holds the reports.
    pub reported_by: Option<String>,
    /// How a list's countries of birth spell the one that it is of.
    pub country: Vec<String>,
}

impl Configure for YearSettings {
    fn fields() -> Vec<Field> {
        let fields = [
            Field::new("from", "YEAR", YEAR)
                .help("The first year to fit; earlier ones still count towards the people known"),
            Field::new("to", "YEAR", YEAR).help("The last year to fit"),
            Field::new("project_to", "YEAR", YEAR).help(
                "Project to this year, with infection and detection held at their last rates",
            ),
            Field::new("threshold", "N", Kind::Number(1.0..=1e11))
                .of_people()
                .help("Find the year in which the cumulative count of diagnoses passes this"),
            Field::new("future_detection", "RATE", Kind::Number(Rates::OTHERS))
                .needs(&["project_to"])
                .help("What if the detection rate were this in the projected years?"),
            Field::new("target", "SHARE", Kind::Number(Solution::TARGETS))
                .needs(&["project_to"])
                .help("staged: find the testing that would have this share diagnosed by that year"),
            Field::new("baseline", "YEAR", YEAR)
                .help("staged: the year that new infections are compared with")
                .or(BASELINE),
            Field::new("living_known", "N", Kind::Number(0.0..=1e9))
                .of_people()
                .help("The diagnosed who were alive at the end of the first year, where the data start late"),
            Field::new("back_test", "N", Kind::Whole(1..=Solution::HORIZON as u64)).help(
                "Refit without the last N years, and compare their forecast with what was observed",
            ),
            Field::new("reported_by", "DATE", Kind::Text)
                .help("The date up to which a list of cases holds the reports")
                .or("its last notification"),
            Field::new("country", "NAME", Kind::Text)
                .shape(Shape::Repeated)
                .help("How a list's column of countries of birth spells this country; any other is abroad"),
        ];
        section("Years", fields)
    }
}

//! The yearly table that was fitted, in a form that can be read again.

use super::Estimates;
use crate::{Analysis, Warning};
use undercount_data::{ByOrigin, CD4_COLUMNS, Counts, DiagnosisYear, Frame, Value};

type Column = (&'static str, fn(&DiagnosisYear) -> Option<f64>);

fn cumulative(year: &DiagnosisYear) -> Option<[f64; 2]> {
    matches!(year.counts, Counts::Cumulative(..)).then(|| year.counts.parts())
}

const COLUMNS: [Column; 22] = [
    ("diagnoses", |year| cumulative(year).is_none().then(|| year.counts.parts().iter().sum())),
    ("aids_at_diagnosis", |year| {
        matches!(year.counts, Counts::Yearly(..)).then(|| year.counts.parts()[1])
    }),
    ("early_cumulative", |year| Some(cumulative(year)?[0])),
    ("late_cumulative", |year| Some(cumulative(year)?[1])),
    (CD4_COLUMNS[0], |year| Some(year.cd4?[0])),
    (CD4_COLUMNS[1], |year| Some(year.cd4?[1])),
    (CD4_COLUMNS[2], |year| Some(year.cd4?[2])),
    (CD4_COLUMNS[3], |year| Some(year.cd4?[3])),
    ("deaths", |year| year.deaths),
    ("emigrated", |year| year.emigrated),
    ("diagnosed_abroad", |year| year.diagnosed_abroad),
    ("completeness", |year| year.completeness),
    ("living_known", |year| year.living[0]),
    ("living_aids_late", |year| year.living[1]),
    ("living_aids_known", |year| year.living[2]),
    ("born_abroad", |year| year.born_abroad),
    ("recent", |year| year.recent),
    ("aids_cases", |year| year.aids_cases),
    ("median_age", |year| year.median_age),
    ("on_treatment", |year| year.on_treatment),
    ("suppressed", |year| year.suppressed),
    ("population", |year| year.population),
];

/// The year's counts by origin and kind, if it has any.
fn by_origin(year: &DiagnosisYear) -> impl Iterator<Item = f64> {
    year.by_origin.iter().flat_map(|own| own.counts())
}

/// A count from 1 to under this may point to single people.
const SMALL: f64 = 5.0;

impl Analysis<Estimates> {
    /// For a result whose [`counts`](Self::counts) will be saved: warns `small-cells` if any is 1 to 4.
    #[must_use]
    pub fn saving_counts(mut self) -> Self {
        let years = self.result.counts.iter().flat_map(|(_, years)| years);
        let counts =
            COLUMNS.iter().filter(|(name, _)| !["completeness", "median_age"].contains(name));
        let cells = years.flat_map(|year| {
            counts.clone().filter_map(|(_, pick)| pick(year)).chain(by_origin(year))
        });
        let small = cells.filter(|count| *count > 0.0 && *count < SMALL).count();
        let message = format!(
            "the saved counts hold {small} cells of 1 to 4 people; check your rules on small \
             numbers before sharing them"
        );
        self.result
            .groups
            .warnings
            .extend((small > 0).then(|| Warning::new("small-cells", message)));
        self
    }

    /// The counts by group and year, as a table that `ode` reads. From a list of cases, this is all
    /// that the fit saw.
    pub fn counts(&self) -> Frame<'_> {
        let years = || {
            self.result
                .counts
                .iter()
                .flat_map(|(name, years)| years.iter().map(move |year| (name, year)))
        };
        let is_yearly = years().any(|(_, year)| cumulative(year).is_none());
        let is_used = |(name, pick): &&Column| {
            (is_yearly && *name == "aids_at_diagnosis")
                || years().any(|(_, year)| pick(year).is_some())
        };
        let columns: Vec<_> = COLUMNS.iter().filter(is_used).collect();
        let has_anyone = |(place, _): &(usize, &str)| {
            years().any(|(_, year)| by_origin(year).nth(*place) > Some(0.0))
        };
        let (cells, more): (Vec<_>, Vec<_>) =
            ByOrigin::columns().enumerate().filter(has_anyone).unzip();
        let names: Vec<_> = ["group", "year"]
            .into_iter()
            .chain(columns.iter().map(|column| column.0))
            .chain(more)
            .collect();
        let rows = years().map(move |(name, year)| {
            let label = if year.is_pooled {
                format!("up to {}", year.year).as_str().into()
            } else {
                Value::from(f64::from(year.year))
            };
            [name.as_str().into(), label]
                .into_iter()
                .chain(columns.iter().map(|(_, pick)| pick(year).into()))
                .chain(cells.iter().map(|&place| by_origin(year).nth(place).into()))
                .collect()
        });
        Frame::new(names, rows)
    }
}

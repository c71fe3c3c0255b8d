//! One year's row.

use crate::error::within;
use crate::{Error, Origins};

const LARGEST_COUNT: f64 = 1e9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Counts {
    Yearly([f64; 2]),
    Cumulative([f64; 2]),
    Unsplit(f64),
    /// Early and late, at times that are not known.
    Pooled([f64; 2]),
}

/// What only the staged method uses.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Details {
    pub(crate) cd4: Option<[f64; 4]>,
    pub(crate) deaths: Option<f64>,
    pub(crate) emigrated: Option<f64>,
    pub(crate) abroad: Option<f64>,
    pub(crate) completeness: Option<f64>,
    pub(crate) born_abroad: Option<f64>,
    pub(crate) recent: Option<f64>,
    pub(crate) aids_cases: Option<f64>,
    pub(crate) on_treatment: Option<f64>,
    pub(crate) suppressed: Option<f64>,
    pub(crate) population: Option<f64>,
}

impl Details {
    pub(crate) fn abroad(&self) -> f64 {
        self.abroad.unwrap_or(0.0)
    }

    pub(crate) fn completeness(&self) -> f64 {
        self.completeness.unwrap_or(1.0)
    }
}

/// One year's row.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Record {
    pub(crate) year: i32,
    pub(crate) counts: Counts,
    pub(crate) living: [Option<f64>; 3],
    pub(crate) details: Details,
    pub(crate) origins: Option<Origins>,
}

impl Record {
    fn new(year: i32, counts: Counts) -> Self {
        Self { year, counts, living: [None; 3], details: Details::default(), origins: None }
    }

    /// Diagnoses made in `year`, before AIDS and at AIDS.
    pub fn yearly(year: i32, early: f64, late: f64) -> Self {
        Self::new(year, Counts::Yearly([early, late]))
    }

    /// Diagnoses made up to the end of `year`.
    pub fn cumulative(year: i32, early: f64, late: f64) -> Self {
        Self::new(year, Counts::Cumulative([early, late]))
    }

    /// All of a year's diagnoses, with no count of the late ones. They add to the people known.
    /// Only the staged method fits them.
    pub fn unsplit(year: i32, diagnoses: f64) -> Self {
        Self::new(year, Counts::Unsplit(diagnoses))
    }

    /// Diagnoses that belong to no one whole year, such as all those before a table starts. They
    /// add to the people known from `year`, and are never fitted.
    pub fn pooled(year: i32, early: f64, late: f64) -> Self {
        Self::new(year, Counts::Pooled([early, late]))
    }

    /// Adds the people alive at the year's end: Y, Z and W.
    #[must_use]
    pub fn with_living(self, living: [Option<f64>; 3]) -> Self {
        Self { living, ..self }
    }

    /// Adds the year's early diagnoses that have a CD4 count: of 500 and over, 350 to 499, 200 to
    /// 349, and under 200. Only the staged method uses this and those that follow.
    #[must_use]
    pub fn with_cd4(self, counts: [f64; 4]) -> Self {
        Self { details: Details { cd4: Some(counts), ..self.details }, ..self }
    }

    /// Adds the year's deaths among the diagnosed.
    #[must_use]
    pub fn with_deaths(self, count: f64) -> Self {
        Self { details: Details { deaths: Some(count), ..self.details }, ..self }
    }

    /// Adds the diagnosed who left in the year.
    #[must_use]
    pub fn with_emigrated(self, count: f64) -> Self {
        Self { details: Details { emigrated: Some(count), ..self.details }, ..self }
    }

    /// Says how many of the year's early diagnoses were known to be positive before they came.
    #[must_use]
    pub fn with_diagnosed_abroad(self, count: f64) -> Self {
        Self { details: Details { abroad: Some(count), ..self.details }, ..self }
    }

    /// Says what share of the year's diagnoses have been reported so far.
    #[must_use]
    pub fn with_completeness(self, share: f64) -> Self {
        Self { details: Details { completeness: Some(share), ..self.details }, ..self }
    }

    /// Says how many of the year's diagnoses were of people born abroad, with any who were diagnosed there.
    #[must_use]
    pub fn with_born_abroad(self, count: f64) -> Self {
        Self { details: Details { born_abroad: Some(count), ..self.details }, ..self }
    }

    /// Says more than that, and takes its place: each kind of diagnosis by origin and time of arrival.
    #[must_use]
    pub fn with_origins(self, origins: Origins) -> Self {
        Self { origins: Some(origins), ..self }
    }

    /// Says how many of the year's early diagnoses had evidence of recent infection. They must be left
    /// out of its CD4 counts.
    #[must_use]
    pub fn with_recent(self, count: f64) -> Self {
        Self { details: Details { recent: Some(count), ..self.details }, ..self }
    }

    /// Adds the year's first diagnoses of AIDS, whether or not the infection was known before.
    #[must_use]
    pub fn with_aids_cases(self, count: f64) -> Self {
        Self { details: Details { aids_cases: Some(count), ..self.details }, ..self }
    }

    /// Adds the diagnosed who are on treatment at the year's end. This and the next two are not fitted,
    /// and serve the [`Indicators`](crate::Indicators).
    #[must_use]
    pub fn with_on_treatment(self, count: f64) -> Self {
        Self { details: Details { on_treatment: Some(count), ..self.details }, ..self }
    }

    /// Adds those on treatment whose virus is suppressed.
    #[must_use]
    pub fn with_suppressed(self, count: f64) -> Self {
        Self { details: Details { suppressed: Some(count), ..self.details }, ..self }
    }

    /// Adds the size of the whole group, with HIV or not.
    #[must_use]
    pub fn with_population(self, count: f64) -> Self {
        Self { details: Details { population: Some(count), ..self.details }, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let Self { year, details, .. } = *self;
        within("a year", f64::from(year), 0.0..=9999.0)?;
        let [early, late] = match self.counts {
            Counts::Yearly(counts) | Counts::Cumulative(counts) | Counts::Pooled(counts) => counts,
            Counts::Unsplit(all) => [all, 0.0],
        };
        let others = [
            details.deaths,
            details.emigrated,
            details.aids_cases,
            details.on_treatment,
            details.suppressed,
        ];
        within(
            &format!("the population in {year}"),
            details.population.unwrap_or(0.0),
            0.0..=f64::MAX,
        )?;
        let origins = self
            .origins
            .iter()
            .flat_map(|own| [own.here, own.undated].into_iter().chain(own.arrived));
        let others = self.living.into_iter().chain(others).flatten().chain(origins.flatten());
        for count in
            [early, late].into_iter().chain(others).chain(details.cd4.into_iter().flatten())
        {
            within(&format!("a count in {year}"), count, 0.0..=LARGEST_COUNT)?;
        }
        within(&format!("the diagnosed abroad in {year}"), details.abroad(), 0.0..=early)?;
        // Adjusted counts may be a little off by rounding.
        for (what, count, most) in
            [("recent", details.recent, early), ("born abroad", details.born_abroad, early + late)]
        {
            count
                .map(|count| within(&format!("the {what} in {year}"), count, 0.0..=most + 0.5))
                .transpose()?;
        }
        within(&format!("the completeness of {year}"), details.completeness(), 0.001..=1.0)
            .map(drop)
    }
}

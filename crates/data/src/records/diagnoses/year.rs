//! One year's counts.

use super::ByOrigin;

/// A year's diagnoses, before AIDS (early) and at AIDS (late).
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Counts {
    /// Early and late diagnoses made in the year.
    Yearly(f64, f64),
    /// Early and late diagnoses made up to its end.
    Cumulative(f64, f64),
    /// All diagnoses made in the year, when the late ones were not recorded.
    Unsplit(f64),
}

impl Counts {
    /// Early and late, with none late if they were not recorded.
    pub fn parts(self) -> [f64; 2] {
        match self {
            Self::Yearly(early, late) | Self::Cumulative(early, late) => [early, late],
            Self::Unsplit(all) => [all, 0.0],
        }
    }
}

/// One year of one group's series.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DiagnosisYear {
    /// The year.
    pub year: i32,
    /// Its diagnoses.
    pub counts: Counts,
    /// Alive at its end: diagnosed without AIDS (Y), with AIDS and diagnosed late (Z), and with
    /// AIDS and diagnosed before it (W).
    pub living: [Option<f64>; 3],
    /// Early diagnoses by CD4 count, in the order of [`CD4_COLUMNS`](crate::CD4_COLUMNS).
    pub cd4: Option<[f64; 4]>,
    /// Deaths among the diagnosed.
    pub deaths: Option<f64>,
    /// The diagnosed who left.
    pub emigrated: Option<f64>,
    /// Those of its early diagnoses who were known to be positive before they came.
    pub diagnosed_abroad: Option<f64>,
    /// The share of its diagnoses that have been reported so far.
    pub completeness: Option<f64>,
    /// Its diagnoses of people born abroad, if everyone's origin is known.
    pub born_abroad: Option<f64>,
    /// More of origin, from a list of cases.
    pub by_origin: Option<Box<ByOrigin>>,
    /// Those of its early diagnoses with evidence of recent infection. They are in no CD4 stage.
    pub recent: Option<f64>,
    /// All first diagnoses of AIDS in the year.
    pub aids_cases: Option<f64>,
    /// The median age at diagnosis. From a list, it is over the ten years up to this one.
    pub median_age: Option<f64>,
    /// The diagnosed who are on treatment at its end.
    pub on_treatment: Option<f64>,
    /// Those of them whose virus is suppressed.
    pub suppressed: Option<f64>,
    /// Everyone in the group, with HIV or not.
    pub population: Option<f64>,
    /// Whether the counts are of several years, part of one, or an unknown one. They then add to the
    /// people known, and must not be fitted.
    pub is_pooled: bool,
}

impl DiagnosisYear {
    /// A year with only its diagnoses.
    pub fn new(year: i32, counts: Counts) -> Self {
        Self {
            year,
            counts,
            living: [None; 3],
            cd4: None,
            deaths: None,
            emigrated: None,
            diagnosed_abroad: None,
            completeness: None,
            born_abroad: None,
            by_origin: None,
            recent: None,
            aids_cases: None,
            median_age: None,
            on_treatment: None,
            suppressed: None,
            population: None,
            is_pooled: false,
        }
    }

    /// The mean of so many imputed copies, from the sums of what a list of cases tells.
    pub(super) fn divided(mut self, copies: f64) -> Self {
        let mean = |sum: f64| sum / copies;
        self.by_origin.iter_mut().flat_map(|own| own.counts_mut()).for_each(|sum| *sum /= copies);
        Self {
            counts: match self.counts {
                Counts::Unsplit(all) => Counts::Unsplit(mean(all)),
                Counts::Yearly(early, late) | Counts::Cumulative(early, late) => {
                    Counts::Yearly(mean(early), mean(late))
                }
            },
            cd4: self.cd4.map(|sums| sums.map(mean)),
            deaths: self.deaths.map(mean),
            born_abroad: self.born_abroad.map(mean),
            recent: self.recent.map(mean),
            aids_cases: self.aids_cases.map(mean),
            diagnosed_abroad: self.diagnosed_abroad.map(mean),
            ..self
        }
    }
}

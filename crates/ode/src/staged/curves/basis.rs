//! From the curves to the logs of the rates.
//!
//! ```text
//! ln I(t)   = a cubic spline
//! ln δ_1(t) = a cubic spline + that year's shock
//! ln(δ_(i+1) / δ_i) = a line through knots five years apart
//! ```

use super::span::Years;
use crate::staged::parameters::{Shape, number};
use crate::staged::{Curve, CurveName, Level, STAGES};

/// Rates are held at their middle value over a step. With four, counts are within 0.3%.
pub(crate) const STEPS_A_YEAR: usize = 4;

/// The log of each rate at one time.
#[derive(Debug, Clone)]
pub(crate) struct Levels {
    pub(crate) infection: Level,
    /// `None` before there was a test.
    pub(crate) detection: Option<[Level; STAGES]>,
}

#[derive(Debug, Clone)]
pub(crate) struct Curves {
    pub(crate) years: Years,
    pub(crate) all: Vec<Curve>,
}

impl Curves {
    pub(crate) fn new(years: Years) -> Self {
        let from = |first: i32| first..=years.last;
        let seen = years.first.max(years.testing);
        let mut all = vec![
            Curve::new(CurveName::Infections, Shape::Spline, from(years.start)),
            Curve::new(CurveName::Detection, Shape::Spline, from(years.testing)),
            Curve::new(CurveName::DetectionShocks, Shape::Yearly, from(seen)),
        ];
        all.extend(
            (2..=STAGES)
                .map(|stage| Curve::new(CurveName::StageRatio(stage), Shape::Line, from(seen))),
        );
        number(&mut all);
        Self { years, all }
    }

    pub(crate) fn parameters(&self) -> usize {
        self.all.iter().map(|curve| curve.indices.len()).sum()
    }

    /// At the middle of each step, from the start to the end of the last year.
    pub(crate) fn steps(&self) -> Vec<Levels> {
        let parts = || (0..STEPS_A_YEAR).map(|step| (step as f64 + 0.5) / STEPS_A_YEAR as f64);
        let years = self.years.start..=self.years.last;
        years.flat_map(|year| parts().map(move |part| self.levels(year, part))).collect()
    }

    /// At this `part` of the way through `year`. After the last year they are as at that year's end,
    /// but for the shock, which does not last.
    pub(crate) fn levels(&self, year: i32, part: f64) -> Levels {
        let of = |name| {
            let curve = self.all.iter().find(|curve| curve.name() == name);
            curve.map(|curve| curve.during(year, part)).unwrap_or_default()
        };
        let detection = |stage: usize| {
            let first = of(CurveName::Detection) + of(CurveName::DetectionShocks);
            (2..=stage + 1).fold(first, |sum, stage| sum + of(CurveName::StageRatio(stage)))
        };
        Levels {
            infection: of(CurveName::Infections),
            detection: (year >= self.years.testing).then(|| std::array::from_fn(detection)),
        }
    }
}

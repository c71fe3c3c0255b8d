//! From the curves to the logs, or log odds, of the rates.
//!
//! ```text
//! ln I(t)   = a cubic spline
//! ln δ_1(t) = a cubic spline + that year's shock
//! ln(δ_(i+1) / δ_i) = a line through knots five years apart
//! ln A(t)   = a cubic spline + that year's shock,  or ln I(t) + w(t) where origins are not recorded
//! ```
//!
//! p, m, ln g, ln s and w are lines too, and ln c, k and ln l are constants.

use super::plan::{Migration, Plan};
use crate::staged::parameters::{Shape, number};
use crate::staged::{Curve, CurveName, Level, STAGES};

/// Rates are held at their middle value over a step. With four, counts are within 0.3%.
pub(crate) const STEPS_A_YEAR: usize = 4;

/// The level of each rate at one time.
#[derive(Debug, Clone)]
pub(crate) struct Levels {
    pub(crate) infection: Level,
    /// `None` before there was a test.
    pub(crate) detection: Option<[Level; STAGES]>,
    pub(crate) prompt: Option<Level>,
    pub(crate) migrants: Option<MigrantLevels>,
}

#[derive(Debug, Clone)]
pub(crate) struct MigrantLevels {
    /// How far through the year it is.
    pub(crate) part: f64,
    /// m and ln g; `None` where origins are not recorded.
    pub(crate) infected_here: Option<[Level; 2]>,
    pub(crate) arrivals: Level,
    pub(crate) years_before: Level,
    /// Their detection in each stage, and their screening in the year of arrival and the next.
    pub(crate) testing: Option<([Level; STAGES], [Level; 2])>,
}

#[derive(Debug, Clone)]
pub(crate) struct Curves {
    pub(crate) plan: Plan,
    pub(crate) all: Vec<Curve>,
}

impl Curves {
    pub(crate) fn new(plan: Plan) -> Self {
        use {CurveName as Name, Shape::*};
        let years = plan.years;
        let seen = plan.diagnoses_from.max(years.testing);
        let mut all = vec![
            (Name::Infections, Spline, years.start),
            (Name::Detection, Spline, years.testing),
            (Name::DetectionShocks, Yearly, seen),
        ];
        all.extend((2..=STAGES).map(|stage| (Name::StageRatio(stage), Line, seen)));
        all.extend(plan.recent_from.map(|first| (Name::Prompt, Line, first)));
        match plan.migration {
            Migration::None => {}
            Migration::Share => all.push((Name::ArrivalRatio, Line, seen)),
            Migration::Origins { .. } => all.extend([
                (Name::BornAbroad, Line, seen),
                (Name::YearsHere, Line, seen),
                (Name::Arrivals, Spline, years.start),
                (Name::ArrivalShocks, Yearly, seen),
            ]),
        }
        if plan.migration != Migration::None {
            all.push((Name::Screening, Line, seen));
            let constants =
                [Name::YearsBeforeArrival, Name::MigrantDetection, Name::LaterScreening];
            all.extend(constants.map(|name| (name, Constant, seen)));
        }
        let mut all: Vec<_> = all
            .into_iter()
            .map(|(name, shape, first)| Curve::new(name, shape, first..=years.last))
            .collect();
        number(&mut all);
        Self { plan, all }
    }

    pub(crate) fn parameters(&self) -> usize {
        self.all.iter().map(|curve| curve.indices.len()).sum()
    }

    pub(crate) fn named(&self, name: CurveName) -> Option<&Curve> {
        self.all.iter().find(|curve| curve.name() == name)
    }

    /// At the middle of each step, from the start to the end of the last year.
    pub(crate) fn steps(&self) -> Vec<Levels> {
        let parts = || (0..STEPS_A_YEAR).map(|step| (step as f64 + 0.5) / STEPS_A_YEAR as f64);
        let years = self.plan.years.start..=self.plan.years.last;
        years.flat_map(|year| parts().map(move |part| self.levels(year, part))).collect()
    }

    /// At this `part` of the way through `year`. After the last year they are as at that year's end,
    /// but for the shocks, which do not last.
    pub(crate) fn levels(&self, year: i32, part: f64) -> Levels {
        use CurveName as Name;
        let if_any = |name| self.named(name).map(|curve| curve.during(year, part));
        let of = |name| if_any(name).unwrap_or_default();
        let in_stage = |stage: usize| {
            let first = of(Name::Detection) + of(Name::DetectionShocks);
            (2..=stage + 1).fold(first, |sum, stage| sum + of(Name::StageRatio(stage)))
        };
        let has_test = year >= self.plan.years.testing;
        let migrants = || MigrantLevels {
            part,
            infected_here: if_any(Name::BornAbroad).map(|share| [share, of(Name::YearsHere)]),
            arrivals: match if_any(Name::ArrivalRatio) {
                Some(ratio) => of(Name::Infections) + ratio,
                None => of(Name::Arrivals) + of(Name::ArrivalShocks),
            },
            years_before: of(Name::YearsBeforeArrival),
            testing: has_test.then(|| {
                let detection =
                    std::array::from_fn(|stage| in_stage(stage) + of(Name::MigrantDetection));
                (detection, [of(Name::Screening), of(Name::Screening) + of(Name::LaterScreening)])
            }),
        };
        Levels {
            infection: of(Name::Infections),
            detection: has_test.then(|| std::array::from_fn(in_stage)),
            prompt: if_any(Name::Prompt).filter(|_| has_test),
            migrants: (self.plan.migration != Migration::None).then(migrants),
        }
    }
}

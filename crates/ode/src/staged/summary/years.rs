//! Estimates and intervals, for one series or for the sum of several.
//!
//! Intervals are by the delta method. Each series has its own errors, which are independent of the
//! others'. The natural history's error is shared, so it moves them all at once.

use super::STAGES;
use super::living::counted;
use super::path::Walker;
use super::row::Row;
use super::search::{Fitted, Point};
use crate::checks::{FEW_LATE, is_poor_fit, living_mismatch};
use crate::fit::{InStage, MOST_PEOPLE, STAGE_NAMES, Staged};
use crate::interval::{NUDGE, Scale, interval};
use crate::{Compared, Error, Estimate, Fit, Series, Warning, YearFit};
use std::sync::Arc;

/// With no CD4 counts the interval is already this wide, so past it the data have said little.
const VAGUE: f64 = 6.0;

#[derive(Debug, Clone)]
pub(crate) struct Sum {
    pub(crate) members: Vec<Arc<Fitted>>,
    /// The interval's half-width in SDs.
    pub(crate) quantile: f64,
    /// The detection rate in the projected years, if not the last one.
    pub(crate) what_if: Option<f64>,
}

/// One year's best row, then that row nudged along each independent error.
struct Rows<'a> {
    sum: &'a Sum,
    year: i32,
    best: Row,
    nudged: Vec<Row>,
}

impl Sum {
    /// The first and last of the years that every member has.
    pub(crate) fn span(&self) -> (i32, i32) {
        let each = self.members.iter().map(|member| member.curves.years);
        each.fold((i32::MIN, i32::MAX), |(first, last), own| {
            (first.max(own.first), last.min(own.last))
        })
    }

    /// What all the members recorded, if each did.
    pub(crate) fn observed(&self, pick: impl Fn(&Series) -> Option<f64>) -> Option<f64> {
        self.members.iter().map(|member| pick(&member.series)).sum()
    }

    pub(crate) fn project(&self, until: i32) -> Result<Fit, Error> {
        let (first, last) = self.span();
        let years = self.rows(until).into_iter().map(|rows| rows.estimates());
        let is_sane = |year: &YearFit| {
            let most = if year.projected { MOST_PEOPLE } else { f64::MAX };
            year.undiagnosed.estimate + year.cumulative.fitted.estimate < most
                && (year.undiagnosed.upper + year.infections.upper).is_finite()
        };
        let mut years: Vec<_> = years.take_while(is_sane).collect();
        let end = years.get((last - first) as usize).ok_or(Error::Unsolvable)?.undiagnosed;
        crate::fit::keep_totals_rising(&mut years);
        let own = match &self.members[..] {
            [only] => warnings(only),
            _ => Vec::new(),
        };
        let reached = years[years.len() - 1].year;
        let shared = [
            (end.upper > VAGUE * end.lower).then_some(Warning::Vague),
            living_mismatch(&years),
            (reached < until).then_some(Warning::ProjectionCut(reached)),
        ];
        let warnings = own.into_iter().chain(shared.into_iter().flatten()).collect();
        Ok(Fit { years, parameters: None, dispersion: self.dispersion(), warnings })
    }

    fn dispersion(&self) -> f64 {
        self.members.iter().map(|member| member.dispersion).sum::<f64>() / self.members.len() as f64
    }

    fn rows(&self, until: i32) -> Vec<Rows<'_>> {
        let empty =
            |year| Rows { sum: self, year, best: Row::default(), nudged: vec![Row::default()] };
        let mut all: Vec<_> = (self.span().0..=until).map(empty).collect();
        for member in &self.members {
            let walker = Walker::new(member, until.max(member.curves.years.last), self.what_if);
            let skipped = (all[0].year - member.curves.years.first) as usize;
            let rows = |point: &Point| walker.rows(point).into_iter().skip(skipped);
            let best: Vec<_> = rows(&member.best).collect();
            for ((year, best), slowed) in all.iter_mut().zip(&best).zip(rows(&member.slowed(NUDGE)))
            {
                year.best = year.best.plus(1.0, best);
                year.nudged[0] = year.nudged[0].plus(1.0, &slowed.plus(-1.0, best));
            }
            for error in member.errors.column_iter() {
                let point =
                    Point { parameters: &member.best.parameters + error * NUDGE, ..member.best };
                for ((year, best), nudged) in all.iter_mut().zip(&best).zip(rows(&point)) {
                    year.nudged.push(nudged.plus(-1.0, best));
                }
            }
        }
        for year in &mut all {
            year.nudged.iter_mut().for_each(|change| *change = change.plus(1.0, &year.best));
        }
        all
    }
}

fn warnings(fitted: &Fitted) -> Vec<Warning> {
    let years = fitted.curves.years;
    let counted = counted(fitted);
    let negative = counted.iter().flatten().zip(years.first..).find(|(now, _)| now.people < 0.0);
    let found = [
        (!fitted.converged).then_some(Warning::NotConverged),
        is_poor_fit(fitted.dispersion, fitted.misfit).then_some(Warning::PoorFit(fitted.misfit)),
        (fitted.late < FEW_LATE).then_some(Warning::FewLate(fitted.late)),
        (!fitted.has_cd4).then_some(Warning::NoCd4),
        fitted.series.lacks_history(years.first).then_some(Warning::NoHistory),
        negative.map(|(_, year)| Warning::NegativeLiving(year)),
    ];
    found.into_iter().flatten().collect()
}

impl Rows<'_> {
    /// `chance` is the variance that the people themselves add, given the rates.
    fn estimate(&self, scale: Scale, chance: f64, of: impl Fn(&Row) -> f64) -> Estimate {
        let best = of(&self.best);
        let variance: f64 = self.nudged.iter().map(|row| ((of(row) - best) / NUDGE).powi(2)).sum();
        interval(scale, best, self.sum.quantile * (variance + chance).sqrt())
    }

    /// A number of people, which is Poisson given the rates.
    fn count(&self, of: impl Fn(&Row) -> f64) -> Estimate {
        self.estimate(Scale::Count, of(&self.best).max(0.0), of)
    }

    fn compared(
        &self,
        pick: impl Fn(&Series) -> Option<f64>,
        of: impl Fn(&Row) -> f64,
    ) -> Compared {
        Compared { observed: self.sum.observed(pick), fitted: self.estimate(Scale::Log, 0.0, of) }
    }

    fn estimates(&self) -> YearFit {
        let (sum, year, best) = (self.sum, self.year, &self.best);
        let projected = year > sum.span().1;
        let per_person = |of: fn(&Row) -> f64| {
            self.estimate(Scale::Log, 0.0, |row| of(row) / row.undiagnosed().max(f64::MIN_POSITIVE))
        };
        let split = |which: usize| {
            move |series: &Series| Some(series.spans(year, year).first()?.counts[which])
        };
        let living = |which: usize| {
            self.compared(|series| series.living(year)[which], |row| row.known[which])
        };
        let infected =
            |row: &Row| (row.living_diagnosed + row.undiagnosed()).max(f64::MIN_POSITIVE);
        let share_chance =
            best.undiagnosed() * (best.living_diagnosed / infected(best) / infected(best)).powi(2);
        // A year to come will have a shock of its own.
        let shock = sum.members.iter().map(|member| member.shock).fold(0.0, f64::max);
        let noise = sum.dispersion() * (best.early + best.late)
            + f64::from(projected) * (shock * best.early).powi(2);
        let opening: f64 = (sum.members.iter())
            .map(|member| member.series.cumulative(member.curves.years.first).unwrap_or(0.0))
            .sum();
        let since = self.estimate(Scale::Log, 0.0, |row| row.since_first);
        YearFit {
            year,
            projected,
            undiagnosed: self.count(Row::undiagnosed),
            infections: self.count(|row| row.infections),
            share_diagnosed: self
                .estimate(Scale::Logit, share_chance, |row| row.living_diagnosed / infected(row)),
            detection_rate: per_person(|row| row.detecting),
            infection_rate: per_person(|row| row.infecting),
            diagnoses: Compared {
                observed: sum.observed(|series| series.diagnoses(year)),
                fitted: self.estimate(Scale::Count, noise, |row| row.early + row.late),
            },
            early: self.compared(split(0), |row| row.early),
            late: self.compared(split(1), |row| row.late),
            cumulative: Compared {
                observed: sum.observed(|series| series.cumulative(year)),
                fitted: since.plus(opening),
            },
            living_known: living(0),
            living_aids_late: living(1),
            living_aids_known: living(2),
            prevalence: None,
            staged: Some(self.staged()),
        }
    }

    fn staged(&self) -> Staged {
        let year = self.year;
        let living_diagnosed = self.estimate(Scale::Log, 0.0, |row| row.living_diagnosed);
        let chance = self.best.undiagnosed();
        let hidden = self.estimate(Scale::Count, chance, Row::undiagnosed);
        let recorded = self.sum.observed(|series| series.diagnoses(year));
        let whole = self
            .sum
            .observed(|series| Some(series.diagnoses(year)? / series.details(year).completeness()));
        let completeness = match &self.sum.members[..] {
            [only] => only.series.details(year).completeness(),
            _ => recorded
                .zip(whole)
                .filter(|(_, whole)| *whole > 0.0)
                .map_or(1.0, |(part, whole)| part / whole),
        };
        let cd4 = |stage: usize| InStage {
            stage: STAGE_NAMES[stage + 1].into(),
            value: self
                .compared(|series| Some(series.details(year).cd4?[stage]), |row| row.cd4[stage]),
        };
        let by_stage = |stage: usize| InStage {
            stage: STAGE_NAMES[stage].into(),
            value: self.count(|row| row.people[stage]),
        };
        Staged {
            undiagnosed_by_stage: (0..=STAGES).map(by_stage).collect(),
            years_to_diagnosis: self.estimate(Scale::Log, 0.0, |row| {
                row.waiting / row.infections.max(f64::MIN_POSITIVE)
            }),
            // Where the diagnosed are counted, all the doubt is the undiagnosed's, and as lopsided.
            living_infected: match living_diagnosed.lower == living_diagnosed.upper {
                true => hidden.plus(living_diagnosed.estimate),
                false => self
                    .estimate(Scale::Log, chance, |row| row.living_diagnosed + row.undiagnosed()),
            },
            living_diagnosed,
            completeness,
            cd4: (0..STAGES).map(cd4).collect(),
        }
    }
}

//! The estimates that are reported for each year.

use super::indicators::indicators;
use super::row::Row;
use super::year::Year;
use crate::output::fit::{InStage, STAGE_NAMES, SinceArrival, Staged};
use crate::output::interval::Scale;
use crate::staged::STAGES;
use crate::staged::curves::plan::{Migration, Plan};
use crate::{ARRIVAL_BANDS, Compared, Series, YearFit};

impl Year<'_> {
    fn compared(
        &self,
        pick: impl Fn(&Series) -> Option<f64>,
        of: impl Fn(&Row) -> f64,
    ) -> Compared {
        Compared { observed: self.observed(pick), fitted: self.estimate(Scale::Log, 0.0, of) }
    }

    pub(super) fn estimates(&self) -> YearFit {
        let (year, projected, best) = (self.year, self.projected, &self.best);
        let per_person = |of: fn(&Row) -> f64| {
            self.estimate(Scale::Log, 0.0, |row| of(row) / row.undiagnosed().max(f64::MIN_POSITIVE))
        };
        let split = |which: usize| {
            move |series: &Series| Some(series.spans(year, year).first()?.counts[which])
        };
        let living = |which: usize| {
            self.compared(|series| series.living(year)[which], |row| row.known[which])
        };
        let share_chance =
            best.chance * (best.living_diagnosed / best.living() / best.living()).powi(2);
        // A year to come will have a shock of its own.
        let noise = best.noise + f64::from(projected) * best.shock.powi(2);
        let opening: f64 = (self.members.iter())
            .map(|member| member.series.cumulative(member.curves.plan.years.first).unwrap_or(0.0))
            .sum();
        let since = self.estimate(Scale::Log, 0.0, |row| row.since_first);
        YearFit {
            year,
            projected,
            undiagnosed: self.estimate(Scale::Count, best.chance, Row::undiagnosed),
            infections: self.count(|row| row.infections),
            share_diagnosed: self.estimate(Scale::Logit, share_chance, Row::share_diagnosed),
            detection_rate: per_person(|row| row.detecting),
            infection_rate: per_person(|row| row.infecting),
            diagnoses: Compared {
                observed: self.observed(|series| series.diagnoses(year)),
                fitted: self.estimate(Scale::Count, noise, |row| row.early + row.late),
            },
            early: self.compared(split(0), |row| row.early),
            late: self.compared(split(1), |row| row.late),
            cumulative: Compared {
                observed: self.observed(|series| series.cumulative(year)),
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
        let chance = self.best.chance;
        let hidden = self.estimate(Scale::Count, chance, Row::undiagnosed);
        let recorded = self.observed(|series| series.diagnoses(year));
        let whole = self
            .observed(|series| Some(series.diagnoses(year)? / series.details(year).completeness()));
        let completeness = match self.members {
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
        let any =
            |test: &dyn Fn(&Plan) -> bool| self.members.iter().any(|own| test(&own.curves.plan));
        let has_migrants = any(&|plan| plan.migration != Migration::None);
        let has_origins = any(&|plan| matches!(plan.migration, Migration::Origins { .. }));
        let in_band = |(band, years): (usize, usize)| SinceArrival {
            years,
            value: self.compared(
                |series| Some(series.origins(year)?.by_band()[band]),
                |row| row.since_arrival[band],
            ),
        };
        let bands = ARRIVAL_BANDS.into_iter().enumerate().filter(|_| any(&Plan::has_dates));
        let born_abroad = |series: &Series| series.by_birth(year).map(|[_, abroad]| abroad);
        // Where the diagnosed are counted, all the doubt is the undiagnosed's, and as lopsided.
        let living_infected = match living_diagnosed.lower == living_diagnosed.upper {
            true => hidden.plus(living_diagnosed.estimate),
            false => self.estimate(Scale::Log, chance, Row::living),
        };
        Staged {
            indicators: indicators(self, living_infected),
            arrivals: has_migrants.then(|| self.count(|row| row.arrivals)),
            undiagnosed_arrived: has_migrants.then(|| self.count(|row| row.arrived)),
            infections_born_abroad: has_origins
                .then(|| self.count(|row| row.born_abroad_infections)),
            born_abroad: has_origins.then(|| self.compared(born_abroad, |row| row.born_abroad)),
            since_arrival: bands.map(in_band).collect(),
            recent: any(&|plan| plan.recent_from.is_some())
                .then(|| self.compared(|series| series.details(year).recent, |row| row.recent)),
            aids_cases: (!any(&|plan| !plan.aids_years.contains(&year))).then(|| {
                self.compared(|series| series.details(year).aids_cases, |row| row.aids_cases)
            }),
            undiagnosed_by_stage: (0..=STAGES).map(by_stage).collect(),
            years_to_diagnosis: self.estimate(Scale::Log, 0.0, |row| {
                row.waiting / row.infections.max(f64::MIN_POSITIVE)
            }),
            living_infected,
            living_diagnosed,
            completeness,
            cd4: (0..STAGES).map(cd4).collect(),
        }
    }
}

//! The estimates for each year.

use super::Epidemic;
use crate::output::fit::{MOST_PEOPLE, keep_totals_rising};
use crate::output::interval::Scale;
use crate::{Compared, Error, State, YearFit};

impl Epidemic {
    /// Each year up to `until`, or for as long as the projection stays sane.
    pub(super) fn years(&self, until: i32) -> Result<Vec<YearFit>, Error> {
        let (system, points) = (&self.optimum.system, self.spread.points());
        let first = system.first_year;
        let fitted = (self.last - first + 2) as usize;
        let path = |parameters| {
            let states = system.states(parameters).take_while(|_| system.carry_on().is_ok());
            let states = states.take((until - first + 2) as usize).enumerate();
            let sane = states.take_while(|(i, state)| {
                state.undiagnosed + state.infections
                    < if *i < fitted { f64::MAX } else { MOST_PEOPLE }
            });
            sane.map(|(_, state)| state).collect()
        };
        let paths: Vec<Vec<State>> = points.iter().map(|parameters| path(parameters)).collect();
        system.carry_on()?;
        let length = paths
            .iter()
            .map(Vec::len)
            .min()
            .filter(|length| *length >= fitted)
            .ok_or(Error::Unsolvable)?;
        let opening = self.series.cumulative(first).unwrap_or(0.0);

        let one = |(i, year): (usize, i32)| {
            let over = |scale, noise, value: &dyn Fn(&[State]) -> f64| {
                self.spread.estimate(scale, paths.iter().map(|path| value(path)), noise)
            };
            let stock =
                |pick: &dyn Fn(&State) -> f64| over(Scale::Log, 0.0, &|path| pick(&path[i]));
            let flow = |noise, pick: fn(&State) -> f64| {
                over(Scale::Log, noise, &|path| pick(&path[i]) - pick(&path[i - 1]))
            };
            let rate = |which: usize| {
                self.spread.estimate(
                    Scale::Log,
                    points.iter().map(|p| system.rates_in(p, year)[which]),
                    0.0,
                )
            };
            let counts = self.series.spans(year, year).first().map(|span| span.counts);
            let living = |which: usize| Compared {
                observed: self.series.living(year)[which],
                fitted: stock(&|state| state.living[which]),
            };
            let since = over(Scale::Log, 0.0, &|path| diagnosed(&path[i]) - diagnosed(&path[1]));
            let state = &paths[0][i];
            YearFit {
                year,
                projected: year > self.last,
                undiagnosed: stock(&|state| state.undiagnosed),
                infections: flow(0.0, |state| state.infections),
                share_diagnosed: over(Scale::Logit, 0.0, &|path| share_diagnosed(&path[i])),
                infection_rate: rate(0),
                detection_rate: rate(1),
                diagnoses: Compared {
                    observed: counts.map(|[early, late]| early + late),
                    fitted: flow(self.optimum.dispersion, diagnosed),
                },
                early: Compared {
                    observed: counts.map(|counts| counts[0]),
                    fitted: flow(0.0, |state| state.early),
                },
                late: Compared {
                    observed: counts.map(|counts| counts[1]),
                    fitted: flow(0.0, |state| state.late),
                },
                cumulative: Compared {
                    observed: self.series.cumulative(year),
                    fitted: since.plus(opening),
                },
                living_known: living(0),
                living_aids_late: living(1),
                living_aids_known: living(2),
                prevalence: state.susceptible.map(|susceptible| {
                    1.0 - susceptible / (susceptible + state.undiagnosed + state.living[0])
                }),
                staged: None,
            }
        };
        let mut years: Vec<_> = (1..length).zip(first..).map(one).collect();
        keep_totals_rising(&mut years);
        Ok(years)
    }
}

fn diagnosed(state: &State) -> f64 {
    state.early + state.late
}

fn share_diagnosed(state: &State) -> f64 {
    let known: f64 = state.living.iter().sum();
    known / (known + state.undiagnosed).max(1e-300)
}

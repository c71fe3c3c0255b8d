//! The diagnosis model as a system of ODEs.
//!
//! These are the equations of Hsieh et al. (2002), in which X may pass through several equal stages:
//!
//! ```text
//! N′ = (δ − μ) N − F        F = λ (X + ε Y) N / (N + X + Y)
//! X′ = F − (ν + μ + k) X    P′ = k X
//! Y′ = k X − (ν* + μ) Y     M′ = ν X
//! Z′ = ν X − μ0 Z           W′ = ν* Y − μ0 W
//! ```
//!
//! λ is the `infection` rate and k the `detection` rate. ν is `progression`, ν* `known_progression`, μ
//! `mortality`, μ0 `aids_mortality`, ε `known_infectivity` and δ `recruitment`.

use crate::hsieh::closed_form::convolve;
use crate::input::rates::{FASTEST, stable_mix};
use crate::squares::spline::Spline;
use crate::squares::system::trajectory;
use crate::{Error, Rates, Stage, State, System, closed_form};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Y, Z, W, N and the three running totals come before the stages.
const STAGES_AT: usize = 7;

/// How the parameters give the rates of infection and detection. The first is always ln X at time 0.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Curves {
    /// Then λ and ln k. Time 0 is the end of the first year.
    Constant,
    /// Then the coefficients of each curve. Time 0 is the start of the first year.
    Smooth(Spline),
}

#[derive(Debug, Clone)]
pub(crate) struct Compartments {
    pub(crate) rates: Rates,
    pub(crate) stages: Vec<Stage>,
    /// The size at time 0, and the rate of recruitment.
    pub(crate) population: Option<(f64, f64)>,
    pub(crate) curves: Curves,
    pub(crate) first_year: i32,
    /// Y, Z and W at time 0.
    pub(crate) living: [f64; 3],
    /// A detection rate that holds from the start of a year.
    pub(crate) what_if: Option<(i32, f64)>,
    pub(crate) stop: Arc<AtomicBool>,
}

/// An exponential that levels off, so that a series with no late diagnoses cannot turn stiff.
fn saturating(ln_rate: f64) -> f64 {
    1.0 / ((-ln_rate).exp() + 1.0 / FASTEST)
}

impl Compartments {
    pub(crate) fn carry_on(&self) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    /// The year that starts at time 0.
    fn origin(&self) -> i32 {
        self.first_year + i32::from(matches!(self.curves, Curves::Constant))
    }

    /// λ and k at `time`.
    fn flows(&self, parameters: &[f64], time: f64) -> [f64; 2] {
        let [infection, detection] = match self.curves {
            Curves::Constant => [parameters[1], parameters[2].exp()],
            Curves::Smooth(spline) => spline.pair(&parameters[1..], time).map(saturating),
        };
        let changed = self.what_if.filter(|(year, _)| time > f64::from(year - self.origin()));
        [infection, changed.map_or(detection, |(_, rate)| rate)]
    }

    /// λ and k at the end of `year`.
    pub(crate) fn rates_in(&self, parameters: &[f64], year: i32) -> [f64; 2] {
        self.flows(parameters, f64::from(year + 1 - self.origin()))
    }

    /// The largest X from which a search may start: half of what the population has left.
    pub(crate) fn room(&self) -> f64 {
        self.population.map_or(f64::INFINITY, |(size, _)| 0.5 * (size - self.living[0]))
    }

    /// New infections a year, F.
    fn incidence(&self, infection: f64, undiagnosed: f64, known: f64, susceptible: f64) -> f64 {
        let share =
            self.population.map_or(1.0, |_| susceptible / (susceptible + undiagnosed + known));
        infection * (undiagnosed + self.rates.known_infectivity * known) * share
    }

    fn state(&self, raw: &[f64]) -> State {
        State {
            undiagnosed: raw[STAGES_AT..].iter().sum(),
            living: [raw[0], raw[1], raw[2]],
            susceptible: self.population.map(|_| raw[3]),
            early: raw[4],
            late: raw[5],
            infections: raw[6],
        }
    }

    /// The state at the start of the first year, then at the end of each year while the solver
    /// succeeds.
    pub(crate) fn states<'a>(
        &'a self,
        parameters: &'a [f64],
    ) -> Box<dyn Iterator<Item = State> + 'a> {
        let solved = trajectory(self, parameters).map(|raw| self.state(&raw));
        let Curves::Constant = self.curves else { return Box::new(solved) };
        let [infection, detection] = self.flows(parameters, 0.0);
        let start = self.state(&self.start(parameters));
        // The first year ends at time 0, so its flows are carried back at the opening growth rate.
        let susceptible = start.susceptible.unwrap_or(0.0);
        let per_person = self.incidence(infection, start.undiagnosed, start.living[0], susceptible)
            / start.undiagnosed;
        let growth = per_person - detection - self.rates.progression - self.rates.mortality;
        let back = start.undiagnosed * convolve(growth, 0.0, -1.0);
        let before = State {
            early: detection * back,
            late: self.rates.progression * back,
            infections: per_person * back,
            ..start
        };
        let linear = self.population.is_none() && self.rates.known_infectivity == 0.0;
        if linear && self.rates.treatment.is_none() && self.what_if.is_none() {
            let exact = (0..).map(move |year| {
                closed_form(&self.rates, infection, detection, &start, f64::from(year))
            });
            Box::new([before].into_iter().chain(exact))
        } else {
            Box::new([before].into_iter().chain(solved))
        }
    }
}

impl System for Compartments {
    fn start(&self, parameters: &[f64]) -> Vec<f64> {
        let (undiagnosed, [y, z, w]) = (parameters[0].exp(), self.living);
        // An epidemic that overfills its population is NaN, which the fit rejects.
        let susceptible = self.population.map_or(0.0, |(size, _)| {
            Some(size - undiagnosed - y).filter(|left| *left > 0.0).unwrap_or(f64::NAN)
        });
        let incidence = self.incidence(self.flows(parameters, 0.0)[0], undiagnosed, y, susceptible);
        let mix = if self.stages.len() == 1 {
            vec![1.0]
        } else {
            stable_mix(&self.stages, incidence / undiagnosed)
        };
        [y, z, w, susceptible, 0.0, 0.0, 0.0]
            .into_iter()
            .chain(mix.iter().map(|share| share * undiagnosed))
            .collect()
    }

    fn derivative(&self, time: f64, state: &[f64], parameters: &[f64], change: &mut [f64]) {
        let [infection, detection] = self.flows(parameters, time);
        let (known_progression, aids_mortality) = self.rates.of_known(self.origin() + time as i32);
        let mortality = self.rates.mortality;
        let (undiagnosed, known, susceptible) =
            (state[STAGES_AT..].iter().sum(), state[0], state[3]);
        let incidence = self.incidence(infection, undiagnosed, known, susceptible);
        let mut onward = 0.0;
        for ((stage, people), change) in
            self.stages.iter().zip(&state[STAGES_AT..]).zip(&mut change[STAGES_AT..])
        {
            *change = stage.entry_share * incidence + onward
                - (stage.rate + detection + mortality) * people;
            onward = stage.rate * people;
        }
        change[..STAGES_AT].copy_from_slice(&[
            detection * undiagnosed - (known_progression + mortality) * known,
            onward - aids_mortality * state[1],
            known_progression * known - aids_mortality * state[2],
            self.population.map_or(0.0, |(_, recruitment)| {
                (recruitment - mortality) * susceptible - incidence
            }),
            detection * undiagnosed,
            onward,
            incidence,
        ]);
    }

    fn observe(&self, before: &[f64], after: &[f64]) -> Vec<f64> {
        vec![after[4] - before[4], after[5] - before[5]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve;

    fn system(rates: Rates, stages: usize, curves: Curves) -> Compartments {
        let stages = Stage::equal(stages, rates.progression);
        Compartments {
            rates,
            stages,
            population: None,
            curves,
            first_year: 2000,
            living: [400.0, 17.0, 10.0],
            what_if: None,
            stop: Arc::default(),
        }
    }

    fn numbers(state: State) -> [f64; 7] {
        let [y, z, w] = state.living;
        [state.undiagnosed, y, z, w, state.early, state.late, state.infections]
    }

    #[test]
    fn the_solver_meets_the_closed_form_at_every_year_even_where_rates_coincide() {
        // Growth is 0.18, 0, −μ0, and −μ0 = −(ν* + μ), then nearly so.
        for (growth, known_progression) in [
            (0.18, 0.084),
            (0.0, 0.084),
            (-0.184, 0.084),
            (-0.184, 0.182),
            (-0.184 + 1e-7, 0.182 + 1e-7),
        ] {
            let rates = Rates { known_progression, ..Rates::default() };
            let system = system(rates, 1, Curves::Constant);
            let infection = growth + 0.27 + 0.086;
            let states = solve(&system, &[500_f64.ln(), infection, 0.27_f64.ln()], 30).unwrap();
            assert_eq!(states.len(), 31);
            for (raw, year) in states.iter().zip(0..) {
                let first = system.state(&states[0]);
                let exact = closed_form(&rates, infection, 0.27, &first, f64::from(year));
                for (solved, exact) in numbers(system.state(raw)).into_iter().zip(numbers(exact)) {
                    assert!(
                        (solved - exact).abs() <= 1e-6 * exact,
                        "growth {growth}, year {year}: {solved} for {exact}"
                    );
                }
            }
        }
    }

    #[test]
    fn flows_account_for_every_change_in_the_compartments() {
        let rates = Rates {
            mortality: 0.0,
            aids_mortality: 0.0,
            known_infectivity: 0.3,
            ..Rates::default()
        };
        let spline = Spline::over(12);
        let wavy = (0..2 * spline.size()).map(|i| -1.0 + 0.5 * (i as f64).sin());
        let parameters: Vec<_> = [6.0].into_iter().chain(wavy).collect();
        for stages in [1, 3, 9] {
            let system = Compartments {
                population: Some((20_000.0, 0.0)),
                ..system(rates, stages, Curves::Smooth(spline))
            };
            let states: Vec<_> = system.states(&parameters).take(13).collect();
            let (a, b) = (states[0], states[12]);
            let gaps = [
                b.undiagnosed - a.undiagnosed - (b.infections - b.early - b.late),
                b.living[0] + b.living[2] - a.living[0] - a.living[2] - b.early,
                b.living[1] - a.living[1] - b.late,
                a.susceptible.unwrap() - b.susceptible.unwrap() - b.infections,
            ];
            assert!(b.infections > 1_000.0 && gaps.iter().all(|gap| gap.abs() < 1e-6), "{gaps:?}");
        }
    }

    #[test]
    fn the_opening_mix_of_stages_stays_put_under_constant_rates() {
        let spline = Spline::over(10);
        let mut system = system(Rates::default(), 3, Curves::Smooth(spline));
        system.stages = vec![Stage::new(0.2, 0.6), Stage::new(0.5, 0.3), Stage::new(0.3, 0.1)];
        let parameters: Vec<_> = [6.0].into_iter().chain(vec![-1.2; 2 * spline.size()]).collect();
        let states = solve(&system, &parameters, 10).unwrap();
        let share = |raw: &[f64]| raw[STAGES_AT + 2] / system.state(raw).undiagnosed;
        assert!((share(&states[0]) - share(&states[10])).abs() < 1e-8);
    }
}

//! Solves the system a step at a time, with exact derivatives.
//!
//! People only move down the stages, so each is solved in turn. Over a step of length h, a stage
//! with x people, `arriving` a evenly and a `drain` z = h (q + δ) ends with
//!
//! ```text
//! x′ = E x + F a,    E = e^(−z),    F = (1 − E) / z
//! ```
//!
//! Of the x + a − x′ who left, the share δ / (q + δ) were diagnosed. This is second order, and never
//! negative however fast the rates. Each derivative follows by the chain rule.

use super::STAGES;
use super::curves::{Basis, Rates, STEPS_A_YEAR, Term};
use super::history::{NaturalHistory, PRIMARY_YEARS};
use crate::rates::FASTEST;
use nalgebra::DVector;

const STEP: f64 = 1.0 / STEPS_A_YEAR as f64;

/// Primary infection, then each CD4 stage.
pub(super) type People = [f64; STAGES + 1];

/// Early diagnoses in each stage, then the late ones.
pub(super) type Diagnoses<T = f64> = [T; STAGES + 1];

/// One stage over one step.
#[derive(Debug, Clone, Copy, Default)]
struct Passage {
    /// E and F.
    kept: f64,
    kept_of_arriving: f64,
    /// The derivative of x′ by z.
    by_drain: f64,
    leaving: f64,
    diagnosed_share: f64,
}

impl Passage {
    fn new(people: f64, arriving: f64, progression: f64, detection: f64) -> Self {
        let drain = STEP * (progression + detection);
        let kept = (-drain).exp();
        let kept_of_arriving = (1.0 - kept) / drain;
        Self {
            kept,
            kept_of_arriving,
            by_drain: arriving * (kept - kept_of_arriving) / drain - kept * people,
            leaving: people * (1.0 - kept) + arriving * (1.0 - kept_of_arriving),
            diagnosed_share: detection / (progression + detection),
        }
    }
}

/// Moves `people` on by one step, and adds to `diagnoses`.
fn pass(
    history: &NaturalHistory,
    rates: &Rates,
    people: &mut People,
    diagnoses: &mut Diagnoses,
) -> [Passage; STAGES + 1] {
    let mut passages = [Passage::default(); STAGES + 1];
    passages[0] = Passage::new(people[0], STEP * rates.infection, PRIMARY_YEARS.recip(), 0.0);
    people[0] += STEP * rates.infection - passages[0].leaving;
    let mut onward = 0.0;
    for stage in 0..STAGES {
        let arriving = history.entry_shares[stage] * passages[0].leaving + onward;
        let progression = history.stage_years[stage].recip();
        let own = Passage::new(people[stage + 1], arriving, progression, rates.detection[stage]);
        people[stage + 1] = own.kept * people[stage + 1] + own.kept_of_arriving * arriving;
        diagnoses[stage] += own.leaving * own.diagnosed_share;
        onward = own.leaving * (1.0 - own.diagnosed_share);
        passages[stage + 1] = own;
    }
    diagnoses[STAGES] += onward;
    passages
}

/// Moves `people` on by one step, adds to `diagnoses`, and gives the step's infections.
pub(super) fn advance(
    history: &NaturalHistory,
    rates: &Rates,
    people: &mut People,
    diagnoses: &mut Diagnoses,
) -> f64 {
    pass(history, rates, people, diagnoses);
    STEP * rates.infection
}

/// The diagnoses in each year from the start.
pub(super) fn diagnoses(
    history: &NaturalHistory,
    steps: &[Basis],
    parameters: &[f64],
) -> Vec<Diagnoses> {
    let mut people = People::default();
    let year = |steps: &[Basis]| {
        let mut diagnoses = Diagnoses::default();
        for basis in steps {
            pass(history, &basis.rates(parameters), &mut people, &mut diagnoses);
        }
        diagnoses
    };
    steps.chunks(STEPS_A_YEAR).map(year).collect()
}

fn add_terms(slopes: &mut DVector<f64>, terms: &[Term], factor: f64) {
    for term in terms {
        slopes[term.index] += factor * term.weight;
    }
}

/// The derivatives of each year's diagnoses by every parameter.
pub(super) fn slopes(
    history: &NaturalHistory,
    steps: &[Basis],
    parameters: &[f64],
) -> Vec<Diagnoses<DVector<f64>>> {
    let zero = || DVector::zeros(parameters.len());
    let mut people = People::default();
    let mut of_people: [_; STAGES + 1] = std::array::from_fn(|_| zero());
    let (mut of_entering, mut of_onward) = (zero(), zero());
    let year = |steps: &[Basis]| {
        let mut of_diagnoses: Diagnoses<_> = std::array::from_fn(|_| zero());
        for basis in steps {
            let rates = basis.rates(parameters);
            let passages = pass(history, &rates, &mut people, &mut Diagnoses::default());
            let (primary, infected) = (passages[0], STEP * rates.infection);
            of_entering.axpy(1.0 - primary.kept, &of_people[0], 0.0);
            of_people[0] *= primary.kept;
            add_terms(
                &mut of_entering,
                &basis.infection,
                infected * (1.0 - primary.kept_of_arriving),
            );
            add_terms(&mut of_people[0], &basis.infection, infected * primary.kept_of_arriving);
            of_onward.fill(0.0);
            for stage in 0..STAGES {
                let (own, entry) = (passages[stage + 1], history.entry_shares[stage]);
                let share = own.diagnosed_share;
                let columns = (of_people[stage + 1].as_mut_slice().iter_mut())
                    .zip(of_diagnoses[stage].as_mut_slice())
                    .zip(of_onward.as_mut_slice().iter_mut().zip(of_entering.as_slice()));
                for ((people, diagnosed), (onward, entering)) in columns {
                    let arriving = entry * entering + *onward;
                    let after = own.kept * *people + own.kept_of_arriving * arriving;
                    let leaving = *people + arriving - after;
                    (*people, *onward) = (after, leaving * (1.0 - share));
                    *diagnosed += leaving * share;
                }
                // What the stage's own detection adds, through the drain and through the share.
                let (detection, terms) = (rates.detection[stage], &basis.detection[stage]);
                let levelling = 1.0 - detection / FASTEST;
                let staying = own.by_drain * STEP * detection * levelling;
                let shifted = own.leaving * share * (1.0 - share) * levelling;
                add_terms(&mut of_people[stage + 1], terms, staying);
                add_terms(&mut of_diagnoses[stage], terms, shifted - staying * share);
                add_terms(&mut of_onward, terms, -shifted - staying * (1.0 - share));
            }
            of_diagnoses[STAGES] += &of_onward;
        }
        of_diagnoses
    };
    steps.chunks(STEPS_A_YEAR).map(year).collect()
}

#[cfg(test)]
mod tests {
    use super::super::curves::{Curves, Years};
    use super::*;
    use crate::{System, solve};

    fn curves() -> (Curves, Vec<f64>) {
        let curves = Curves::new(Years { start: 1980, testing: 1984, first: 1986, last: 2005 });
        let value = |index: usize| {
            let level = if curves.infection_at.contains(&index) { 6.0 } else { 0.0 };
            let low = if curves.detection_at.contains(&index) { -1.5 } else { 0.0 };
            level + low + 0.4 * (0.9 * index as f64).sin()
        };
        let parameters = (0..curves.parameters()).map(value).collect();
        (curves, parameters)
    }

    /// The equations as written, with each kind of diagnosis as a running total.
    impl System for Curves {
        fn start(&self, _: &[f64]) -> Vec<f64> {
            vec![0.0; 10]
        }

        fn derivative(&self, time: f64, state: &[f64], parameters: &[f64], change: &mut [f64]) {
            let rates = self.basis(1980 + time as i32, time.fract()).rates(parameters);
            let (history, entering) = (NaturalHistory::default(), state[0] / PRIMARY_YEARS);
            change[0] = rates.infection - entering;
            let mut onward = 0.0;
            for i in 0..STAGES {
                let progressing = state[1 + i] / history.stage_years[i];
                change[5 + i] = rates.detection[i] * state[1 + i];
                change[1 + i] =
                    history.entry_shares[i] * entering + onward - progressing - change[5 + i];
                onward = progressing;
            }
            change[9] = onward;
        }

        fn observe(&self, before: &[f64], after: &[f64]) -> Vec<f64> {
            (5..10).map(|i| after[i] - before[i]).collect()
        }
    }

    #[test]
    fn the_steps_follow_an_adaptive_solver() {
        let (curves, parameters) = curves();
        let states = solve(&curves, &parameters, 26).unwrap();
        let ours = diagnoses(&NaturalHistory::default(), &curves.steps(), &parameters);
        for (ours, ends) in ours.iter().zip(states.windows(2)).skip(6) {
            for (ours, want) in ours.iter().zip(curves.observe(&ends[0], &ends[1])) {
                assert!((ours / want - 1.0).abs() < 0.003, "{ours} for {want}");
            }
        }
    }

    #[test]
    fn the_slopes_match_central_differences() {
        let (curves, parameters) = curves();
        let (history, steps) = (NaturalHistory::default(), curves.steps());
        let exact = slopes(&history, &steps, &parameters);
        for index in 0..parameters.len() {
            let [down, up] = [-1e-5, 1e-5].map(|nudge| {
                let mut moved = parameters.clone();
                moved[index] += nudge;
                diagnoses(&history, &steps, &moved)
            });
            for (year, kind) in (0..26).flat_map(|year| (0..=STAGES).map(move |kind| (year, kind)))
            {
                let want = (up[year][kind] - down[year][kind]) / 2e-5;
                assert!((exact[year][kind][index] - want).abs() < 1e-5, "{index}, {year}, {kind}");
            }
        }
    }
}

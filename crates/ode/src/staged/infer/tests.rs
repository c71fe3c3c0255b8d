//! The dynamics against an adaptive solver, and both kinds of derivative against differences.

use super::parts::Parts;
use super::start::start;
use crate::staged::curves::basis::Curves;
use crate::staged::curves::plan::Plan;
use crate::staged::dynamics::ledger::Ledger;
use crate::staged::dynamics::rates::Rates;
use crate::staged::history::PRIMARY_YEARS;
use crate::staged::posterior::linear::Linear;
use crate::staged::{NaturalHistory, Observation, STAGES, Stream, Trajectory};
use crate::{Deviance, Origins, Record, Series, System, solve};
use nalgebra::DVector;
use std::sync::Arc;

fn series() -> Series {
    let record = |year| Record::yearly(year, 300.0, 60.0).with_cd4([90.0, 60.0, 50.0, 40.0]);
    Series::new((1986..=2005).map(record).collect()).unwrap()
}

fn point(series: &Series) -> (Curves, DVector<f64>) {
    let curves = Curves::new(Plan::new(series, Default::default()));
    let start = start(&curves, series);
    (curves, start.map_with_location(|index, _, value| value + 0.3 * (0.9 * index as f64).sin()))
}

/// The equations as written, with each kind of diagnosis as a running total.
impl System for Curves {
    fn start(&self, _: &[f64]) -> Vec<f64> {
        vec![0.0; 10]
    }

    fn derivative(&self, time: f64, state: &[f64], parameters: &[f64], change: &mut [f64]) {
        let levels = self.levels(self.plan.years.start + time as i32, time.fract());
        let rates = Rates::new(&levels, &Default::default(), &Ledger::new(parameters, 1, false));
        let (history, entering) = (NaturalHistory::default(), state[0] / PRIMARY_YEARS);
        change[0] = rates.infection.value - entering;
        let mut onward = 0.0;
        for i in 0..STAGES {
            let progressing = state[1 + i] / history.stage_years[i];
            change[5 + i] = rates.detection[i].value * state[1 + i];
            change[1 + i] =
                history.entry_shares[i] * entering + onward - progressing - change[5 + i];
            onward = progressing;
        }
        change[9] = onward;
    }

    fn observe(&self, before: &[f64], after: &[f64]) -> Vec<f64> {
        let added: Vec<_> = (5..10).map(|i| after[i] - before[i]).collect();
        let early: f64 = added[..STAGES].iter().sum();
        [early, added[STAGES]]
            .into_iter()
            .chain(added[..STAGES].iter().map(|own| 240.0 * own / early))
            .collect()
    }
}

#[test]
fn the_steps_follow_an_adaptive_solver() {
    let series = series();
    let (curves, parameters) = point(&series);
    let posterior =
        Parts::default().posterior(&series, &curves, &Default::default(), &Deviance).unwrap();
    let ours = posterior.expected(parameters.as_slice(), NaturalHistory::default());
    let states = solve(&curves, parameters.as_slice(), 28).unwrap();
    let want: Vec<_> =
        states.windows(2).skip(8).flat_map(|ends| curves.observe(&ends[0], &ends[1])).collect();
    assert_eq!(ours.len(), want.len());
    for (ours, want) in ours.iter().zip(want) {
        assert!((ours / want - 1.0).abs() < 0.003, "{ours} for {want}");
    }
}

struct Ratio;

impl Stream for Ratio {
    fn name(&self) -> &str {
        "ratio"
    }

    fn observations(&self, path: &Trajectory<'_>) -> Vec<Observation> {
        let amounts = [path.infections(1990), path.undiagnosed(1998) + 50.0];
        vec![Observation::normal(-1.0, 0.2, amounts, |[new, hidden]| (new / hidden).ln())]
    }
}

#[test]
fn the_slopes_and_the_gradient_match_central_differences() {
    let kinds = [9.0, 7.0, 6.0, 5.0, 4.0, 3.0, 8.0];
    let record = |year| {
        let record = Record::yearly(year, 400.0, 60.0)
            .with_cd4([90.0, 60.0, 50.0, 40.0])
            .with_aids_cases(200.0);
        match year < 1994 {
            true => record.with_born_abroad(90.0),
            false => record.with_recent(30.0).with_origins(Origins::new(kinds, kinds, [kinds; 6])),
        }
    };
    let series = Series::new((1990..=1999).map(record).collect()).unwrap();
    let (curves, parameters) = point(&series);
    let parts = Parts { streams: vec![Arc::new(Ratio)], ..Parts::default() };
    let posterior = parts.posterior(&series, &curves, &Default::default(), &Deviance).unwrap();
    let residuals = |at: &DVector<f64>| {
        DVector::from(
            posterior
                .residuals(at.as_slice(), &posterior.expected(at.as_slice(), posterior.history)),
        )
    };
    let linear = Linear::new(&posterior, parameters.clone());
    let (jacobian, near) = (linear.jacobian(&posterior), linear.quadratic(&posterior));
    for index in 0..parameters.len() {
        let nudge = DVector::from_fn(parameters.len(), |own, _| 1e-5 * f64::from(own == index));
        let want = (residuals(&(&parameters + &nudge)) - residuals(&(&parameters - &nudge))) / 2e-5;
        assert!((jacobian.column(index) - want).amax() < 1e-4, "{index}");
    }
    let mut gradient = DVector::zeros(parameters.len());
    let ln_density =
        posterior.ln_density_and_gradient(parameters.as_slice(), gradient.as_mut_slice());
    let descent = -jacobian.tr_mul(&residuals(&parameters));
    assert!((ln_density / near.cost + 0.5).abs() < 1e-12);
    assert!((&gradient - &descent).amax() < 1e-6 * descent.amax());
    assert!((&near.descent - &descent).amax() < 1e-9 * descent.amax());
    // Fisher scoring stands in for the few thin cells.
    assert!((&near.curvature - jacobian.tr_mul(&jacobian)).amax() < 0.05 * near.curvature.amax());
}

use crate::assert_near;
use undercount_ode::{Deviance, Error, Loss, Squares, System, least_squares, solve};

/// Logistic growth; the parameters are the logs of its rate and its limit.
struct Logistic;

impl System for Logistic {
    fn start(&self, _: &[f64]) -> Vec<f64> {
        vec![10.0]
    }

    fn derivative(&self, _: f64, state: &[f64], parameters: &[f64], change: &mut [f64]) {
        change[0] = parameters[0].exp() * state[0] * (1.0 - state[0] / parameters[1].exp());
    }

    fn observe(&self, _: &[f64], after: &[f64]) -> Vec<f64> {
        after.to_vec()
    }
}

#[test]
fn finds_a_closed_form_from_far_starts_under_either_loss() {
    let exact = |year: i32| 1000.0 / (1.0 + 99.0 * (-0.6 * f64::from(year)).exp());
    let observed: Vec<_> = (1..15).map(|year| vec![(year != 4).then(|| exact(year))]).collect();
    for loss in [&Squares as &dyn Loss, &Deviance] {
        for start in [[-3.0, 5.0], [1.0, 4.0], [-1.0, 9.0]] {
            let fit = least_squares(&Logistic, loss, &observed, &start).unwrap();
            assert!(fit.converged, "{start:?}: {fit:?}");
            assert_near(fit.parameters[0].exp(), 0.6, 1e-5);
            assert_near(fit.parameters[1].exp(), 1000.0, 1e-5);
        }
    }
}

#[test]
fn a_stiff_or_undefined_system_is_an_error() {
    assert_eq!(solve(&Logistic, &[25.0, 5.0], 3), Err(Error::Unsolvable));
    assert_eq!(solve(&Logistic, &[f64::NAN, 5.0], 3), Err(Error::Unsolvable));
}

use crate::assert_near;
use argmin::core::{Executor, Jacobian, Operator};
use argmin::solver::{gaussnewton::GaussNewton, neldermead::NelderMead};
use nalgebra::{DMatrix, DVector, dmatrix, dvector};
use undercount_ode::{
    Deviance, Error, LevenbergMarquardt, Loss, Objective, Squares, System, least_squares, solve,
};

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

fn exact(year: i32) -> f64 {
    1000.0 / (1.0 + 99.0 * (-0.6 * f64::from(year)).exp())
}

#[test]
fn finds_a_closed_form_from_far_starts_under_either_loss() {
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

#[test]
fn argmin_s_own_solvers_take_the_objective() {
    let observed: Vec<_> = (1..15).map(|year| vec![Some(exact(year))]).collect();
    let start = dvector![-0.6, 6.8];
    let objective = || Objective::new(&Logistic, &Squares, &observed, start.as_slice()).unwrap();
    let newton = Executor::new(objective(), GaussNewton::new())
        .configure(|state| state.param(start.clone()).max_iters(30));
    let simplex = NelderMead::new(vec![start.clone(), dvector![-0.3, 6.8], dvector![-0.6, 7.1]]);
    let simplex = Executor::new(objective(), simplex).configure(|state| state.max_iters(200));
    for best in [newton.run().unwrap().state.best_param, simplex.run().unwrap().state.best_param] {
        assert_near(best.unwrap()[0].exp(), 0.6, 1e-5);
    }
}

/// Rosenbrock's valley as residuals, whose minimum is at (1, 1).
struct Valley;

impl Operator for Valley {
    type Param = DVector<f64>;
    type Output = DVector<f64>;

    fn apply(&self, p: &DVector<f64>) -> Result<DVector<f64>, argmin::core::Error> {
        Ok(dvector![10.0 * (p[1] - p[0] * p[0]), 1.0 - p[0]])
    }
}

impl Jacobian for Valley {
    type Param = DVector<f64>;
    type Jacobian = DMatrix<f64>;

    fn jacobian(&self, p: &DVector<f64>) -> Result<DMatrix<f64>, argmin::core::Error> {
        Ok(dmatrix![-20.0 * p[0], 10.0; -1.0, 0.0])
    }
}

#[test]
fn our_solver_takes_any_argmin_problem() {
    let search = Executor::new(Valley, LevenbergMarquardt::new())
        .configure(|state| state.param(dvector![-1.2, 1.0]).max_iters(200));
    let best = search.run().unwrap().state.best_param.unwrap();
    best.iter().for_each(|value| assert_near(*value, 1.0, 1e-8));
}

//! Levenberg-Marquardt, as an argmin solver.

use argmin::core::{
    Executor, IterState, KV, Operator, Problem, Solver, State as _, TerminationReason,
};
use nalgebra::{DMatrix, DVector};

const MOST_ITERATIONS: u64 = 200;
const DIFFERENCE: f64 = 1e-6;
/// Parameters are logs or rates, so a longer step leaves the region where the model is near linear.
const LONGEST_STEP: f64 = 3.0;

/// The residuals at some parameters, or `None` where the model cannot be solved.
pub(crate) type Residuals<'a> = &'a dyn Fn(&[f64]) -> Option<Vec<f64>>;

/// Where a search stands, with the linearisation there.
#[derive(Clone)]
pub(crate) struct Minimum {
    pub(crate) parameters: DVector<f64>,
    pub(crate) residuals: DVector<f64>,
    pub(crate) jacobian: DMatrix<f64>,
    pub(crate) converged: bool,
}

/// Minimises the sum of squares until under `tolerance` of it is left to gain. `None` if the model
/// fails at `start`.
pub(crate) fn minimise(residuals: Residuals<'_>, start: &[f64], tolerance: f64) -> Option<Minimum> {
    let objective = Objective(residuals);
    let parameters = DVector::from_column_slice(start);
    let at = objective.linearise(objective.at(&parameters)?, parameters);
    let solver = Marquardt { at, damping: 1e-3, tolerance };
    let executor =
        Executor::new(objective, solver).configure(|state| state.max_iters(MOST_ITERATIONS));
    Some(executor.run().ok()?.solver.at)
}

struct Objective<'a>(Residuals<'a>);

impl Objective<'_> {
    fn at(&self, parameters: &DVector<f64>) -> Option<DVector<f64>> {
        let residuals = DVector::from_vec(self.0(parameters.as_slice())?);
        residuals.norm_squared().is_finite().then_some(residuals)
    }

    fn linearise(&self, residuals: DVector<f64>, parameters: DVector<f64>) -> Minimum {
        let mut jacobian = DMatrix::zeros(residuals.len(), parameters.len());
        for (i, mut column) in jacobian.column_iter_mut().enumerate() {
            let size = DIFFERENCE * parameters[i].abs().max(1.0);
            let slope = [size, -size].into_iter().find_map(|step| {
                let mut moved = parameters.clone();
                moved[i] += step;
                Some((self.at(&moved)? - &residuals) / step)
            });
            slope.inspect(|slope| column.copy_from(slope));
        }
        Minimum { parameters, residuals, jacobian, converged: false }
    }
}

impl Operator for Objective<'_> {
    type Param = DVector<f64>;
    type Output = Option<DVector<f64>>;

    fn apply(&self, parameters: &Self::Param) -> Result<Self::Output, argmin::core::Error> {
        Ok(self.at(parameters))
    }
}

struct Marquardt {
    at: Minimum,
    damping: f64,
    tolerance: f64,
}

type Search = IterState<DVector<f64>, (), (), (), (), f64>;

impl<'a> Solver<Objective<'a>, Search> for Marquardt {
    fn name(&self) -> &str {
        "Levenberg-Marquardt"
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<Objective<'a>>,
        state: Search,
    ) -> Result<(Search, Option<KV>), argmin::core::Error> {
        let cost = self.at.residuals.norm_squared();
        let curvature = self.at.jacobian.tr_mul(&self.at.jacobian);
        let descent = -self.at.jacobian.tr_mul(&self.at.residuals);
        // Without a floor, a parameter that matters little is hardly damped and runs away.
        let mut sizes = curvature.diagonal().as_slice().to_vec();
        sizes.sort_by(f64::total_cmp);
        let floor = sizes.get(sizes.len() / 2).map_or(0.0, |median| median + 1e-12);
        let scale = DMatrix::from_diagonal(&curvature.diagonal().map(|size| size.max(floor)));
        let step = |damping: f64| Some((&curvature + &scale * damping).cholesky()?.solve(&descent));
        let gain = step(1e-13).map_or(cost, |step| step.dot(&descent));
        while gain > self.tolerance * cost && self.damping < 1e8 {
            if let Some(step) = step(self.damping).filter(|step| self.within_reach(step)) {
                let moved = &self.at.parameters + step;
                let better =
                    problem.apply(&moved)?.filter(|residuals| residuals.norm_squared() < cost);
                if let Some((residuals, objective)) = better.zip(problem.problem.as_ref()) {
                    self.at = objective.linearise(residuals, moved.clone());
                    self.damping = (self.damping / 10.0).max(1e-13);
                    return Ok((state.param(moved).cost(self.at.residuals.norm_squared()), None));
                }
            }
            self.damping *= 5.0;
        }
        // The solver's own rounding can stop the descent just short of the tolerance.
        self.at.converged = gain <= 1e-3 * cost + 1e-6;
        Ok((state.terminate_with(TerminationReason::SolverConverged), None))
    }
}

impl Marquardt {
    fn within_reach(&self, step: &DVector<f64>) -> bool {
        let mut pairs = step.iter().zip(&self.at.parameters);
        pairs.all(|(step, parameter)| step.abs() <= LONGEST_STEP.max(0.3 * parameter.abs()))
    }
}

//! Levenberg-Marquardt, as an argmin solver (Levenberg 1944; Marquardt 1963).
//!
//! With residuals r and their Jacobian J, each step δ solves
//!
//! ```text
//! (JᵀJ + λ D) δ = −Jᵀr
//! ```
//!
//! where `curvature` is JᵀJ, `descent` is −Jᵀr, `damping` is λ, and `scale` is D, the diagonal of
//! JᵀJ with a floor. λ falls after a step that lowers the cost rᵀr, and rises until one does.

use super::envelope::Root;
use argmin::core::{
    ArgminError, Error, IterState, Jacobian, KV, Operator, Problem, Solver, State,
    TerminationReason,
};
use nalgebra::{DMatrix, DVector};
use std::cell::LazyCell;

/// The share of the cost that may be left to gain, by default.
pub(crate) const TOLERANCE: f64 = 1e-10;
/// Parameters are logs or rates, so a longer step leaves the region where the model is near linear.
const LONGEST_STEP: f64 = 3.0;
/// A large parameter may instead move by this share of itself.
const LONGEST_SHARE: f64 = 0.3;
/// Close to a Gauss-Newton step, which a fair start can usually take.
const FIRST_DAMPING: f64 = 1e-3;
/// Just enough to keep a singular curvature solvable.
const LEAST_DAMPING: f64 = 1e-13;
/// Past this, steps are lost in the rounding of the residuals.
const MOST_DAMPING: f64 = 1e8;
/// The damping falls faster after a good step than it rises after a bad one, since most are good.
const EASING: f64 = 10.0;
const STIFFENING: f64 = 5.0;

/// The state of a search: parameters, Jacobian, residuals and cost. argmin's Gauss-Newton has the
/// same one.
pub type Search = IterState<DVector<f64>, (), DMatrix<f64>, (), DVector<f64>, f64>;

/// Minimises the sum of squares of any argmin `Operator` that has a `Jacobian`. A step at which the
/// operator fails is rejected. The cost is the sum of squares, and observers also get `damping`.
#[derive(Debug, Clone)]
pub struct LevenbergMarquardt {
    damping: f64,
    tolerance: f64,
}

impl Default for LevenbergMarquardt {
    fn default() -> Self {
        Self { damping: FIRST_DAMPING, tolerance: TOLERANCE }
    }
}

impl LevenbergMarquardt {
    /// A solver that stops when under 10⁻¹⁰ of the cost is left to gain.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops when under this share of the cost is left to gain.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Moves from `parameters` to a lower cost, if there is one to gain. `try_at` gives the cost at a
    /// point, and whatever else is worth keeping of it.
    pub(crate) fn step<T>(
        &mut self,
        parameters: &DVector<f64>,
        near: &Quadratic,
        mut try_at: impl FnMut(&DVector<f64>) -> Option<(f64, T)>,
    ) -> Step<T> {
        // A damped step gains less than an undamped one, so mostly that need not be solved for.
        let (enough, undamped) = (self.tolerance * near.cost, LazyCell::new(|| near.gain()));
        while self.damping < MOST_DAMPING {
            let step = near.step(self.damping);
            if !(step.as_ref().is_some_and(|step| step.dot(&near.descent) > enough)
                || *undamped > enough)
            {
                break;
            } else if let Some(step) = step.filter(|step| is_short(step, parameters)) {
                let moved = parameters + step;
                if let Some((_, kept)) = try_at(&moved).filter(|(cost, _)| *cost < near.cost) {
                    self.damping = (self.damping / EASING).max(LEAST_DAMPING);
                    return Step::Moved(moved, kept);
                }
            }
            self.damping *= STIFFENING;
        }
        Step::Ended { converged: near.is_least(*undamped) }
    }
}

pub(crate) enum Step<T> {
    Moved(DVector<f64>, T),
    Ended { converged: bool },
}

/// The cost near a point.
pub(crate) struct Quadratic {
    pub(crate) cost: f64,
    pub(crate) curvature: DMatrix<f64>,
    pub(crate) descent: DVector<f64>,
}

impl Quadratic {
    fn step(&self, damping: f64) -> Option<DVector<f64>> {
        let mut damped = self.curvature.clone();
        damped.set_diagonal(&(damped.diagonal() + floored_diagonal(&damped) * damping));
        Some(Root::new(damped)?.solve(&self.descent))
    }

    /// What a Gauss-Newton step would take off the cost.
    pub(crate) fn gain(&self) -> f64 {
        self.step(LEAST_DAMPING).map_or(self.cost, |step| step.dot(&self.descent))
    }

    /// An ODE solver's own rounding can stop the descent just short of the tolerance.
    pub(crate) fn is_least(&self, gain: f64) -> bool {
        gain <= 1e-3 * self.cost + 1e-6
    }
}

impl<O> Solver<O, Search> for LevenbergMarquardt
where
    O: Operator<Param = DVector<f64>, Output = DVector<f64>>
        + Jacobian<Param = DVector<f64>, Jacobian = DMatrix<f64>>,
{
    fn name(&self) -> &str {
        "Levenberg-Marquardt"
    }

    fn init(
        &mut self,
        problem: &mut Problem<O>,
        mut state: Search,
    ) -> Result<(Search, Option<KV>), Error> {
        let start = state.take_param().ok_or_else(no_start)?;
        let residuals = problem.apply(&start)?;
        Ok((move_to(problem, state, start, residuals)?, None))
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<O>,
        state: Search,
    ) -> Result<(Search, Option<KV>), Error> {
        let (Some(parameters), Some(residuals), Some(jacobian)) =
            (state.get_param(), state.get_residuals(), state.get_jacobian())
        else {
            return Err(no_start().into());
        };
        let near = Quadratic {
            cost: state.get_cost(),
            curvature: jacobian.transpose() * jacobian,
            descent: -jacobian.tr_mul(residuals),
        };
        let try_at = |moved: &DVector<f64>| {
            problem.apply(moved).ok().map(|residuals| (residuals.norm_squared(), residuals))
        };
        let reason = match self.step(parameters, &near, try_at) {
            Step::Moved(moved, residuals) => {
                let note = argmin::kv!("damping" => self.damping * EASING;);
                return Ok((move_to(problem, state, moved, residuals)?, Some(note)));
            }
            Step::Ended { converged: true } => TerminationReason::SolverConverged,
            Step::Ended { .. } => TerminationReason::SolverExit("no step lowers the cost".into()),
        };
        Ok((state.terminate_with(reason), None))
    }
}

fn no_start() -> ArgminError {
    ArgminError::NotInitialized { text: "Levenberg-Marquardt needs starting parameters".into() }
}

fn move_to<O>(
    problem: &mut Problem<O>,
    state: Search,
    parameters: DVector<f64>,
    residuals: DVector<f64>,
) -> Result<Search, Error>
where
    O: Jacobian<Param = DVector<f64>, Jacobian = DMatrix<f64>>,
{
    let state = state.jacobian(problem.jacobian(&parameters)?).cost(residuals.norm_squared());
    Ok(state.param(parameters).residuals(residuals))
}

/// Without the floor, a parameter that matters little is hardly damped and runs away.
fn floored_diagonal(curvature: &DMatrix<f64>) -> DVector<f64> {
    let mut sizes = curvature.diagonal().as_slice().to_vec();
    sizes.sort_by(f64::total_cmp);
    let floor = sizes.get(sizes.len() / 2).map_or(0.0, |median| median + 1e-12);
    curvature.diagonal().map(|size| size.max(floor))
}

fn is_short(step: &DVector<f64>, parameters: &DVector<f64>) -> bool {
    let mut pairs = step.iter().zip(parameters);
    pairs.all(|(step, parameter)| step.abs() <= LONGEST_STEP.max(LONGEST_SHARE * parameter.abs()))
}

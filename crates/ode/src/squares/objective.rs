//! A least-squares problem, as argmin's solvers take one.

use crate::{Error, LevenbergMarquardt, Loss, System, solve};
use argmin::core::{
    self, CostFunction, Executor, Gradient, Jacobian, Operator, State, TerminationReason,
};
use nalgebra::{DMatrix, DVector};
use std::cell::RefCell;

/// Fits that converge take a few dozen.
const MOST_ITERATIONS: u64 = 200;
/// The relative step of a forward difference: well above the ODE solver's error of 10⁻⁸.
const DIFFERENCE: f64 = 1e-6;

type Residuals<'a> = dyn Fn(&[f64]) -> Option<Vec<f64>> + 'a;
type Slopes<'a> = dyn Fn(&[f64]) -> DMatrix<f64> + 'a;

/// Residuals as a function of parameters. It is an argmin `Operator` with a `Jacobian` (exact under
/// the staged method, else by forward differences), and also a `CostFunction` (the sum of squares) with a
/// `Gradient`.
pub struct Objective<'a> {
    residuals: Box<Residuals<'a>>,
    slopes: Option<Box<Slopes<'a>>>,
    /// A solver asks for the Jacobian where it has just had the residuals.
    latest: RefCell<Option<Point>>,
}

struct Point {
    parameters: DVector<f64>,
    residuals: DVector<f64>,
}

/// Where a search ended, with the linearisation there.
pub(crate) struct Minimum {
    pub(crate) parameters: DVector<f64>,
    pub(crate) residuals: DVector<f64>,
    pub(crate) jacobian: DMatrix<f64>,
    pub(crate) converged: bool,
}

impl<'a> Objective<'a> {
    /// The residuals of `system` under `loss`, with the arguments of
    /// [`least_squares`](crate::least_squares()).
    ///
    /// # Errors
    /// If a row does not match the system, or there are no more observations than parameters.
    pub fn new(
        system: &'a dyn System,
        loss: &'a dyn Loss,
        observed: &'a [Vec<Option<f64>>],
        start: &[f64],
    ) -> Result<Self, Error> {
        let opening = system.start(start);
        let width = system.observe(&opening, &opening).len();
        let count = observed.iter().flatten().flatten().count();
        if observed.iter().any(|row| row.len() != width) {
            return Err(Error::Invalid(format!(
                "each year needs {width} observations, as the system gives"
            )));
        } else if count <= start.len() {
            return Err(Error::Invalid(format!(
                "{count} observations cannot fit {} parameters",
                start.len()
            )));
        }
        Ok(Self::from_residuals(move |parameters| {
            let states = solve(system, parameters, observed.len()).ok()?;
            let years = states.windows(2).zip(observed);
            let pairs =
                years.flat_map(|(ends, row)| row.iter().zip(system.observe(&ends[0], &ends[1])));
            Some(
                pairs
                    .filter_map(|(observed, expected)| Some(loss.residual((*observed)?, expected)))
                    .collect(),
            )
        }))
    }

    /// `residuals` gives `None` where the model cannot be solved.
    pub(crate) fn from_residuals(residuals: impl Fn(&[f64]) -> Option<Vec<f64>> + 'a) -> Self {
        Self { residuals: Box::new(residuals), slopes: None, latest: RefCell::default() }
    }

    pub(crate) fn with_slopes(self, slopes: impl Fn(&[f64]) -> DMatrix<f64> + 'a) -> Self {
        Self { slopes: Some(Box::new(slopes)), ..self }
    }

    /// Searches until under `tolerance` of the cost is left to gain. `None` if the model fails at
    /// `start`.
    pub(crate) fn minimise(self, start: &[f64], tolerance: f64) -> Option<Minimum> {
        let executor = Executor::new(self, LevenbergMarquardt::new().with_tolerance(tolerance))
            .configure(|state| {
                state.param(DVector::from_column_slice(start)).max_iters(MOST_ITERATIONS)
            });
        let mut end = executor.run().ok()?.state;
        Some(Minimum {
            converged: end.get_termination_reason() == Some(&TerminationReason::SolverConverged),
            parameters: end.take_param()?,
            residuals: end.take_residuals()?,
            jacobian: end.take_jacobian()?,
        })
    }

    fn at(&self, parameters: &DVector<f64>) -> Option<DVector<f64>> {
        let residuals = DVector::from_vec((self.residuals)(parameters.as_slice())?);
        residuals.norm_squared().is_finite().then_some(residuals)
    }
}

impl Operator for Objective<'_> {
    type Param = DVector<f64>;
    type Output = DVector<f64>;

    fn apply(&self, parameters: &DVector<f64>) -> Result<DVector<f64>, core::Error> {
        let mut latest = self.latest.borrow_mut();
        if let Some(point) = latest.as_ref().filter(|point| point.parameters == *parameters) {
            return Ok(point.residuals.clone());
        }
        let residuals = self.at(parameters).ok_or(Error::Unsolvable)?;
        *latest = Some(Point { parameters: parameters.clone(), residuals: residuals.clone() });
        Ok(residuals)
    }
}

impl Jacobian for Objective<'_> {
    type Param = DVector<f64>;
    type Jacobian = DMatrix<f64>;

    /// A parameter that can move neither way gets a column of zeros.
    fn jacobian(&self, parameters: &DVector<f64>) -> Result<DMatrix<f64>, core::Error> {
        let residuals = self.apply(parameters)?;
        if let Some(slopes) = &self.slopes {
            return Ok(slopes(parameters.as_slice()));
        }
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
        Ok(jacobian)
    }
}

impl CostFunction for Objective<'_> {
    type Param = DVector<f64>;
    type Output = f64;

    /// Infinite where the model cannot be solved, since some solvers panic on an error.
    fn cost(&self, parameters: &DVector<f64>) -> Result<f64, core::Error> {
        Ok(self.apply(parameters).map_or(f64::INFINITY, |residuals| residuals.norm_squared()))
    }
}

impl Gradient for Objective<'_> {
    type Param = DVector<f64>;
    type Gradient = DVector<f64>;

    fn gradient(&self, parameters: &DVector<f64>) -> Result<DVector<f64>, core::Error> {
        Ok(2.0 * self.jacobian(parameters)?.tr_mul(&self.apply(parameters)?))
    }
}

//! Fits any system under any loss.

use crate::squares::marquardt::TOLERANCE;
use crate::{Error, Loss, Objective, System};
use nalgebra::DMatrix;

/// The best parameters that were found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LeastSquares {
    /// The parameters.
    pub parameters: Vec<f64>,
    /// Their covariance, scaled by the residual variance. `None` if the data cannot tell them apart.
    pub covariance: Option<DMatrix<f64>>,
    /// The sum of squared residuals.
    pub sum_of_squares: f64,
    /// Whether the search ended at a minimum.
    pub converged: bool,
}

/// Fits `system` from the parameters `start`. `observed` has a row for each year, laid out as
/// [`System::observe`] returns it, with `None` for what is missing. There are no bounds, so give
/// rates and sizes as logs. For another argmin solver, or an observer, use [`Objective`].
///
/// # Errors
/// If a row does not match the system, there are no more observations than parameters, or the
/// system cannot be solved at `start`.
pub fn least_squares(
    system: &dyn System,
    loss: &dyn Loss,
    observed: &[Vec<Option<f64>>],
    start: &[f64],
) -> Result<LeastSquares, Error> {
    let count = observed.iter().flatten().flatten().count();
    let best = Objective::new(system, loss, observed, start)?
        .minimise(start, TOLERANCE)
        .ok_or(Error::Unsolvable)?;
    let sum_of_squares = best.residuals.norm_squared();
    let variance = sum_of_squares / (count - start.len()) as f64;
    Ok(LeastSquares {
        parameters: best.parameters.as_slice().to_vec(),
        covariance: best
            .jacobian
            .tr_mul(&best.jacobian)
            .cholesky()
            .map(|root| root.inverse() * variance),
        sum_of_squares,
        converged: best.converged,
    })
}

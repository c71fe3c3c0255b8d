//! Least squares, for any system of equations.

pub(crate) mod envelope;
pub(crate) mod least_squares;
pub(crate) mod loss;
pub(crate) mod marquardt;
pub(crate) mod objective;
pub(crate) mod spline;
pub(crate) mod system;

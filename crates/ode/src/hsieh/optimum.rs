//! What a method hands over once its search is done.

use crate::hsieh::compartments::Compartments;
use crate::input::series::Span;

/// What either method finds.
#[derive(Debug, Clone)]
pub(crate) struct Optimum {
    pub(crate) system: Compartments,
    pub(crate) parameters: Vec<f64>,
    /// Independent errors of one SD each, whose outer products add up to the covariance.
    pub(crate) directions: Vec<Vec<f64>>,
    pub(crate) spans: Vec<Span>,
    pub(crate) dispersion: f64,
    pub(crate) freedom: f64,
    pub(crate) converged: bool,
}

/// The early and late diagnoses that the model expects in each span. `None` if it cannot be
/// solved or was stopped, which ends any search at once.
pub(crate) fn expected(
    system: &Compartments,
    parameters: &[f64],
    spans: &[Span],
) -> Option<Vec<[f64; 2]>> {
    system.carry_on().ok()?;
    let index = |year: i32| (year - system.first_year) as usize;
    let states: Vec<_> = system.states(parameters).take(index(spans.last()?.last) + 2).collect();
    let each = spans.iter().map(|span| {
        let (before, after) = (states.get(index(span.first))?, states.get(index(span.last) + 1)?);
        Some([after.early - before.early, after.late - before.late])
    });
    each.collect()
}

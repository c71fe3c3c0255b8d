//! Where the search starts.

use crate::Series;
use crate::staged::CurveName;
use crate::staged::curves::basis::Curves;
use crate::staged::curves::usual;
use nalgebra::DVector;

/// The years from infection to diagnosis.
const LAG: f64 = 3.0;

/// Infections that match the diagnoses a few years on, and the usual levels for the rest.
pub(super) fn start(curves: &Curves, series: &Series) -> DVector<f64> {
    let years = curves.years.first..=curves.years.last;
    let totals: Vec<_> =
        years.filter_map(|year| Some((f64::from(year), series.joining(year)?))).collect();
    let ln_diagnoses = |time: f64| {
        let weight = |year: f64| (1.0 + (year - time).powi(2)).powi(-2);
        let each =
            totals.iter().map(|&(year, [early, late])| weight(year) * (early + late + 0.5).ln());
        each.sum::<f64>() / totals.iter().map(|&(year, _)| weight(year)).sum::<f64>()
    };
    let mut parameters = DVector::zeros(curves.parameters());
    for curve in &curves.all {
        for (coefficient, &index) in curve.indices.iter().enumerate() {
            parameters[index] = match curve.name() {
                CurveName::Infections => ln_diagnoses(curve.times(coefficient)[1] + LAG),
                name => usual::level(name).0,
            };
        }
    }
    parameters
}

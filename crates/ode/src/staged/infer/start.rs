//! Where the search starts.

use crate::Series;
use crate::staged::CurveName;
use crate::staged::curves::basis::Curves;
use crate::staged::curves::plan::{Migration, Plan};
use crate::staged::curves::usual;
use nalgebra::DVector;

/// The years from infection to diagnosis.
const LAG: f64 = 3.0;

/// Infections that match the diagnoses a few years on, and the usual levels for the rest.
pub(super) fn start(curves: &Curves, series: &Series) -> DVector<f64> {
    let years = curves.plan.years.first..=curves.plan.years.last;
    let totals: Vec<_> =
        years.filter_map(|year| Some((f64::from(year), series.joining(year)?))).collect();
    let ln_diagnoses = |time: f64| {
        let weight = |year: f64| (1.0 + (year - time).powi(2)).powi(-2);
        let each =
            totals.iter().map(|&(year, [early, late])| weight(year) * (early + late + 0.5).ln());
        each.sum::<f64>() / totals.iter().map(|&(year, _)| weight(year)).sum::<f64>()
    };
    let arriving = share_arriving(&curves.plan, series);
    let mut parameters = DVector::zeros(curves.parameters());
    for curve in &curves.all {
        for (coefficient, &index) in curve.indices.iter().enumerate() {
            parameters[index] = match curve.name() {
                CurveName::Infections => {
                    ln_diagnoses(curve.times(coefficient)[1] + LAG) + (1.0 - arriving).ln()
                }
                CurveName::Arrivals => {
                    ln_diagnoses(curve.times(coefficient)[1] + LAG) + arriving.ln()
                }
                CurveName::ArrivalRatio => (arriving / (1.0 - arriving)).ln(),
                name => usual::level(name).0,
            };
        }
    }
    parameters
}

/// A guess at the share of the diagnosed who came infected: as stated, or half of the migrants.
fn share_arriving(plan: &Plan, series: &Series) -> f64 {
    let counts = (plan.years.first..=plan.years.last).filter_map(|year| series.by_birth(year));
    let [here, abroad] = counts.fold([1.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
    match (plan.migration, plan.infected_abroad) {
        (Migration::None, _) => 0.0,
        (_, Some(stated)) => 1.0 / (1.0 + (-stated.mean).exp()),
        _ => 0.5 * abroad / (here + abroad),
    }
}

/// From an earlier fit with no migrants, some of whose infections become arrivals.
pub(super) fn start_near(
    curves: &Curves,
    series: &Series,
    earlier: &Curves,
    fitted: &DVector<f64>,
) -> DVector<f64> {
    let (mut parameters, staying) =
        (start(curves, series), 1.0 - share_arriving(&curves.plan, series));
    for (own, old) in curves.all.iter().zip(&earlier.all) {
        let shift = if own.name() == CurveName::Infections { staying.ln() } else { 0.0 };
        own.indices
            .iter()
            .zip(&old.indices)
            .for_each(|(own, old)| parameters[*own] = fitted[*old] + shift);
    }
    parameters
}

//! The course of the epidemic under the smooth or the constant method.

mod checks;
mod spread;
mod years;

use crate::hsieh::compartments::Curves;
use crate::hsieh::optimum::Optimum;
use crate::output::interval::Scale;
use crate::{Error, Fit, Parameters, Series};
use spread::Spread;

#[derive(Debug, Clone)]
pub(crate) struct Epidemic {
    pub(crate) optimum: Optimum,
    pub(crate) series: Series,
    pub(crate) last: i32,
    spread: Spread,
}

impl Epidemic {
    pub(crate) fn new(optimum: Optimum, series: Series, last: i32, level: f64) -> Self {
        Self { spread: Spread::new(&optimum, level), optimum, series, last }
    }

    pub(crate) fn project(&self, until: i32) -> Result<Fit, Error> {
        let years = self.years(until)?;
        Ok(Fit {
            warnings: self.warnings(&years, until),
            parameters: self.parameters(),
            dispersion: self.optimum.dispersion,
            years,
        })
    }

    fn parameters(&self) -> Option<Parameters> {
        let Curves::Constant = self.optimum.system.curves else { return None };
        let rates = self.optimum.system.rates;
        let known_exit = rates.of_known(self.optimum.system.first_year + 1).0 + rates.mortality;
        let exit = |p: &[f64]| p[2].exp() + rates.progression + rates.mortality;
        let relay = |p: &[f64]| rates.known_infectivity * p[2].exp();
        let growth = |p: &[f64]| match (p[1] - exit(p), p[1].max(0.0) * relay(p)) {
            (own, 0.0) => own,
            // The larger eigenvalue of the system in X and Y.
            (own, back) => {
                0.5 * (own - known_exit + ((own + known_exit).powi(2) + 4.0 * back).sqrt())
            }
        };
        let r0 = |p: &[f64]| {
            p[1] / exit(p) * if relay(p) == 0.0 { 1.0 } else { 1.0 + relay(p) / known_exit }
        };
        let of = |scale, value: &dyn Fn(&[f64]) -> f64| {
            self.spread.estimate(scale, self.spread.points().iter().map(|p| value(p)), 0.0)
        };
        let best = &self.optimum.parameters;
        Some(Parameters {
            detection: of(Scale::Log, &|p| p[2].exp()),
            growth: of(Scale::Linear, &growth),
            infection: of(Scale::Log, &|p| p[1]),
            initial_undiagnosed: of(Scale::Log, &|p| p[0].exp()),
            r0: r0(best).is_finite().then(|| of(Scale::Log, &r0)),
            time_to_detection: of(Scale::Log, &|p| (-p[2]).exp()),
            doubling_time: (growth(best) > 1e-6).then(|| 2_f64.ln() / growth(best)),
        })
    }
}

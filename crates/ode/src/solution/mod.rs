//! A fitted model, and what can be read from it.

mod checks;
mod spread;
mod years;

use crate::compartments::Curves;
use crate::error::within;
use crate::optimum::Optimum;
use crate::rates::FASTEST;
use crate::series::MOST_YEARS;
use crate::{Error, Fit, Parameters, Passing, Series, YearFit};
use spread::{Scale, Spread};

/// A model fitted to a series. Past the last year, infection and detection keep their last rates.
#[derive(Debug, Clone)]
pub struct Solution {
    optimum: Optimum,
    series: Series,
    last: i32,
    spread: Spread,
}

impl Solution {
    /// Projections reach this many years past the last one fitted.
    pub const HORIZON: i32 = 100;

    pub(crate) fn new(optimum: Optimum, series: Series, last: i32, level: f64) -> Self {
        Self { spread: Spread::new(&optimum, level), optimum, series, last }
    }

    /// The estimates for each year that was fitted.
    ///
    /// # Errors
    /// If the equations cannot be solved near the fit.
    pub fn fit(&self) -> Result<Fit, Error> {
        self.project(self.last)
    }

    /// The estimates up to `year`. Years of the series after the fitted ones keep their observed
    /// counts, which makes a back-test.
    ///
    /// # Errors
    /// If `year` is before the last one fitted or over 100 years after it.
    pub fn project(&self, year: i32) -> Result<Fit, Error> {
        within(
            "the last year of the projection",
            f64::from(year),
            f64::from(self.last)..=f64::from(self.last + Self::HORIZON),
        )?;
        let years = self.years(year)?;
        Ok(Fit {
            warnings: self.warnings(&years, year),
            parameters: self.parameters(),
            dispersion: self.optimum.dispersion,
            years,
        })
    }

    /// A what-if: the same fit, with detection at `rate` from the first year after it.
    ///
    /// # Errors
    /// If the rate is not from 0 to 20.
    pub fn with_future_detection(&self, rate: f64) -> Result<Self, Error> {
        let mut changed = self.clone();
        changed.optimum.system.what_if =
            Some((self.last + 1, within("the future detection rate", rate, 0.0..=FASTEST)?));
        Ok(changed)
    }

    /// When the cumulative diagnoses pass `count`: as observed, or else as projected.
    ///
    /// # Errors
    /// If the equations cannot be solved near the fit.
    pub fn passing(&self, count: f64) -> Result<Passing, Error> {
        let years = self.years(self.last + Self::HORIZON)?;
        let seen = (self.last - MOST_YEARS..=self.last)
            .find(|&year| self.series.cumulative(year).is_some_and(|total| total > count));
        let first = |pick: fn(&YearFit) -> f64| {
            seen.or_else(|| {
                Some(years.iter().find(|year| year.projected && pick(year) > count)?.year)
            })
        };
        Ok(Passing {
            count,
            year: first(|year| year.cumulative.fitted.estimate),
            earliest: first(|year| year.cumulative.fitted.upper),
            latest: first(|year| year.cumulative.fitted.lower),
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

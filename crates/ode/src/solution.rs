//! A fitted model, and what can be read from it.

use crate::error::within;
use crate::hsieh::epidemic::Epidemic;
use crate::input::origins::INTERVAL_SDS;
use crate::input::rates::FASTEST;
use crate::input::series::MOST_YEARS;
use crate::staged::summary::outside::Outside;
use crate::staged::summary::total::Total;
use crate::{Error, Fit, Passing, Target, YearFit};

/// A model fitted to a series. Past the last year, infection and detection keep their last rates.
#[derive(Debug, Clone)]
pub struct Solution(pub(crate) Solved);

#[derive(Debug, Clone)]
pub(crate) enum Solved {
    Hsieh(Box<Epidemic>),
    Staged(Total),
}

impl Solution {
    /// Projections reach this many years past the last one fitted.
    pub const HORIZON: i32 = 100;
    /// The shares diagnosed that may be a [`target`](Self::target).
    pub const TARGETS: std::ops::RangeInclusive<f64> = 0.01..=0.9999;

    /// The sum of several groups, over the years that they all have. Their own errors are
    /// independent, but they share one natural history, whose error does not average out.
    ///
    /// # Errors
    /// Unless they are all fits by the staged method, with as many draws if any, and have a year in common.
    pub fn total<'a>(groups: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        let mut total: Option<Total> = None;
        for group in groups {
            match (&group.0, &mut total) {
                (Solved::Staged(own), Some(total)) => total.add(own)?,
                (Solved::Staged(own), None) => total = Some(own.clone()),
                _ => return Err(Error::Invalid("only fits by the staged method add up".into())),
            }
        }
        let total = total.filter(|total| total.span().0 <= total.span().1);
        let total = total.ok_or(Error::Invalid("the groups have no year in common".into()))?;
        Ok(Self(Solved::Staged(total)))
    }

    /// The last year that was fitted.
    pub fn last_year(&self) -> i32 {
        match &self.0 {
            Solved::Hsieh(epidemic) => epidemic.last,
            Solved::Staged(sum) => sum.span().1,
        }
    }

    /// The estimates for each year that was fitted.
    ///
    /// # Errors
    /// If the equations cannot be solved near the fit.
    pub fn fit(&self) -> Result<Fit, Error> {
        self.project(self.last_year())
    }

    /// The estimates up to `year`. Years of the series after the fitted ones keep their observed
    /// counts, which makes a back-test.
    ///
    /// # Errors
    /// If `year` is before the last one fitted or over 100 years after it.
    pub fn project(&self, year: i32) -> Result<Fit, Error> {
        let last = f64::from(self.last_year());
        let allowed = last..=last + f64::from(Self::HORIZON);
        within("the last year of the projection", f64::from(year), allowed)?;
        match &self.0 {
            Solved::Hsieh(epidemic) => epidemic.project(year),
            Solved::Staged(sum) => sum.project(year),
        }
    }

    /// A what-if: the same fit, with detection at `rate` from the first year after it.
    ///
    /// # Errors
    /// If the rate is not from 0 to 20.
    pub fn with_future_detection(&self, rate: f64) -> Result<Self, Error> {
        within("the future detection rate", rate, 0.0..=FASTEST)?;
        let mut changed = self.clone();
        match &mut changed.0 {
            Solved::Hsieh(epidemic) => {
                epidemic.optimum.system.what_if = Some((epidemic.last + 1, rate))
            }
            Solved::Staged(sum) => sum.what_if = Some(rate),
        }
        Ok(changed)
    }

    /// The same fit, with each year's [change in infections](crate::Indicators) measured from `year`.
    /// There is none unless that year was fitted, by the staged method.
    #[must_use]
    pub fn with_baseline(mut self, year: i32) -> Self {
        if let Solved::Staged(total) = &mut self.0 {
            total.baseline = year;
        }
        self
    }

    /// What it would take to have `share` diagnosed by the end of `year`. Arrivals stay at their recent
    /// level, since testing here does not prevent them.
    ///
    /// # Errors
    /// Unless the method is staged, the share is from 0.01 to 0.9999, and the year is one of the 100 after
    /// the fit.
    pub fn target(&self, share: f64, year: i32) -> Result<Target, Error> {
        let Solved::Staged(total) = &self.0 else {
            return Err(Error::Invalid("only the staged method takes a target".into()));
        };
        let last = f64::from(self.last_year());
        within("the target's year", year.into(), last + 1.0..=last + f64::from(Self::HORIZON))?;
        total.target(within("the target", share, Self::TARGETS)?, year)
    }

    /// The same fit, joined with an independent 95% interval for the undiagnosed at the end of `year`,
    /// which is taken as log-normal. Every year's estimates move as far as they share that one's errors.
    ///
    /// # Errors
    /// Unless the method is staged, the year was fitted, and the ends are positive and apart.
    pub fn with_outside(&self, year: i32, lower: f64, upper: f64) -> Result<Self, Error> {
        let Solved::Staged(mut total) = self.0.clone() else {
            return Err(Error::Invalid("only the staged method takes an outside estimate".into()));
        };
        within(
            "the year of an outside estimate",
            year.into(),
            total.span().0.into()..=total.span().1.into(),
        )?;
        if !(0.0 < lower && lower < upper && upper.is_finite()) {
            return Err(Error::Invalid(
                "an outside estimate needs a lower end above 0, and an upper end above that".into(),
            ));
        }
        total.join(Outside {
            year,
            ln_mean: 0.5 * (lower.ln() + upper.ln()),
            sd: (upper.ln() - lower.ln()) / INTERVAL_SDS,
        });
        Ok(Self(Solved::Staged(total)))
    }

    /// When the cumulative diagnoses pass `count`: as observed, or else as projected.
    ///
    /// # Errors
    /// If the equations cannot be solved near the fit.
    pub fn passing(&self, count: f64) -> Result<Passing, Error> {
        let last = self.last_year();
        let years = self.project(last + Self::HORIZON)?.years;
        let observed = |year| match &self.0 {
            Solved::Hsieh(epidemic) => epidemic.series.cumulative(year),
            Solved::Staged(sum) => sum.observed(|series| series.cumulative(year)),
        };
        let seen = (last - MOST_YEARS..=last).find(|&year| observed(year) > Some(count));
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
}

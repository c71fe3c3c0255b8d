//! The model's settings, checked once.

use crate::error::{check_level, within};
use crate::hsieh::compartments::{Compartments, Curves};
use crate::hsieh::epidemic::Epidemic;
use crate::hsieh::{constant, smooth};
use crate::input::origins::LogOdds;
use crate::solution::Solved;
use crate::staged::curves::plan::{FEWEST_YEARS, Migration};
use crate::staged::infer::parts::Parts;
use crate::staged::infer::search::Search;
use crate::staged::summary::total::Total;
use crate::{
    CurveName, CurvePrior, Deviance, Error, Fit, Loss, NaturalHistory, Objective, Rates, Series,
    Solution, Stage, Stream, staged,
};
use nalgebra::DVector;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The diagnosis model, and how to fit it.
///
/// | Setting | Default | Method |
/// | --- | --- | --- |
/// | [`with_rates`](Self::with_rates) | [`Rates::default`] | all |
/// | [`with_history`](Self::with_history) | [`NaturalHistory::van_sighem`] | staged |
/// | [`with_population`](Self::with_population) | none: low prevalence | smooth, constant |
/// | [`with_level`](Self::with_level) | 0.95 | all |
/// | [`with_equal_stages`](Self::with_equal_stages) | 3 | smooth |
/// | [`with_stages`](Self::with_stages) | equal ones | smooth |
/// | [`with_loss`](Self::with_loss) | [`Deviance`] | staged, smooth |
/// | [`with_infected_abroad`](Self::with_infected_abroad) | as the series' origins say, or none | staged |
/// | [`with_treatment_year`](Self::with_treatment_year) | 1996 | staged |
/// | [`with_prior`](Self::with_prior) | [`UsualPrior`](crate::UsualPrior) | staged |
/// | [`with_stream`](Self::with_stream) | the series' own counts alone | staged |
/// | [`with_solver`](Self::with_solver) | [`LevenbergMarquardt`](crate::LevenbergMarquardt) | staged |
#[derive(Clone)]
pub struct Model {
    method: Method,
    parts: Parts,
    pub(crate) rates: Rates,
    equal_stages: usize,
    own_stages: Option<Vec<Stage>>,
    population: Option<(f64, f64)>,
    loss: Option<Arc<dyn Loss>>,
    pub(crate) level: f64,
    pub(crate) stop: Arc<AtomicBool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Staged,
    Smooth,
    Constant,
}

impl Model {
    /// The most stages from infection to AIDS.
    pub const MOST_STAGES: usize = 20;
    /// The sizes that a population may have.
    pub const POPULATIONS: RangeInclusive<f64> = 1.0..=1e15;
    /// The rates at which it may gain people.
    pub const RECRUITMENTS: RangeInclusive<f64> = 0.0..=1.0;

    /// Back-calculation through CD4 stages, with or without CD4 counts. This is the one to use. Of
    /// the [`Rates`], it takes only those of the diagnosed.
    pub fn staged() -> Self {
        Self { method: Method::Staged, equal_stages: staged::STAGES, ..Self::constant() }
    }

    /// Infection and detection that change smoothly with time.
    pub fn smooth() -> Self {
        Self { method: Method::Smooth, equal_stages: 3, ..Self::constant() }
    }

    /// The two-step fit of Hsieh et al. (2002), with constant rates and one stage.
    pub fn constant() -> Self {
        Self {
            method: Method::Constant,
            parts: Parts::default(),
            rates: Rates::default(),
            equal_stages: 1,
            own_stages: None,
            population: None,
            loss: None,
            level: 0.95,
            stop: Arc::default(),
        }
    }

    /// Sets progression and death.
    ///
    /// # Errors
    /// If a rate is out of range.
    pub fn with_rates(self, rates: Rates) -> Result<Self, Error> {
        rates.check().map(|()| Self { rates, ..self })
    }

    /// Sets how untreated infection passes through the CD4 stages.
    ///
    /// # Errors
    /// Unless the method is staged, or if the history was slowed out of range.
    pub fn with_history(mut self, history: NaturalHistory) -> Result<Self, Error> {
        self.staged_parts("a natural history")?.history = history.check()?;
        Ok(self)
    }

    /// Says what share of the last five years' diagnoses were infected before they arrived, as a 95%
    /// interval that is normal in log odds. One share given twice stands for an SD of 0.25 there, and
    /// nought for no migration at all, whatever the series says of origin.
    ///
    /// # Errors
    /// Unless the method is staged, and the ends are in order from 0 to 1.
    pub fn with_infected_abroad(mut self, low: f64, high: f64) -> Result<Self, Error> {
        self.staged_parts("migration")?.stated.infected_abroad =
            Some(LogOdds::of_interval(low, high)?);
        Ok(self)
    }

    /// Sets the year from which treatment slowed the way to AIDS. Only earlier AIDS cases are fitted.
    ///
    /// # Errors
    /// Unless the method is staged.
    pub fn with_treatment_year(mut self, year: i32) -> Result<Self, Error> {
        self.staged_parts("AIDS cases")?.stated.treatment_year = Some(year);
        Ok(self)
    }

    /// Swaps the prior on one curve.
    ///
    /// # Errors
    /// Unless the method is staged, or if there is no such curve.
    pub fn with_prior(
        mut self,
        curve: CurveName,
        prior: impl CurvePrior + 'static,
    ) -> Result<Self, Error> {
        if let CurveName::StageRatio(stage) = curve {
            within("the stage of a ratio", stage as f64, 2.0..=staged::STAGES as f64)?;
        }
        self.staged_parts("priors on its curves")?.priors.push((curve, Arc::new(prior)));
        Ok(self)
    }

    /// Adds a kind of data.
    ///
    /// # Errors
    /// Unless the method is staged.
    pub fn with_stream(mut self, stream: impl Stream + 'static) -> Result<Self, Error> {
        self.staged_parts("streams of data")?.streams.push(Arc::new(stream));
        Ok(self)
    }

    /// Swaps the solver, for one of argmin's or any other. `solver` takes the problem and a start, and
    /// gives the best parameters that it finds. It is called again each time that the smoothness changes.
    ///
    /// # Errors
    /// Unless the method is staged.
    pub fn with_solver(
        mut self,
        solver: impl Fn(Objective<'_>, DVector<f64>) -> Result<DVector<f64>, argmin::core::Error>
        + Send
        + Sync
        + 'static,
    ) -> Result<Self, Error> {
        self.staged_parts("a choice of solver")?.solver = Some(Arc::new(solver));
        Ok(self)
    }

    fn staged_parts(&mut self, what: &str) -> Result<&mut Parts, Error> {
        match self.method {
            Method::Staged => Ok(&mut self.parts),
            _ => Err(Error::Invalid(format!("only the staged method has {what}"))),
        }
    }

    /// Divides the way from infection to AIDS into equal stages.
    ///
    /// # Errors
    /// Unless there are 1 to 20, or just 1 under the constant method.
    pub fn with_equal_stages(self, count: usize) -> Result<Self, Error> {
        within("the number of stages", count as f64, 1.0..=Self::MOST_STAGES as f64)?;
        self.refuse_staged("equal stages")?;
        if count > 1 {
            self.refuse_constant()?;
        }
        Ok(Self { equal_stages: count, own_stages: None, ..self })
    }

    /// Sets each stage, such as CD4 bands. [`Rates::progression`] then plays no part.
    ///
    /// # Errors
    /// Under the constant method, or unless there are 1 to 20 stages with rates from 0.001 to 40
    /// and entry shares that sum to 1.
    pub fn with_stages(self, stages: Vec<Stage>) -> Result<Self, Error> {
        self.refuse_constant()?;
        for stage in &stages {
            within("a stage's rate", stage.rate, 0.001..=40.0)?;
            within("a stage's entry share", stage.entry_share, 0.0..=1.0)?;
        }
        within(
            "the sum of the entry shares",
            stages.iter().map(|stage| stage.entry_share).sum(),
            0.999_999..=1.000_001,
        )?;
        let model = self.with_equal_stages(stages.len())?;
        Ok(Self { own_stages: Some(stages), ..model })
    }

    /// Uses the nonlinear system, with `size` people (N + X + Y) at the start and `recruitment` δ.
    ///
    /// # Errors
    /// Unless the size is from 1 to 10¹⁵ and the recruitment from 0 to 1.
    pub fn with_population(self, size: f64, recruitment: f64) -> Result<Self, Error> {
        self.refuse_staged("a population")?;
        within("the population", size, Self::POPULATIONS)?;
        within("the recruitment rate", recruitment, Self::RECRUITMENTS)?;
        Ok(Self { population: Some((size, recruitment)), ..self })
    }

    /// Swaps the loss.
    ///
    /// # Errors
    /// Under the constant method.
    pub fn with_loss(self, loss: impl Loss + 'static) -> Result<Self, Error> {
        self.refuse_constant().map(|()| Self { loss: Some(Arc::new(loss)), ..self })
    }

    /// Sets the probability that intervals hold.
    ///
    /// # Errors
    /// If it is outside 0.01 to 0.9999.
    pub fn with_level(self, level: f64) -> Result<Self, Error> {
        check_level(level).map(|level| Self { level, ..self })
    }

    /// Makes a fit give up with [`Error::Stopped`] soon after another thread raises `stop`.
    #[must_use]
    pub fn with_stop(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }

    /// The number of stages from infection to AIDS.
    pub fn stages(&self) -> usize {
        self.equal_stages
    }

    /// The estimates for each year that is fitted.
    ///
    /// # Errors
    /// As [`Model::solve`].
    pub fn fit(&self, series: &Series) -> Result<Fit, Error> {
        self.solve(series)?.fit()
    }

    /// The fitted model, for projections and what-ifs as well as the [`Fit`].
    ///
    /// # Errors
    /// If the series is too short or has no fit.
    pub fn solve(&self, series: &Series) -> Result<Solution, Error> {
        if self.method == Method::Staged {
            let (fitted, _) = self.search(series)?.fit(series)?;
            return Ok(Solution(Solved::Staged(Total::of(fitted, self.level))));
        }
        let years = self.enough_years(series)?;
        let (first, last) = (years[0], years[years.len() - 1]);
        let system = Compartments {
            rates: self.rates,
            stages: self
                .own_stages
                .clone()
                .unwrap_or_else(|| Stage::equal(self.equal_stages, self.rates.progression)),
            population: self.population,
            curves: Curves::Constant,
            first_year: first,
            living: series.known(first, &self.rates),
            what_if: None,
            stop: self.stop.clone(),
        };
        if let Some((size, recruitment)) = self.population {
            let diagnosed: f64 =
                series.spans(first, last).iter().flat_map(|span| span.counts).sum();
            let ever = size * (recruitment * f64::from(last - first + 1)).exp();
            if system.living[0] >= size || system.living[0] + diagnosed > 2.0 * ever {
                return Err(Error::PopulationTooSmall(size));
            }
        }
        let optimum = match self.method == Method::Smooth {
            true => smooth::fit(system, series, last, self.loss.as_deref().unwrap_or(&Deviance)),
            false => constant::fit(system, series, last),
        };
        if self.stop.load(Ordering::Relaxed) {
            return Err(Error::Stopped);
        }
        let optimum = optimum.map_err(|error| match (error, self.population) {
            (Error::Unsolvable, Some((size, _))) => Error::PopulationTooSmall(size),
            (error, _) => error,
        })?;
        let series = series.clone();
        Ok(Solution(Solved::Hsieh(Box::new(Epidemic::new(optimum, series, last, self.level)))))
    }

    /// Roughly what the last year's undiagnosed and infections would be, if this `share` of recent
    /// diagnoses had been infected abroad. It takes a fraction of the time of a fit.
    ///
    /// # Errors
    /// Unless `solution` is this model's fit to one series, with no migration, and the share is above 0.
    pub fn if_infected_abroad(&self, solution: &Solution, share: f64) -> Result<[f64; 2], Error> {
        let near = if let Solved::Staged(total) = &solution.0 { total.only() } else { None };
        let near = near.filter(|own| {
            own.curves.plan.migration == Migration::None && !own.series.tells_origin()
        });
        let near = near.ok_or_else(|| {
            Error::Invalid("that needs one staged fit, to a series with no origins".into())
        })?;
        self.clone().with_infected_abroad(share, share)?.search(&near.series)?.glance(near)
    }

    fn enough_years(&self, series: &Series) -> Result<Vec<i32>, Error> {
        let (years, needed) = (self.years(series), self.fewest_years());
        if years.len() < needed {
            Err(Error::TooFewYears { found: years.len(), needed })
        } else {
            Ok(years)
        }
    }

    /// The staged method's search, if it can be run on `series`.
    pub(crate) fn search(&self, series: &Series) -> Result<Search<'_>, Error> {
        if self.method != Method::Staged {
            return Err(Error::Invalid("only the staged method can be sampled".into()));
        }
        self.enough_years(series)?;
        let loss = self.loss.as_deref().unwrap_or(&Deviance);
        Ok(Search { parts: &self.parts, rates: self.rates, loss, stop: &self.stop })
    }

    /// The years of a series that the method fits.
    pub fn years(&self, series: &Series) -> Vec<i32> {
        match self.method {
            Method::Staged => series.counted_years(),
            _ => series.years(),
        }
    }

    /// The shortest series that the method fits.
    pub fn fewest_years(&self) -> usize {
        if self.method == Method::Constant { 3 } else { FEWEST_YEARS }
    }

    fn refuse_staged(&self, setting: &str) -> Result<(), Error> {
        match self.method {
            Method::Staged => {
                Err(Error::Invalid(format!("the staged method cannot have {setting}")))
            }
            _ => Ok(()),
        }
    }

    fn refuse_constant(&self) -> Result<(), Error> {
        match self.method != Method::Constant {
            true => Ok(()),
            false => {
                Err(Error::Invalid("the constant method has one stage and its own loss".into()))
            }
        }
    }
}

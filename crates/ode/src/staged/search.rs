//! Finds the curves: least squares on the counts and the priors, in turn with choosing the
//! smoothness and the overdispersion.

use super::counts::{Count, counts};
use super::curves::{Basis, Curves, Years};
use super::priors::{DETECTION, Priors, RATIOS};
use super::{NaturalHistory, stepping};
use crate::{Error, LevenbergMarquardt, Loss, Rates, Series};
use argmin::core::{self, Executor, Jacobian, Operator, State, TerminationReason};
use nalgebra::{DMatrix, DVector};
use std::sync::atomic::{AtomicBool, Ordering};

/// The model starts empty this many years before the first row, by when few are still undiagnosed.
const LEAD_YEARS: i32 = 15;
/// The epidemic's first year, and the test's.
const FIRST_INFECTIONS: i32 = 1978;
const FIRST_TESTS: i32 = 1984;
/// The log SD of the common factor on the four stays.
const HISTORY_SD: f64 = 0.1;
/// The smoothness has settled once no prior's SD moves by more than this share.
const SETTLED: f64 = 0.02;
const MOST_TURNS: usize = 40;
/// Between changes of smoothness the search need not finish.
const STEPS_A_TURN: u64 = 4;
const MOST_STEPS: u64 = 200;
const TOLERANCE: f64 = 1e-5;
/// Below this, a count's residual varies far less than a normal one, and says nothing of dispersion.
const TELLING_COUNT: f64 = 0.5;

pub(crate) struct Settings<'a> {
    pub(crate) history: NaturalHistory,
    pub(crate) rates: Rates,
    pub(crate) loss: &'a dyn Loss,
    pub(crate) stop: &'a AtomicBool,
}

/// Parameters with a natural history: all that the undiagnosed depend on.
#[derive(Debug, Clone)]
pub(super) struct Point {
    pub(super) parameters: DVector<f64>,
    pub(super) history: NaturalHistory,
}

/// One series' fit.
#[derive(Debug, Clone)]
pub(crate) struct Fitted {
    pub(super) series: Series,
    pub(super) rates: Rates,
    pub(super) curves: Curves,
    pub(super) best: Point,
    /// Its columns are independent errors of one SD, which together make the covariance.
    pub(super) errors: DMatrix<f64>,
    /// How the parameters move with the log of a common factor on the stays.
    by_history: DVector<f64>,
    pub(super) dispersion: f64,
    /// The SD of an ordinary year's shock to detection.
    pub(super) shock: f64,
    /// By how much the fit misses the early or the late counts, whichever is worse, as a share.
    pub(super) misfit: f64,
    pub(super) late: f64,
    pub(super) has_cd4: bool,
    pub(super) converged: bool,
}

impl Fitted {
    /// The best point if the stays were `share` of an SD longer.
    pub(super) fn slowed(&self, share: f64) -> Point {
        let change = share * HISTORY_SD;
        Point {
            parameters: &self.best.parameters + &self.by_history * change,
            history: self.best.history.slowed(change.exp()),
        }
    }
}

struct Residuals<'a> {
    settings: &'a Settings<'a>,
    steps: Vec<Basis>,
    counts: Vec<Count>,
    priors: Priors,
    dispersion: f64,
}

impl Residuals<'_> {
    fn at(&self, parameters: &[f64], history: &NaturalHistory) -> DVector<f64> {
        let diagnoses = stepping::diagnoses(history, &self.steps, parameters);
        let data = self.counts.iter().map(|count| {
            self.settings.loss.residual(count.observed, count.expected(&diagnoses))
                / self.dispersion.sqrt()
        });
        let priors = self.priors.penalties.iter().map(|penalty| penalty.residual(parameters));
        DVector::from_vec(data.chain(priors).collect())
    }

    fn expected(&self, parameters: &DVector<f64>) -> Vec<f64> {
        let diagnoses =
            stepping::diagnoses(&self.settings.history, &self.steps, parameters.as_slice());
        self.counts.iter().map(|count| count.expected(&diagnoses)).collect()
    }

    /// The data's sum of squares over the freedom that the fit has left them, and at least 1.
    fn dispersion(&self, parameters: &DVector<f64>, covariance: &DMatrix<f64>) -> f64 {
        let (mut squares, mut freedom) =
            (0.0, self.priors.freedom(covariance) - parameters.len() as f64);
        for (count, expected) in self.counts.iter().zip(self.expected(parameters)) {
            squares += self.settings.loss.residual(count.observed, expected).powi(2);
            freedom += count.freedom() * (expected / TELLING_COUNT).min(1.0);
        }
        (squares / freedom.max(1.0)).max(1.0)
    }
}

impl Operator for &Residuals<'_> {
    type Param = DVector<f64>;
    type Output = DVector<f64>;

    fn apply(&self, parameters: &DVector<f64>) -> Result<DVector<f64>, core::Error> {
        let residuals = self.at(parameters.as_slice(), &self.settings.history);
        Ok(residuals.norm_squared().is_finite().then_some(residuals).ok_or(Error::Unsolvable)?)
    }
}

impl Jacobian for &Residuals<'_> {
    type Param = DVector<f64>;
    type Jacobian = DMatrix<f64>;

    fn jacobian(&self, parameters: &DVector<f64>) -> Result<DMatrix<f64>, core::Error> {
        let Settings { history, loss, stop, .. } = self.settings;
        if stop.load(Ordering::Relaxed) {
            return Err(Error::Stopped.into());
        }
        let diagnoses = stepping::diagnoses(history, &self.steps, parameters.as_slice());
        let slopes = stepping::slopes(history, &self.steps, parameters.as_slice());
        // A column for each residual, since columns are what lie together in memory.
        let mut turned =
            DMatrix::zeros(parameters.len(), self.counts.len() + self.priors.penalties.len());
        let mut columns = turned.column_iter_mut();
        for (count, mut column) in self.counts.iter().zip(&mut columns) {
            // A team's loss comes with no derivative, so that one factor is a central difference.
            let expected = count.expected(&diagnoses);
            let nudge = 1e-5 * expected + 1e-12;
            let [down, up] = [-nudge, nudge].map(|by| loss.residual(count.observed, expected + by));
            let factor = (up - down) / (2.0 * nudge * self.dispersion.sqrt());
            for (year, kind, slope) in count.slopes(&diagnoses) {
                column.axpy(factor * slope, &slopes[year][kind], 1.0);
            }
        }
        for (penalty, mut column) in self.priors.penalties.iter().zip(columns) {
            penalty.terms.iter().for_each(|term| column[term.index] = term.weight / penalty.sd);
        }
        Ok(turned.transpose())
    }
}

/// Where a search has come to.
struct Reached {
    parameters: DVector<f64>,
    jacobian: DMatrix<f64>,
    /// An upper triangle that times its own transpose is the covariance.
    errors: DMatrix<f64>,
    converged: bool,
}

fn descend(residuals: &Residuals<'_>, start: DVector<f64>, steps: u64) -> Option<Reached> {
    let solver = LevenbergMarquardt::new().with_tolerance(TOLERANCE);
    let run =
        Executor::new(residuals, solver).configure(|state| state.param(start).max_iters(steps));
    let mut state = run.timer(false).run().ok()?.state;
    let converged = state.get_termination_reason() == Some(&TerminationReason::SolverConverged);
    let (parameters, jacobian) = (state.take_param()?, state.take_jacobian()?);
    let root = (jacobian.transpose() * &jacobian).cholesky()?;
    let identity = DMatrix::identity(parameters.len(), parameters.len());
    let errors = root.l_dirty().solve_lower_triangular(&identity)?.transpose();
    Some(Reached { parameters, jacobian, errors, converged })
}

pub(crate) fn fit(series: &Series, settings: &Settings<'_>) -> Result<Fitted, Error> {
    let years = years(series);
    let (curves, counts) =
        (Curves::new(years), counts(series, years.start, years.first, years.last));
    if counts.iter().all(|count| count.observed == 0.0) {
        return Err(Error::NoDiagnoses("diagnoses"));
    }
    let (steps, priors) = (curves.steps(), Priors::new(&curves));
    let mut residuals = Residuals { settings, steps, counts, priors, dispersion: 1.0 };
    let mut parameters = start(&curves, series);
    for _ in 0..MOST_TURNS {
        let reached = descend(&residuals, parameters, STEPS_A_TURN).ok_or(Error::Unsolvable)?;
        parameters = reached.parameters;
        let covariance = &reached.errors * reached.errors.transpose();
        let dispersion = residuals.dispersion(&parameters, &covariance);
        let moved = residuals.priors.update(parameters.as_slice(), &covariance);
        let moved = moved.max(0.5 * (dispersion / residuals.dispersion).ln().abs());
        residuals.dispersion = dispersion;
        if moved < SETTLED && reached.converged {
            break;
        }
    }
    let Reached { parameters, jacobian, errors, converged } =
        descend(&residuals, parameters, MOST_STEPS).ok_or(Error::Unsolvable)?;

    // One Gauss-Newton step answers a small change in the natural history.
    let nudge: f64 = 1e-4;
    let [down, up] = [-nudge, nudge]
        .map(|by| residuals.at(parameters.as_slice(), &settings.history.slowed(by.exp())));
    let by_history = &errors * errors.tr_mul(&jacobian.tr_mul(&(down - up))) / (2.0 * nudge);

    let pairs: Vec<_> = residuals.counts.iter().zip(residuals.expected(&parameters)).collect();
    let totals = |is_late: bool| {
        pairs.iter().filter(move |(own, _)| !own.is_cd4() && own.is_late() == is_late)
    };
    let observed = |is_late| totals(is_late).map(|(count, _)| count.observed).sum::<f64>();
    let misfit = |is_late| {
        let gaps = totals(is_late).map(|(count, expected)| (count.observed - expected).abs());
        gaps.sum::<f64>() / observed(is_late).max(1.0)
    };
    Ok(Fitted {
        series: series.clone(),
        rates: settings.rates,
        curves,
        errors,
        by_history,
        dispersion: residuals.dispersion,
        shock: residuals.priors.shock(),
        misfit: misfit(false).max(misfit(true)),
        late: observed(true),
        has_cd4: residuals.counts.iter().any(Count::is_cd4),
        best: Point { parameters, history: settings.history },
        converged,
    })
}

/// The two calendar dates hold unless the series contradicts them.
fn years(series: &Series) -> Years {
    let counted = series.counted_years();
    let (first, last) = (counted[0], counted[counted.len() - 1]);
    let is_dated = first > FIRST_INFECTIONS && last > FIRST_TESTS;
    let is_dated = is_dated && (first >= FIRST_TESTS || !series.lacks_history(first));
    let start =
        if is_dated { (first - LEAD_YEARS).max(FIRST_INFECTIONS) } else { first - LEAD_YEARS };
    let is_tested = |year: i32| {
        series.spans(year, year).iter().any(|span| span.counts[0] > 0.0)
            || series
                .details(year)
                .cd4
                .is_some_and(|counts| counts.iter().any(|count| *count > 0.0))
    };
    let waits = is_dated && !(first..FIRST_TESTS).any(is_tested);
    Years { start, testing: if waits { start.max(FIRST_TESTS) } else { start }, first, last }
}

/// Infections that match the diagnoses a few years on, and the priors' means for the rest.
fn start(curves: &Curves, series: &Series) -> DVector<f64> {
    const LAG: f64 = 3.0;
    let Years { start, first, last, .. } = curves.years;
    let totals: Vec<_> =
        (first..=last).filter_map(|year| Some((year, series.arrivals(year)?))).collect();
    let mut parameters = DVector::zeros(curves.parameters());
    for (knot, index) in curves.infection_at.clone().enumerate() {
        let time = f64::from(start) + curves.infection.centre(knot) + LAG;
        let weight = |year: i32| (1.0 + (f64::from(year) - time).powi(2)).powi(-2);
        let level: f64 = totals
            .iter()
            .map(|&(year, [early, late])| weight(year) * (early + late + 0.5).ln())
            .sum();
        parameters[index] = level / totals.iter().map(|&(year, _)| weight(year)).sum::<f64>();
    }
    parameters.as_mut_slice()[curves.detection_at.clone()].fill(DETECTION.0);
    for (at, (mean, _)) in curves.ratios_at.iter().zip(RATIOS) {
        parameters.as_mut_slice()[at.clone()].fill(mean);
    }
    parameters
}

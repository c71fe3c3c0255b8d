//! Finds the curves: least squares on the counts and the beliefs, in turn with choosing the
//! smoothness and the overdispersion.
//!
//! ```text
//! dispersion = max(1, Σ r² / (the counts' degrees of freedom − the parameters that they fix))
//! ```

use super::fitted::{Fitted, Point};
use super::parts::{CD4, EARLY, LATE, Parts};
use super::start::start;
use crate::output::checks::{FEW_LATE, is_poor_fit};
use crate::squares::envelope::{Root, dot};
use crate::squares::marquardt::Step;
use crate::staged::curves::basis::Curves;
use crate::staged::curves::span::Years;
use crate::staged::curves::usual::SHOCKS;
use crate::staged::posterior::density::Posterior;
use crate::staged::posterior::linear::Linear;
use crate::staged::summary::counted::counted;
use crate::{Error, LevenbergMarquardt, Loss, Objective, Rates, Series, Warning};
use nalgebra::DVector;
use std::sync::atomic::{AtomicBool, Ordering};

/// The smoothness has settled once no prior's SD moves by more than this share.
const SETTLED: f64 = 0.02;
const MOST_TURNS: usize = 40;
/// Between changes of smoothness the search need not finish.
const STEPS_A_TURN: usize = 4;
const MOST_STEPS: usize = 200;
const TOLERANCE: f64 = 1e-5;
/// Below this, a count's residual varies far less than a normal one, and says nothing of dispersion.
const TELLING_COUNT: f64 = 0.5;
/// The share of an SD by which a doubt moves, to find how the parameters follow.
const NUDGE: f64 = 1e-3;

pub(crate) struct Search<'a> {
    pub(crate) parts: &'a Parts,
    pub(crate) rates: Rates,
    pub(crate) loss: &'a dyn Loss,
    pub(crate) stop: &'a AtomicBool,
}

/// Where a search has come to.
struct Reached {
    linear: Linear,
    root: Root,
    converged: bool,
}

impl<'a> Search<'a> {
    /// The fit, and the posterior at the smoothness that was chosen.
    pub(crate) fn fit(&self, series: &Series) -> Result<(Fitted, Posterior<'a>), Error> {
        let curves = Curves::new(Years::of(series));
        let mut posterior = self.parts.posterior(series, &curves, &self.rates, self.loss)?;
        let (mut linear, mut dispersion) = (Linear::new(&posterior, start(&curves, series)), 1.0);
        for _ in 0..MOST_TURNS {
            let reached = self.descend(&posterior, linear, STEPS_A_TURN)?;
            let variances = variances(&posterior, &reached);
            linear = reached.linear;
            let next = overdispersion(&posterior, &linear, &variances);
            let moved = posterior.beliefs.update(linear.parameters.as_slice(), &variances);
            let moved = moved.max(0.5 * (next / dispersion).ln().abs());
            dispersion = next;
            let counts = posterior.data.all.iter_mut().filter(|datum| datum.freedom.is_some());
            counts.for_each(|datum| datum.weight = next.sqrt().recip());
            if moved < SETTLED && reached.converged {
                break;
            }
        }
        let reached = self.descend(&posterior, linear, MOST_STEPS)?;
        let fitted = Fitted {
            warnings: warnings(series, curves.years, &posterior, &reached, dispersion),
            by_doubt: std::array::from_fn(|doubt| by_doubt(&posterior, &reached, doubt)),
            series: series.clone(),
            rates: self.rates,
            curves,
            best: Point { parameters: reached.linear.parameters, history: posterior.history },
            root: reached.root,
            draws: Vec::new(),
            dispersion,
            shock: posterior.beliefs.scale(SHOCKS),
        };
        Ok((fitted, posterior))
    }

    fn carry_on(&self) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }

    fn descend(
        &self,
        posterior: &Posterior<'_>,
        mut linear: Linear,
        steps: usize,
    ) -> Result<Reached, Error> {
        let (mut near, mut converged) = (linear.quadratic(posterior), false);
        if let Some(solver) = &self.parts.solver {
            let found = solver(self.objective(posterior), linear.parameters.clone());
            self.carry_on()?;
            let found =
                found.map_err(|error| Error::Invalid(format!("the solver failed: {error}")))?;
            let found = Some(found).filter(|found| found.len() == linear.parameters.len());
            linear = Linear::new(posterior, found.ok_or(Error::Unsolvable)?);
            near = linear.quadratic(posterior);
            converged = near.is_least(near.gain());
        } else {
            let mut solver = LevenbergMarquardt::new().with_tolerance(TOLERANCE);
            let try_at = |moved: &DVector<f64>| Some((posterior.cost(moved.as_slice())?, ()));
            for _ in 0..steps {
                self.carry_on()?;
                match solver.step(&linear.parameters, &near, try_at) {
                    Step::Moved(parameters, ()) => linear = Linear::new(posterior, parameters),
                    Step::Ended { converged: is_least } => {
                        converged = is_least;
                        break;
                    }
                }
                near = linear.quadratic(posterior);
            }
        }
        let root = Root::new(near.curvature).filter(|_| near.cost.is_finite());
        Ok(Reached { linear, root: root.ok_or(Error::Unsolvable)?, converged })
    }

    fn objective<'b>(&'b self, posterior: &'b Posterior<'_>) -> Objective<'b> {
        let residuals = move |parameters: &[f64]| {
            self.carry_on().ok()?;
            Some(
                posterior.residuals(parameters, &posterior.expected(parameters, posterior.history)),
            )
        };
        Objective::from_residuals(residuals).with_slopes(move |parameters| {
            Linear::new(posterior, DVector::from_column_slice(parameters)).jacobian(posterior)
        })
    }
}

/// Of each belief's level, under the normal approximation.
fn variances(posterior: &Posterior<'_>, reached: &Reached) -> Vec<f64> {
    let mut weights = vec![0.0; reached.linear.parameters.len()];
    let each = posterior.beliefs.all.iter().map(|belief| {
        weights.fill(0.0);
        belief.level.add_to(&mut weights, 1.0);
        reached.root.whiten(&mut weights);
        dot(&weights, &weights)
    });
    each.collect()
}

fn overdispersion(posterior: &Posterior<'_>, linear: &Linear, variances: &[f64]) -> f64 {
    let (mut squares, mut freedom) =
        (0.0, posterior.beliefs.freedom(variances) - linear.parameters.len() as f64);
    for (datum, &expected) in posterior.data.all.iter().zip(&linear.expected) {
        if let Some(own) = datum.freedom {
            squares += posterior.residual(datum, expected).powi(2);
            freedom += own * (expected / TELLING_COUNT).min(1.0);
        }
    }
    (squares / freedom.max(1.0)).max(1.0)
}

/// One Gauss-Newton step answers a small change in the natural history.
fn by_doubt(posterior: &Posterior<'_>, reached: &Reached, doubt: usize) -> DVector<f64> {
    let parameters = reached.linear.parameters.as_slice();
    let [down, up] = [-NUDGE, NUDGE].map(|by| {
        let history = posterior
            .history
            .doubted(std::array::from_fn(|own| if own == doubt { by } else { 0.0 }));
        posterior.residuals(parameters, &posterior.expected(parameters, history))
    });
    let change: Vec<_> =
        up.iter().zip(down).map(|(up, down)| (up - down) / (2.0 * NUDGE)).collect();
    reached.root.solve(&reached.linear.response(posterior, &change))
}

fn warnings(
    series: &Series,
    years: Years,
    posterior: &Posterior<'_>,
    reached: &Reached,
    dispersion: f64,
) -> Vec<Warning> {
    let of_stream = |stream: usize| {
        posterior
            .data
            .all
            .iter()
            .zip(&reached.linear.expected)
            .filter(move |own| own.0.stream == stream)
    };
    let observed = |stream| of_stream(stream).map(|(datum, _)| datum.observed).sum::<f64>();
    let misfit = |stream| {
        let gaps = of_stream(stream).map(|(datum, expected)| (datum.observed - expected).abs());
        gaps.sum::<f64>() / observed(stream).max(1.0)
    };
    let (misfit, late) = (misfit(EARLY).max(misfit(LATE)), observed(LATE));
    let counted = counted(series, years);
    let negative = counted.iter().flatten().zip(years.first..).find(|(now, _)| now.people < 0.0);
    let found = [
        (!reached.converged).then_some(Warning::NotConverged),
        is_poor_fit(dispersion, misfit).then_some(Warning::PoorFit(misfit)),
        (late < FEW_LATE).then_some(Warning::FewLate(late)),
        (observed(CD4) == 0.0).then_some(Warning::NoCd4),
        series.lacks_history(years.first).then_some(Warning::NoHistory),
        negative.map(|(_, year)| Warning::NegativeLiving(year)),
        (posterior.data.left_out > 0).then_some(Warning::LeftOut(posterior.data.left_out)),
    ];
    found.into_iter().flatten().collect()
}

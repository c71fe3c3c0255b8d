//! Finds the curves: least squares on the counts and the beliefs, in turn with choosing the
//! smoothness and the counts' weights.

use super::checks::warnings;
use super::dispersion::Dispersion;
use super::fitted::{Fitted, Point};
use super::parts::Parts;
use super::start::{start, start_near};
use crate::squares::envelope::{Root, dot};
use crate::squares::marquardt::Step;
use crate::staged::curves::basis::Curves;
use crate::staged::curves::plan::Plan;
use crate::staged::curves::usual::SHOCKS;
use crate::staged::posterior::density::Posterior;
use crate::staged::posterior::linear::Linear;
use crate::staged::summary::path::Path;
use crate::{Error, LevenbergMarquardt, Loss, Objective, Rates, Series, Warning};
use nalgebra::DVector;
use std::sync::atomic::{AtomicBool, Ordering};

/// The smoothness has settled once no prior's SD moves by more than this share.
const SETTLED: f64 = 0.02;
const MOST_TURNS: usize = 40;
/// Between changes of smoothness the search need not finish.
const STEPS_A_TURN: usize = 4;
const GLANCE_STEPS: usize = 3;
const MOST_STEPS: usize = 200;
const TOLERANCE: f64 = 1e-5;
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
        let curves = Curves::new(Plan::new(series, self.parts.stated));
        let (mut posterior, years) =
            (self.parts.posterior(series, &curves, &self.rates, self.loss)?, curves.plan.years);
        let mut linear = Linear::new(&posterior, start(&curves, series));
        let mut dispersion =
            Dispersion::new(posterior.data.all.len(), (years.first..=years.last).count());
        for _ in 0..MOST_TURNS {
            let reached = self.descend(&posterior, linear, STEPS_A_TURN)?;
            let variances = variances(&posterior, &reached);
            linear = reached.linear;
            let leverages = linear.leverages(&posterior, &reached.root);
            let fixed = linear.parameters.len() as f64 - posterior.beliefs.freedom(&variances);
            let reweighed =
                dispersion.update(&mut posterior, &linear, &leverages, fixed, years.first);
            let moved = posterior.beliefs.update(linear.parameters.as_slice(), &variances);
            if moved.max(reweighed) < SETTLED && reached.converged {
                break;
            }
        }
        let reached = self.descend(&posterior, linear, MOST_STEPS)?;
        let warnings = warnings(series, &curves, &posterior, &reached.linear, &dispersion);
        let fitted = Fitted {
            warnings: (!reached.converged)
                .then_some(Warning::NotConverged)
                .into_iter()
                .chain(warnings)
                .collect(),
            sds: posterior.beliefs.all.iter().map(|belief| belief.sd).collect(),
            weights: posterior
                .data
                .all
                .iter()
                .filter(|own| own.freedom.is_some())
                .map(|own| own.weight)
                .collect(),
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

    /// The last year's undiagnosed and infections under parts that only add migrants to those of `near`.
    /// It starts from that fit and keeps its smoothness and weights, so it is quick, and good to a few
    /// percent.
    pub(crate) fn glance(&self, near: &Fitted) -> Result<[f64; 2], Error> {
        let curves = Curves::new(Plan::new(&near.series, self.parts.stated));
        let mut posterior = self.parts.posterior(&near.series, &curves, &self.rates, self.loss)?;
        posterior.beliefs.all.iter_mut().zip(&near.sds).for_each(|(belief, sd)| belief.sd = *sd);
        let counts = posterior.data.all.iter_mut().filter(|own| own.freedom.is_some());
        counts.zip(&near.weights).for_each(|(datum, weight)| datum.weight = *weight);
        let linear = Linear::new(
            &posterior,
            start_near(&curves, &near.series, &near.curves, &near.best.parameters),
        );
        let Reached { linear, root, .. } = self.descend(&posterior, linear, GLANCE_STEPS)?;
        let fitted = Fitted {
            best: Point { parameters: linear.parameters, ..near.best },
            root,
            curves,
            ..near.clone()
        };
        let rows = Path::new(&fitted, fitted.curves.plan.years.last, None).rows(&fitted.best);
        rows.last().map(|last| [last.undiagnosed(), last.infections]).ok_or(Error::Unsolvable)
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

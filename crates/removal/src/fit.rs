//! What a fit reports, whichever engine made it.

use crate::error::CarryOn;
use crate::problem::Problem;
use crate::{Draws, Estimate, Interval, ReachPrior, Warning, predictive};
use serde::{Deserialize, Serialize};

/// A round whose predictive p-value is below this is flagged.
const SURPRISING: f64 = 0.05;

/// The posterior of the reach, against its prior.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reach {
    /// The median and central interval.
    #[serde(flatten)]
    pub interval: Interval,
    /// The prior.
    pub prior: ReachPrior,
    /// The width of the posterior's 95% interval over the prior's, on the log scale. Near 1, the
    /// data said nothing about scale.
    pub width_ratio: f64,
    /// Points of (reach, density of its logarithm), for drawing.
    #[serde(skip)]
    pub density: Vec<(f64, f64)>,
}

/// One round's results.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RoundFit {
    /// The number tested.
    pub tested: u64,
    /// The new positives.
    pub positive: u64,
    /// Living infected people found so far, or known if that is more: max(M + u, R).
    pub detected: u64,
    /// Everyone infected just before the round (N).
    pub infected: Estimate,
    /// The infected less the detected.
    pub undetected: Estimate,
    /// The whole group, N t / u; `None` with no positives.
    pub population: Option<Estimate>,
    /// N − φ N of the round before; `None` in the first.
    pub new_infections: Option<Estimate>,
    /// The median's increase since the round before.
    pub increase_percent: Option<f64>,
    /// The two-sided posterior predictive p-value of the round's positives.
    pub predictive_p: f64,
}

/// The result of fitting one survey.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The reach, if the capture model has one.
    pub reach: Option<Reach>,
    /// Each round.
    pub rounds: Vec<RoundFit>,
    /// Reasons for care.
    #[serde(skip)]
    pub warnings: Vec<Warning>,
}

/// What an engine knows of the marginal posteriors.
pub(crate) trait Marginals {
    fn infected(&self, link: usize) -> Estimate;
    fn probability_above(&self, link: usize, size: f64) -> f64;
    fn reach_quantile(&self, probability: f64) -> f64;
    fn reach_density(&self) -> Vec<(f64, f64)>;
}

impl Fit {
    pub(crate) fn new<E>(
        problem: &Problem,
        marginals: &impl Marginals,
        draws: &Draws,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Self, E> {
        let links =
            (0..problem.links.len()).map(|link| carry_on().map(|()| marginals.infected(link)));
        let links: Vec<_> = links.collect::<Result<_, _>>()?;
        let detected = problem.survey.detected();
        let rounds = problem.survey.rounds().iter().enumerate().map(|(j, round)| {
            let infected = links[problem.link_of(j)];
            let before = j.checked_sub(1).map(|i| links[problem.link_of(i)]);
            let per_positive = round.tested() as f64 / round.positive() as f64;
            carry_on().map(|()| RoundFit {
                tested: round.tested(),
                positive: round.positive(),
                detected: detected[j] as u64,
                infected,
                undetected: infected.rescaled(1.0, -detected[j]),
                population: (round.positive() > 0).then(|| infected.rescaled(per_positive, 0.0)),
                new_infections: before
                    .map(|before| new_infections(problem, draws, j, before, infected)),
                increase_percent: before
                    .filter(|b| b.median > 0.0)
                    .map(|b| 100.0 * (infected.median / b.median - 1.0)),
                predictive_p: predictive::p_value(problem, draws, j),
            })
        });
        let reach = problem.reach.map(|prior| reach(prior, problem.model.level, marginals));
        let mut fit =
            Self { reach, rounds: rounds.collect::<Result<_, _>>()?, warnings: Vec::new() };
        fit.warnings = fit.find_warnings(problem, marginals);
        Ok(fit)
    }

    fn find_warnings(&self, problem: &Problem, marginals: &impl Marginals) -> Vec<Warning> {
        let free = problem.free_reach();
        let near_ceiling = |ceiling: u64| {
            let edge = (0.95 * ceiling as f64).ceil() - 1.0;
            (0..problem.links.len()).any(|link| marginals.probability_above(link, edge) > 0.05)
        };
        let checks = [
            (Warning::PriorDriven, self.reach.as_ref().is_none_or(|reach| reach.width_ratio > 0.5)),
            (
                Warning::ReachAtBottom,
                free.is_some_and(|prior| marginals.reach_quantile(0.25) < prior.quantile(0.1)),
            ),
            (
                Warning::ReachAtTop,
                free.is_some_and(|prior| marginals.reach_quantile(0.75) > prior.quantile(0.9)),
            ),
            (Warning::HeavyTail, problem.links.iter().any(|link| !link.has_moment(2))),
            (Warning::CeilingBinds, problem.model.ceiling.is_some_and(near_ceiling)),
        ];
        let rounds = self
            .rounds
            .iter()
            .enumerate()
            .map(|(j, round)| (Warning::PoorFit(j), round.predictive_p < SURPRISING));
        checks
            .into_iter()
            .chain(rounds)
            .filter_map(|(warning, holds)| holds.then_some(warning))
            .collect()
    }
}

fn reach(prior: ReachPrior, level: f64, marginals: &impl Marginals) -> Reach {
    if prior.is_point() {
        let interval = Interval::central(level, |_| prior.lower());
        return Reach { interval, prior, width_ratio: 1.0, density: Vec::new() };
    }
    let width = |interval: Interval| (interval.upper / interval.lower).ln();
    let quantile = |p| marginals.reach_quantile(p).clamp(prior.lower(), prior.upper());
    Reach {
        interval: Interval::central(level, quantile),
        prior,
        width_ratio: width(Interval::central(0.95, quantile))
            / width(Interval::central(0.95, |p| prior.quantile(p))),
        density: marginals.reach_density(),
    }
}

fn new_infections(
    problem: &Problem,
    draws: &Draws,
    round: usize,
    before: Estimate,
    now: Estimate,
) -> Estimate {
    let survival = problem.survey.rounds()[round - 1].survival();
    let pairs = draws.infected[round].iter().zip(&draws.infected[round - 1]);
    let moments = if now.sd.and(before.sd).is_some() { 2 } else { 0 };
    let changes = pairs.map(|(now, before)| now - survival * before).collect();
    Estimate {
        mean: now.mean.zip(before.mean).map(|(now, before)| now - survival * before),
        ..Estimate::from_draws(changes, problem.model.level, moments)
    }
}

//! What a fit reports, whichever engine made it.

use crate::problem::Problem;
use crate::{Draws, ReachPrior, predictive};
use serde::Serialize;
use std::fmt;

/// A round whose predictive p-value is below this is flagged.
const SURPRISING: f64 = 0.05;

/// The posterior of one quantity.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The median.
    pub median: f64,
    /// The mean, if it exists.
    pub mean: Option<f64>,
    /// The standard deviation, if it exists.
    pub sd: Option<f64>,
    /// The most probable value. From draws it is the half-sample mode, which is rough.
    pub mode: f64,
    /// The lower end of the central interval.
    pub lower: f64,
    /// Its upper end.
    pub upper: f64,
}

impl Estimate {
    /// From draws, of which only the first `moments` moments exist.
    pub(crate) fn from_draws(mut draws: Vec<f64>, level: f64, moments: u8) -> Self {
        sort(&mut draws);
        let count = draws.len() as f64;
        let mean = draws.iter().sum::<f64>() / count;
        let variance = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count - 1.0);
        let Interval { median, lower, upper } =
            Interval::central(level, |p| sorted_quantile(&draws, p));
        let mut densest = draws.as_slice();
        while densest.len() > 2 {
            let width = |part: &[f64]| part[part.len() - 1] - part[0];
            let halves = densest.windows(densest.len().div_ceil(2));
            densest = halves.min_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(&densest[..1]);
        }
        let sd = (moments >= 2 && count > 1.0).then(|| variance.sqrt());
        Self { median, mean: (moments >= 1).then_some(mean), sd, mode: densest[0], lower, upper }
    }

    fn rescaled(self, scale: f64, shift: f64) -> Self {
        let map = |x: f64| x * scale + shift;
        Self {
            median: map(self.median),
            mean: self.mean.map(map),
            sd: self.sd.map(|sd| sd * scale),
            mode: map(self.mode),
            lower: map(self.lower),
            upper: map(self.upper),
        }
    }
}

/// Sorts by way of integers in the same order, which is twice as quick as comparing floats.
pub(crate) fn sort(values: &mut [f64]) {
    let flip = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let mut keys: Vec<_> = values.iter().map(|x| flip(x.to_bits() as i64)).collect();
    keys.sort_unstable();
    values.iter_mut().zip(keys).for_each(|(x, key)| *x = f64::from_bits(flip(key) as u64));
}

/// The smallest value with at least this share of the draws at or below it.
pub(crate) fn sorted_quantile(sorted: &[f64], probability: f64) -> f64 {
    sorted[((probability * sorted.len() as f64 - 1e-9).ceil() as usize).clamp(1, sorted.len()) - 1]
}

/// A median with its central interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Interval {
    /// The median.
    pub median: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

impl Interval {
    pub(crate) fn central(level: f64, quantile: impl Fn(f64) -> f64) -> Self {
        let [lower, median, upper] = [(1.0 - level) / 2.0, 0.5, (1.0 + level) / 2.0].map(quantile);
        Self { median, lower, upper }
    }
}

/// The posterior of the reach, against its prior.
#[derive(Debug, Clone, PartialEq, Serialize)]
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
#[derive(Debug, Clone, PartialEq, Serialize)]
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

/// A reason to read a fit with care. Rounds are counted from 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The prior, more than the data, sets the scale of the answer.
    PriorDriven,
    /// The reach piles up at the bottom of its range.
    ReachAtBottom,
    /// The reach piles up at the top of its range.
    ReachAtTop,
    /// A mean or standard deviation does not exist.
    HeavyTail,
    /// The ceiling shapes the answer.
    CeilingBinds,
    /// The model cannot explain this round's positives.
    PoorFit(usize),
    /// The chains have not converged.
    NotConverged,
}

impl Warning {
    /// The stable code used in JSON.
    pub fn code(&self) -> &'static str {
        match self {
            Self::PriorDriven => "prior-driven",
            Self::ReachAtBottom | Self::ReachAtTop => "reach-edge",
            Self::HeavyTail => "heavy-tail",
            Self::CeilingBinds => "ceiling-binds",
            Self::PoorFit(_) => "poor-fit",
            Self::NotConverged => "not-converged",
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::PriorDriven => "the scale of the estimate comes more from the prior than from the data",
            Self::ReachAtBottom => "the reach piles up at the bottom of its range, so there may be more infected than estimated",
            Self::ReachAtTop => "the reach piles up at the top of its range, so there may be fewer infected than estimated, or prevalence fell for other reasons than removal",
            Self::HeavyTail => "the upper tail is so heavy that a mean or standard deviation does not exist",
            Self::CeilingBinds => "the estimate presses against the ceiling, which therefore shapes it",
            Self::PoorFit(_) => "the model cannot explain the number of positives",
            Self::NotConverged => "the chains have not converged, so the estimates are unreliable",
        })
    }
}

/// The result of fitting one survey.
#[derive(Debug, Clone, PartialEq, Serialize)]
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
    pub(crate) fn new(problem: &Problem, marginals: &impl Marginals, draws: &Draws) -> Self {
        let links: Vec<_> = (0..problem.links.len()).map(|link| marginals.infected(link)).collect();
        let detected = problem.survey.detected();
        let rounds = problem.survey.rounds().iter().enumerate().map(|(j, round)| {
            let infected = links[problem.link_of(j)];
            let before = j.checked_sub(1).map(|i| links[problem.link_of(i)]);
            let per_positive = round.tested() as f64 / round.positive() as f64;
            RoundFit {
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
            }
        });
        let reach = problem.reach.map(|prior| reach(prior, problem.model.level, marginals));
        let mut fit = Self { reach, rounds: rounds.collect(), warnings: Vec::new() };
        fit.warnings = fit.find_warnings(problem, marginals);
        fit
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

//! What a fit reports, whichever engine made it.

use crate::capture::from_log_odds;
use crate::disclosure::Disclosure;
use crate::error::CarryOn;
use crate::problem::Problem;
use crate::scale::{Scale, Source};
use crate::{Draws, Estimate, Interval, ReachPrior, Warning, impossible, predictive};
use serde::{Deserialize, Serialize};

/// On the wide range, a reach above this is at its edge.
const WIDE_TOP: f64 = 0.85;
/// On any other, it is at an edge if this much of its posterior is in that share of its prior.
const PILE: f64 = 0.25;
const EDGE: f64 = 0.1;
/// A ceiling binds if more than this much of a posterior is within the same share of it.
const NEAR_CEILING: f64 = 0.05;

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
    /// data said nothing about scale. A prior that was widened for evidence counts as it was before.
    pub width_ratio: f64,
    /// Points of (reach, density of its logarithm), for drawing.
    #[serde(skip)]
    pub density: Vec<(f64, f64)>,
    /// The same for the prior.
    #[serde(skip)]
    pub prior_density: Vec<(f64, f64)>,
}

impl Reach {
    /// Whether its interval spans over half of the prior's.
    pub fn is_prior_driven(&self) -> bool {
        self.width_ratio > 0.5
    }
}

/// One round's results.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RoundFit {
    /// The number tested.
    pub tested: u64,
    /// The new positives.
    pub positive: u64,
    /// Living infected people found so far, or known if that is more: max(M + u, R). With known
    /// positives and no register it is estimated, and this is its median. Under non-disclosure a
    /// register alone gives it.
    pub detected: u64,
    /// Everyone infected just before the round (N).
    pub infected: Estimate,
    /// The infected less the detected. In an anonymous survey with no register it means nothing.
    pub undetected: Estimate,
    /// The whole group. Under a growth prior it is the largest round over the reach; otherwise it
    /// is N t / u, and `None` with no positives.
    pub population: Option<Estimate>,
    /// N − φ N of the round before; `None` in the first.
    pub new_infections: Option<Estimate>,
    /// The median's increase since the round before.
    pub increase_percent: Option<f64>,
    /// The two-sided posterior predictive p-value of the round's positives.
    pub predictive_p: f64,
    /// The detected over the infected. `None` if there may be nobody infected, and in an anonymous
    /// survey with no register.
    pub share_found: Option<Interval>,
    /// All the positives over the tested; `None` if only the new ones were counted.
    #[serde(default)]
    pub prevalence: Option<Interval>,
    /// The share of the known positives who are on treatment.
    #[serde(default)]
    pub share_treated: Option<Interval>,
    /// The share of the treated whose virus is suppressed.
    #[serde(default)]
    pub share_suppressed: Option<Interval>,
}

/// The result of fitting one survey.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The reach, if the capture model has one.
    pub reach: Option<Reach>,
    /// Each round.
    pub rounds: Vec<RoundFit>,
    /// What each source of evidence on scale says alone.
    #[serde(default)]
    pub scale: Vec<Source>,
    /// The share of the diagnosed who disclose, if it was given a range.
    #[serde(default)]
    pub disclosure: Option<Interval>,
    /// Reasons for care.
    #[serde(skip)]
    pub warnings: Vec<Warning>,
}

/// How a round's infected divide, when the known are unknown too.
pub(crate) struct Parts {
    pub(crate) undetected: Estimate,
    /// A median.
    pub(crate) detected: f64,
    pub(crate) share_found: Interval,
}

/// What an engine knows of the marginal posteriors.
pub(crate) trait Marginals {
    fn infected(&self, link: usize) -> Estimate;
    fn probability_above(&self, link: usize, size: f64) -> f64;
    fn reach_quantile(&self, probability: f64) -> f64;
    fn reach_density(&self) -> Vec<(f64, f64)>;

    fn parts(&self, _round: usize) -> Option<Parts> {
        None
    }
}

impl Fit {
    pub(crate) fn new<E>(
        problem: &Problem,
        marginals: &dyn Marginals,
        draws: &Draws,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Self, E> {
        let links =
            (0..problem.links.len()).map(|link| carry_on().map(|()| marginals.infected(link)));
        let links: Vec<_> = links.collect::<Result<_, _>>()?;
        let reach =
            problem.scale.as_ref().map(|scale| reach(scale, problem.model.level, marginals));
        let group = reach
            .as_ref()
            .filter(|_| !problem.pools.is_empty())
            .map(|reach| whole_group(problem, reach, marginals));
        let (survey, level) = (&problem.survey, problem.model.level);
        let detected = survey.detected();
        let rounds = survey.rounds().iter().enumerate().map(|(j, round)| {
            carry_on()?;
            let infected = links[problem.link_of(j)];
            let before = j.checked_sub(1).map(|i| links[problem.link_of(i)]);
            let per_positive = round.tested() as f64 / round.positive() as f64;
            let Found { detected, undetected, share } =
                found(problem, j, detected[j], infected, marginals.parts(j));
            Ok(RoundFit {
                tested: round.tested(),
                positive: round.positive(),
                detected: detected as u64,
                infected,
                undetected,
                population: match problem.model.growth {
                    Some(_) => group,
                    None => (round.positive() > 0).then(|| infected.rescaled(per_positive, 0.0)),
                },
                new_infections: before
                    .map(|before| new_infections(problem, draws, j, before, infected)),
                increase_percent: before
                    .filter(|b| b.median > 0.0)
                    .map(|b| 100.0 * (infected.median / b.median - 1.0)),
                predictive_p: predictive::p_value(problem, draws, j),
                share_found: share,
                prevalence: survey.prevalence(j, level),
                share_treated: survey.share_treated(j, level),
                share_suppressed: survey.share_suppressed(j, level),
            })
        });
        let rounds = rounds.collect::<Result<_, _>>()?;
        let shares = draws.disclosure.clone().filter(|_| problem.disclosure.is_range());
        let disclosure = shares.map(|shares| Interval::from_draws(shares, level));
        let scale = problem.sources.clone();
        let mut fit = Self { reach, rounds, scale, disclosure, warnings: Vec::new() };
        fit.warnings = fit.find_warnings(problem, marginals);
        fit.warnings.extend(impossible::find(problem, draws));
        Ok(fit)
    }

    fn find_warnings(&self, problem: &Problem, marginals: &dyn Marginals) -> Vec<Warning> {
        let free = problem.free_scale();
        let near_ceiling = |ceiling: u64| {
            let edge = ((1.0 - NEAR_CEILING) * ceiling as f64).ceil() - 1.0;
            (0..problem.links.len())
                .any(|link| marginals.probability_above(link, edge) > NEAR_CEILING)
        };
        let top = |scale: &Scale| {
            if scale.is_wide() { WIDE_TOP } else { scale.prior.quantile(1.0 - EDGE) }
        };
        let ranges = || self.scale.iter().map(|source| source.population);
        let has_evidence =
            !problem.model.evidence.is_empty() || problem.survey.has_lists().unwrap_or(true);
        let checks = [
            (Warning::PriorDriven, self.reach.as_ref().is_none_or(Reach::is_prior_driven)),
            (
                Warning::ReachAtBottom,
                free.is_some_and(|scale| {
                    marginals.reach_quantile(PILE) < scale.prior.quantile(EDGE)
                }),
            ),
            (
                Warning::ReachAtTop,
                free.is_some_and(|scale| marginals.reach_quantile(1.0 - PILE) > top(scale)),
            ),
            (Warning::HeavyTail, (0..problem.links.len()).any(|link| problem.moments(link) < 2)),
            (Warning::CeilingBinds, problem.model.ceiling.is_some_and(near_ceiling)),
            (
                Warning::SourcesConflict,
                ranges().any(|one| ranges().any(|other| one.upper < other.lower)),
            ),
            (Warning::EvidenceUnused, has_evidence && self.scale.is_empty()),
            (Warning::KnownLeftOut, problem.survey.lacks_register() && problem.pools.is_empty()),
        ];
        let surprising = predictive::threshold(self.rounds.len());
        let rounds = self
            .rounds
            .iter()
            .enumerate()
            .map(|(j, round)| (Warning::PoorFit(j), round.predictive_p < surprising));
        checks
            .into_iter()
            .chain(rounds)
            .filter_map(|(warning, holds)| holds.then_some(warning))
            .collect()
    }
}

/// How a round's infected divide.
pub(crate) struct Found {
    detected: f64,
    pub(crate) undetected: Estimate,
    share: Option<Interval>,
}

pub(crate) fn found(
    problem: &Problem,
    round: usize,
    detected: f64,
    infected: Estimate,
    parts: Option<Parts>,
) -> Found {
    if let Some(Parts { undetected, detected, share_found }) = parts {
        return Found { detected, undetected, share: Some(share_found) };
    }
    // An anonymous survey tells nobody their result, and the silent are found again and again, so in
    // both cases it is the register that says who is found.
    let register = problem.survey.register(round);
    let counted = match problem.disclosure == Disclosure::FULL {
        _ if problem.survey.is_anonymous() => register,
        true => Some(detected),
        false => register.or(Some(detected)),
    };
    let detected = counted.unwrap_or(detected);
    let share = counted.filter(|_| infected.lower > 0.0).map(|found| Interval {
        median: found / infected.median,
        lower: found / infected.upper,
        upper: found / infected.lower,
    });
    Found { detected, undetected: infected.rescaled(1.0, -detected), share }
}

fn reach(scale: &Scale, level: f64, marginals: &dyn Marginals) -> Reach {
    let prior = scale.prior;
    if prior.is_point() {
        let interval = Interval::central(level, |_| prior.lower());
        return Reach {
            interval,
            prior,
            width_ratio: 1.0,
            density: Vec::new(),
            prior_density: Vec::new(),
        };
    }
    let width = |interval: Interval| (interval.upper / interval.lower).ln();
    let quantile = |p| marginals.reach_quantile(p).clamp(prior.lower(), prior.upper());
    Reach {
        interval: Interval::central(level, quantile),
        prior,
        width_ratio: width(Interval::central(0.95, quantile))
            / width(Interval::central(0.95, |p| scale.usual.quantile(p))),
        density: marginals.reach_density(),
        prior_density: scale.prior_points(),
    }
}

/// The whole group: the largest round over the reach.
fn whole_group(problem: &Problem, reach: &Reach, marginals: &dyn Marginals) -> Estimate {
    // The moments are sums over quantiles at even steps of their log-odds, which reach far out.
    const STEP: f64 = 0.125;
    const STEPS: i32 = 200;
    let tested = problem.survey.most_tested() as f64;
    let size = |p| {
        tested / problem.free_reach().map_or(reach.prior.lower(), |_| marginals.reach_quantile(p))
    };
    let shares = (-STEPS..=STEPS).map(|i| from_log_odds(STEP * f64::from(i)));
    let sizes: Vec<_> = shares.map(|p| (size(p), STEP * p * (1.0 - p))).collect();
    let mean: f64 = sizes.iter().map(|(size, weight)| size * weight).sum();
    let variance: f64 = sizes.iter().map(|(size, weight)| (size - mean).powi(2) * weight).sum();
    // The density of a size is that of its log, over the size.
    let likeliest = reach.density.iter().max_by(|a, b| (a.0 * a.1).total_cmp(&(b.0 * b.1)));
    Estimate {
        median: tested / reach.interval.median,
        mean: (problem.reach_moments >= 1).then_some(mean),
        sd: (problem.reach_moments >= 2).then(|| variance.sqrt()),
        mode: tested / likeliest.map_or(reach.interval.median, |point| point.0),
        lower: tested / reach.interval.upper,
        upper: tested / reach.interval.lower,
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

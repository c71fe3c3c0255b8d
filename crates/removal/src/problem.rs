//! A model applied to a survey: what both engines start from.
//!
//! | Symbol | Name | Meaning |
//! | --- | --- | --- |
//! | t_j, u_j | `tested`, `positive` | A round's tests and its new positives |
//! | N_j | a `Link`'s size | Everyone infected just before it |
//! | M_j | `found` | Those of them who were found earlier |
//! | P_j | `capture` | The chance that one of the rest is tested |
//! | c | `reach` | That chance in the largest round |
//! | g | `growth` | The order: N_(j+1) ≥ g N_j |

use crate::capture::from_log_odds;
use crate::disclosure::{self, Disclosure};
use crate::likelihood::Likelihood;
use crate::rounding::{round_down, round_up};
use crate::scale::{Density, Scale, Source};
use crate::{Capture, Error, Laplace, Model, ReachPrior, Survey};
use std::ops::Range;

/// Floors above this are no longer exact whole numbers.
const LARGEST_FLOOR: f64 = 1e14;

/// One unknown size in the ordered chain: a round's, or all rounds' in a closed population.
#[derive(Debug, Clone)]
pub(crate) struct Link {
    pub(crate) rounds: Range<usize>,
    /// The bounds, with those the order passes on from other links.
    pub(crate) floor: f64,
    pub(crate) ceiling: f64,
    /// Pr(N > n) falls like n to minus this power, so only lower moments exist.
    pub(crate) tail: f64,
}

/// What one round saw of a pool of people whose size is unknown.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Count {
    pub(crate) seen: Option<f64>,
    /// The least that the pool can hold.
    pub(crate) floor: f64,
}

#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) model: Model,
    pub(crate) survey: Survey,
    /// `None` if the capture model has no reach.
    pub(crate) scale: Option<Scale>,
    /// The reach given the evidence alone, if there is any and the reach is free.
    pub(crate) evidence: Option<Density>,
    /// What each source says alone.
    pub(crate) sources: Vec<Source>,
    /// How many moments of a size the reach's low end leaves.
    pub(crate) reach_moments: u8,
    pub(crate) log_odds_range: (f64, f64),
    /// Those whom each round cannot find anew, where that is known.
    pub(crate) found: Vec<f64>,
    pub(crate) disclosure: Disclosure,
    /// Under a growth prior, those diagnosed before each round, where that is known. The `found` are
    /// those of them who disclose, at the top of the range.
    pub(crate) diagnosed: Vec<f64>,
    pub(crate) links: Vec<Link>,
    /// Under a growth prior, the hidden pool, and then the known if no register counts them.
    pub(crate) pools: Vec<Vec<Count>>,
    /// Whether the capture model has a reach that outside facts can bear on, as the papers' do not.
    pub(crate) takes_evidence: bool,
    /// Kept when they do not depend on a reach.
    captures: Option<Vec<Capture>>,
}

impl Problem {
    pub(crate) fn new(model: &Model, survey: &Survey) -> Result<Self, Error> {
        if survey.rounds().len() < 2 && model.growth.is_none() {
            return Err(Error::TooFewRounds(1));
        }
        let disclosure = model.disclosure.in_survey(survey);
        if disclosure != Disclosure::FULL && model.growth.is_none() {
            return Err(Error::Data("non-disclosure needs a model with a growth prior".into()));
        }
        let scale = Scale::new(model, survey, disclosure)?;
        let reach = scale.as_ref().map(|scale| scale.prior);
        let count = survey.rounds().len();
        let at =
            |reach| (0..count).map(|round| model.capture.capture(survey, round, reach)).collect();
        let probes: Vec<Vec<Capture>> = match reach {
            Some(prior) => [0.0, 0.5, 1.0].map(|p| at(prior.quantile(p).min(1.0 - 1e-12))).into(),
            None => vec![at(f64::NAN)],
        };
        if let Some(bad) = probes.iter().flatten().find(|capture| !capture.is_valid()) {
            return Err(Error::Numerical(format!(
                "the capture model gave {bad:?}, which is no probability"
            )));
        }
        let evidence = scale.as_ref().map_or(Ok(None), Scale::density)?;
        let mut problem = Self {
            model: model.clone(),
            survey: survey.clone(),
            sources: scale
                .as_ref()
                .map_or(Ok(Vec::new()), |scale| scale.each_alone(model.level))?,
            reach_moments: scale
                .as_ref()
                .zip(evidence.as_ref())
                .map_or(2, |(scale, evidence)| scale.moments(evidence)),
            scale,
            evidence,
            pools: Vec::new(),
            log_odds_range: reach.map(|prior| prior.log_odds_range()).unwrap_or_default(),
            found: survey.found_before(),
            disclosure,
            diagnosed: Vec::new(),
            links: Vec::new(),
            takes_evidence: reach.is_some() && model.capture.takes_evidence(),
            captures: reach.is_none().then(|| probes[0].clone()),
        };
        let widened = |at: &Vec<Capture>| {
            (0..count).map(|j| problem.widened(at[j], j, problem.positive(j))).collect()
        };
        let probes: Vec<_> = probes.iter().map(widened).collect();
        if model.growth.is_some() {
            problem.fill_pools(&probes)?;
        } else {
            problem.bound_links()?;
            problem.weigh_tails(&probes)?;
        }
        Ok(problem)
    }

    fn fill_pools(&mut self, probes: &[Vec<Capture>]) -> Result<(), Error> {
        if let Some(setting) = self.model.order_setting {
            return Err(Error::Data(format!(
                "a model with a growth prior cannot also have {setting}"
            )));
        }
        let has_known_pool = self.survey.lacks_register();
        self.diagnosed = match has_known_pool {
            true => vec![0.0; self.rounds()],
            false => self.disclosure.diagnosed(&self.survey),
        };
        let recognised = |&all: &f64| disclosure::recognised(self.disclosure.high, all);
        self.found = self.diagnosed.iter().map(recognised).collect();
        let hidden = (0..self.rounds()).map(|j| Count {
            seen: Some(self.positive(j)),
            floor: self.positive(j).max(self.fewest_infected(j) - self.found[j]),
        });
        self.pools = vec![hidden.collect()];
        let known = self
            .survey
            .known_positives()
            .map(|seen| Count { seen, floor: seen.unwrap_or(0.0).max(1.0) });
        self.pools.extend(has_known_pool.then(|| known.collect()));

        // One size may stray up under its own likelihood and its widest step, or all may together.
        let together: f64 = (0..self.rounds()).map(|j| lightest_tail(probes, j)).sum();
        let link = |j: usize| Link {
            rounds: j..j + 1,
            floor: self.found[j] + self.pools.iter().map(|pool| pool[j].floor).sum::<f64>(),
            ceiling: f64::INFINITY,
            tail: together.min(lightest_tail(probes, j) + Laplace::STEPS.end().recip()),
        };
        self.links = (0..self.rounds()).map(link).collect();
        Ok(())
    }

    /// Under a growth prior, the infected hold the register, and one more than the diagnosed.
    fn fewest_infected(&self, round: usize) -> f64 {
        self.survey.register(round).unwrap_or(0.0).max(self.diagnosed[round] + 1.0)
    }

    /// Whether non-disclosure ties the rounds or the pools together, so that floors cannot hold it.
    pub(crate) fn has_joint_cut(&self) -> bool {
        self.disclosure.is_range() || (self.pools.len() > 1 && self.disclosure != Disclosure::FULL)
    }

    /// The least share who disclose that each round's reported (known, hidden) allow.
    pub(crate) fn least_disclosure(&self, pools: impl Fn(usize) -> (f64, f64)) -> f64 {
        let least = |round: usize| match (self.pools.len(), pools(round)) {
            (1, (_, hidden)) => disclosure::least_with_register(
                self.diagnosed[round],
                hidden,
                self.fewest_infected(round),
            ),
            (_, (known, hidden)) => disclosure::least_without_register(known, hidden),
        };
        (0..self.rounds()).map(least).fold(0.0, f64::max)
    }

    /// What knowing the share who disclose adds to the log likelihood of the evidence.
    pub(crate) fn ln_given_share(&self, log_odds: f64, share: f64) -> f64 {
        self.scale.as_ref().map_or(0.0, |scale| scale.ln_given_share(log_odds, share))
    }

    fn bound_links(&mut self) -> Result<(), Error> {
        let detected = self.survey.detected();
        let support = self.model.size_prior.support();
        let mut ceiling =
            self.model.ceiling.map_or(f64::INFINITY, |c| c as f64).min(support.end().floor());
        let span = if self.model.closed { detected.len() } else { 1 };
        let mut floor = 0.0;
        for (index, detected) in detected.chunks(span).enumerate() {
            floor = detected
                .iter()
                .fold(self.least_after(floor).max(support.start().ceil()), |a, b| a.max(*b));
            let rounds = index * span..(index + 1) * span;
            if floor > ceiling {
                return Err(Error::NoRoom { round: rounds.end, floor });
            } else if floor > LARGEST_FLOOR {
                return Err(Error::Data(format!(
                    "the least growth takes round {} past 10^14 infected",
                    rounds.end
                )));
            }
            self.links.push(Link { rounds, floor, ceiling, tail: f64::INFINITY });
        }
        if self.growth() > 1.0 {
            for index in (0..self.links.len()).rev() {
                self.links[index].ceiling = ceiling;
                ceiling = self.most_before(ceiling);
            }
        }
        Ok(())
    }

    /// Under an order, a large size drags every later one up with it, and may do so from any
    /// earlier round; the lightest such block sets the tail.
    fn weigh_tails(&mut self, probes: &[Vec<Capture>]) -> Result<(), Error> {
        if self.links[0].ceiling.is_finite() {
            return Ok(());
        }
        let ordered = self.growth() > 0.0;
        let prior = self.model.size_prior.tail_exponent();
        let likelihood = |round| lightest_tail(probes, round);
        let mut later = 0.0;
        for link in self.links.iter_mut().rev() {
            link.tail = link.rounds.clone().map(likelihood).sum::<f64>() + prior - 1.0 + later;
            later = if ordered { link.tail } else { 0.0 };
        }
        for index in (1..self.links.len()).filter(|_| ordered) {
            self.links[index].tail = self.links[index].tail.min(self.links[index - 1].tail);
        }
        if self.links.iter().all(|link| link.has_moment(0)) { Ok(()) } else { Err(Error::Improper) }
    }

    pub(crate) fn growth(&self) -> f64 {
        self.model.min_growth
    }

    /// The least size that the order allows in the round after one of `size`.
    #[inline]
    pub(crate) fn least_after(&self, size: f64) -> f64 {
        if self.growth() == 1.0 { size } else { round_up(self.growth() * size) }
    }

    /// The largest size that the order allows in the round before one of `size`.
    #[inline]
    pub(crate) fn most_before(&self, size: f64) -> f64 {
        match self.growth() {
            1.0 => size,
            0.0 => f64::INFINITY,
            growth => round_down(size / growth),
        }
    }

    pub(crate) fn rounds(&self) -> usize {
        self.found.len()
    }

    pub(crate) fn link_of(&self, round: usize) -> usize {
        if self.model.closed { 0 } else { round }
    }

    /// The reach's prior when it is to be integrated over.
    pub(crate) fn free_reach(&self) -> Option<ReachPrior> {
        self.free_scale().map(|scale| scale.prior)
    }

    pub(crate) fn free_scale(&self) -> Option<&Scale> {
        self.scale.as_ref().filter(|scale| !scale.prior.is_point())
    }

    /// A reach by its share of the prior and the evidence, to start a search from.
    pub(crate) fn likely_reach(&self, share: f64) -> Option<f64> {
        let given = self.evidence.as_ref().map(|density| from_log_odds(density.quantile(share)));
        given.or(self.free_reach().map(|prior| prior.quantile(share)))
    }

    /// How many of a link's first two moments exist.
    pub(crate) fn moments(&self, link: usize) -> u8 {
        let link = &self.links[link];
        let own = (1..=2).filter(|&order| link.has_moment(order)).count() as u8;
        if link.ceiling.is_finite() { own } else { own.min(self.reach_moments) }
    }

    /// The reach to use when it is not free.
    pub(crate) fn fixed_reach(&self) -> f64 {
        self.scale.as_ref().map_or(f64::NAN, |scale| scale.prior.lower().min(1.0 - 1e-12))
    }

    pub(crate) fn positive(&self, round: usize) -> f64 {
        self.survey.rounds()[round].positive() as f64
    }

    /// That of the round's new positives.
    #[inline]
    pub(crate) fn capture(&self, round: usize, reach: f64) -> Capture {
        self.capture_of(self.positive(round), round, reach)
    }

    /// That of any count that the round has `seen`.
    #[inline]
    pub(crate) fn capture_of(&self, seen: f64, round: usize, reach: f64) -> Capture {
        match &self.captures {
            Some(captures) => captures[round],
            None => {
                self.widened(self.model.capture.capture(&self.survey, round, reach), round, seen)
            }
        }
    }

    #[inline]
    fn widened(&self, capture: Capture, round: usize, seen: f64) -> Capture {
        if self.takes_evidence {
            capture.widened(&self.survey.rounds()[round], seen)
        } else {
            capture
        }
    }

    #[inline]
    pub(crate) fn likelihood(&self, round: usize, reach: f64) -> Likelihood {
        Likelihood::new(self.found[round], self.positive(round), self.capture(round, reach))
    }

    /// A link's prior times its likelihood, as a log and a function of its size.
    pub(crate) fn factor(&self, link: &Link, reach: f64) -> impl Fn(f64) -> f64 {
        let first = self.likelihood(link.rounds.start, reach);
        let rest: Vec<_> =
            link.rounds.clone().skip(1).map(|round| self.likelihood(round, reach)).collect();
        move |size| {
            self.model.size_prior.ln_weight(size)
                + first.at(size)
                + rest.iter().map(|l| l.at(size)).sum::<f64>()
        }
    }

    /// A rough size for a link, ignoring its neighbours.
    pub(crate) fn rough_size(&self, link: &Link, reach: f64) -> f64 {
        let each = link
            .rounds
            .clone()
            .map(|j| self.found[j] + (self.positive(j) + 0.5) / self.capture(j, reach).mean());
        (each.sum::<f64>() / link.rounds.len() as f64).clamp(link.floor, link.ceiling)
    }
}

/// The least power by which a round's likelihood falls, at any of the probed reaches.
fn lightest_tail(probes: &[Vec<Capture>], round: usize) -> f64 {
    probes.iter().map(|at| at[round].tail_exponent()).fold(f64::INFINITY, f64::min)
}

impl Link {
    pub(crate) fn has_moment(&self, order: u8) -> bool {
        self.tail > f64::from(order) + 1e-9
    }
}

//! A model applied to a survey: what both engines start from.

use crate::likelihood::Likelihood;
use crate::survey::{round_down, round_up};
use crate::{Capture, Error, Model, ReachPrior, Survey};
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

#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) model: Model,
    pub(crate) survey: Survey,
    pub(crate) reach: Option<ReachPrior>,
    pub(crate) log_odds_range: (f64, f64),
    pub(crate) found: Vec<f64>,
    pub(crate) links: Vec<Link>,
    /// Kept when they do not depend on a reach.
    captures: Option<Vec<Capture>>,
}

impl Problem {
    pub(crate) fn new(model: &Model, survey: &Survey) -> Result<Self, Error> {
        let reach = model.capture.reach_prior(survey)?;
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
        let mut problem = Self {
            model: model.clone(),
            survey: survey.clone(),
            reach,
            log_odds_range: reach.map(|prior| prior.log_odds_range()).unwrap_or_default(),
            found: survey.found_before(),
            links: Vec::new(),
            captures: reach.is_none().then(|| probes[0].clone()),
        };
        problem.bound_links()?;
        problem.weigh_tails(&probes)?;
        Ok(problem)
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
        let likelihood = |round: usize| {
            probes.iter().map(|at| at[round].tail_exponent()).fold(f64::INFINITY, f64::min)
        };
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
        self.reach.filter(|prior| !prior.is_point())
    }

    /// The reach to use when it is not free.
    pub(crate) fn fixed_reach(&self) -> f64 {
        self.reach.map_or(f64::NAN, |prior| prior.lower().min(1.0 - 1e-12))
    }

    pub(crate) fn positive(&self, round: usize) -> f64 {
        self.survey.rounds()[round].positive() as f64
    }

    pub(crate) fn capture(&self, round: usize, reach: f64) -> Capture {
        match &self.captures {
            Some(captures) => captures[round],
            None => self.model.capture.capture(&self.survey, round, reach),
        }
    }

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

impl Link {
    pub(crate) fn has_moment(&self, order: u8) -> bool {
        self.tail > f64::from(order) + 1e-9
    }
}

//! The exact posterior of one survey, under either kind of model.

use crate::draws::Sampling;
use crate::error::{CarryOn, never, require};
use crate::fit::Marginals;
use crate::ordered::Ordered;
use crate::problem::Problem;
use crate::trend::Trend;
use crate::{Draws, Error, Estimate, Fit, Interval, Model, Survey};

/// Evenly spread joint draws behind `new_infections` and the predictive check.
const SUMMARY_DRAWS: usize = 4_096;

/// The exact posterior of one survey. Rounds are counted from 0, and methods that take one panic
/// if the survey has no such round.
pub struct Posterior(Solved);

enum Solved {
    Ordered(Ordered),
    Trend(Trend),
}

impl Model {
    /// Fits a survey with the exact engine. [`Gibbs`](crate::Gibbs) is the other.
    ///
    /// # Errors
    /// If the model does not apply to the survey or has no proper posterior.
    pub fn fit(&self, survey: &Survey) -> Result<Fit, Error> {
        self.posterior(survey)?.try_fit()
    }

    /// The exact posterior itself, for probabilities and joint draws.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn posterior(&self, survey: &Survey) -> Result<Posterior, Error> {
        let problem = Problem::new(self, survey)?;
        Ok(Posterior(match &self.growth {
            Some(prior) => Solved::Trend(Trend::new(problem, prior, None)?),
            None => Solved::Ordered(Ordered::new(problem)?),
        }))
    }

    /// The number infected in `round` (counted from 0) if the reach were known to be each of
    /// `reaches`. One at which the posterior cannot be summed gives an error of its own.
    ///
    /// # Errors
    /// If the model does not apply to the survey.
    ///
    /// # Panics
    /// If the survey has no such round.
    pub fn infected_given_reaches(
        &self,
        survey: &Survey,
        round: usize,
        reaches: &[f64],
    ) -> Result<Vec<Result<Interval, Error>>, Error> {
        let problem = Problem::new(self, survey)?;
        Ok(reaches.iter().map(|&reach| given_reach(&problem, round, reach)).collect())
    }
}

fn given_reach(problem: &Problem, round: usize, reach: f64) -> Result<Interval, Error> {
    require(reach > 0.0 && reach < 1.0, "the reach", "between 0 and 1", reach)?;
    match &problem.model.growth {
        Some(prior) => Ok(Trend::new(problem.clone(), prior, Some(reach))?.interval(round)),
        None => Ordered::given_reach(problem, round, reach),
    }
}

impl Posterior {
    fn problem(&self) -> &Problem {
        match &self.0 {
            Solved::Ordered(solved) => &solved.problem,
            Solved::Trend(solved) => &solved.problem,
        }
    }

    fn marginals(&self) -> &dyn Marginals {
        match &self.0 {
            Solved::Ordered(solved) => solved,
            Solved::Trend(solved) => solved,
        }
    }

    fn joint<E>(
        &self,
        sampling: Sampling,
        count: usize,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        match &self.0 {
            Solved::Ordered(solved) => solved.draws(sampling, count, carry_on),
            Solved::Trend(solved) => solved.draws(sampling, count, carry_on),
        }
    }

    /// Every reported quantity, and the warnings.
    pub fn fit(&self) -> Fit {
        let Ok(fit) = self.fit_while(&never);
        fit
    }

    /// As [`fit`](Self::fit), but heeds [`Model::with_stop`].
    ///
    /// # Errors
    /// If it was stopped.
    pub fn try_fit(&self) -> Result<Fit, Error> {
        self.fit_while(&|| self.problem().model.carry_on())
    }

    fn fit_while<E>(&self, carry_on: CarryOn<'_, E>) -> Result<Fit, E> {
        let problem = self.problem();
        // Heavy tails and wide intervals need more draws to place their ends.
        let heavy = problem.links.iter().any(|link| !link.has_moment(2));
        let wide = (0.05 / (1.0 - problem.model.level)).round().clamp(1.0, 16.0) as usize;
        let count = SUMMARY_DRAWS * wide.max(if heavy { 8 } else { 1 });
        Fit::new(problem, self.marginals(), &self.joint(Sampling::Even, count, carry_on)?, carry_on)
    }

    /// The number infected in one round: the quick part of a [`fit`](Self::fit).
    pub fn infected(&self, round: usize) -> Estimate {
        self.marginals().infected(self.problem().link_of(round))
    }

    /// The probability that at most `size` were infected in `round`.
    pub fn probability_at_most(&self, round: usize, size: u64) -> f64 {
        match &self.0 {
            Solved::Ordered(solved) => solved.probability_up_to(round, size as f64),
            Solved::Trend(solved) => 1.0 - solved.probability_above(round, size as f64),
        }
    }

    /// The number infected in `round` if the reach were known to be `reach`.
    ///
    /// # Errors
    /// If `reach` is not between 0 and 1, or the posterior cannot be summed there.
    pub fn infected_given_reach(&self, round: usize, reach: f64) -> Result<Interval, Error> {
        given_reach(self.problem(), round, reach)
    }

    /// Independent joint draws, laid out as `chains` chains (at least one) of `length`.
    pub fn draws(&self, chains: usize, length: usize, seed: u64) -> Draws {
        let Ok(draws) = self.draws_while(chains, length, seed, &never);
        draws
    }

    /// As [`draws`](Self::draws), but heeds [`Model::with_stop`].
    ///
    /// # Errors
    /// If it was stopped.
    pub fn try_draws(&self, chains: usize, length: usize, seed: u64) -> Result<Draws, Error> {
        self.draws_while(chains, length, seed, &|| self.problem().model.carry_on())
    }

    fn draws_while<E>(
        &self,
        chains: usize,
        length: usize,
        seed: u64,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let chains = chains.max(1);
        Ok(Draws { chains, ..self.joint(Sampling::Random(seed), chains * length, carry_on)? })
    }
}

//! The exact posterior of one survey, under either kind of model.

use crate::draws::Sampling;
use crate::error::{CarryOn, never, require};
use crate::fit::{Marginals, found};
use crate::integral::Integral;
use crate::ordered::Ordered;
use crate::problem::Problem;
use crate::sampled::Sampled;
use crate::trend::{Disclosed, Trend};
use crate::{Draws, Error, Estimate, Fit, Interval, Model, Survey, Warning};

/// Evenly spread joint draws behind `new_infections` and the predictive check.
const SUMMARY_DRAWS: usize = 4_096;
/// Those behind one point of a curve, where non-disclosure needs draws.
const CURVE_DRAWS: usize = 512;

/// The exact posterior of one survey. Rounds are counted from 0, and methods that take one panic
/// if the survey has no such round.
pub struct Posterior(Solved);

enum Solved {
    Ordered(Integral<Ordered>),
    Trend(Integral<Trend>),
    /// Under non-disclosure, where all is read from the draws that its cut leaves.
    Cut(Integral<Trend>, Disclosed),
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
            Some(prior) if problem.has_joint_cut() => {
                let (count, trend) =
                    (summary_draws(&problem), Trend::integral(problem, prior, None)?);
                let disclosed = trend.disclosed(Sampling::Even, count, &|| self.carry_on())?;
                Solved::Cut(trend, disclosed)
            }
            Some(prior) => Solved::Trend(Trend::integral(problem, prior, None)?),
            None => Solved::Ordered(Ordered::integral(problem, None)?),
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
    let Some(prior) = &problem.model.growth else {
        return Ok(
            Ordered::integral(problem.clone(), Some(reach))?.interval(problem.link_of(round))
        );
    };
    let trend = Trend::integral(problem.clone(), prior, Some(reach))?;
    if !problem.has_joint_cut() {
        return Ok(trend.interval(round));
    }
    let mut cut = trend.disclosed(Sampling::Even, CURVE_DRAWS, &|| problem.model.carry_on())?;
    Ok(Interval::from_draws(cut.draws.infected.swap_remove(round), problem.model.level))
}

/// Heavy tails and wide intervals need more draws to place their ends.
fn summary_draws(problem: &Problem) -> usize {
    let heavy = problem.links.iter().any(|link| !link.has_moment(2));
    let wide = (0.05 / (1.0 - problem.model.level)).round().clamp(1.0, 16.0) as usize;
    SUMMARY_DRAWS * wide.max(if heavy { 8 } else { 1 })
}

impl Posterior {
    fn problem(&self) -> &Problem {
        match &self.0 {
            Solved::Ordered(solved) => &solved.problem,
            Solved::Trend(solved) | Solved::Cut(solved, _) => &solved.problem,
        }
    }

    fn read<T>(&self, read: impl FnOnce(&dyn Marginals) -> T) -> T {
        match &self.0 {
            Solved::Ordered(solved) => read(solved),
            Solved::Trend(solved) => read(solved),
            Solved::Cut(solved, cut) => read(&Sampled::new(&solved.problem, &cut.draws)),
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
            Solved::Cut(solved, _) => Ok(solved.disclosed(sampling, count, carry_on)?.draws),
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
        let fit =
            |draws: &Draws| self.read(|marginals| Fit::new(problem, marginals, draws, carry_on));
        let Solved::Cut(_, Disclosed { draws, is_forced }) = &self.0 else {
            return fit(&self.joint(Sampling::Even, summary_draws(problem), carry_on)?);
        };
        let mut fit = fit(draws)?;
        if *is_forced && !fit.warnings.contains(&Warning::MoreKnewThanDisclose) {
            fit.warnings.push(Warning::MoreKnewThanDisclose);
        }
        Ok(fit)
    }

    /// The number infected in one round: the quick part of a [`fit`](Self::fit).
    pub fn infected(&self, round: usize) -> Estimate {
        self.read(|marginals| marginals.infected(self.problem().link_of(round)))
    }

    /// The same, and the number not yet found once the round is done.
    pub fn infected_and_undetected(&self, round: usize) -> (Estimate, Estimate) {
        let (problem, parts) = (self.problem(), self.read(|marginals| marginals.parts(round)));
        let (infected, detected) = (self.infected(round), problem.survey.detected()[round]);
        (infected, found(problem, round, detected, infected, parts).undetected)
    }

    /// The probability that at most `size` were infected in `round`.
    pub fn probability_at_most(&self, round: usize, size: u64) -> f64 {
        let link = self.problem().link_of(round);
        1.0 - self.read(|marginals| marginals.probability_above(link, size as f64))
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

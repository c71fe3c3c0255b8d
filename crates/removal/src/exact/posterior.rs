//! The exact posterior of one survey, and what can be read from it.

use super::chain::Solver;
use super::mixture::Marginal;
use super::panels::{self, Node, Panel};
use super::reach::{ReachTable, reach_at};
use crate::error::{CarryOn, never, require};
use crate::fit::Marginals;
use crate::problem::Problem;
use crate::{Draws, Error, Estimate, Fit, Interval, Model, Survey};
use undercount_mcmc::generator;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::Open01;

/// Evenly spread joint draws behind `new_infections` and the predictive check.
const SUMMARY_DRAWS: usize = 4_096;

/// The exact posterior of one survey. Rounds are counted from 0, and methods that take one panic
/// if the survey has no such round.
pub struct Posterior {
    pub(super) problem: Problem,
    pub(super) nodes: Vec<Node>,
    /// Empty when the reach is not free.
    pub(super) panels: Vec<Panel>,
    pub(super) reach: ReachTable,
    marginals: Vec<Marginal>,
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
        Posterior::new(self, survey)
    }

    /// The number infected in `round` (counted from 0) if the reach were known to be `reach`.
    ///
    /// # Errors
    /// As [`fit`](Self::fit), or if `reach` is not between 0 and 1.
    ///
    /// # Panics
    /// If the survey has no such round.
    pub fn infected_given_reach(
        &self,
        survey: &Survey,
        round: usize,
        reach: f64,
    ) -> Result<Interval, Error> {
        require(reach > 0.0 && reach < 1.0, "the reach", "between 0 and 1", reach)?;
        let problem = Problem::new(self, survey)?;
        let solver = Solver::new(&problem);
        let chain = solver.solve(reach, &solver.first_guess(reach))?;
        let marginal = Marginal::alone(&chain.links[problem.link_of(round)]);
        Ok(Interval::central(self.level, |p| marginal.sums.quantile(p)))
    }
}

impl Posterior {
    pub(crate) fn new(model: &Model, survey: &Survey) -> Result<Self, Error> {
        let problem = Problem::new(model, survey)?;
        let solver = Solver::new(&problem);
        let (nodes, panels) = match problem.free_reach() {
            Some(prior) => panels::integrate(&problem, &solver, prior)?,
            None => {
                let reach = problem.fixed_reach();
                (vec![Node::alone(solver.solve(reach, &solver.first_guess(reach))?)], Vec::new())
            }
        };
        if !nodes.iter().any(|node| node.chain.is_possible()) {
            return Err(Error::Numerical(
                "the prior gives no weight to any size that the data allow".into(),
            ));
        }

        let marginal = |(j, link)| {
            model.carry_on().map(|()| match panels.is_empty() {
                true => Marginal::alone(&nodes[0].chain.links[j]),
                false => Marginal::mixed(&solver, link, j, &nodes, &panels),
            })
        };
        let marginals = problem.links.iter().enumerate().map(marginal).collect::<Result<_, _>>()?;
        Ok(Self { reach: ReachTable::new(&panels), problem, nodes, panels, marginals })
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
        self.fit_while(&|| self.problem.model.carry_on())
    }

    fn fit_while<E>(&self, carry_on: CarryOn<'_, E>) -> Result<Fit, E> {
        // Heavy tails and wide intervals need more draws to place their ends.
        let heavy = self.problem.links.iter().any(|link| !link.has_moment(2));
        let wide = (0.05 / (1.0 - self.problem.model.level)).round().clamp(1.0, 16.0) as usize;
        let count = SUMMARY_DRAWS * wide.max(if heavy { 8 } else { 1 });
        Fit::new(&self.problem, self, &self.spread_draws(count, carry_on)?, carry_on)
    }

    /// The number infected in one round: the quick part of a [`fit`](Self::fit).
    pub fn infected(&self, round: usize) -> Estimate {
        Marginals::infected(self, self.problem.link_of(round))
    }

    /// The probability that at most `size` were infected in `round`.
    pub fn probability_at_most(&self, round: usize, size: u64) -> f64 {
        self.marginals[self.problem.link_of(round)].sums.probability_up_to(size as f64)
    }

    /// The number infected in `round` if the reach were known to be `reach`.
    ///
    /// # Errors
    /// If `reach` is not between 0 and 1, or the posterior cannot be summed there.
    pub fn infected_given_reach(&self, round: usize, reach: f64) -> Result<Interval, Error> {
        self.problem.model.infected_given_reach(&self.problem.survey, round, reach)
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
        self.draws_while(chains, length, seed, &|| self.problem.model.carry_on())
    }

    fn draws_while<E>(
        &self,
        chains: usize,
        length: usize,
        seed: u64,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let mut rng = generator(seed, 0);
        let chains = chains.max(1);
        Ok(Draws {
            chains,
            ..self.joint_draws(chains * length, 1, |_| rng.sample(Open01), carry_on)?
        })
    }
}

impl Marginals for Posterior {
    fn infected(&self, link: usize) -> Estimate {
        let (marginal, link) = (&self.marginals[link], &self.problem.links[link]);
        let Interval { median, lower, upper } =
            Interval::central(self.problem.model.level, |p| marginal.sums.quantile(p));
        Estimate {
            median,
            mean: link.has_moment(1).then(|| marginal.mean.clamp(link.floor, link.ceiling)),
            sd: link.has_moment(2).then_some(marginal.sd),
            mode: marginal.sums.curve.mode(),
            lower,
            upper,
        }
    }

    fn probability_above(&self, link: usize, size: f64) -> f64 {
        1.0 - self.marginals[link].sums.probability_up_to(size)
    }

    fn reach_quantile(&self, probability: f64) -> f64 {
        let (panel, place) = self.reach.locate(probability);
        reach_at(&self.panels[panel], place)
    }

    fn reach_density(&self) -> Vec<(f64, f64)> {
        self.reach.density(&self.panels)
    }
}

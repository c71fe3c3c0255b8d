//! The posterior under an order, and what can be read from it.

use super::chain::Solver;
use super::mixture::Marginal;
use super::panels::{self, Node, Panel};
use super::reach::{ReachTable, reach_at};
use crate::fit::Marginals;
use crate::problem::Problem;
use crate::{Error, Estimate, Interval};

pub(crate) struct Ordered {
    pub(crate) problem: Problem,
    pub(super) nodes: Vec<Node>,
    /// Empty when the reach is not free.
    pub(super) panels: Vec<Panel>,
    pub(super) reach: ReachTable,
    marginals: Vec<Marginal>,
}

impl Ordered {
    pub(crate) fn new(problem: Problem) -> Result<Self, Error> {
        let solver = Solver::new(&problem);
        let (nodes, panels) = match problem.free_scale() {
            Some(scale) => panels::integrate(&problem, &solver, scale)?,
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
            problem.model.carry_on().map(|()| match panels.is_empty() {
                true => Marginal::alone(&nodes[0].chain.links[j]),
                false => Marginal::mixed(&solver, link, j, &nodes, &panels),
            })
        };
        let marginals = problem.links.iter().enumerate().map(marginal).collect::<Result<_, _>>()?;
        Ok(Self { reach: ReachTable::new(&panels), problem, nodes, panels, marginals })
    }

    pub(crate) fn given_reach(
        problem: &Problem,
        round: usize,
        reach: f64,
    ) -> Result<Interval, Error> {
        let solver = Solver::new(problem);
        let chain = solver.solve(reach, &solver.first_guess(reach))?;
        let marginal = Marginal::alone(&chain.links[problem.link_of(round)]);
        Ok(Interval::central(problem.model.level, |p| marginal.sums.quantile(p)))
    }

    pub(crate) fn probability_up_to(&self, round: usize, size: f64) -> f64 {
        self.marginals[self.problem.link_of(round)].sums.probability_up_to(size)
    }
}

impl Marginals for Ordered {
    fn infected(&self, link: usize) -> Estimate {
        let moments = self.problem.moments(link);
        let (marginal, link) = (&self.marginals[link], &self.problem.links[link]);
        let Interval { median, lower, upper } =
            Interval::central(self.problem.model.level, |p| marginal.sums.quantile(p));
        Estimate {
            median,
            mean: (moments >= 1).then(|| marginal.mean.clamp(link.floor, link.ceiling)),
            sd: (moments >= 2).then_some(marginal.sd),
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

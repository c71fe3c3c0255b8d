//! A survey's log likelihood, for building a larger model round it.

use crate::capture::to_log_odds;
use crate::likelihood::Likelihood;
use crate::problem::Problem;
use crate::{Error, Model, Survey};
use undercount_mcmc::special::ln_rising;

/// The likelihood of one survey under one model's capture, with no prior on the sizes or the reach.
/// Each method is negative infinity for values that the data rule out.
pub struct LogLikelihood(Problem);

impl Model {
    /// The log likelihood of `survey`, ready to be evaluated many times.
    ///
    /// # Errors
    /// If the model does not apply to the survey, or its disclosure is not one number beside a register.
    pub fn log_likelihood(&self, survey: &Survey) -> Result<LogLikelihood, Error> {
        let problem = Problem::new(self, survey)?;
        match problem.has_joint_cut() {
            true => Err(Error::Data("this disclosure leaves no likelihood round by round".into())),
            false => Ok(LogLikelihood(problem)),
        }
    }
}

impl LogLikelihood {
    /// The log probability of every round's new positives, given its number `infected` and the
    /// `reach`. With known positives and no register under a growth prior, give the hidden alone.
    ///
    /// # Panics
    /// Unless there is one size for each round.
    pub fn of_positives(&self, infected: &[f64], reach: f64) -> f64 {
        let problem = &self.0;
        assert_eq!(infected.len(), problem.rounds(), "there must be one size for each round");
        let each = infected.iter().enumerate().map(|(round, size)| {
            let register = problem.survey.register(round).unwrap_or(0.0);
            match *size < register {
                true => f64::NEG_INFINITY,
                false => {
                    self.seen(round, problem.positive(round), size - problem.found[round], reach)
                }
            }
        });
        each.sum()
    }

    /// The log probability of the known positives, given the people `known` before each round. It
    /// is for surveys with no register, where they are no part of the evidence.
    ///
    /// # Panics
    /// Unless there is one size for each round.
    pub fn of_known_positives(&self, known: &[f64], reach: f64) -> f64 {
        assert_eq!(known.len(), self.0.rounds(), "there must be one size for each round");
        let each = self.0.survey.known_positives().zip(known).enumerate();
        each.filter_map(|(round, (seen, &known))| Some(self.seen(round, seen?, known, reach))).sum()
    }

    /// The log likelihood of all the evidence on scale, up to a constant. A reach outside the
    /// model's range is ruled out.
    pub fn of_evidence(&self, reach: f64) -> f64 {
        self.0.scale.as_ref().map_or(0.0, |scale| {
            match (scale.prior.lower()..=scale.prior.upper()).contains(&reach) {
                true => scale.ln_evidence(to_log_odds(reach.min(1.0 - 1e-12))),
                false => f64::NEG_INFINITY,
            }
        })
    }

    fn seen(&self, round: usize, seen: f64, pool: f64, reach: f64) -> f64 {
        let capture = self.0.capture_of(seen, round, reach);
        match pool >= seen && capture.is_valid() {
            true => Likelihood::new(0.0, seen, capture).at(pool) - ln_rising(1.0, seen),
            false => f64::NEG_INFINITY,
        }
    }
}

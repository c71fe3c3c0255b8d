//! Fits one group.

use crate::engine::Engine;
use crate::method::Method;
use crate::proxy::Correction;
use crate::sensitivity::{self, Variant};
use crate::{Args, words};
use serde::Serialize;
use undercount_cli::data::SurveyRound;
use undercount_cli::{MOST_DRAWN, Progress, Warning, json, merge, serde_json};
use undercount_removal::diagnostics::Convergence;
use undercount_removal::{
    Draws, Error, Fit, GibbsFit, Interval, Posterior, Reach, Round, RoundFit, Survey,
};

const CURVE_POINTS: u32 = 24;

/// Everything the flags ask for.
pub(crate) struct Job<'a> {
    pub(crate) args: &'a Args,
    pub(crate) method: Method,
    pub(crate) engine: Engine,
    /// `None` when the table gives it round by round.
    pub(crate) survival: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct Period {
    pub(crate) period: String,
    #[serde(flatten)]
    pub(crate) fit: RoundFit,
    #[serde(flatten)]
    pub(crate) convergence: Option<Convergence>,
}

/// How the chains did: the worst of any variable.
#[derive(Serialize)]
pub(crate) struct Sampler {
    pub(crate) rhat: Option<f64>,
    pub(crate) ess_bulk: Option<f64>,
    pub(crate) ess_tail: Option<f64>,
    pub(crate) reach: Option<Convergence>,
    pub(crate) acceptance: Vec<KernelRate>,
}

#[derive(Serialize)]
pub(crate) struct KernelRate {
    pub(crate) kernel: String,
    pub(crate) rate: f64,
}

#[derive(Serialize)]
pub(crate) struct GroupFit {
    pub(crate) reach: Option<Reach>,
    pub(crate) rounds: Vec<Period>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mcmc: Option<Sampler>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) calibration: Option<Correction>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) sensitivity: Vec<Variant>,
    /// The last round's infected at each of some reaches.
    #[serde(skip)]
    pub(crate) given_reach: Vec<(f64, Interval)>,
    #[serde(skip)]
    pub(crate) draws: Option<Draws>,
}

impl GroupFit {
    pub(crate) fn last(&self) -> &Period {
        &self.rounds[self.rounds.len() - 1]
    }
}

impl Job<'_> {
    pub(crate) fn settings(&self) -> serde_json::Value {
        let data = json!({ "survival": self.survival, "known_share": self.args.known_share.unwrap_or(1.0) });
        merge([json!(self.method), data, json!(self.args.proxy), json!(self.engine)])
    }

    fn survey(&self, rounds: &[SurveyRound]) -> Result<Survey, Error> {
        let each = rounds.iter().map(|round| {
            let survival = round.survival.or(self.survival).unwrap_or(1.0);
            Round::new(round.tested, round.positive)
                .with_known(round.known.unwrap_or(0))
                .with_survival(survival)
        });
        Survey::new(each.collect())?.with_known_share(self.args.known_share.unwrap_or(1.0))
    }

    pub(crate) fn fit(
        &self,
        index: usize,
        mut rounds: Vec<SurveyRound>,
        warnings: &mut Vec<Warning>,
        progress: &Progress,
    ) -> Result<GroupFit, String> {
        let calibration = self.args.proxy.apply(&mut rounds, warnings)?;
        let explain = |error: Error| words::failure(&error);
        let survey = self.survey(&rounds).map_err(explain)?;
        let drawn = self.args.output.wants_figures() && index < MOST_DRAWN;
        // Groups get different random numbers, so that their draws can be added up.
        let seed = self.args.output.seed().wrapping_add((index as u64) << 32);
        let model = &self.method.model;
        let (fit, sampled, posterior) = match self.engine.gibbs_for(seed) {
            Some(gibbs) => {
                let sampled = gibbs
                    .fit_with_progress(model, &survey, |steps| progress.advance(steps))
                    .map_err(explain)?;
                (
                    sampled.fit.clone(),
                    Some(sampled),
                    drawn.then(|| model.posterior(&survey).ok()).flatten(),
                )
            }
            None => model
                .posterior(&survey)
                .map(|posterior| (posterior.fit(), None, Some(posterior)))
                .map_err(explain)?,
        };
        warnings.extend(
            fit.warnings.iter().map(|warning| words::warning(warning, &self.method, &rounds, &fit)),
        );

        let given_reach = posterior
            .as_ref()
            .filter(|_| drawn)
            .map(|posterior| given_reach(posterior, &fit))
            .unwrap_or_default();
        let convergence = |j: usize| sampled.as_ref().map(|sampled| sampled.convergence[j].clone());
        let periods = rounds.into_iter().zip(fit.rounds).enumerate();
        Ok(GroupFit {
            rounds: periods
                .map(|(j, (round, fit))| Period {
                    period: round.period,
                    fit,
                    convergence: convergence(j),
                })
                .collect(),
            mcmc: sampled.as_ref().map(sampler),
            calibration,
            sensitivity: if self.args.sensitivity {
                sensitivity::explore(self, &survey, fit.reach.as_ref())
            } else {
                Vec::new()
            },
            reach: fit.reach.map(|mut reach| {
                reach.density = if drawn { reach.density } else { Vec::new() };
                reach
            }),
            given_reach,
            draws: match (sampled, posterior, self.engine.chains.zip(self.engine.iterations)) {
                (Some(sampled), ..) => {
                    (drawn || self.args.draws.is_some()).then_some(sampled.draws)
                }
                (None, Some(posterior), Some((chains, length))) => {
                    Some(posterior.draws(chains as usize, length as usize, seed))
                }
                _ => None,
            },
        })
    }
}

fn sampler(sampled: &GibbsFit) -> Sampler {
    let worst = |pick: fn(&Convergence) -> Option<f64>, worse: fn(f64, f64) -> f64| {
        sampled.convergence.iter().filter_map(pick).reduce(worse)
    };
    Sampler {
        rhat: worst(|c| c.rhat, f64::max),
        ess_bulk: worst(|c| c.ess_bulk, f64::min),
        ess_tail: worst(|c| c.ess_tail, f64::min),
        reach: sampled.convergence.get(sampled.fit.rounds.len()).cloned(),
        acceptance: sampled
            .acceptance
            .iter()
            .map(|a| KernelRate { kernel: a.kernel.clone(), rate: a.rate })
            .collect(),
    }
}

fn given_reach(posterior: &Posterior, fit: &Fit) -> Vec<(f64, Interval)> {
    let Some(prior) =
        fit.reach.as_ref().map(|reach| reach.prior).filter(|prior| prior.lower() < prior.upper())
    else {
        return Vec::new();
    };
    let reaches = (0..=CURVE_POINTS).map(|i| {
        prior.lower()
            * (prior.upper().min(0.999) / prior.lower())
                .powf(f64::from(i) / f64::from(CURVE_POINTS))
    });
    reaches
        .filter_map(|reach| {
            Some((reach, posterior.infected_given_reach(fit.rounds.len() - 1, reach).ok()?))
        })
        .collect()
}

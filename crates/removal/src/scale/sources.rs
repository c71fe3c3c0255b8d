//! The reach's prior times each source's likelihood.
//!
//! ```text
//! π(c | evidence) ∝ π(c) × Π L_s(c),   over the sources s
//! ```
//!
//! The sources are independent of one another, and of the new positives, given the reach c.

use super::by_share::ByShare;
use super::tabulated::Tabulated;
use super::{Density, ScaleEvidence, list};
use crate::capture::from_log_odds;
use crate::disclosure::Disclosure;
use crate::survey::{Bias, KNOWN_POSITIVE, List, Sighting};
use crate::{Error, Interval, Model, ReachPrior, ReachScale, Survey};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A moment does not exist if the wide range's last log unit adds more than this share to it.
const MOMENT_TOLERANCE: f64 = 0.005;

/// What one source of evidence says by itself.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// `known_positive`, `returning`, `listed_seen`, or a [`ScaleEvidence`]'s name.
    pub name: String,
    /// The whole group's size, under the prior that this source would get alone and without the
    /// new positives.
    pub population: Interval,
}

#[derive(Clone)]
enum Evidence {
    /// As a function of the log-odds, since each value takes an integral.
    List(&'static str, Tabulated),
    Outside(Arc<dyn ScaleEvidence>),
}

impl Evidence {
    fn name(&self) -> &str {
        match self {
            Self::List(name, _) => name,
            Self::Outside(evidence) => evidence.name(),
        }
    }

    fn bounds_the_group(&self) -> bool {
        matches!(self, Self::Outside(evidence) if evidence.bounds_the_group())
    }
}

#[derive(Clone)]
pub(crate) struct Scale {
    pub(crate) prior: ReachPrior,
    /// The prior that there would be with no evidence.
    pub(crate) usual: ReachPrior,
    survey: Survey,
    evidence: Vec<Evidence>,
    /// The known positives given the share who disclose, with their mean, which is in the evidence.
    by_share: Option<(ByShare, Tabulated)>,
}

impl Scale {
    /// `None` if the capture model has no reach.
    pub(crate) fn new(
        model: &Model,
        survey: &Survey,
        disclosure: Disclosure,
    ) -> Result<Option<Self>, Error> {
        let Some(usual) = model.capture.reach_prior(survey)? else { return Ok(None) };
        let mut scale = Self {
            prior: usual,
            usual,
            survey: survey.clone(),
            evidence: Vec::new(),
            by_share: None,
        };
        if !model.capture.takes_evidence() {
            return Ok(Some(scale));
        }
        let lists = survey.lists()?;
        if !(lists.is_empty() && model.evidence.is_empty()) {
            scale.prior = model.capture.wide_reach_prior().unwrap_or(usual);
        }
        let (low, high) = scale.prior.log_odds_range();
        let diagnosed = disclosure.diagnosed(survey);
        for List { name, sightings, bias } in lists {
            let bias = model.source_bias.map_or(bias, |sd| Bias { mean: 0.0, sd });
            let tabulate = |sightings: &[Sighting]| {
                let at = |log_odds: f64| {
                    let capture = |&Sighting { round, seen, .. }: &Sighting| {
                        let own = model.capture.capture(survey, round, from_log_odds(log_odds));
                        own.widened(&survey.rounds()[round], seen)
                    };
                    model.carry_on().map(|()| list::ln_likelihood(sightings, capture, bias))
                };
                Tabulated::new(at, low, high)
            };
            let at_share = |share: f64| {
                let recognised = |own: &Sighting| Sighting {
                    listed: (share * diagnosed[own.round]).max(own.seen),
                    ..*own
                };
                tabulate(&sightings.iter().map(recognised).collect::<Vec<_>>())
            };
            let table = match name {
                KNOWN_POSITIVE if disclosure.is_range() => {
                    let by_share = ByShare::new(disclosure, bias.sd, at_share)?;
                    let mean = Tabulated::new(|at| Ok::<_, Error>(by_share.mean(at)), low, high)?;
                    scale.by_share.insert((by_share, mean)).1.clone()
                }
                KNOWN_POSITIVE => at_share(disclosure.high)?,
                _ => tabulate(&sightings)?,
            };
            scale.evidence.push(Evidence::List(name, table));
        }
        scale.evidence.extend(model.evidence.iter().cloned().map(Evidence::Outside));
        Ok(Some(scale))
    }

    pub(crate) fn has_evidence(&self) -> bool {
        !self.evidence.is_empty()
    }

    /// Whether the evidence was given a range of its own, which no user stated.
    pub(crate) fn is_wide(&self) -> bool {
        self.prior != self.usual
    }

    /// The prior's log density of the log-odds, given which `sources` there are. On the wide range
    /// it fades below the usual one, so that a list with nobody seen still has an answer.
    fn ln_prior(&self, sources: &[Evidence], log_odds: f64) -> f64 {
        let fades = self.is_wide()
            && self.prior.scale() == ReachScale::LogUniform
            && !sources.iter().any(Evidence::bounds_the_group);
        let fading =
            if fades { (from_log_odds(log_odds) / self.usual.lower()).min(1.0).ln() } else { 0.0 };
        self.prior.ln_density(log_odds) + fading
    }

    fn ln_likelihood(&self, sources: &[Evidence], log_odds: f64) -> f64 {
        let each = sources.iter().map(|source| match source {
            Evidence::List(_, table) => table.at(log_odds),
            Evidence::Outside(evidence) => {
                evidence.ln_likelihood(&self.survey, from_log_odds(log_odds))
            }
        });
        each.sum()
    }

    /// The log likelihood of all the evidence.
    pub(crate) fn ln_evidence(&self, log_odds: f64) -> f64 {
        self.ln_likelihood(&self.evidence, log_odds)
    }

    /// What knowing the share who disclose adds to that.
    pub(crate) fn ln_given_share(&self, log_odds: f64, share: f64) -> f64 {
        let tables = self.by_share.as_ref();
        tables.map_or(0.0, |(each, mean)| each.at(log_odds, share) - mean.at(log_odds))
    }

    /// The log density of the log-odds before the positives are seen, up to a constant.
    pub(crate) fn ln_density(&self, log_odds: f64) -> f64 {
        self.ln_prior(&self.evidence, log_odds) + self.ln_evidence(log_odds)
    }

    fn given(&self, sources: &[Evidence]) -> Result<Density, Error> {
        let ln_density = |at| self.ln_prior(sources, at) + self.ln_likelihood(sources, at);
        Density::new(ln_density, self.prior.log_odds_range())
    }

    /// The reach given all the evidence; `None` if there is none, or the reach is known.
    pub(crate) fn density(&self) -> Result<Option<Density>, Error> {
        (self.has_evidence() && !self.prior.is_point())
            .then(|| self.given(&self.evidence))
            .transpose()
    }

    /// Points of (reach, the prior density of its logarithm).
    pub(crate) fn prior_points(&self) -> Vec<(f64, f64)> {
        let prior =
            Density::new(|at| self.ln_prior(&self.evidence, at), self.prior.log_odds_range());
        prior.map(|density| density.points()).unwrap_or_default()
    }

    pub(crate) fn each_alone(&self, level: f64) -> Result<Vec<Source>, Error> {
        let tested = self.survey.most_tested() as f64;
        let each = self.evidence.iter().map(|source| {
            let density = (!self.prior.is_point())
                .then(|| self.given(std::slice::from_ref(source)))
                .transpose()?;
            let reach = |p| {
                density
                    .as_ref()
                    .map_or(self.prior.lower(), |density| from_log_odds(density.quantile(p)))
            };
            Ok(Source {
                name: source.name().into(),
                population: Interval::central(level, |p| tested / reach(1.0 - p)),
            })
        });
        each.collect()
    }

    /// How many moments of a size do not depend on where the wide range ends. Sizes go as
    /// 1 / reach, and the positives say nothing of a reach that low.
    pub(crate) fn moments(&self, density: &Density) -> u8 {
        let (bottom, _) = self.prior.log_odds_range();
        let height = (self.ln_density(bottom) - density.ln_total).exp();
        let exists = |order: &i32| {
            let moment: f64 = density.cells().map(|(reach, mass)| mass * reach.powi(-order)).sum();
            !self.is_wide() || height * self.prior.lower().powi(-order) < MOMENT_TOLERANCE * moment
        };
        (1..=2).take_while(exists).count() as u8
    }
}

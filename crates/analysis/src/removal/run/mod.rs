//! Fits each group.

mod questions;
mod refit;
mod sensitivity;

use super::result::{Estimates, GroupFit, Period, Sampler};
use super::settings::{CONFIRMED, Sampling, Settings, Setup};
use super::{Custom, Method, input, words};
use crate::chains::{Trace, group_seed};
use crate::effects::Each;
use crate::settings::{SEED, checked, defaults};
use crate::verdict::{Showing, Shown};
use crate::watch::check_rows;
use crate::{
    Analysis, Groups, Input, MOST_DESCRIBED, MOST_DRAWN, Problem, Warning, Watch, calibrate,
};
use refit::Refitter;
use undercount_data::{Loaded, Positives, SurveyRound};
use undercount_removal::diagnostics::Convergence;
use undercount_removal::{Draws, Error, Fit, GibbsFit, Model, Survey};

const NAMES: Each<&str> = Each { total: "infected", hidden: "undetected", share: "share_found" };

/// Estimates the number infected in each round of each group. A group that cannot be fitted holds
/// an error, and does not stop the others.
///
/// # Errors
/// If a setting or the input is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, Loaded<SurveyRound>>>,
    settings: &Settings,
    custom: &Custom,
    watch: &dyn Watch,
) -> Result<Analysis<Estimates>, Problem> {
    let (input, cancel, mut settings) = (input.into(), watch.cancel_handle(), checked(settings)?);
    if input.is_example() {
        settings.positives.get_or_insert(Positives::New);
        settings.model.disclosure.get_or_insert(CONFIRMED);
    }
    let chosen = settings.clone();
    let setup = settings.model.resolve(custom, settings.engine.kernel.as_ref())?;
    let sampling = settings.engine.resolve(custom, settings.draws)?;
    settings.engine = sampling.recorded(setup.is_ordered());
    let seed = *settings.seed.get_or_insert(SEED);
    cancel.guard(|| {
        let citation = input.citation();
        let loaded = input::read(input, &mut settings, &sampling, watch)?;
        check_rows(watch, loaded.groups.iter().map(|group| group.rows.len()).sum())?;
        let model = setup.model.clone().with_stop(cancel.flag());
        let counted =
            loaded.groups.iter().find_map(|group| input::positives(&group.rows, &settings));
        let refits = loaded.groups.len() <= MOST_DESCRIBED;
        let job = Job {
            settings: &settings,
            custom,
            setup: &setup,
            model,
            sampling,
            seed,
            refits,
            watch,
        };
        watch.begin(
            "Fitting",
            (loaded.groups.len() as u64).saturating_mul(job.sampling.steps() + 1),
        );
        let mut groups = Groups::fit_each(loaded, watch, |index, rounds, warnings| {
            job.fit(index, rounds, warnings)
        });
        let is_for_comparing = setup.method.is_papers() || setup.method == Method::Robust;
        groups.judge(Some(NAMES), |fit, grades| {
            fit.showing = fit.showing.graded(grades, is_for_comparing)
        });
        let positives = counted.unwrap_or(Positives::New);
        settings.positives.get_or_insert(positives);
        settings.model = setup.recorded(groups.fitted().any(|(_, fit)| !fit.scale.is_empty()));
        settings.defaults = defaults(&chosen, &settings);
        let has_part = custom.size_prior.is_some() || custom.kernel.is_some();
        if has_part && setup.method == Method::Robust {
            groups.warnings.extend(Warning::method_implied(&settings.defaults, "robust", "trend"));
        }
        let estimates =
            Estimates { groups, setup, survival: settings.survival, positives, citation };
        Ok(Analysis::new(estimates, &settings))
    })
}

/// What every group's fit needs.
struct Job<'a> {
    settings: &'a Settings,
    custom: &'a Custom,
    setup: &'a Setup,
    /// The setup's model, which here can be stopped.
    model: Model,
    sampling: Sampling,
    seed: u64,
    /// Whether an open question says what its other answer would give. With many groups each
    /// would have a warning of its own, and take twice as long.
    refits: bool,
    watch: &'a dyn Watch,
}

/// What either engine gives.
struct Computed {
    fit: Fit,
    draws: Option<Draws>,
    sampler: Option<Sampler>,
    /// Of each round; empty for the exact engine.
    convergence: Vec<Convergence>,
}

impl Job<'_> {
    fn fit(
        &self,
        index: usize,
        mut rounds: Vec<SurveyRound>,
        warnings: &mut Vec<Warning>,
    ) -> Result<GroupFit, Problem> {
        let explain = |error| words::failure(error, &self.setup.method);
        let calibration = calibrate::apply(&self.settings.calibration, &mut rounds, warnings)?;
        let survey = input::survey(&rounds, self.settings, 0.0).map_err(explain)?;
        let seed = group_seed(self.seed, index);
        let (settings, setup) = (self.settings, self.setup);
        let refitter =
            Refitter::new(settings, setup, self.custom, &rounds, self.watch.cancel_handle());
        let open = questions::open(&refitter, setup);
        let compute = || self.compute(&survey, seed);
        let ask = || open.iter().map(|own| own.warning(&refitter, setup, self.refits)).collect();
        // Starting threads takes longer than many a fit.
        let (computed, asked): (_, Vec<_>) = if open.is_empty() || !self.refits {
            (compute(), ask())
        } else {
            rayon::join(compute, ask)
        };
        let Computed { mut fit, draws, sampler, convergence } = computed.map_err(explain)?;
        warnings.extend(asked);
        warnings.extend(words::warnings(&fit, setup, &rounds, &survey));
        let sensitivity =
            settings.sensitivity.then(|| sensitivity::explore(&refitter, setup, &fit));
        let has_two_pools = survey.lacks_register() && !setup.is_ordered();
        let counts = if words::lacks_scale(&fit, setup) { Shown::Range } else { Shown::Estimate };
        // Both pools are seen through the same reach, so their ratio needs no scale.
        let share = if has_two_pools { Shown::Estimate } else { counts };

        // What only figures need is kept only for the groups that can have them.
        let is_drawn = index < MOST_DRAWN;
        if let Some(reach) = fit.reach.as_mut().filter(|_| !is_drawn) {
            (reach.density, reach.prior_density) = Default::default();
        }
        let plotted = draws.as_ref().filter(|_| is_drawn && sampler.is_some());
        let traces = plotted.map(|draws| traces(draws, &rounds)).unwrap_or_default();
        let mut convergence = convergence.into_iter();
        let is_anonymous = input::is_anonymous(&rounds, self.settings);
        let periods = rounds.into_iter().zip(fit.rounds).map(|(round, fit)| Period {
            period: round.period,
            is_counted: !is_anonymous || round.known.is_some(),
            knows_diagnosed: has_two_pools || round.known.is_some(),
            fit,
            convergence: convergence.next(),
        });
        Ok(GroupFit {
            reach: fit.reach,
            rounds: periods.collect(),
            scale: fit.scale,
            mcmc: sampler,
            calibration,
            disclosure: fit.disclosure,
            sensitivity: sensitivity.unwrap_or_default(),
            showing: Showing::up_to(Each { share, ..Each::all(counts) }),
            survey,
            traces,
            draws: draws.filter(|_| self.settings.draws),
        })
    }

    fn compute(&self, survey: &Survey, seed: u64) -> Result<Computed, Error> {
        if let Some(gibbs) = self.sampling.gibbs(seed) {
            let sampled =
                gibbs.fit_with_progress(&self.model, survey, |steps| self.watch.advance(steps))?;
            let sampler = Some(Sampler::new(&sampled));
            let GibbsFit { fit, draws, convergence, .. } = sampled;
            return Ok(Computed { fit, draws: Some(draws), sampler, convergence });
        }
        let posterior = self.model.posterior(survey)?;
        let layout = self.settings.engine.chains.zip(self.settings.engine.iterations);
        let draws =
            layout.map(|(chains, length)| posterior.try_draws(chains, length, seed)).transpose()?;
        Ok(Computed { fit: posterior.try_fit()?, draws, sampler: None, convergence: Vec::new() })
    }
}

/// The chains of the last round and of the reach.
fn traces(draws: &Draws, rounds: &[SurveyRound]) -> Vec<Trace> {
    let last = rounds.len() - 1;
    let infected = (format!("infected in {}", rounds[last].period), draws.infected(last));
    let variables =
        [infected].into_iter().chain(draws.reach().map(|reach| ("the reach".into(), reach)));
    variables.map(|(name, chains)| Trace::new(name, chains)).collect()
}

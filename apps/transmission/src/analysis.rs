//! Everything that the flags ask to be worked out.

use crate::sweep::Grid;
use crate::{Args, Custom, words};
use serde::Serialize;
use undercount_cli::{Failure, Progress, Warning};
use undercount_transmission::{Comparison, Error, Outcome, Scenario, Uncertainty, Venue, Year};

const SAMPLES: u64 = 10_000;

/// The plain open and closed, or one of the scenario's policies.
#[derive(Serialize)]
pub(crate) struct Choice {
    pub(crate) name: String,
    pub(crate) venue: Venue,
    #[serde(flatten)]
    pub(crate) outcome: Option<Outcome>,
    /// New infections, less those with the venue open.
    pub(crate) difference: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) years: Vec<Year>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Analysis<'a> {
    #[serde(flatten)]
    pub(crate) comparison: Comparison,
    /// Open, closed, and then the named ones.
    pub(crate) policies: Vec<Choice>,
    pub(crate) uncertainty: Option<Uncertainty>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sweep: Option<Grid>,
    pub(crate) warnings: Vec<Warning>,
    #[serde(skip)]
    pub(crate) args: &'a Args,
    #[serde(skip)]
    pub(crate) custom: &'a Custom,
    #[serde(skip)]
    pub(crate) scenario: &'a Scenario,
}

impl<'a> Analysis<'a> {
    pub(crate) fn new(
        args: &'a Args,
        custom: &'a Custom,
        scenario: &'a Scenario,
    ) -> Result<Self, Failure> {
        let model = &custom.model;
        let sweep = Grid::new(model, scenario, &args.sweep)?;
        let comparison = model.compare(scenario).map_err(Failure::new)?;

        let progress = Progress::new("Comparing", 2 + scenario.policies().len() as u64);
        let choose = |name: &str, venue, changes: &[(String, f64)]| {
            let run = || {
                let changed = scenario.with_all(changes)?;
                let years =
                    args.years.map(|years| model.project(&changed, venue, years)).transpose()?;
                Ok::<_, Error>((model.evaluate(&changed, venue)?, years.unwrap_or_default()))
            };
            let result = run();
            progress.advance(1);
            let error = result.as_ref().err().map(ToString::to_string);
            let (outcome, years) = result.ok().unzip();
            let difference = outcome
                .as_ref()
                .map(|outcome| outcome.new_infections - comparison.open.new_infections);
            Choice {
                name: name.into(),
                venue,
                outcome,
                difference,
                years: years.unwrap_or_default(),
                error,
            }
        };
        let mut policies =
            vec![choose("open", Venue::Open, &[]), choose("closed", Venue::Closed, &[])];
        for policy in scenario.policies() {
            let taken = ["open", "closed"].contains(&policy.name.as_str());
            policies.push(choose(
                &format!("{}{}", policy.name, if taken { " (policy)" } else { "" }),
                policy.venue,
                &policy.changes,
            ));
        }
        progress.finish();

        let mut warnings = words::warnings(&policies, scenario, args);
        let fault = sweep.as_ref().and_then(Grid::fault);
        warnings.extend(fault.map(|fault| {
            Warning::new(
                "invalid-points",
                format!("some points of the sweep have no result: {fault}"),
            )
        }));
        let samples =
            if scenario.ranges().is_empty() { 0 } else { args.samples.unwrap_or(SAMPLES) };
        let progress = Progress::new("Sampling", samples);
        let sampled = (samples > 0).then(|| {
            model.uncertainty(scenario, samples, args.level, args.output.seed(), |done| {
                progress.advance(done)
            })
        });
        let invalid = sampled
            .as_ref()
            .map_or(0, |result| result.as_ref().map_or(samples, |found| found.invalid));
        if invalid > 0 {
            let message = format!(
                "{invalid} of {samples} samples from the ranges make no valid scenario, such as a per-act risk above 1, and are left out; narrow the ranges"
            );
            warnings.push(Warning::new("invalid-samples", message));
        }
        Ok(Self {
            comparison,
            policies,
            uncertainty: sampled.and_then(Result::ok),
            sweep,
            warnings,
            args,
            custom,
            scenario,
        })
    }
}

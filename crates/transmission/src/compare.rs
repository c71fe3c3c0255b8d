//! The venue open against closed.

use crate::scenario::{Global, Group};
use crate::{Error, Model, Outcome, Scenario, Venue};

/// A year with the venue open and with it closed.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// With the venue open.
    pub open: Outcome,
    /// With it closed.
    pub closed: Outcome,
    /// New infections when closed, less those when open.
    pub difference: f64,
    /// The least share of the venue's acts that closure must stop to do no better and no worse, if
    /// any from 0 to 1 does.
    pub break_even_reduction: Option<f64>,
    /// The change in venue-goers' condom use, with the venue open, that equals closure, if any does.
    pub equivalent_condom_change: Option<f64>,
}

/// Closed less open, with rounding error taken for no difference.
pub(crate) fn difference([open, closed]: [f64; 2]) -> f64 {
    if (closed - open).abs() <= 1e-13 * open { 0.0 } else { closed - open }
}

impl Model {
    /// Compares the venue open with the venue closed.
    ///
    /// # Errors
    /// If the mixing rule does not give rows of shares.
    pub fn compare(&self, scenario: &Scenario) -> Result<Comparison, Error> {
        let (open, closed) =
            (self.evaluate(scenario, Venue::Open)?, self.evaluate(scenario, Venue::Closed)?);
        let mut trial = scenario.clone();
        let break_even_reduction = first_root(1.0, |reduction| {
            *trial.global_mut(Global::ActReduction) = reduction;
            Ok(difference([open.new_infections, self.year(&trial, Venue::Closed)?.infections()]))
        })?;
        let gap = difference([open.new_infections, closed.new_infections]);
        let equivalent_condom_change = first_root(if gap > 0.0 { -1.0 } else { 1.0 }, |change| {
            for group in (0..scenario.groups().len())
                .filter(|&group| scenario.of(group, Group::VenueShare) > 0.0)
            {
                *trial.of_mut(group, Group::CondomUse) =
                    (scenario.of(group, Group::CondomUse) + change).clamp(0.0, 1.0);
            }
            Ok(difference([self.year(&trial, Venue::Open)?.infections(), closed.new_infections]))
        })?;
        Ok(Comparison {
            open,
            closed,
            difference: gap,
            break_even_reduction,
            equivalent_condom_change,
        })
    }
}

/// The root nearest 0 on the way to `end`. Fewer acts change the mixing too, so there may be several.
fn first_root(
    end: f64,
    mut value: impl FnMut(f64) -> Result<f64, Error>,
) -> Result<Option<f64>, Error> {
    const STEPS: u32 = 40;
    let start = value(0.0)?;
    if start == 0.0 {
        return Ok(Some(0.0));
    }
    for step in 0..STEPS {
        let [mut near, mut far] =
            [step, step + 1].map(|step| end * f64::from(step) / f64::from(STEPS));
        if value(far)? * start.signum() <= 0.0 {
            for _ in 0..45 {
                let middle = 0.5 * (near + far);
                *(if value(middle)? * start.signum() > 0.0 { &mut near } else { &mut far }) =
                    middle;
            }
            return Ok(Some(far));
        }
    }
    Ok(None)
}

//! Puts our parts and a team's together into a posterior.

use crate::staged::curves::basis::Curves;
use crate::staged::curves::plan::Stated;
use crate::staged::curves::smoothness::Beliefs;
use crate::staged::curves::usual::{arrivals_beside, undated_screening};
use crate::staged::dynamics::pools::Pools;
use crate::staged::posterior::data::Data;
use crate::staged::posterior::density::Posterior;
use crate::staged::summary::counted::living_by_records;
use crate::staged::{Curve, CurveName, CurvePrior, NaturalHistory, Stream, Trajectory, UsualPrior};
use crate::{Error, Loss, Objective, Rates, Series};
use nalgebra::DVector;
use std::sync::Arc;

pub(crate) type Solver =
    dyn Fn(Objective<'_>, DVector<f64>) -> Result<DVector<f64>, argmin::core::Error> + Send + Sync;

/// What only the staged method can be given.
#[derive(Clone, Default)]
pub(crate) struct Parts {
    pub(crate) history: NaturalHistory,
    pub(crate) stated: Stated,
    /// The last one for a curve holds.
    pub(crate) priors: Vec<(CurveName, Arc<dyn CurvePrior>)>,
    pub(crate) streams: Vec<Arc<dyn Stream>>,
    pub(crate) solver: Option<Arc<Solver>>,
}

impl Parts {
    pub(super) fn posterior<'a>(
        &self,
        series: &Series,
        curves: &Curves,
        rates: &Rates,
        loss: &'a dyn Loss,
    ) -> Result<Posterior<'a>, Error> {
        let (plan, entry_shares) = (&curves.plan, self.history.entry_shares());
        let living = living_by_records(series, plan.years, rates);
        let trajectory =
            Trajectory { series, plan, pools: &Pools::new(plan), entry_shares, living };
        let data = Data::new(&self.streams, &trajectory)?;
        if data
            .all
            .iter()
            .all(|datum| datum.stream >= data.ours || !datum.is_total() || datum.observed == 0.0)
        {
            return Err(Error::NoDiagnoses("diagnoses"));
        }
        let beliefs = |curve: &Curve| match self.priors.iter().rfind(|own| own.0 == curve.name()) {
            Some((_, prior)) => prior.beliefs(curve),
            None if curve.name() == CurveName::Screening && !plan.has_dates() => {
                [UsualPrior.beliefs(curve), vec![undated_screening(curve)]].concat()
            }
            None => UsualPrior.beliefs(curve),
        };
        let both = curves.named(CurveName::Infections).zip(curves.named(CurveName::Arrivals));
        let linked = both.map(|(infections, arrivals)| arrivals_beside(infections, arrivals));
        let beliefs = Beliefs::new(
            curves.all.iter().flat_map(beliefs).chain(linked).collect(),
            curves.parameters(),
        )?;
        Ok(Posterior { steps: curves.steps(), history: self.history, data, beliefs, loss })
    }
}

//! Puts our parts and a team's together into a posterior.

use crate::staged::curves::basis::Curves;
use crate::staged::curves::smoothness::Beliefs;
use crate::staged::posterior::data::Data;
use crate::staged::posterior::density::Posterior;
use crate::staged::streams::cd4::Cd4;
use crate::staged::streams::totals::{Early, Late};
use crate::staged::summary::counted::living_by_records;
use crate::staged::{Curve, CurveName, CurvePrior, NaturalHistory, Stream, Trajectory, UsualPrior};
use crate::{Error, Loss, Objective, Rates, Series};
use nalgebra::DVector;
use std::sync::Arc;

pub(crate) type Solver =
    dyn Fn(Objective<'_>, DVector<f64>) -> Result<DVector<f64>, argmin::core::Error> + Send + Sync;

/// Our streams, which stand before a team's.
const STREAMS: [&dyn Stream; 3] = [&Early, &Late, &Cd4];
/// Their places there.
pub(super) const EARLY: usize = 0;
pub(super) const LATE: usize = 1;
pub(super) const CD4: usize = 2;

/// What only the staged method can be given.
#[derive(Clone, Default)]
pub(crate) struct Parts {
    pub(crate) history: NaturalHistory,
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
        let living = living_by_records(series, curves.years, rates);
        let trajectory = Trajectory { series, years: curves.years, living };
        let own = self.streams.iter().map(|stream| stream as &dyn Stream);
        let data = Data::new(&STREAMS.into_iter().chain(own).collect::<Vec<_>>(), &trajectory)?;
        if data.all.iter().all(|datum| datum.stream > LATE || datum.observed == 0.0) {
            return Err(Error::NoDiagnoses("diagnoses"));
        }
        let beliefs = |curve: &Curve| match self.priors.iter().rfind(|own| own.0 == curve.name()) {
            Some((_, prior)) => prior.beliefs(curve),
            None => UsualPrior.beliefs(curve),
        };
        let beliefs =
            Beliefs::new(curves.all.iter().flat_map(beliefs).collect(), curves.parameters())?;
        Ok(Posterior { steps: curves.steps(), history: self.history, data, beliefs, loss })
    }
}

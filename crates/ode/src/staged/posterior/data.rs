//! Every stream's observations, laid out so that one run of the dynamics gives all that they expect.

use crate::Error;
use crate::staged::curves::basis::{Levels, STEPS_A_YEAR};
use crate::staged::dynamics::flows::Flows;
use crate::staged::dynamics::ledger::Ledger;
use crate::staged::dynamics::pools::Pools;
use crate::staged::dynamics::rates::Rates;
use crate::staged::streams::STREAMS;
use crate::staged::streams::observation::Form;
use crate::staged::{NaturalHistory, Observation, Stream, Trajectory};
use std::ops::Range;
use std::sync::Arc;

/// One observed number.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Datum {
    pub(crate) observed: f64,
    /// Its place among the streams.
    pub(crate) stream: usize,
    /// The last year that it is about.
    pub(crate) year: i32,
    /// Its share of a degree of freedom; `None` for a measurement, which has an SD of its own.
    pub(crate) freedom: Option<f64>,
    pub(crate) weight: f64,
}

impl Datum {
    /// Whether it is a count of its own, and no part of a split.
    pub(crate) fn is_total(&self) -> bool {
        self.freedom == Some(1.0)
    }
}

pub(super) struct Placed {
    pub(super) observation: Observation,
    /// The ledger's slots that hold its amounts, and its places among the data.
    pub(super) slots: Range<usize>,
    pub(super) numbers: Range<usize>,
}

/// At a year's end, a share of one of the dynamics' slots is added to an amount's.
struct Posting {
    from: usize,
    to: usize,
    share: f64,
}

pub(crate) struct Data {
    /// In order of year.
    pub(crate) all: Vec<Datum>,
    pub(super) placed: Vec<Placed>,
    pub(super) pools: Pools,
    /// For each year from this one.
    start: i32,
    postings: Vec<Vec<Posting>>,
    /// How many observations were of years that are not fitted.
    pub(crate) left_out: usize,
    /// How many of the streams are ours. A team's may be one survey, which has no like to be odd among.
    pub(crate) ours: usize,
}

impl Data {
    pub(crate) fn new(
        added: &[Arc<dyn Stream>],
        trajectory: &Trajectory<'_>,
    ) -> Result<Self, Error> {
        let mut observations = Vec::new();
        let streams = STREAMS.iter().map(|own| own.0).chain(added.iter().map(Arc::as_ref));
        for (which, stream) in streams.enumerate() {
            let own = stream.observations(trajectory);
            if !own.iter().all(Observation::is_sound) {
                let problem = "needs finite numbers, counts of at least 0 and positive SDs";
                return Err(Error::Invalid(format!("the stream {:?} {problem}", stream.name())));
            }
            observations.extend(
                own.into_iter()
                    .filter(Observation::is_telling)
                    .map(|observation| (which, observation)),
            );
        }
        let given = observations.len();
        observations.retain(|(_, own)| own.years().all(|year| trajectory.years().contains(&year)));
        observations.sort_by_cached_key(|(_, own)| own.years().max());

        let (years, pools) = (trajectory.plan.years, trajectory.pools.clone());
        let postings = (years.start..=years.last).map(|_| Vec::new()).collect();
        let left_out = given - observations.len();
        let mut data = Self {
            all: Vec::new(),
            placed: Vec::new(),
            pools,
            start: years.start,
            postings,
            left_out,
            ours: STREAMS.len(),
        };
        for (stream, observation) in observations {
            let slots = data.slots()..data.slots() + observation.amounts.len();
            for (amount, to) in observation.amounts.iter().zip(slots.clone()) {
                for entry in &amount.entries {
                    let posting = Posting { from: entry.slot, to, share: entry.weight };
                    data.postings[(entry.year - years.start) as usize].push(posting);
                }
            }
            let (freedom, weight) = match observation.form {
                Form::Normal { sd, .. } => (None, sd.recip()),
                _ => (Some(observation.freedom()), 1.0),
            };
            let (first, year) = (data.all.len(), observation.years().max().unwrap_or(years.last));
            data.all.extend(observation.observed.iter().map(|&observed| Datum {
                observed,
                stream,
                year,
                freedom,
                weight,
            }));
            data.placed.push(Placed { observation, slots, numbers: first..data.all.len() });
        }
        Ok(data)
    }

    fn slots(&self) -> usize {
        self.placed.last().map_or(self.pools.slots, |last| last.slots.end)
    }

    /// Runs the dynamics, and leaves each amount in its slot.
    pub(super) fn run<'a>(
        &self,
        steps: &'a [Levels],
        parameters: &'a [f64],
        history: NaturalHistory,
        is_recording: bool,
    ) -> Ledger<'a> {
        let (mut flows, mut ledger) = (
            Flows::new(&self.pools, &history),
            Ledger::new(parameters, self.slots(), is_recording),
        );
        for own in &self.placed {
            let known = own.observation.amounts.iter().map(|amount| amount.known);
            ledger.slots[own.slots.clone()]
                .iter_mut()
                .zip(known)
                .for_each(|(slot, known)| *slot = known);
        }
        for ((steps, postings), year) in
            steps.chunks(STEPS_A_YEAR).zip(&self.postings).zip(self.start..)
        {
            flows.begin_year(year, &mut ledger);
            for levels in steps {
                flows.step(&Rates::new(levels, &history, &ledger), &mut ledger);
            }
            postings.iter().for_each(|own| ledger.copy(own.from, own.to, own.share.into()));
        }
        ledger
    }

    /// What each datum should be.
    pub(super) fn expected(&self, ledger: &Ledger<'_>) -> Vec<f64> {
        let mut expected = Vec::with_capacity(self.all.len());
        for own in &self.placed {
            own.observation.expect(&ledger.slots[own.slots.clone()], &mut expected);
        }
        expected
    }

    /// Calls `visit` with a datum's place, an amount's slot, and the derivative of the one by the other.
    pub(super) fn each_slope(&self, ledger: &Ledger<'_>, mut visit: impl FnMut(usize, usize, f64)) {
        for Placed { observation, slots, numbers } in &self.placed {
            let values = &ledger.slots[slots.clone()];
            for (number, datum) in numbers.clone().enumerate() {
                for (amount, slot) in slots.clone().enumerate() {
                    visit(datum, slot, observation.slope(values, number, amount));
                }
            }
        }
    }
}

//! Where the diagnosed were born, and when they came.

use crate::Error;
use crate::error::within;

/// The first calendar year since arrival of each band: 0, 1, 2, 3 to 4, 5 to 9, and 10 and over.
pub const ARRIVAL_BANDS: [usize; 6] = [0, 1, 2, 3, 5, 10];

/// The kinds of diagnosis after the four CD4 stages. The model has no kind for those with no count.
pub(crate) const LATE: usize = 4;
pub(crate) const RECENT: usize = 5;
pub(crate) const NO_COUNT: usize = 6;

/// Diagnoses by kind: early in each CD4 stage from the highest, late, recent, and early with no CD4 count.
pub type ByKind = [f64; 7];

/// One year's diagnoses whose origin is known. They leave out those who were diagnosed abroad.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Origins {
    pub(crate) here: ByKind,
    pub(crate) undated: ByKind,
    pub(crate) arrived: [ByKind; ARRIVAL_BANDS.len()],
}

impl Origins {
    /// From those born `here`, those born abroad who are `undated`, and those who `arrived` in each of
    /// the [`ARRIVAL_BANDS`].
    pub fn new(here: ByKind, undated: ByKind, arrived: [ByKind; ARRIVAL_BANDS.len()]) -> Self {
        Self { here, undated, arrived }
    }

    /// Everyone born abroad.
    pub(crate) fn abroad(&self) -> ByKind {
        std::array::from_fn(|kind| {
            self.undated[kind] + self.arrived.iter().map(|band| band[kind]).sum::<f64>()
        })
    }

    pub(crate) fn by_band(&self) -> [f64; ARRIVAL_BANDS.len()] {
        self.arrived.map(|band| band.iter().sum())
    }

    pub(crate) fn counts(&mut self) -> impl Iterator<Item = &mut ByKind> {
        [&mut self.here, &mut self.undated].into_iter().chain(&mut self.arrived)
    }
}

/// A share that was stated, as a normal distribution of its log odds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct LogOdds {
    pub(crate) mean: f64,
    pub(crate) sd: f64,
}

/// The ends of a 95% interval are this many SDs apart.
pub(crate) const INTERVAL_SDS: f64 = 3.919_927_969_080_108;
/// What one share stands for.
const SINGLE_SD: f64 = 0.25;
/// An end of 0 or 1 is moved in by this much.
const EDGE: f64 = 0.01;

impl LogOdds {
    /// From a 95% interval, or from one share given twice. `None` for nought.
    pub(crate) fn of_interval(low: f64, high: f64) -> Result<Option<Self>, Error> {
        within("a share", low, 0.0..=1.0)?;
        within("the upper end of a share", high, low..=1.0)?;
        let log_odds = |share: f64| (share / (1.0 - share)).ln();
        let (bottom, top) =
            (EDGE.min(high / 2.0), (1.0 - EDGE).max(0.5 + low / 2.0).min(1.0 - 1e-9));
        let [low, high] = match (low, high) {
            (_, 0.0) => return Ok(None),
            (1.0, _) => [1.0 - EDGE; 2],
            _ => [if low == 0.0 { bottom } else { low }, if high == 1.0 { top } else { high }],
        }
        .map(log_odds);
        let sd = if low == high { SINGLE_SD } else { ((high - low) / INTERVAL_SDS).max(1e-3) };
        Ok(Some(Self { mean: 0.5 * (low + high), sd }))
    }
}

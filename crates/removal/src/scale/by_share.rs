//! The likelihood of the known positives, when the share s who disclose has a range.
//!
//! It is tabulated at a few shares, and between them ln L is a parabola in ln s. That is exact for a
//! likelihood that is normal in ln(s c), which this one nearly is.

use super::parabola;
use super::tabulated::Tabulated;
use crate::disclosure::Disclosure;

/// A parabola spans this much of ln s, and the SD of the list's bias more.
const NARROWEST_PANEL: f64 = 0.1;
/// The shares in the mean. It need not be exact, since each draw's weight corrects it.
const SLICES: u32 = 24;

#[derive(Clone)]
pub(super) struct ByShare {
    range: Disclosure,
    /// At even steps of ln s: each panel's start and middle, and then the end.
    tables: Vec<Tabulated>,
}

impl ByShare {
    pub(super) fn new<E>(
        range: Disclosure,
        bias_sd: f64,
        tabulate: impl Fn(f64) -> Result<Tabulated, E>,
    ) -> Result<Self, E> {
        let ratio = range.high / range.low;
        let steps = 2 * (ratio.ln() / (NARROWEST_PANEL + bias_sd)).ceil().max(1.0) as u32;
        let share = |step| range.low * ratio.powf(f64::from(step) / f64::from(steps));
        Ok(Self { range, tables: (0..=steps).map(share).map(tabulate).collect::<Result<_, _>>()? })
    }

    pub(super) fn at(&self, log_odds: f64, share: f64) -> f64 {
        self.between(|table| self.tables[table].at(log_odds), share)
    }

    /// The log of the mean over the range.
    pub(super) fn mean(&self, log_odds: f64) -> f64 {
        let values: Vec<_> = self.tables.iter().map(|table| table.at(log_odds)).collect();
        let Disclosure { low, high } = self.range;
        let share = |slice| low + (high - low) * (f64::from(slice) + 0.5) / f64::from(SLICES);
        let heights: Vec<_> =
            (0..SLICES).map(|slice| self.between(|table| values[table], share(slice))).collect();
        let top = heights.iter().copied().fold(f64::MIN, f64::max);
        let total: f64 = heights.iter().map(|height| (height - top).exp()).sum();
        top + (total / f64::from(SLICES)).ln()
    }

    fn between(&self, value: impl Fn(usize) -> f64, share: f64) -> f64 {
        let (Disclosure { low, high }, panels) = (self.range, self.tables.len() / 2);
        let place = panels as f64 * (share / low).ln() / (high / low).ln();
        let panel = (place as usize).min(panels - 1);
        let weights = parabola(place - panel as f64);
        (0..3).map(|node| weights[node] * value(2 * panel + node)).sum()
    }
}

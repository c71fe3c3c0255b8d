//! A distribution of the reach, from the log density of its log-odds.

use crate::Error;
use crate::capture::from_log_odds;

/// Cells across the part that matters. The log density is straight across each.
const CELLS: usize = 512;
/// What lies this many logs below the peak is left out. It is far enough for a variance, which
/// weighs the low end by 1 / reach².
const NEGLIGIBLE: f64 = 26.0;
/// Each zoom at least halves the range, and most do far more.
const MOST_ZOOMS: usize = 12;

#[derive(Debug, Clone)]
pub(crate) struct Density {
    start: f64,
    width: f64,
    /// The normalised log density at each cell's edge, and the probability below it.
    ln_heights: Vec<f64>,
    below: Vec<f64>,
    /// The log of what was divided out.
    pub(crate) ln_total: f64,
}

impl Density {
    /// Zooms in until the cells cover only what matters, however narrow the peak.
    pub(crate) fn new(
        ln_density: impl Fn(f64) -> f64,
        (mut low, mut high): (f64, f64),
    ) -> Result<Self, Error> {
        let mut zooms = 0;
        loop {
            let width = (high - low) / CELLS as f64;
            let heights: Vec<_> = (0..=CELLS).map(|i| ln_density(low + width * i as f64)).collect();
            let peak = heights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            if !peak.is_finite() || heights.iter().any(|height| height.is_nan()) {
                return Err(Error::Numerical(
                    "the evidence on scale gave NaN or infinity, or rules out every reach".into(),
                ));
            }
            let matters = |height: &f64| *height > peak - NEGLIGIBLE;
            let first = heights.iter().position(matters).unwrap_or(0).saturating_sub(1);
            let last = heights.iter().rposition(matters).map_or(CELLS, |last| CELLS.min(last + 1));
            zooms += 1;
            if 2 * (last - first) > CELLS || zooms == MOST_ZOOMS {
                return Ok(Self::normalised(
                    low + width * first as f64,
                    width,
                    &heights[first..=last],
                    peak,
                ));
            }
            (low, high) = (low + width * first as f64, low + width * last as f64);
        }
    }

    fn normalised(start: f64, width: f64, heights: &[f64], peak: f64) -> Self {
        let mut ln_heights: Vec<_> =
            heights.iter().map(|height| (height - peak).max(-4.0 * NEGLIGIBLE)).collect();
        let mut below = vec![0.0];
        for ends in ln_heights.windows(2) {
            below.push(
                below[below.len() - 1] + width * ends[0].exp() * grown(ends[1] - ends[0], 1.0),
            );
        }
        let total = below[below.len() - 1];
        below.iter_mut().for_each(|mass| *mass /= total);
        let ln_total = total.ln();
        ln_heights.iter_mut().for_each(|height| *height -= ln_total);
        Self { start, width, ln_heights, below, ln_total: peak + ln_total }
    }

    /// The log-odds between which all that matters lies.
    pub(crate) fn range(&self) -> (f64, f64) {
        (self.start, self.start + self.width * (self.below.len() - 1) as f64)
    }

    /// The cell, and the place in it.
    fn locate(&self, log_odds: f64) -> (usize, f64) {
        let place =
            ((log_odds - self.start) / self.width).clamp(0.0, (self.below.len() - 1) as f64);
        let cell = (place as usize).min(self.below.len() - 2);
        (cell, place - cell as f64)
    }

    fn rise(&self, cell: usize) -> f64 {
        self.ln_heights[cell + 1] - self.ln_heights[cell]
    }

    pub(crate) fn height(&self, log_odds: f64) -> f64 {
        let (cell, place) = self.locate(log_odds);
        (self.ln_heights[cell] + place * self.rise(cell)).exp()
    }

    pub(crate) fn probability_below(&self, log_odds: f64) -> f64 {
        let (cell, place) = self.locate(log_odds);
        self.below[cell] + self.width * self.ln_heights[cell].exp() * grown(self.rise(cell), place)
    }

    /// The log-odds below which this share lies.
    pub(crate) fn quantile(&self, probability: f64) -> f64 {
        let cell =
            self.below.partition_point(|below| *below < probability).clamp(1, self.below.len() - 1)
                - 1;
        let flat = (probability - self.below[cell]) / (self.width * self.ln_heights[cell].exp());
        let rise = self.rise(cell);
        let place = if rise.abs() < 1e-9 { flat } else { (flat * rise).max(-1.0).ln_1p() / rise };
        self.start + self.width * (cell as f64 + place.clamp(0.0, 1.0))
    }

    /// Each cell's reach, with its probability.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        let each = self.below.windows(2).zip(0..);
        each.map(|(ends, cell)| {
            (from_log_odds(self.start + self.width * (f64::from(cell) + 0.5)), ends[1] - ends[0])
        })
    }

    /// Points of (reach, density of its logarithm).
    pub(crate) fn points(&self) -> Vec<(f64, f64)> {
        let each = self.ln_heights.iter().zip(0..).map(|(ln_height, edge)| {
            let log_odds = self.start + self.width * f64::from(edge);
            (from_log_odds(log_odds), ln_height.exp() / from_log_odds(-log_odds))
        });
        each.collect()
    }
}

/// The integral of e^(rise × t) from 0 to `place`.
fn grown(rise: f64, place: f64) -> f64 {
    if rise.abs() < 1e-9 { place } else { (rise * place).exp_m1() / rise }
}

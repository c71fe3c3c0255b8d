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
/// A cell is halved while its line misses by more than this share of the peak, as it does at a cliff.
const TOLERANCE: f64 = 5e-4;
const MOST_HALVINGS: u32 = 12;

#[derive(Debug, Clone)]
pub(crate) struct Density {
    /// The cells' edges, the normalised log density at each, and the probability below it.
    edges: Vec<f64>,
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
                let knot = |i: usize| (low + width * i as f64, heights[i] - peak);
                let mut knots = vec![knot(first)];
                for i in first..last {
                    let around = &heights[i.saturating_sub(1)..(i + 3).min(CELLS + 1)];
                    let bends =
                        around.array_windows().map(|[a, b, c]| (a - 2.0 * b + c).abs() / 8.0);
                    let miss = bends.fold(0.0, f64::max);
                    extend(&mut knots, knot(i + 1), miss, MOST_HALVINGS, &|at| {
                        ln_density(at) - peak
                    });
                }
                return Ok(Self::normalised(knots, peak));
            }
            (low, high) = (low + width * first as f64, low + width * last as f64);
        }
    }

    fn normalised(knots: Vec<(f64, f64)>, ln_unit: f64) -> Self {
        let floored = knots.into_iter().map(|(edge, height)| (edge, height.max(-4.0 * NEGLIGIBLE)));
        let (edges, ln_heights) = floored.unzip();
        let mut density = Self { edges, ln_heights, below: vec![0.0], ln_total: 0.0 };
        let mut total = 0.0;
        for cell in 0..density.edges.len() - 1 {
            total += density.flat_mass(cell) * grown(density.rise(cell), 1.0);
            density.below.push(total);
        }
        density.below.iter_mut().for_each(|mass| *mass /= total);
        let ln_total = total.ln();
        density.ln_heights.iter_mut().for_each(|height| *height -= ln_total);
        Self { ln_total: ln_unit + ln_total, ..density }
    }

    /// The log-odds between which all that matters lies.
    pub(crate) fn range(&self) -> (f64, f64) {
        (self.edges[0], self.edges[self.edges.len() - 1])
    }

    /// The cell, and the place in it.
    fn locate(&self, log_odds: f64) -> (usize, f64) {
        let cell = self.edges[1..self.edges.len() - 1].partition_point(|edge| *edge <= log_odds);
        (cell, ((log_odds - self.edges[cell]) / self.width(cell)).clamp(0.0, 1.0))
    }

    fn width(&self, cell: usize) -> f64 {
        (self.edges[cell + 1] - self.edges[cell]).max(f64::MIN_POSITIVE)
    }

    fn rise(&self, cell: usize) -> f64 {
        self.ln_heights[cell + 1] - self.ln_heights[cell]
    }

    /// What a cell would hold if it did not rise.
    fn flat_mass(&self, cell: usize) -> f64 {
        self.width(cell) * self.ln_heights[cell].exp()
    }

    pub(crate) fn height(&self, log_odds: f64) -> f64 {
        let (cell, place) = self.locate(log_odds);
        (self.ln_heights[cell] + place * self.rise(cell)).exp()
    }

    pub(crate) fn probability_below(&self, log_odds: f64) -> f64 {
        let (cell, place) = self.locate(log_odds);
        self.below[cell] + self.flat_mass(cell) * grown(self.rise(cell), place)
    }

    /// The log-odds below which this share lies.
    pub(crate) fn quantile(&self, probability: f64) -> f64 {
        let cell =
            self.below.partition_point(|below| *below < probability).clamp(1, self.below.len() - 1)
                - 1;
        let flat = (probability - self.below[cell]) / self.flat_mass(cell);
        let rise = self.rise(cell);
        let place = if rise.abs() < 1e-9 { flat } else { (flat * rise).max(-1.0).ln_1p() / rise };
        self.edges[cell] + self.width(cell) * place.clamp(0.0, 1.0)
    }

    /// Each cell's reach, with its probability.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        let each = self.below.windows(2).zip(self.edges.windows(2));
        each.map(|(below, edges)| (from_log_odds(edges[0].midpoint(edges[1])), below[1] - below[0]))
    }

    /// Points of (reach, density of its logarithm).
    pub(crate) fn points(&self) -> Vec<(f64, f64)> {
        let each = self.edges.iter().zip(&self.ln_heights);
        each.map(|(&edge, ln_height)| (from_log_odds(edge), ln_height.exp() / from_log_odds(-edge)))
            .collect()
    }
}

/// Adds knots of (log-odds, log height) as far as `end`. A line to it would `miss` by about so much.
fn extend(
    knots: &mut Vec<(f64, f64)>,
    end: (f64, f64),
    miss: f64,
    halvings: u32,
    ln_height: &impl Fn(f64) -> f64,
) {
    let start = knots[knots.len() - 1];
    if halvings > 0 && miss * start.1.max(end.1).exp() > TOLERANCE {
        let at = start.0.midpoint(end.0);
        let middle = (at, ln_height(at));
        // Halving quarters the miss on a smooth curve, but only halves it at a kink.
        let miss = 0.5 * (middle.1 - 0.5 * (start.1 + end.1)).abs();
        extend(knots, middle, miss, halvings - 1, ln_height);
        extend(knots, end, miss, halvings - 1, ln_height);
    } else {
        knots.push(end);
    }
}

/// The integral of e^(rise × t) from 0 to `place`.
fn grown(rise: f64, place: f64) -> f64 {
    if rise.abs() < 1e-9 { place } else { (rise * place).exp_m1() / rise }
}

//! A costly log likelihood, replaced by parabolas that are halved until they follow it.

/// The first panels' width, in log-odds. A list's likelihood has one broad peak, so none is missed.
const FIRST_WIDTH: f64 = 3.0;
/// The error allowed before halving, which then divides it by eight.
const TOLERANCE: f64 = 0.01;
/// Far below the peak, this share of the depth is allowed too.
const DEPTH_TOLERANCE: f64 = 1e-3;
const NARROWEST: f64 = 1e-5;

/// The weights of the values at 0, ½ and 1 in the parabola through them.
pub(crate) fn parabola(place: f64) -> [f64; 3] {
    let (left, middle) = (1.0 - place, 1.0 - 2.0 * place);
    [left * middle, 4.0 * place * left, -place * middle]
}

#[derive(Debug, Clone, Copy)]
struct Panel {
    start: f64,
    width: f64,
    values: [f64; 3],
}

impl Panel {
    fn at(&self, place: f64) -> f64 {
        parabola(place).iter().zip(self.values).map(|(weight, value)| weight * value).sum()
    }
}

#[derive(Debug, Clone)]
pub(super) struct Tabulated(Vec<Panel>);

impl Tabulated {
    pub(super) fn new<E>(
        function: impl Fn(f64) -> Result<f64, E>,
        low: f64,
        high: f64,
    ) -> Result<Self, E> {
        let count = ((high - low) / FIRST_WIDTH).ceil().max(1.0) as usize;
        let width = ((high - low) / count as f64).max(NARROWEST);
        let values = (0..=2 * count).map(|i| function(low + 0.5 * width * i as f64));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let mut peak = values.iter().copied().fold(f64::MIN, f64::max);
        let panel = |i: usize| Panel {
            start: low + width * i as f64,
            width,
            values: [0, 1, 2].map(|k| values[2 * i + k]),
        };
        let (mut waiting, mut done): (Vec<_>, _) =
            ((0..count).rev().map(panel).collect(), Vec::new());
        while let Some(panel) = waiting.pop() {
            let Panel { start, width, values: [first, middle, last] } = panel;
            let quarters = [function(start + 0.25 * width)?, function(start + 0.75 * width)?];
            let error =
                (quarters[0] - panel.at(0.25)).abs().max((quarters[1] - panel.at(0.75)).abs());
            let highest = quarters.into_iter().chain(panel.values).fold(f64::MIN, f64::max);
            peak = peak.max(highest);
            let halves = [
                Panel { start, width: 0.5 * width, values: [first, quarters[0], middle] },
                Panel {
                    start: start + 0.5 * width,
                    width: 0.5 * width,
                    values: [middle, quarters[1], last],
                },
            ];
            if error > TOLERANCE + DEPTH_TOLERANCE * (peak - highest) && width > NARROWEST {
                waiting.extend(halves.into_iter().rev());
            } else {
                done.extend(halves);
            }
        }
        Ok(Self(done))
    }

    pub(super) fn at(&self, x: f64) -> f64 {
        let panel = &self.0[self.0.partition_point(|panel| panel.start <= x).max(1) - 1];
        panel.at((x - panel.start) / panel.width)
    }
}

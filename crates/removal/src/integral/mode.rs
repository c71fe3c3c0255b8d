//! The most probable whole number, by golden-section search (Kiefer 1953).
//!
//! A table's value v is ln(excess), so a person there has the probability height(v) / eᵛ.

use super::mixture::{Mixture, PRECISION};

/// The search starts from the rough values at these levels.
const FIRST_LEVELS: [f64; 8] = [-12.0, -7.0, -4.0, -2.0, -0.7, 0.7, 3.0, 12.0];
/// The smaller part of the golden section.
const GOLDEN: f64 = 0.382;
/// Up to this excess one person is too coarse for a density, and each is weighed whole.
const FEW: u32 = 12;

#[derive(Clone, Copy)]
struct Probe {
    value: f64,
    height: f64,
}

impl Mixture<'_> {
    /// The excess at which a person is most probable. Once three heights are `alike` to this share, the
    /// parabola through them places the peak better than the tables' small errors would.
    pub(super) fn mode(&self, alike: f64) -> f64 {
        let probe = |value: f64| Probe { value, height: self.height(value) * (-value).exp() };
        let mut values: Vec<_> =
            FIRST_LEVELS.map(|level| self.rough(level).max(0.5_f64.ln())).into();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let first: Vec<_> = values.into_iter().map(probe).collect();
        let best = highest(first.iter().map(|probe| probe.height));
        let [mut left, mut peak, mut right] =
            [best.saturating_sub(1), best, (best + 1).min(first.len() - 1)].map(|at| first[at]);
        while right.value - left.value > PRECISION.max(0.2 * (-right.value).exp()) {
            let (before, after) = (peak.value - left.value, right.value - peak.value);
            let (rise, fall) = (peak.height - left.height, peak.height - right.height);
            if rise.max(fall) < alike * peak.height && before * fall + after * rise > 0.0 {
                let lean = after * after * rise - before * before * fall;
                peak.value += 0.5 * lean / (before * fall + after * rise);
                break;
            }
            let next = probe(peak.value + GOLDEN * if after > before { after } else { -before });
            match (next.height > peak.height, after > before) {
                (true, true) => (left, peak) = (peak, next),
                (true, false) => (peak, right) = (next, peak),
                (false, true) => right = next,
                (false, false) => left = next,
            }
        }
        // Where nearly everyone may have been tested, the floor can be a second and higher peak.
        let is_few =
            peak.value.exp() < f64::from(FEW - 2) || self.probability_below(0.0) > peak.height;
        if is_few { self.likeliest_of_few() } else { peak.value.exp() }
    }

    fn likeliest_of_few(&self) -> f64 {
        let mut below = vec![0.0];
        below.extend((1..=FEW).map(|edge| self.probability_below(f64::from(edge).ln())));
        highest(below.windows(2).map(|ends| ends[1] - ends[0])) as f64 + 0.5
    }
}

/// The place of the first of the highest.
fn highest(heights: impl Iterator<Item = f64>) -> usize {
    heights
        .enumerate()
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
        .map_or(0, |best| best.0)
}

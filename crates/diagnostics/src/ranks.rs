//! Rank normalisation (Vehtari et al. 2021).

use statrs::distribution::{ContinuousCDF, Normal};

/// A value and its place among the pooled draws.
pub(crate) type Entry = (f64, usize);

pub(crate) fn sorted(values: &[f64]) -> Vec<Entry> {
    // Plain integers sort fastest: a float's leading bits, in its order, with its place below them.
    let places = values.len().next_power_of_two() as i64 - 1;
    let leading = |x: f64| {
        let bits = x.to_bits() as i64;
        (bits ^ ((bits >> 63) & i64::MAX)) & !places
    };
    let mut keys: Vec<_> = values.iter().zip(0..).map(|(&x, place)| leading(x) | place).collect();
    keys.sort_unstable();
    let mut entries: Vec<_> = keys
        .iter()
        .map(|key| (key & places) as usize)
        .map(|place| (values[place], place))
        .collect();
    if !entries.is_sorted_by(|a, b| a.0 <= b.0) {
        let alike = entries.chunk_by_mut(|a, b| leading(a.0) == leading(b.0));
        alike.for_each(|run| run.sort_unstable_by(|a, b| a.0.total_cmp(&b.0)));
    }
    entries
}

/// The distances from `centre`, in order, by merging inward from both ends.
pub(crate) fn folded(sorted: &[Entry], centre: f64) -> Vec<Entry> {
    let (mut low, mut high) = (0, sorted.len());
    let mut merged = vec![(0.0, 0); sorted.len()];
    for slot in merged.iter_mut().rev() {
        // Arithmetic in place of a branch, which would be mispredicted half the time.
        let take_low = usize::from(centre - sorted[low].0 > sorted[high - 1].0 - centre);
        let (value, index) = sorted[[high - 1, low][take_low]];
        *slot = ((value - centre).abs(), index);
        (low, high) = (low + take_low, high + take_low - 1);
    }
    merged
}

/// Each entry's normal score, at its own place. Ties get their average rank.
pub(crate) fn normal_scores(sorted: &[Entry]) -> Vec<f64> {
    thread_local! {
        /// Scores by doubled rank; every variable of a run has the same ones.
        static SCORES: std::cell::RefCell<Vec<f64>> = const { std::cell::RefCell::new(Vec::new()) };
    }
    let count = sorted.len();
    let mut scores = vec![0.0; count];
    SCORES.with_borrow_mut(|known| {
        if known.len() != 2 * count + 1 {
            *known = vec![f64::NAN; 2 * count + 1];
        }
        let mut below = 0;
        for ties in sorted.chunk_by(|a, b| a.0 == b.0) {
            let doubled = 2 * below + ties.len() + 1;
            if known[doubled].is_nan() {
                let share = (doubled as f64 / 2.0 - 0.375) / (count as f64 + 0.25);
                known[doubled] = Normal::standard().inverse_cdf(share);
            }
            ties.iter().for_each(|&(_, index)| scores[index] = known[doubled]);
            below += ties.len();
        }
    });
    scores
}

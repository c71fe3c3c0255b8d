//! Rank normalisation (Vehtari et al. 2021).

use statrs::distribution::{ContinuousCDF, Normal};

/// A value and its place among the pooled draws.
pub(crate) type Entry = (f64, usize);

pub(crate) fn sorted(values: &[f64]) -> Vec<Entry> {
    // Integers with the floats' order sort faster than the floats do.
    let flip = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let mut keyed: Vec<_> =
        values.iter().map(|x| flip(x.to_bits() as i64)).zip(0_usize..).collect();
    keyed.sort_unstable_by_key(|entry| entry.0);
    keyed.into_iter().map(|(key, index)| (f64::from_bits(flip(key) as u64), index)).collect()
}

/// The distances from `centre`, in order, by merging outward from it.
pub(crate) fn folded(sorted: &[Entry], centre: f64) -> Vec<Entry> {
    let (below, above) = sorted.split_at(sorted.partition_point(|entry| entry.0 < centre));
    let distance = |&(value, index): &Entry| ((value - centre).abs(), index);
    let mut below = below.iter().rev().map(distance).peekable();
    let mut merged = Vec::with_capacity(sorted.len());
    for entry in above.iter().map(distance) {
        merged.extend(std::iter::from_fn(|| below.next_if(|nearer| nearer.0 < entry.0)));
        merged.push(entry);
    }
    merged.extend(below);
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

//! Rank normalisation (Vehtari et al. 2021).
//!
//! Among S pooled draws, the draw of rank r has the score z = Φ⁻¹((r − 3/8) / (S + 1/4)). Tied draws
//! share their average rank. Folding replaces each draw by its distance from the median first.

use crate::basic::range;
use statrs::distribution::{ContinuousCDF, Normal};
use std::cell::RefCell;
use std::hint::select_unpredictable;
use std::ops::Range;

/// The bits that each of the radix sort's two passes takes. Together they make four million cells,
/// so few draws share one.
const RADIX_BITS: u32 = 11;
const BUCKETS: usize = 1 << RADIX_BITS;
/// Below this many values, clearing the buckets costs more than comparing does.
const FEWEST_FOR_RADIX: usize = 1_000;

/// A draw, and its place among the pooled draws.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) value: f64,
    pub(crate) place: usize,
}

pub(crate) fn sorted(values: &[f64]) -> Vec<Entry> {
    let by_value = |a: &Entry, b: &Entry| a.value.total_cmp(&b.value);
    let Some(cells) = by_cell(values) else {
        let mut entries: Vec<_> =
            values.iter().enumerate().map(|(place, &value)| Entry { value, place }).collect();
        entries.sort_unstable_by(by_value);
        return entries;
    };
    let entry =
        |cell: &Cell| Entry { value: values[cell.place as usize], place: cell.place as usize };
    let mut entries: Vec<_> = cells.iter().map(entry).collect();
    for_each_run(
        &cells,
        |a, b| a.number == b.number,
        |run| entries[run].sort_unstable_by(by_value),
    );
    entries
}

/// Which of the equal parts of the values' range one of them lies in.
#[derive(Clone, Copy, Default)]
struct Cell {
    number: u32,
    place: u32,
}

/// The values in the order of their cells, by a radix sort. `None` if that does not suit them.
fn by_cell(values: &[f64]) -> Option<Vec<Cell>> {
    let (least, most) = range(values);
    let scale = (BUCKETS * BUCKETS - 1) as f64 / (most - least);
    if !(scale.is_normal() && (FEWEST_FOR_RADIX..u32::MAX as usize).contains(&values.len())) {
        return None;
    }
    let cell = |(place, &value): (usize, &f64)| Cell {
        number: ((value - least) * scale) as u32,
        place: place as u32,
    };
    let mut cells: Vec<_> = values.iter().enumerate().map(cell).collect();
    let mut spare = vec![Cell::default(); cells.len()];
    for shift in [0, RADIX_BITS] {
        let bucket = |cell: &Cell| (cell.number >> shift) as usize % BUCKETS;
        let mut next = [0_u32; BUCKETS];
        cells.iter().for_each(|cell| next[bucket(cell)] += 1);
        // From each bucket's count to its first place.
        next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for cell in &cells {
            spare[next[bucket(cell)] as usize] = *cell;
            next[bucket(cell)] += 1;
        }
        std::mem::swap(&mut cells, &mut spare);
    }
    Some(cells)
}

/// Calls `visit` with each run of two or more items that are alike. Such runs are rare, and this
/// passes over the rest far more quickly than `chunk_by` would.
fn for_each_run<T>(
    items: &[T],
    are_alike: impl Fn(&T, &T) -> bool,
    mut visit: impl FnMut(Range<usize>),
) {
    let mut from = 0;
    while let Some(offset) = items[from..].windows(2).position(|pair| are_alike(&pair[0], &pair[1]))
    {
        let start = from + offset;
        from =
            start + items[start..].iter().take_while(|item| are_alike(&items[start], item)).count();
        visit(start..from);
    }
}

/// The distances from `centre`, in order, by merging inward from both ends.
pub(crate) fn folded(sorted: &[Entry], centre: f64) -> Vec<Entry> {
    let (mut low, mut high) = (0, sorted.len());
    let mut merged = vec![Entry::default(); sorted.len()];
    for slot in merged.iter_mut().rev() {
        let takes_low = centre - sorted[low].value > sorted[high - 1].value - centre;
        let Entry { value, place } = sorted[select_unpredictable(takes_low, low, high - 1)];
        *slot = Entry { value: (value - centre).abs(), place };
        (low, high) = (low + usize::from(takes_low), high - usize::from(!takes_low));
    }
    merged
}

/// The scores of the ranks among so many draws. Every variable of a run has the same ones.
#[derive(Default)]
struct Scores {
    whole: Vec<f64>,
    /// For the ranks halfway to the next, which only ties have. NaN until one is needed.
    halves: Vec<f64>,
}

/// Each entry's normal score, at its own place.
pub(crate) fn normal_scores(sorted: &[Entry]) -> Vec<f64> {
    thread_local! {
        static KNOWN: RefCell<Scores> = RefCell::default();
    }
    let count = sorted.len();
    let score = |rank: f64| Normal::standard().inverse_cdf((rank - 0.375) / (count as f64 + 0.25));
    let mut scores = vec![0.0; count];
    KNOWN.with_borrow_mut(|known| {
        if known.whole.len() != count {
            *known = Scores {
                whole: (1..=count).map(|rank| score(rank as f64)).collect(),
                halves: vec![f64::NAN; count],
            };
        }
        sorted.iter().zip(&known.whole).for_each(|(entry, &score)| scores[entry.place] = score);
        for_each_run(
            sorted,
            |a, b| a.value == b.value,
            |ties| {
                let middle = (ties.start + ties.end - 1) / 2;
                let shared = if ties.len() % 2 == 1 {
                    &mut known.whole[middle]
                } else {
                    &mut known.halves[middle]
                };
                if shared.is_nan() {
                    *shared = score(middle as f64 + 1.5);
                }
                sorted[ties].iter().for_each(|entry| scores[entry.place] = *shared);
            },
        );
    });
    scores
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_radix_sort_agrees_with_comparing() {
        let spread = |i: u32| (f64::from(i) * 0.754_877_666).fract() - 0.5;
        let shapes: [fn(f64) -> f64; 5] = [
            |x| x,
            |x| (9.0 * x).round(),
            |x| 1.0 / x.powi(9),
            |x| 1e9 + 1e-6 * x,
            |x| if x > 0.499 { f64::NAN } else { x },
        ];
        for shape in shapes {
            let mut values: Vec<_> = (0..5_000).map(spread).map(shape).collect();
            let found: Vec<_> =
                super::sorted(&values).iter().map(|entry| values[entry.place].to_bits()).collect();
            values.sort_by(f64::total_cmp);
            assert!(values.iter().map(|value| value.to_bits()).eq(found));
        }
    }
}

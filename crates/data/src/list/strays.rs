//! Tells a few mistyped dates from the run of the others.
//!
//! Dates are strays if they are few, and lie past a stretch in which the rate of the year before
//! would have brought many more.

use crate::period::{Period, day_number};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Strays are at most this many, or this share of all the dates if that is more.
const FEW: f64 = 3.0;
const FEW_SHARE: f64 = 0.01;
/// By chance, a stretch that expects this many is empty about once in 100,000 times.
const SURELY_SEEN: f64 = 12.0;
/// Strays are under this share of what their stretch expects.
const THIN: f64 = 0.2;
const YEAR: i32 = 365;
/// Reports may come in quarterly batches.
const SHORTEST_LATE: i32 = 100;
/// An epidemic's first years are sparse, so early strays must lie further off.
const SHORTEST_EARLY: i32 = 2 * YEAR;
/// Past this many days, a date is a stray however sparse the rest.
const LONGEST: i32 = 10 * YEAR;

/// The last day that is no stray's. `ends` are the dates' last days in order, with their people.
fn last_usual(ends: &[(i32, f64)], shortest: i32) -> i32 {
    let total: f64 = ends.iter().map(|(_, people)| people).sum();
    let (mut last, mut beyond) = (i32::MAX, 0.0);
    for at in (1..ends.len()).rev() {
        beyond += ends[at].1;
        if beyond > FEW.max(FEW_SHARE * total) || 2.0 * beyond >= total {
            break;
        }
        let (before, gap) = (ends[at - 1].0, ends[at].0 - ends[at - 1].0);
        let recent = ends[..at].iter().rev().take_while(|(end, _)| before - end < YEAR);
        let expected =
            recent.map(|(_, people)| people).sum::<f64>() * f64::from(gap) / f64::from(YEAR);
        if gap > LONGEST || (gap > shortest && expected >= SURELY_SEEN && beyond < THIN * expected)
        {
            last = before;
        }
    }
    last
}

/// The days within which the middle of a date that is no stray lies. Each date comes with its people.
pub(crate) fn usual_days(dates: impl Iterator<Item = (Period, f64)>) -> RangeInclusive<i32> {
    let (mut ends, mut starts) = (BTreeMap::new(), BTreeMap::new());
    for (date, people) in dates {
        *ends.entry(day_number(date.last)).or_insert(0.0) += people;
        // Negated, the start is found as the end is.
        *starts.entry(-day_number(date.first)).or_insert(0.0) += people;
    }
    -last_usual(&Vec::from_iter(starts), SHORTEST_EARLY)
        ..=last_usual(&Vec::from_iter(ends), SHORTEST_LATE)
}

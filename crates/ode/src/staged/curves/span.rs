//! The years that the curves span.

use crate::Series;

/// The model starts empty this many years before the first row, by when few are still undiagnosed.
const LEAD_YEARS: i32 = 15;
/// The epidemic's first year, and the test's.
const FIRST_INFECTIONS: i32 = 1978;
const FIRST_TESTS: i32 = 1984;
const LATEST_TESTS: i32 = 1987;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Years {
    /// Nobody is infected before this year.
    pub(crate) start: i32,
    /// Nobody is diagnosed before AIDS before this one.
    pub(crate) testing: i32,
    /// The first and last with counts.
    pub(crate) first: i32,
    pub(crate) last: i32,
}

impl Years {
    /// The two calendar dates hold unless the series contradicts them.
    pub(crate) fn of(series: &Series) -> Self {
        let counted = series.counted_years();
        let (first, last) = (counted[0], counted[counted.len() - 1]);
        let is_dated = first > FIRST_INFECTIONS && last > FIRST_TESTS;
        let is_dated = is_dated && (first >= FIRST_TESTS || !series.lacks_history(first));
        let start =
            if is_dated { (first - LEAD_YEARS).max(FIRST_INFECTIONS) } else { first - LEAD_YEARS };
        let is_tested = |year: i32| {
            series.spans(year, year).iter().any(|span| span.counts[0] > 0.0)
                || series
                    .details(year)
                    .cd4
                    .is_some_and(|counts| counts.iter().any(|count| *count > 0.0))
        };
        let waits = is_dated && !(first..FIRST_TESTS).any(is_tested);
        // Some countries had the test a year or two later.
        let is_untested = |year: &i32| *year >= first && !is_tested(*year);
        let tests =
            FIRST_TESTS + (FIRST_TESTS..LATEST_TESTS).take_while(is_untested).count() as i32;
        Self {
            start,
            testing: if waits { start.max(tests.min(last - 1)) } else { start },
            first,
            last,
        }
    }

    /// Whether the counts go back to when testing began, so that hardly anyone was diagnosed before them.
    pub(crate) fn starts_with_the_test(self) -> bool {
        (FIRST_INFECTIONS..LATEST_TESTS).contains(&self.first)
    }

    /// Reaching back to the first infections, which AIDS cases tell of.
    pub(crate) fn since_the_beginning(self) -> Self {
        let start = if self.start - FIRST_INFECTIONS <= 2 * LEAD_YEARS {
            self.start.min(FIRST_INFECTIONS)
        } else {
            self.start
        };
        Self {
            start,
            testing: if start < self.start { self.testing.min(FIRST_TESTS) } else { self.testing },
            ..self
        }
    }
}

//! Reporting delay, by the product-limit method in reversed time (Lawless 1994).
//!
//! A case is seen only if its delay is at most its `room`, the days from its diagnosis to the end of
//! the reports. So the chance that a delay is at most d is estimated from the longest downwards:
//!
//! ```text
//! F(d) = Π over s > d of (1 − n_s / N_s)
//! ```
//!
//! n_s cases have a delay of s days, and N_s have a delay of at most s and room for s.

/// Older cases show an older system's delays, and any backlog from when the register began.
const RECENT_DAYS: i32 = 3_652;
/// With under twenty cases that could show a delay, one of them would decide the whole curve.
const FEWEST_AT_RISK: f64 = 19.5;

/// One case's days, counted from any one day.
#[derive(Debug, Clone, Copy)]
pub(super) struct Report {
    pub(super) diagnosed: i32,
    pub(super) notified: i32,
    pub(super) people: f64,
}

pub(super) struct Delay {
    /// The last day of the reports.
    end: i32,
    /// F, for each number of days.
    reported: Vec<f64>,
}

impl Delay {
    /// Every case is reported on the day of its diagnosis.
    pub(super) fn none(end: i32) -> Self {
        Self { end, reported: Vec::new() }
    }

    /// `None` if there are too few recent reports.
    pub(super) fn estimate(reports: impl Iterator<Item = Report>, end: i32) -> Option<Self> {
        let days = RECENT_DAYS as usize + 1;
        // N_s changes by one where a case's delay is reached, and again past its room.
        let (mut delayed, mut changes) = (vec![0.0; days], vec![0.0; days + 1]);
        for Report { diagnosed, notified, people } in reports {
            let room = end - diagnosed;
            if (0..=RECENT_DAYS).contains(&room) {
                let delay = (notified - diagnosed).clamp(0, room) as usize;
                delayed[delay] += people;
                changes[delay] += people;
                changes[room as usize + 1] -= people;
            }
        }
        (delayed.iter().sum::<f64>() >= FEWEST_AT_RISK).then_some(())?;
        let (mut reported, mut chance, mut at_risk) = (vec![1.0; days], 1.0, 0.0);
        for day in (0..days).rev() {
            reported[day] = chance;
            at_risk -= changes[day + 1];
            if at_risk >= FEWEST_AT_RISK {
                chance *= 1.0 - delayed[day] / at_risk;
            }
        }
        Some(Self { end, reported })
    }

    /// The sum, over these days, of the chance that a diagnosis made on one has been reported.
    pub(super) fn reported_days(&self, days: std::ops::RangeInclusive<i32>) -> f64 {
        let rooms = days.filter_map(|day| usize::try_from(self.end - day).ok());
        rooms.map(|room| self.reported.get(room).copied().unwrap_or(1.0)).sum()
    }
}

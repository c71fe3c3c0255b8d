//! One year of a fitted epidemic.

use super::STAGES;
use super::stepping::People;

/// Its numbers add up over groups. Stocks and rates are those at the end of the year.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) people: People,
    pub(super) infections: f64,
    /// The infections, times the years that they would wait for diagnosis at this year's rates.
    pub(super) waiting: f64,
    /// People a year.
    pub(super) infecting: f64,
    pub(super) detecting: f64,
    /// As they would be recorded.
    pub(super) early: f64,
    pub(super) late: f64,
    pub(super) cd4: [f64; STAGES],
    /// Diagnoses since the end of the first year.
    pub(super) since_first: f64,
    /// Y, Z and W.
    pub(super) known: [f64; 3],
    pub(super) living_diagnosed: f64,
}

impl Row {
    pub(super) fn undiagnosed(&self) -> f64 {
        self.people.iter().sum()
    }

    /// This plus `factor` times `other`.
    pub(super) fn plus(&self, factor: f64, other: &Self) -> Self {
        let add = |own: f64, other: f64| own + factor * other;
        Self {
            people: std::array::from_fn(|i| add(self.people[i], other.people[i])),
            infections: add(self.infections, other.infections),
            waiting: add(self.waiting, other.waiting),
            infecting: add(self.infecting, other.infecting),
            detecting: add(self.detecting, other.detecting),
            early: add(self.early, other.early),
            late: add(self.late, other.late),
            cd4: std::array::from_fn(|i| add(self.cd4[i], other.cd4[i])),
            since_first: add(self.since_first, other.since_first),
            known: std::array::from_fn(|i| add(self.known[i], other.known[i])),
            living_diagnosed: add(self.living_diagnosed, other.living_diagnosed),
        }
    }
}

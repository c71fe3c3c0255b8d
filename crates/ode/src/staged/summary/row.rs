//! One year of a fitted epidemic.

use crate::staged::STAGES;

/// Its numbers add up over groups. Stocks and rates are those at the end of the year.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Row {
    /// The undiagnosed: in primary infection, then in each CD4 stage.
    pub(super) people: [f64; STAGES + 1],
    pub(crate) infections: f64,
    /// The infections, times the years that they would wait for diagnosis at this year's rates.
    pub(super) waiting: f64,
    /// People a year.
    pub(super) infecting: f64,
    pub(super) detecting: f64,
    /// As they would be recorded.
    pub(super) early: f64,
    pub(super) late: f64,
    pub(super) cd4: [f64; STAGES],
    /// The variance of the recorded diagnoses, and the SD that a year's shock to detection adds.
    pub(super) noise: f64,
    pub(super) shock: f64,
    /// Diagnoses since the end of the first year.
    pub(super) since_first: f64,
    /// Y, Z and W.
    pub(super) known: [f64; 3],
    pub(super) living_diagnosed: f64,
}

impl Row {
    pub(crate) fn undiagnosed(&self) -> f64 {
        self.people.iter().sum()
    }

    /// This plus `factor` times `other`.
    pub(super) fn plus(&self, factor: f64, other: &Self) -> Self {
        self.zip(other, |own, other| own + factor * other)
    }

    /// Each number with its like in `other`.
    pub(super) fn zip(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            people: std::array::from_fn(|i| join(self.people[i], other.people[i])),
            infections: join(self.infections, other.infections),
            waiting: join(self.waiting, other.waiting),
            infecting: join(self.infecting, other.infecting),
            detecting: join(self.detecting, other.detecting),
            early: join(self.early, other.early),
            late: join(self.late, other.late),
            cd4: std::array::from_fn(|i| join(self.cd4[i], other.cd4[i])),
            noise: join(self.noise, other.noise),
            shock: join(self.shock, other.shock),
            since_first: join(self.since_first, other.since_first),
            known: std::array::from_fn(|i| join(self.known[i], other.known[i])),
            living_diagnosed: join(self.living_diagnosed, other.living_diagnosed),
        }
    }
}

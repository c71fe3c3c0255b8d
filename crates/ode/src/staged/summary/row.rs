//! One year of a fitted epidemic.

use crate::ARRIVAL_BANDS;
use crate::staged::STAGES;

/// Its numbers add up over groups. Stocks and rates are those at the end of the year.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Row {
    /// The undiagnosed: in primary infection, then in each CD4 stage.
    pub(super) people: [f64; STAGES + 1],
    /// The variance that chance adds to their sum, given the rates.
    pub(super) chance: f64,
    /// Those of them who came infected.
    pub(super) arrived: f64,
    pub(crate) infections: f64,
    pub(super) born_abroad_infections: f64,
    pub(super) arrivals: f64,
    /// The infections, times the years that they would wait for diagnosis at this year's rates.
    pub(super) waiting: f64,
    /// People a year.
    pub(super) infecting: f64,
    pub(super) detecting: f64,
    /// As they would be recorded.
    pub(super) early: f64,
    pub(super) late: f64,
    pub(super) cd4: [f64; STAGES],
    pub(super) recent: f64,
    pub(super) born_abroad: f64,
    pub(super) since_arrival: [f64; ARRIVAL_BANDS.len()],
    pub(super) aids_cases: f64,
    /// The variance of the recorded diagnoses, and the SD that a year's shock to detection adds.
    pub(super) noise: f64,
    pub(super) shock: f64,
    /// Diagnoses since the end of the first year.
    pub(super) since_first: f64,
    /// The living diagnosed whom an incomplete early register lacks.
    pub(super) unrecorded: f64,
    /// Y, Z and W.
    pub(super) known: [f64; 3],
    pub(super) living_diagnosed: f64,
}

impl Row {
    pub(crate) fn undiagnosed(&self) -> f64 {
        self.people.iter().sum()
    }

    /// Everyone living with HIV. It can be divided by.
    pub(super) fn living(&self) -> f64 {
        (self.living_diagnosed + self.undiagnosed()).max(f64::MIN_POSITIVE)
    }

    pub(super) fn share_diagnosed(&self) -> f64 {
        self.living_diagnosed / self.living()
    }

    /// This plus `factor` times `other`.
    pub(super) fn plus(&self, factor: f64, other: &Self) -> Self {
        self.zip(other, |own, other| own + factor * other)
    }

    /// Each number with its like in `other`.
    pub(super) fn zip(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        macro_rules! joined {
            ($($number:ident)*; $($array:ident)*) => {
                Self {
                    $($number: join(self.$number, other.$number),)*
                    $($array: std::array::from_fn(|i| join(self.$array[i], other.$array[i])),)*
                }
            };
        }
        joined!(
            chance arrived infections born_abroad_infections arrivals waiting infecting detecting
            early late recent
            born_abroad aids_cases noise shock since_first unrecorded living_diagnosed;
            people cd4 since_arrival known
        )
    }
}

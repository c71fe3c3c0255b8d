//! A year's diagnoses by origin and kind, and the columns in which they are saved.

use crate::layout::{Kind, Role};

const KINDS: usize = 7;
const BANDS: usize = 6;
/// The first calendar year since arrival of each band.
const BAND_STARTS: [i32; BANDS] = [0, 1, 2, 3, 5, 10];
/// The kinds that follow the four CD4 stages.
pub(super) const LATE: usize = 4;
pub(super) const RECENT: usize = 5;
pub(super) const NO_COUNT: usize = 6;

macro_rules! roles {
    ($($origin:literal)*) => {
        [$(roles!($origin: "cd4_500" "cd4_350_499" "cd4_200_349" "cd4_under_200"
            "late" "recent" "no_cd4")),*]
    };
    ($origin:literal: $($kind:literal)*) => {
        [$(Role::new(concat!($origin, "_", $kind), Kind::Amount, "diagnoses of one origin and kind")
            .incidental()),*]
    };
}

pub(super) const CELLS: &[Role] = roles!(
    "born_here" "arrived_undated" "arrived_0" "arrived_1" "arrived_2" "arrived_3_4" "arrived_5_9" "arrived_10"
)
.as_flattened();

/// Where someone was born, and when they came.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Here,
    /// With the calendar years from arrival to diagnosis, if they are known.
    Abroad(Option<u8>),
}

/// A year's diagnoses whose origin is known, without those made abroad. Each array has the early ones in
/// the four CD4 stages, the late, the recent, and the early with no CD4 count.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ByOrigin {
    /// Born in the country.
    pub here: [f64; KINDS],
    /// Born abroad, with no date of arrival.
    pub undated: [f64; KINDS],
    /// Born abroad, and diagnosed 0, 1, 2, 3 to 4, 5 to 9, and 10 or more calendar years after arriving.
    pub arrived: [[f64; KINDS]; BANDS],
}

impl ByOrigin {
    /// The name of each count's column in a table, such as `arrived_3_4_late`.
    pub fn columns() -> impl Iterator<Item = &'static str> {
        CELLS.iter().map(|role| role.name)
    }

    /// The counts, in the order of their [`columns`](Self::columns).
    pub fn counts(&self) -> impl Iterator<Item = f64> {
        [&self.here, &self.undated].into_iter().chain(&self.arrived).flatten().copied()
    }

    pub(super) fn counts_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        [&mut self.here, &mut self.undated].into_iter().chain(&mut self.arrived).flatten()
    }

    /// The people of one kind.
    pub(super) fn of_kind(&self, kind: usize) -> f64 {
        self.counts().skip(kind).step_by(KINDS).sum()
    }

    /// The people born here, and abroad.
    pub(super) fn by_birth(&self) -> [f64; 2] {
        [self.here.iter().sum(), self.counts().skip(KINDS).sum()]
    }

    pub(super) fn add(&mut self, origin: Origin, kind: usize, people: f64) {
        let band = |years: u8| BAND_STARTS.partition_point(|start| *start <= i32::from(years)) - 1;
        match origin {
            Origin::Here => self.here[kind] += people,
            Origin::Abroad(None) => self.undated[kind] += people,
            Origin::Abroad(Some(years)) => self.arrived[band(years)][kind] += people,
        }
    }
}

//! Moves people between slots, and gives the derivatives of whatever was moved.
//!
//! The system is linear in people, so every move is one `Transfer`:
//!
//! ```text
//! m = α from + β to,    to += m,    from −= m (unless it is a copy)
//! dm = α d from + β d to + Σ (∂m / ∂level) d level
//! ```
//!
//! Replayed forwards on vectors, the transfers give every slot's slopes, for least squares. Replayed
//! backwards, they give one sum's gradient at about the cost of the values, for MCMC. A new flow is
//! made of these moves, and so needs no derivative of its own.

use super::rate::{Passage, Rate, Slope};
use crate::staged::Level;
use nalgebra::DMatrix;
use std::ops::Range;

/// The slot that always holds 1, from which people enter.
pub(super) const OUTSIDE: usize = 0;
/// Levels are logs or log odds, so this is a relative step, at which a difference is good to 10⁻¹⁰.
const NUDGE: f64 = 1e-5;
/// A slope under this share of a pool's largest is dropped. That takes some forty years.
const NEGLIGIBLE: f64 = 1e-7;

#[derive(Clone, Copy)]
struct Transfer<'a> {
    from: u32,
    to: u32,
    /// α and β.
    of_from: f64,
    of_to: f64,
    /// 1, or 0 for a copy.
    taken: f64,
    slopes: [Slope<'a>; 2],
}

pub(crate) struct Ledger<'a> {
    parameters: &'a [f64],
    pub(crate) slots: Vec<f64>,
    /// The transfers of each year, if derivatives will be wanted.
    years: Option<Vec<Vec<Transfer<'a>>>>,
}

impl<'a> Ledger<'a> {
    pub(crate) fn new(parameters: &'a [f64], slots: usize, is_recording: bool) -> Self {
        let mut slots = vec![0.0; slots];
        slots[OUTSIDE] = 1.0;
        Self { parameters, slots, years: is_recording.then(Vec::new) }
    }

    pub(super) fn begin_year(&mut self) {
        if let Some(years) = &mut self.years {
            years.push(Vec::with_capacity(years.last().map_or(0, Vec::len)));
        }
    }

    /// Any smooth function of a level.
    #[inline(always)]
    pub(super) fn rate(&self, level: &'a Level, of: impl Fn(f64) -> f64) -> Rate<'a> {
        let at = level.at(self.parameters);
        if self.years.is_none() {
            return of(at).into();
        }
        let slope = (of(at + NUDGE) - of(at - NUDGE)) / (2.0 * NUDGE);
        Rate { value: of(at), slopes: [Some((level, slope)), None] }
    }

    /// `moved` is m, with its slopes.
    #[inline(always)]
    fn transfer(
        &mut self,
        [from, to]: [usize; 2],
        [of_from, of_to, taken]: [f64; 3],
        moved: Rate<'a>,
    ) {
        self.slots[to] += moved.value;
        self.slots[from] -= taken * moved.value;
        if let Some(year) = self.years.as_mut().and_then(|years| years.last_mut()) {
            let (from, to, slopes) = (from as u32, to as u32, moved.slopes);
            year.push(Transfer { from, to, of_from, of_to, taken, slopes });
        }
    }

    /// Moves a `share` of one slot's people to another.
    #[inline(always)]
    pub(super) fn shift(&mut self, from: usize, to: usize, share: Rate<'a>) {
        self.transfer([from, to], [share.value, 0.0, 1.0], share.times(self.slots[from]));
    }

    /// As `shift`, but they stay in the first slot too.
    #[inline(always)]
    pub(crate) fn copy(&mut self, from: usize, to: usize, share: Rate<'a>) {
        self.transfer([from, to], [share.value, 0.0, 0.0], share.times(self.slots[from]));
    }

    #[inline(always)]
    pub(super) fn clear(&mut self, slot: usize) {
        self.transfer([OUTSIDE, slot], [0.0, -1.0, 0.0], (-self.slots[slot]).into());
    }

    /// Takes `pool` through a step. `passing` holds those who arrive in it, and then those who leave.
    #[inline(always)]
    pub(super) fn pass(&mut self, pool: usize, passing: usize, passage: &Passage<'a>) {
        let (people, arriving) = (self.slots[pool], self.slots[passing]);
        let Passage { kept, kept_of_arriving, detection, .. } = passage;
        let moved = (1.0 - kept.0) * people - kept_of_arriving.0 * arriving;
        let moved = detection.chained(moved, -kept.1 * people - kept_of_arriving.1 * arriving);
        self.transfer([pool, passing], [1.0 - kept.0, -kept_of_arriving.0, 1.0], moved);
    }

    /// A column for each slot, with its derivative by each parameter. Only the first `carried` slots
    /// pass people on from one year to the next.
    pub(crate) fn slopes(&self, carried: usize) -> DMatrix<f64> {
        let size = self.parameters.len();
        let mut matrix = DMatrix::zeros(size, self.slots.len());
        let mut slots: Vec<_> = matrix.as_mut_slice().chunks_exact_mut(size).collect();
        // The parameters that have a say in the carried slots.
        let mut live = 0..0;
        for year in self.years.iter().flatten() {
            for own in year {
                if let Ok([from, to]) = slots.get_disjoint_mut([own.from as usize, own.to as usize])
                {
                    own.forwards(from, to, &mut live);
                }
            }
            forget(&mut slots[..carried], &mut live);
        }
        matrix
    }

    /// Adds to `gradient` that of the sum of the slots, each times its weight.
    pub(crate) fn add_gradient(&self, mut weights: Vec<f64>, gradient: &mut [f64]) {
        for own in self.years.iter().flatten().flatten().rev() {
            let (from, to) = (own.from as usize, own.to as usize);
            let of_moved = weights[to] - own.taken * weights[from];
            weights[from] += own.of_from * of_moved;
            weights[to] += own.of_to * of_moved;
            for (level, slope) in own.slopes.iter().flatten() {
                level.add_to(gradient, slope * of_moved);
            }
        }
    }
}

impl Transfer<'_> {
    #[inline(always)]
    fn forwards(&self, from: &mut [f64], to: &mut [f64], live: &mut Range<usize>) {
        let Self { of_from, of_to, taken, .. } = *self;
        for (from, to) in from[live.clone()].iter_mut().zip(&mut to[live.clone()]) {
            let moved = of_from * *from + of_to * *to;
            (*from, *to) = (*from - taken * moved, *to + moved);
        }
        for (level, slope) in self.slopes.iter().flatten() {
            for term in &level.0 {
                to[term.index] += slope * term.weight;
                from[term.index] -= taken * slope * term.weight;
                *live = live.start.min(term.index)..live.end.max(term.index + 1);
            }
        }
    }
}

/// Drops the earliest parameters, for as long as they no longer matter to any slot.
fn forget(slots: &mut [&mut [f64]], live: &mut Range<usize>) {
    let mut kept = live.end;
    for slopes in slots.iter().map(|slot| &slot[live.clone()]) {
        let least = NEGLIGIBLE * slopes.iter().fold(0.0, |most, slope| slope.abs().max(most));
        let first = slopes.iter().position(|slope| slope.abs() > least);
        kept = first.map_or(kept, |first| kept.min(live.start + first));
        if kept == live.start {
            return;
        }
    }
    slots.iter_mut().for_each(|slot| slot[live.start..kept].fill(0.0));
    live.start = kept;
}

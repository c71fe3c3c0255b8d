//! Who has acts with whom.
//!
//! With A_g group g's acts and v_g the share of them in the venue, the share of g's acts that are with h
//! is (Faissol et al. 2007):
//!
//! ```text
//! z_gh = v_g (v_h A_h / Σ v A) + (1 − v_g) ((1 − v_h) A_h / Σ (1 − v) A)
//! ```

use nalgebra::DMatrix;

/// One group's acts with non-main partners.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The yearly total over all its members, A.
    pub acts: f64,
    /// The share of them in the venue, v. Closure makes it 0.
    pub venue_share: f64,
}

impl Activity {
    /// A group with these acts.
    pub fn new(acts: f64, venue_share: f64) -> Self {
        Self { acts, venue_share }
    }
}

/// Turns the groups' activity into a mixing matrix.
pub trait MixingRule: Send + Sync {
    /// Row g, column h is the share of g's acts that are with h. Each row sums to 1.
    fn shares(&self, groups: &[Activity]) -> DMatrix<f64>;
}

/// The paper's rule: partners are drawn in proportion to their acts, in the venue and out of it.
#[derive(Debug, Clone, Copy, Default)]
pub struct VenueMixing;

impl MixingRule for VenueMixing {
    fn shares(&self, groups: &[Activity]) -> DMatrix<f64> {
        let inside: f64 = groups.iter().map(|group| group.acts * group.venue_share).sum();
        let outside: f64 = groups.iter().map(|group| group.acts * (1.0 - group.venue_share)).sum();
        DMatrix::from_fn(groups.len(), groups.len(), |g, h| {
            let (own, other) = (groups[g].venue_share, groups[h]);
            let (met_inside, met_outside) = (
                other.acts * other.venue_share / inside,
                other.acts * (1.0 - other.venue_share) / outside,
            );
            // Only a group with no acts can point at an empty setting, and its row must still be shares.
            match (inside > 0.0, outside > 0.0) {
                (true, true) => own * met_inside + (1.0 - own) * met_outside,
                (true, false) => met_inside,
                (false, true) => met_outside,
                (false, false) => f64::from(g == h),
            }
        })
    }
}

/// A matrix given outright. It holds while any group uses the venue; otherwise mixing is proportional.
impl MixingRule for DMatrix<f64> {
    fn shares(&self, groups: &[Activity]) -> DMatrix<f64> {
        if groups.iter().any(|group| group.venue_share > 0.0) {
            self.clone()
        } else {
            VenueMixing.shares(groups)
        }
    }
}

impl<T: MixingRule + ?Sized> MixingRule for std::sync::Arc<T> {
    fn shares(&self, groups: &[Activity]) -> DMatrix<f64> {
        T::shares(self, groups)
    }
}

/// Gives `group` this share of its acts with itself. The others' shares with it follow, so that
/// acts balance for as long as they have enough.
pub(crate) fn set_within(
    shares: &mut DMatrix<f64>,
    groups: &[Activity],
    group: usize,
    within: f64,
) {
    if groups.len() > 1 {
        pin(shares, groups, (group, group), within);
        for other in (0..groups.len()).filter(|&other| other != group && groups[other].acts > 0.0) {
            let owed = shares[(group, other)] * groups[group].acts / groups[other].acts;
            pin(shares, groups, (other, group), owed.min(1.0));
        }
    }
}

/// Fixes one cell, and spreads the rest of its row as it was, or else by acts, or else evenly.
fn pin(shares: &mut DMatrix<f64>, groups: &[Activity], (row, column): (usize, usize), share: f64) {
    let others = || (0..groups.len()).filter(|&other| other != column);
    let (before, acts): (f64, f64) =
        (others().map(|h| shares[(row, h)]).sum(), others().map(|h| groups[h].acts).sum());
    for h in others() {
        let weight = if before > 0.0 {
            shares[(row, h)] / before
        } else if acts > 0.0 {
            groups[h].acts / acts
        } else {
            1.0 / (groups.len() - 1) as f64
        };
        shares[(row, h)] = (1.0 - share) * weight;
    }
    shares[(row, column)] = share;
}

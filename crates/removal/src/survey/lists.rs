//! A survey's own evidence on scale, as lists of people of whom it saw some.

use super::{Round, Survey};
use crate::Error;
use crate::rounding::round_half_up;

/// K people, of whom a round saw r.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sighting {
    pub(crate) round: usize,
    pub(crate) listed: f64,
    pub(crate) seen: f64,
}

/// The normal prior of how far a list's people differ from others in their log-odds of being tested.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bias {
    pub(crate) mean: f64,
    pub(crate) sd: f64,
}

impl Bias {
    /// The diagnosed are reached much as the other infected are.
    pub(crate) const OF_KNOWN: Self = Self { mean: 0.0, sd: 0.2 };
    /// Where reach varies between people with some CV, returners are 1 + CV² times as likely to be
    /// seen. That can only be above 1, and is 2 at a CV of 1.
    const OF_RETURNING: Self = Self { mean: 0.35, sd: 0.35 };
    /// Service and token multipliers disagree by this much beyond sampling error, over 114 sites in
    /// the database of Stevens et al. (2024).
    const OF_LISTED: Self = Self { mean: 0.0, sd: 0.7 };
}

pub(crate) const KNOWN_POSITIVE: &str = "known_positive";

/// One of a survey's own sources of evidence on scale.
pub(crate) struct List {
    pub(crate) name: &'static str,
    pub(crate) sightings: Vec<Sighting>,
    /// Unless the model states one for every list.
    pub(crate) bias: Bias,
}

/// From a round and its number, a list's length and those seen of it.
type Counts<'a> = &'a dyn Fn(usize, &Round) -> Option<(f64, u64)>;

impl Survey {
    /// Whether it has any evidence on scale of its own.
    ///
    /// # Errors
    /// If a round has more known positives than there are known people.
    pub fn has_lists(&self) -> Result<bool, Error> {
        Ok(!self.lists()?.is_empty())
    }

    /// The lists that have anyone on them.
    pub(crate) fn lists(&self) -> Result<Vec<List>, Error> {
        let known = self.known_before();
        let list = |name, bias, counts: Counts<'_>| {
            let each = self.rounds.iter().enumerate().filter_map(|(round, own)| {
                counts(round, own).map(|(listed, seen)| Sighting {
                    round,
                    listed,
                    seen: seen as f64,
                })
            });
            List {
                name,
                bias,
                sightings: each.filter(|sighting| sighting.listed + sighting.seen > 0.0).collect(),
            }
        };
        let lists = [
            list(KNOWN_POSITIVE, Bias::OF_KNOWN, &|j, round| {
                round.known.and(round.known_positive).map(|seen| (known[j], seen))
            }),
            list("returning", Bias::OF_RETURNING, &|j, round| {
                // Those of the last round who are still there are only an expectation.
                let (before, seen) = (&self.rounds[j.checked_sub(1)?], round.returning?);
                Some((round_half_up(before.survival * before.tested as f64).max(seen as f64), seen))
            }),
            list("listed_seen", Bias::OF_LISTED, &|_, round| {
                round.list.map(|(listed, seen)| (listed as f64, seen))
            }),
        ];
        if let Some(over) =
            lists[0].sightings.iter().find(|sighting| sighting.seen > sighting.listed)
        {
            return Err(Error::TooManyKnown {
                round: over.round + 1,
                seen: over.seen,
                known: over.listed,
            });
        }
        Ok(lists.into_iter().filter(|list| !list.sightings.is_empty()).collect())
    }
}

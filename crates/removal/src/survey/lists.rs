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

/// One of a survey's own sources of evidence on scale.
pub(crate) struct List {
    pub(crate) name: &'static str,
    pub(crate) sightings: Vec<Sighting>,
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
        let list = |name, counts: Counts<'_>| {
            let each = self.rounds.iter().enumerate().filter_map(|(round, own)| {
                counts(round, own).map(|(listed, seen)| Sighting {
                    round,
                    listed,
                    seen: seen as f64,
                })
            });
            List {
                name,
                sightings: each.filter(|sighting| sighting.listed + sighting.seen > 0.0).collect(),
            }
        };
        let lists = [
            list("known_positive", &|j, round| {
                round.known.and(round.known_positive).map(|seen| (known[j], seen))
            }),
            list("returning", &|j, round| {
                // Those of the last round who are still there are only an expectation.
                let (before, seen) = (&self.rounds[j.checked_sub(1)?], round.returning?);
                Some((round_half_up(before.survival * before.tested as f64).max(seen as f64), seen))
            }),
            list("listed_seen", &|_, round| round.list.map(|(listed, seen)| (listed as f64, seen))),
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

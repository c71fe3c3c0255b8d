//! A population, its behaviour, and the policies and ranges to try on it.

mod check;
mod keys;
mod layout;
mod read;
mod tree;

pub(crate) use keys::{DURATIONS, Global, Group};

use crate::{Error, Venue};
use layout::Layout;
use nalgebra::DMatrix;
use std::sync::Arc;

/// A named choice: the venue open or closed, and some inputs changed.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Policy {
    /// Its name.
    pub name: String,
    /// Whether the venue stays open.
    pub venue: Venue,
    /// Paths and their values, for [`Scenario::with_all`].
    pub changes: Vec<(String, f64)>,
}

/// The values that an input may plausibly take, all equally likely.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Range {
    /// The input's path.
    pub path: String,
    /// The least value.
    pub low: f64,
    /// The greatest value.
    pub high: f64,
    #[serde(skip)]
    pub(crate) slots: Vec<usize>,
}

impl Range {
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.slots.iter().any(|slot| other.slots.contains(slot))
    }
}

/// A checked set of inputs. Each is named by its path in the file, such as `hiv.per_act_risk`.
/// `syphilis.multiplier` names all three multipliers, and `groups.*.condom_use` that of every group.
#[derive(Debug, Clone)]
pub struct Scenario {
    layout: Arc<Layout>,
    /// NaN where an optional input is unset.
    values: Vec<f64>,
    /// The line of the file that gave each value.
    lines: Arc<Vec<Option<usize>>>,
    policies: Arc<Vec<Policy>>,
    ranges: Arc<Vec<Range>>,
}

impl Scenario {
    /// A copy with one input changed.
    ///
    /// # Errors
    /// As [`Scenario::with_all`].
    pub fn with(&self, path: &str, value: f64) -> Result<Self, Error> {
        self.with_all(&[(path, value)])
    }

    /// A copy with several inputs changed. An input that is set loses its range.
    ///
    /// # Errors
    /// If a path is unknown, or values are out of range or at odds with each other.
    pub fn with_all(&self, changes: &[(impl AsRef<str>, f64)]) -> Result<Self, Error> {
        let mut changed = self.clone();
        for (path, value) in changes {
            for slot in self.layout.resolve_for(path.as_ref(), &[*value], None)? {
                changed.values[slot] = *value;
                Arc::make_mut(&mut changed.lines)[slot] = None;
                Arc::make_mut(&mut changed.ranges).retain(|range| !range.slots.contains(&slot));
            }
        }
        changed.check().map(|()| changed)
    }

    /// The value of an input, if there is one.
    pub fn get(&self, path: &str) -> Option<f64> {
        set(self.values[self.layout.resolve(path, None).ok()?[0]])
    }

    /// Every input that has a value, with its path.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, f64)> {
        self.layout
            .slots
            .iter()
            .zip(&self.values)
            .filter_map(|(slot, value)| Some((slot.0.as_str(), set(*value)?)))
    }

    /// The groups' names, in the order of the file and of every result.
    pub fn groups(&self) -> &[String] {
        &self.layout.groups
    }

    /// The named policies.
    pub fn policies(&self) -> &[Policy] {
        &self.policies
    }

    /// The ranges of uncertainty.
    pub fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    /// Whether this input plays a part only in a projection over years.
    pub fn is_dynamic(path: &str) -> bool {
        ["dynamics.", "stages.", "awareness."].iter().any(|table| path.starts_with(table))
    }

    /// Whether any such input has been given.
    pub fn has_dynamics(&self) -> bool {
        let given = |((key, field), value): (&(String, keys::Field), &f64)| {
            Self::is_dynamic(key) && set(*value) != set(field.default())
        };
        self.layout.slots.iter().zip(&self.values).any(given)
    }

    pub(crate) fn range(&self, path: &str, low: f64, high: f64) -> Result<Range, Error> {
        Ok(Range {
            path: path.into(),
            low,
            high,
            slots: self.layout.resolve_for(path, &[low, high], None)?,
        })
    }

    /// Takes `base` with each range's input at a value. Where one of a set of shares moves, the
    /// others make room in proportion.
    pub(crate) fn vary(
        &mut self,
        base: &Self,
        ranges: &[Range],
        values: impl IntoIterator<Item = f64>,
    ) -> Result<(), Error> {
        self.values.copy_from_slice(&base.values);
        for (range, value) in ranges.iter().zip(values) {
            range.slots.iter().for_each(|&slot| self.values[slot] = value);
        }
        for whole in &base.layout.wholes {
            let free =
                whole.iter().filter(|slot| !ranges.iter().any(|range| range.slots.contains(slot)));
            let moved: f64 = whole.iter().map(|&slot| self.values[slot] - base.values[slot]).sum();
            let room: f64 = free.clone().map(|&slot| base.values[slot]).sum();
            if moved != 0.0 && room > 0.0 {
                free.for_each(|&slot| self.values[slot] *= (1.0 - moved / room).max(0.0));
            }
        }
        self.check()
    }

    pub(crate) fn global(&self, key: Global) -> f64 {
        self.values[key as usize]
    }

    pub(crate) fn optional(&self, key: Global) -> Option<f64> {
        set(self.global(key))
    }

    pub(crate) fn of(&self, group: usize, key: Group) -> f64 {
        self.values[self.layout.group(group) + key as usize]
    }

    pub(crate) fn global_mut(&mut self, key: Global) -> &mut f64 {
        &mut self.values[key as usize]
    }

    pub(crate) fn of_mut(&mut self, group: usize, key: Group) -> &mut f64 {
        &mut self.values[self.layout.group(group) + key as usize]
    }

    /// Each cofactor's prevalence, then its multipliers a, b and c.
    pub(crate) fn cofactors(&self) -> &[[f64; 4]] {
        self.values[self.layout.cofactor(0)..self.layout.group(0)].as_chunks().0
    }

    /// The group whose share of acts with itself is given, and that share.
    pub(crate) fn within_share(&self) -> Option<(usize, f64)> {
        (0..self.groups().len())
            .find_map(|group| Some((group, set(self.of(group, Group::WithinShare))?)))
    }

    pub(crate) fn matrix(&self, venue: Venue) -> Option<DMatrix<f64>> {
        let (start, size) = (self.layout.matrices[venue as usize]?, self.groups().len());
        Some(DMatrix::from_row_slice(size, size, &self.values[start..start + size * size]))
    }
}

fn set(value: f64) -> Option<f64> {
    (!value.is_nan()).then_some(value)
}

//! Where each input sits in a scenario's flat list of numbers.

use super::keys::{COFACTOR, Field, GLOBAL, GROUP, MIXING};
use crate::Error;
use std::collections::HashMap;

/// The tables for mixing matrices, in the order of [`crate::Venue`].
pub(crate) const MATRICES: [&str; 2] = ["mixing.open", "mixing.closed"];

#[derive(Debug, PartialEq)]
pub(crate) struct Layout {
    pub(crate) groups: Vec<String>,
    /// Each cofactor's table, syphilis first.
    pub(crate) cofactors: Vec<String>,
    /// Where each matrix starts, if it is given outright.
    pub(crate) matrices: [Option<usize>; 2],
    pub(crate) slots: Vec<(String, Field)>,
    /// Sets of inputs that must sum to 1.
    pub(crate) wholes: Vec<Vec<usize>>,
    index: HashMap<String, usize>,
}

impl Layout {
    pub(crate) fn new(groups: Vec<String>, cofactors: Vec<String>, given: [bool; 2]) -> Self {
        let mut slots: Vec<_> = GLOBAL.map(|field| (field.key.to_owned(), field)).into();
        slots.extend(
            cofactors
                .iter()
                .flat_map(|table| COFACTOR.map(|field| (format!("{table}.{}", field.key), field))),
        );
        let mut wholes = vec![(0..groups.len()).map(|g| slots.len() + g * GROUP.len()).collect()];
        slots.extend(
            groups.iter().flat_map(|name| {
                GROUP.map(|field| (format!("groups.{name}.{}", field.key), field))
            }),
        );
        let matrices = [0, 1].map(|which| {
            let start = given[which].then_some(slots.len())?;
            for row in &groups {
                wholes.push((slots.len()..slots.len() + groups.len()).collect());
                slots.extend(
                    groups
                        .iter()
                        .map(|column| (format!("{}.{row}.{column}", MATRICES[which]), MIXING)),
                );
            }
            Some(start)
        });
        let index = slots.iter().zip(0..).map(|(slot, at)| (slot.0.clone(), at)).collect();
        Self { groups, cofactors, matrices, slots, wholes, index }
    }

    pub(crate) fn cofactor(&self, which: usize) -> usize {
        GLOBAL.len() + which * COFACTOR.len()
    }

    pub(crate) fn group(&self, which: usize) -> usize {
        self.cofactor(self.cofactors.len()) + which * GROUP.len()
    }

    /// The inputs that a path names: one, a cofactor's three multipliers, or all that match a `*`.
    pub(crate) fn resolve(&self, path: &str, line: Option<usize>) -> Result<Vec<usize>, Error> {
        let bare = path.replace(['"', '\''], "");
        if let Some(&slot) = self.index.get(path).or(self.index.get(&bare)) {
            return Ok(vec![slot]);
        }
        let (start, end) = bare
            .split_once('*')
            .map_or((format!("{bare}_"), ""), |(start, end)| (start.into(), end));
        let joint = bare.ends_with(".multiplier") || (start == "groups." && end.starts_with('.'));
        let matches = self
            .slots
            .iter()
            .zip(0..)
            .filter(|((key, _), _)| joint && key.starts_with(&start) && key.ends_with(end));
        let slots: Vec<_> = matches.map(|(_, slot)| slot).collect();
        match slots.is_empty() {
            true => Err(Error::unknown(
                path,
                line,
                self.slots.iter().take(20_000).map(|slot| slot.0.as_str()),
            )),
            false => Ok(slots),
        }
    }

    /// As [`Self::resolve`], if every one of `values` suits the inputs.
    pub(crate) fn resolve_for(
        &self,
        path: &str,
        values: &[f64],
        line: Option<usize>,
    ) -> Result<Vec<usize>, Error> {
        let slots = self.resolve(path, line)?;
        for (low, high) in slots.iter().map(|&slot| self.slots[slot].1.range) {
            if let Some(value) = values.iter().find(|value| !(low..=high).contains(value)) {
                let cure = if high == 1.0 && (1.0..=100.0).contains(value) {
                    format!("; for {value}% write {}", value / 100.0)
                } else {
                    String::new()
                };
                return Err(Error::at(
                    line,
                    format!("{path} is {value}, but must be from {low} to {high}{cure}"),
                ));
            }
        }
        Ok(slots)
    }
}

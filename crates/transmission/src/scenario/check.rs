//! Checks across inputs.

use super::{DURATIONS, Global, Group, Scenario};
use crate::Error;

/// Wide enough for thirds written as 0.333333.
const SUM_TOLERANCE: f64 = 1e-5;

impl Scenario {
    pub(super) fn check(&self) -> Result<(), Error> {
        for whole in &self.layout.wholes {
            let sum: f64 = whole.iter().map(|&slot| self.values[slot]).sum();
            if (sum - 1.0).abs() > SUM_TOLERANCE {
                return Err(
                    self.fault(whole, &format!("sum to {}; shares must sum to 1", rounded(sum)))
                );
            }
        }
        self.check_risk()?;
        self.check_stages()?;
        let within = (0..self.groups().len())
            .map(|group| self.layout.group(group) + Group::WithinShare as usize);
        let mut given = within.filter(|&slot| !self.values[slot].is_nan());
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => Err(self.fault(
                &[first, second],
                "are both given; keep one, or give the whole matrix as mixing.open",
            )),
            _ => Ok(()),
        }
    }

    fn check_risk(&self) -> Result<(), Error> {
        let largest = |slots: &[usize]| {
            slots
                .iter()
                .copied()
                .filter(|&slot| self.values[slot] > 1.0)
                .max_by(|&a, &b| self.values[a].total_cmp(&self.values[b]))
        };
        let cofactors = (0..self.cofactors().len())
            .filter_map(|which| largest(&[1, 2, 3].map(|i| self.layout.cofactor(which) + i)));
        let stage = largest(&[Global::AcuteMultiplier as usize, Global::LateMultiplier as usize]);
        let factors = [Global::PerActRisk as usize].into_iter().chain(cofactors).chain(stage);
        match factors.clone().map(|slot| self.values[slot]).product::<f64>() {
            risk if risk > 1.0 + 1e-12 => Err(self.fault(
                &factors.collect::<Vec<_>>(),
                &format!(
                    "multiply to a per-act risk of {}, which is above 1; lower one",
                    rounded(risk)
                ),
            )),
            _ => Ok(()),
        }
    }

    fn check_stages(&self) -> Result<(), Error> {
        let given = |key| self.optional(key).is_some();
        let needs = [
            (
                Global::AcuteMultiplier,
                self.global(Global::AcuteMultiplier) != 1.0,
                Global::AcuteDuration,
            ),
            (
                Global::LateMultiplier,
                self.global(Global::LateMultiplier) != 1.0,
                Global::LateDuration,
            ),
            (Global::LateDuration, given(Global::LateDuration), Global::ChronicDuration),
        ];
        if let Some(&(key, _, needed)) =
            needs.iter().find(|(_, used, needed)| *used && !given(*needed))
        {
            return Err(self.fault(
                &[key as usize],
                &format!("needs {} too", self.layout.slots[needed as usize].0),
            ));
        }
        let Some(steps) = self.optional(Global::StepsPerYear) else { return Ok(()) };
        match DURATIONS.into_iter().find(|&key| self.global(key) * steps < 1.0 - 1e-9) {
            _ if steps.fract() != 0.0 => {
                Err(self.fault(&[Global::StepsPerYear as usize], "must be a whole number"))
            }
            Some(key) => Err(self.fault(
                &[key as usize, Global::StepsPerYear as usize],
                "make a stage shorter than a step; use more steps",
            )),
            None => Ok(()),
        }
    }

    /// Lists the inputs with their values. There is a line only if the file gave them all.
    fn fault(&self, slots: &[usize], problem: &str) -> Error {
        let each: Vec<_> = slots
            .iter()
            .take(8)
            .map(|&slot| format!("{} = {}", self.layout.slots[slot].0, rounded(self.values[slot])))
            .collect();
        let lines: Option<Vec<_>> = slots.iter().map(|&slot| self.lines[slot]).collect();
        let more = if slots.len() > each.len() { " and the rest" } else { "" };
        Error::at(
            lines.and_then(|lines| lines.into_iter().max()),
            format!("{}{more} {problem}", each.join(" and ")),
        )
    }
}

fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9
}

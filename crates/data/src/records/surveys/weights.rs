//! Sampling weights, told apart from the weights of people's bodies.

use super::columns::WEIGHT;
use crate::Error;
use crate::account::Log;
use crate::layout::has;
use crate::list::{List, Profile};
use crate::quote::quoted;
use std::ops::Range;

/// Adults' weights have a mean in this range, in kilograms or pounds, and vary less than this.
const BODY_MEANS: Range<f64> = 40.0..250.0;
const BODY_VARIATION: f64 = 0.4;

pub(super) struct Weights {
    profile: Profile<f64>,
    mean: f64,
}

impl Weights {
    /// `None` if the list has no column of sampling weights.
    pub(super) fn read(list: &List<'_>, log: &mut Log) -> Result<Option<Self>, Error> {
        let Some(header) = list.header(&WEIGHT) else { return Ok(None) };
        let is_sure = list.is_mapped(&WEIGHT) || has(WEIGHT.over[0], &header.key);
        let mut leave_out = |reason: &str| {
            let name = quoted(&header.text);
            let cure = "if it holds sampling weights, give it the role weight";
            log.note("body-weight", format!("{name} {reason}, and was not used; {cure}"));
            Ok(None)
        };
        let profile = match list.numbers([&WEIGHT]) {
            _ if !is_sure && !WEIGHT.is_called(&header.key) => return leave_out("has a unit"),
            Err(_) if !is_sure => return leave_out("holds more than numbers"),
            read => read.map(|[profile]| profile)?,
        };
        let rows = profile.rows_with(|_| true);
        let moment = |power: i32| {
            let each = profile.values().map(|(weight, rows)| weight.powi(power) * f64::from(rows));
            each.sum::<f64>() / f64::from(rows.max(1))
        };
        let mean = moment(1);
        if mean == 0.0 {
            return leave_out("holds no weights");
        } else if !is_sure
            && BODY_MEANS.contains(&mean)
            && moment(2) < mean * mean * (1.0 + BODY_VARIATION.powi(2))
        {
            return leave_out("looks like the weights of people's bodies");
        }
        let blanks = list.rows().len() as u32 - rows;
        log.note_count("blank-weights", "people with no weight were given the mean one", blanks);
        Ok(Some(Self { profile, mean }))
    }

    /// That of the person with these rows.
    pub(super) fn of(&self, rows: &[usize]) -> f64 {
        rows.iter().rev().find_map(|&row| self.profile.at(row)).unwrap_or(self.mean)
    }
}

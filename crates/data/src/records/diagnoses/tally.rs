//! One person in a list of cases, and what they add to a year's counts.

use super::columns::{
    AIDS_DATE, CAME_POSITIVE, CD4, CD4_DATE, DEATH_DATE, DIAGNOSIS_DATE, NOTIFICATION_DATE,
};
use super::{Counts, DiagnosisYear};
use crate::Error;
use crate::layout::Role;
use crate::number::{Readings, is_missing};
use crate::period::{Period, Unit, is_unknown};
use crate::records::dates::Dates;
use crate::table::{Table, yes_or_no};

pub(super) const DATES: [&Role; 5] =
    [&DIAGNOSIS_DATE, &AIDS_DATE, &CD4_DATE, &NOTIFICATION_DATE, &DEATH_DATE];

/// AIDS or a CD4 count this near to the diagnosis is taken to be at it.
const NEAR_DAYS: i32 = 90;
const NEAR_MONTHS: i32 = 3;
/// The lowest CD4 count of each stage but the last.
const STAGE_FLOORS: [f64; 3] = [500.0, 350.0, 200.0];
/// A higher count is a code for one that is missing, such as 9999.
const HIGHEST_CD4: f64 = 5_000.0;

/// How someone was diagnosed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Abroad,
    Late,
    /// With the CD4 stage, if it was measured in time.
    Early(Option<usize>),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Person {
    pub(super) diagnosed: Option<Period>,
    pub(super) notified: Option<Period>,
    pub(super) died: Option<i32>,
    pub(super) found: Found,
    pub(super) has_odd_cd4: bool,
}

/// Whether `later` is before `diagnosed` or soon after it, as finely as the coarser of them tells.
fn is_soon(diagnosed: Period, later: Period) -> bool {
    let month =
        |period: Period| 12 * i32::from(period.first.year()) + i32::from(period.first.month()) - 1;
    match diagnosed.unit.max(later.unit) {
        Unit::Day | Unit::Week => later.middle() - diagnosed.middle() <= NEAR_DAYS,
        Unit::Month => month(later) - month(diagnosed) <= NEAR_MONTHS,
        Unit::Quarter => month(later) / 3 <= month(diagnosed) / 3,
        _ => later.first <= diagnosed.last,
    }
}

impl Person {
    pub(super) fn read(table: &Table<'_>, dates: &Dates<'_>, row: usize) -> Result<Self, Error> {
        let [diagnosed, aids, measured, notified, died] = DATES.map(|role| dates.get(row, role));
        let (diagnosed, count) = (diagnosed?, cd4(table, row)?);
        let is_real = |count: &f64| (0.0..=HIGHEST_CD4).contains(count);
        let is_timely = diagnosed
            .zip(measured?)
            .is_none_or(|(one, other)| is_soon(one, other) && is_soon(other, one));
        let stage = |count: f64| STAGE_FLOORS.iter().filter(|floor| count < **floor).count();
        let found = match diagnosed.zip(aids?) {
            _ if came_positive(table, row)? => Found::Abroad,
            Some((diagnosed, aids)) if is_soon(diagnosed, aids) => Found::Late,
            _ => Found::Early(count.filter(|count| is_timely && is_real(count)).map(stage)),
        };
        let has_odd_cd4 = count.is_some_and(|count| !is_real(&count));
        Ok(Self {
            diagnosed,
            notified: notified?,
            died: died?.map(|died| died.year()),
            found,
            has_odd_cd4,
        })
    }

    pub(super) fn add_to(&self, year: &mut DiagnosisYear) {
        let is_late = f64::from(self.found == Found::Late);
        year.counts = match year.counts {
            Counts::Unsplit(all) => Counts::Unsplit(all + 1.0),
            Counts::Yearly(early, late) | Counts::Cumulative(early, late) => {
                Counts::Yearly(early + 1.0 - is_late, late + is_late)
            }
        };
        match (self.found, &mut year.cd4, &mut year.diagnosed_abroad) {
            (Found::Early(Some(stage)), Some(counts), _) => counts[stage] += 1.0,
            (Found::Abroad, _, Some(count)) => *count += 1.0,
            _ => {}
        }
    }
}

/// A bound stands for a count where it settles the stage.
fn cd4(table: &Table<'_>, row: usize) -> Result<Option<f64>, Error> {
    let text = table.text(row, &CD4);
    let readings = Readings::new(text.trim_start_matches(['<', '>', '≤', '≥', '=', ' ']));
    // Of 1.25 and 1,250, a CD4 count is the larger.
    let count = [readings.point, readings.comma]
        .into_iter()
        .flatten()
        .filter(|count| *count <= HIGHEST_CD4)
        .reduce(f64::max);
    match (text.chars().next(), count.or(readings.point).filter(|_| !readings.percent)) {
        (Some('<'), Some(bound)) if bound <= STAGE_FLOORS[2] => Ok(Some(0.0)),
        (Some('>' | '≥'), Some(bound)) if bound >= STAGE_FLOORS[0] => Ok(Some(bound)),
        (Some('<' | '>' | '≤' | '≥'), Some(_)) => Ok(None),
        (_, Some(count)) => Ok(Some(count)),
        _ if is_missing(text) || is_unknown(text) => Ok(None),
        _ => Err(table.error(
            row,
            &CD4,
            "this is not a CD4 count; give cells per mm³, or leave it blank",
        )),
    }
}

/// The European surveillance codes are PREVPOS, NEG and UNK.
fn came_positive(table: &Table<'_>, row: usize) -> Result<bool, Error> {
    match table.text(row, &CAME_POSITIVE) {
        text if is_missing(text) || ["NEG", "UNK"].iter().any(|code| code.eq_ignore_ascii_case(text)) => Ok(false),
        text if text.eq_ignore_ascii_case("PREVPOS") => Ok(true),
        text => yes_or_no(text).or(is_unknown(text).then_some(false)).ok_or_else(|| {
            table.error(row, &CAME_POSITIVE, "this must say whether the person was known to be positive before they came: yes or PREVPOS, no or NEG, or UNK")
        }),
    }
}

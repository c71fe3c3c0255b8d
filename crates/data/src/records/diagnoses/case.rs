//! One person in a list of cases, from all their rows, and what they add to a year's counts.

use super::background::{Background, Backgrounds};
use super::by_origin::{LATE, NO_COUNT, RECENT};
use super::columns::{
    AIDS_DATE, CAME_POSITIVE, CD4, CD4_DATE, DEATH_DATE, HAD_AIDS, NOTIFICATION_DATE,
};
use super::{Counts, DiagnosisYear};
use crate::Error;
use crate::account::Log;
use crate::layout::personal::DIAGNOSIS_DATE;
use crate::list::{Era, List, Profile, Stage};
use crate::outcomes::yes_or_no;
use crate::period::{Period, Unit, day_number};

/// AIDS or a CD4 count this near to the diagnosis is taken to be at it.
const NEAR_DAYS: i32 = 90;
const NEAR_MONTHS: i32 = 3;
/// AIDS or death can come a little before the test's result, but not this many days before.
const LONG_BEFORE: i32 = 365;

/// How someone was diagnosed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Abroad,
    Late,
    /// With the CD4 stage, if it was measured in time.
    Early(Option<u8>),
}

#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) diagnosed: Option<Period>,
    pub(super) notified: Option<Period>,
    pub(super) died: Option<i32>,
    /// The year of AIDS.
    pub(super) fell_ill: Option<i32>,
    pub(super) found: Found,
    pub(super) background: Background,
    /// Whether a date of AIDS or death was long before the diagnosis, and so left out.
    pub(super) has_early_end: bool,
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

/// What a list's columns mean.
pub(super) struct Columns {
    diagnosed: Profile<Period>,
    aids: Profile<Period>,
    measured: Profile<Period>,
    notified: Profile<Period>,
    died: Profile<Period>,
    cd4: Option<Profile<Stage>>,
    had_aids: Profile<bool>,
    came_positive: Profile<bool>,
    backgrounds: Backgrounds,
    /// A year of nobody, with a count for each thing that the list tells.
    pub(super) empty: DiagnosisYear,
}

impl Columns {
    pub(super) fn read(list: &List<'_>, log: &mut Log) -> Result<Self, Error> {
        let roles = [&DIAGNOSIS_DATE, &AIDS_DATE, &CD4_DATE, &NOTIFICATION_DATE, &DEATH_DATE];
        let [diagnosed, aids, measured, notified, died] = list.dates(roles, Era::Hiv, log)?;
        let cd4 = list.cd4(&CD4, log)?;
        let had_aids = list.words(&HAD_AIDS, yes_or_no, "must say yes or no, or be blank")?;
        let came_positive = list.words(
            &CAME_POSITIVE,
            came_positive,
            "must say whether the person was known to be positive before they came: yes or \
             PREVPOS, no or NEG, or UNK",
        )?;
        let backgrounds = Backgrounds::read(list, log)?;
        let is_split = list.has(&AIDS_DATE) || list.has(&HAD_AIDS);
        let empty = DiagnosisYear {
            cd4: cd4.as_ref().map(|_| [0.0; 4]),
            deaths: list.has(&DEATH_DATE).then_some(0.0),
            diagnosed_abroad: (list.has(&CAME_POSITIVE) || backgrounds.tells_arrival())
                .then_some(0.0),
            by_origin: backgrounds.tells_origin().then(Box::default),
            ..DiagnosisYear::new(
                0,
                if is_split { Counts::Yearly(0.0, 0.0) } else { Counts::Unsplit(0.0) },
            )
        };
        Ok(Self {
            diagnosed,
            aids,
            measured,
            notified,
            died,
            cd4,
            had_aids,
            came_positive,
            backgrounds,
            empty,
        })
    }

    /// Whether the rows give different dates of diagnosis.
    pub(super) fn disagree(&self, rows: &[usize]) -> bool {
        let mut dates = rows.iter().filter_map(|&row| self.diagnosed.at(row));
        dates.next().is_some_and(|first| dates.any(|other| other != first))
    }

    /// The person whose rows these are, with the first of each of their dates.
    pub(super) fn case(&self, rows: &[usize]) -> Case {
        let all = |profile| rows.iter().filter_map(move |&row| Profile::<Period>::at(profile, row));
        let diagnosed = all(&self.diagnosed).min_by_key(Period::middle);
        let is_early = |end: &Period| {
            diagnosed.is_some_and(|own| day_number(own.first) - day_number(end.last) > LONG_BEFORE)
        };
        let [aids, died] = [&self.aids, &self.died]
            .map(|ends| all(ends).filter(|end| !is_early(end)).min_by_key(Period::middle));
        // A later diagnosis of the same person says nothing of how the first was made.
        let mut at_first = rows
            .iter()
            .filter(|&&row| self.diagnosed.at(row).is_none_or(|own| Some(own) == diagnosed));
        let background = self.backgrounds.of(rows, at_first.clone().copied(), diagnosed);
        let found = if background.came_diagnosed
            || at_first.clone().any(|&row| self.came_positive.at(row) == Some(true))
        {
            Found::Abroad
        } else if at_first.any(|&row| self.had_aids.at(row) == Some(true))
            || diagnosed.zip(aids).is_some_and(|(diagnosed, aids)| is_soon(diagnosed, aids))
        {
            Found::Late
        } else {
            Found::Early(self.first_stage(rows, diagnosed).map(|stage| stage as u8))
        };
        Case {
            diagnosed,
            notified: all(&self.notified).min_by_key(Period::middle),
            died: died.map(|died| died.year()),
            fell_ill: aids
                .or(diagnosed.filter(|_| found == Found::Late))
                .filter(|_| found != Found::Abroad)
                .map(|date| date.year()),
            found,
            background,
            has_early_end: all(&self.aids).chain(all(&self.died)).any(|end| is_early(&end)),
        }
    }

    /// That of the first CD4 count, if it was measured in time. A count with no date is taken to be
    /// at its own row's diagnosis, or else to come last.
    fn first_stage(&self, rows: &[usize], diagnosed: Option<Period>) -> Option<Stage> {
        let stages = self.cd4.as_ref()?;
        let dated = |&row: &usize| {
            Some((stages.at(row)?, self.measured.at(row).or(self.diagnosed.at(row))))
        };
        let (stage, date) = rows
            .iter()
            .filter_map(dated)
            .min_by_key(|(_, date)| date.map_or(i32::MAX, |own| own.middle()))?;
        diagnosed
            .zip(date)
            .is_none_or(|(one, other)| is_soon(one, other) && is_soon(other, one))
            .then_some(stage)
    }
}

impl Case {
    /// Assays take some people with AIDS for recently infected, so AIDS outweighs that evidence.
    pub(super) fn is_recent(&self) -> bool {
        self.background.is_recent == Some(true) && matches!(self.found, Found::Early(_))
    }

    /// Adds so many people like this one. The recent are early like any others, in a year that does not
    /// count them.
    pub(super) fn add_to(&self, year: &mut DiagnosisYear, people: f64) {
        year.counts = match (year.counts, year.counts.parts()) {
            (Counts::Unsplit(all), _) => Counts::Unsplit(all + people),
            (_, [early, late]) if self.found == Found::Late => Counts::Yearly(early, late + people),
            (_, [early, late]) => Counts::Yearly(early + people, late),
        };
        let (kind, count) = match self.found {
            Found::Abroad => (None, year.diagnosed_abroad.as_mut()),
            Found::Late => (Some(LATE), None),
            _ if self.is_recent() && year.recent.is_some() => (Some(RECENT), year.recent.as_mut()),
            Found::Early(Some(stage)) => (
                Some(stage.into()),
                year.cd4.as_mut().map(|counts| &mut counts[usize::from(stage)]),
            ),
            Found::Early(None) => (Some(NO_COUNT), None),
        };
        count.into_iter().for_each(|count| *count += people);
        if let (Some(kind), Some(origin), Some(counts)) =
            (kind, self.background.origin, &mut year.by_origin)
        {
            counts.add(origin, kind, people);
        }
    }
}

/// Yes or no, or the European surveillance codes for them.
fn came_positive(text: &str) -> Option<bool> {
    let codes = [("PREVPOS", true), ("NEG", false)];
    let coded = codes.into_iter().find(|(code, _)| code.eq_ignore_ascii_case(text));
    coded.map(|(_, meaning)| meaning).or_else(|| yes_or_no(text))
}

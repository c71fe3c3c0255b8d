//! What a list says of each person beside the diagnosis: origin, arrival, recent infection and age.
//!
//! A list can be fitted without these. So a column that was only recognised by its header, and cannot
//! be read, is left out with a warning; one that the user chose is an error.

use super::by_origin::Origin;
use super::columns::{AGE, ARRIVAL_DATE, BIRTH_DATE, LAST_NEGATIVE, WAS_BORN_ABROAD, WAS_RECENT};
use crate::account::Log;
use crate::figures::Fault;
use crate::layout::Role;
use crate::list::{Era, List, Profile};
use crate::outcomes::{is_absent, yes_or_no};
use crate::period::{Period, Unit};
use crate::quote::quoted;
use crate::{Error, Hint};

/// The European surveillance codes: for the reporting country, for the other regions, and for kinds of
/// evidence of acute infection.
const HERE: &str = "repcountry native bornhere here";
const ABROAD: &str = "abroad austnz car centeur easteur eastasiapac europe latam northafrmideast northam \
    southasia subafr westeur foreign foreignborn migrant overseas";
const RECENT: &str =
    "recent acute primary incident seroill negtest ev24ant ev24antrna evwblot evrna";
const NOT_RECENT: &str = "longterm longstanding nonrecent notrecent chronic established";
/// A negative test this many days before the diagnosis is evidence of recent infection (Croxford et al.
/// 2022).
const YEAR_DAYS: i32 = 366;
const OLDEST: f64 = 110.0;
/// An open band of ages, such as `50+`, is taken to lie this far beyond its end.
const OPEN_BAND: f64 = 5.0;

fn is_among(list: &str, text: &str) -> bool {
    let word: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
    list.split_ascii_whitespace().any(|own| own.eq_ignore_ascii_case(&word))
}

fn coded(text: &str, yes: &str, no: &str) -> Option<bool> {
    yes_or_no(text).or(is_among(yes, text).then_some(true)).or(is_among(no, text).then_some(false))
}

/// In whole years, from a number or from the middle of a band such as `25-34`.
fn age(text: &str) -> Option<u8> {
    let parts = text
        .split(|c: char| !(c.is_ascii_digit() || ".,".contains(c)))
        .filter(|own| !own.is_empty());
    let numbers: Option<Vec<f64>> = parts.map(|own| own.replace(',', ".").parse().ok()).collect();
    let years = match numbers?[..] {
        [from] if text.contains(['+', '>', '≥']) => from + OPEN_BAND,
        [to] if text.contains(['<', '≤']) => (to - OPEN_BAND).max(0.0),
        [_] if text.starts_with('-') => f64::MAX,
        [years] => years,
        [from, to] if from < to => 0.5 * (from + to + 1.0),
        _ => return None,
    };
    // Codes such as 999 and −1 come out as the most, which is then missing.
    Some(if years <= OLDEST { years as u8 } else { u8::MAX })
}

/// Whether `one` is surely before `other`, as finely as the coarser of them tells.
fn is_before(one: Period, other: Period) -> bool {
    one.last < other.first
}

/// One person's.
#[derive(Debug, Clone, Copy)]
pub(super) struct Background {
    pub(super) origin: Option<Origin>,
    pub(super) came_diagnosed: bool,
    /// `None` if the list says nothing either way.
    pub(super) is_recent: Option<bool>,
    pub(super) age: Option<u8>,
}

pub(super) struct Backgrounds {
    born_abroad: Option<Profile<bool>>,
    arrived: Option<Profile<Period>>,
    recent: Option<Profile<bool>>,
    last_negative: Option<Profile<Period>>,
    age: Option<Profile<u8>>,
    born: Option<Profile<Period>>,
    /// Whether the list marks only migrants, so that everyone else was born here.
    marks_only_migrants: bool,
}

/// The column, if the list has it and it holds anything.
fn optional<T: Copy>(
    list: &List<'_>,
    role: &Role,
    read: Result<Profile<T>, Error>,
    log: &mut Log,
) -> Result<Option<Profile<T>>, Error> {
    match read {
        Err(error) if list.is_mapped(role) => Err(error),
        Err(error) => {
            log.note(
                "skipped-column",
                format!("{} was not used as {}: {error}", quoted(list.heading(role)), role.name),
            );
            Ok(None)
        }
        Ok(profile) => Ok(Some(profile).filter(|own| own.values().next().is_some())),
    }
}

fn born_abroad(list: &List<'_>) -> Result<Profile<bool>, Error> {
    let is_here = |text: &str| {
        list.options.country.iter().any(|own| own.trim().to_lowercase() == text.to_lowercase())
    };
    list.profile(&WAS_BORN_ABROAD, |values| {
        let names_countries = values.iter().any(|text| is_here(text));
        let fault = match list.options.country.is_empty() {
            true => {
                "must say yes or no, or be a European region of origin; for countries of birth, \
                 name this one as the country"
            }
            false => {
                "names a country, and nobody in the list was born in the one that was given; \
                 spell that as the list does"
            }
        };
        let one = |text: &&str| match coded(text, ABROAD, HERE) {
            _ if is_here(text) => Ok(Some(false)),
            _ if is_absent(text) => Ok(None),
            _ if names_countries => Ok(Some(true)),
            None => Err(Fault::Unfit(fault)),
            known => Ok(known),
        };
        values.iter().map(one).collect()
    })
}

impl Backgrounds {
    pub(super) fn read(list: &List<'_>, log: &mut Log) -> Result<Self, Error> {
        let origins = born_abroad(list);
        if !list.options.country.is_empty() && !list.has(&WAS_BORN_ABROAD) {
            let error = Error::new(
                list.place(),
                "a country was given, but no column holds countries of birth",
            );
            return Err(error.with_hint(Hint::Column(WAS_BORN_ABROAD.name.into(), None)));
        } else if let (Err(error), [_, ..]) = (&origins, &list.options.country[..]) {
            return Err(error.clone());
        }
        let born_abroad = optional(list, &WAS_BORN_ABROAD, origins, log)?;
        let mut dates = |role: &Role, notes: &mut Log| {
            optional(list, role, list.dates([role], Era::Any, notes).map(|[own]| own), log)
        };
        // Stand-ins are common in these columns, and only make a date missing.
        let quiet = &mut Log::default();
        let (arrived, last_negative) =
            (dates(&ARRIVAL_DATE, quiet)?, dates(&LAST_NEGATIVE, quiet)?);
        let age = list.words(&AGE, age, "must be an age in years, or a band such as 25-34");
        let has_ages = age.as_ref().is_ok_and(|own| own.values().next().is_some());
        let born = if has_ages { None } else { dates(&BIRTH_DATE, quiet)? };
        let recent = list.words(
            &WAS_RECENT,
            |text| coded(text, RECENT, NOT_RECENT),
            "must say yes or no, or be blank",
        );

        let says_here =
            born_abroad.as_ref().is_some_and(|own| own.rows_with(|is_abroad| !is_abroad) > 0);
        let migrants = born_abroad.iter().map(|own| own.rows_with(|is_abroad| is_abroad));
        let migrants =
            migrants.chain(arrived.iter().map(|own| own.rows_with(|_| true))).max().unwrap_or(0)
                as usize;
        let marks_only_migrants =
            !says_here && migrants >= crate::list::FEWEST_PEOPLE && migrants < list.rows().len();
        if marks_only_migrants {
            let message = "the list marks only people born abroad, so everyone else was taken to \
                           be born here";
            log.note("origin-assumed", message);
        }
        Ok(Self {
            arrived: arrived.filter(|_| {
                marks_only_migrants || born_abroad.is_some() || migrants == list.rows().len()
            }),
            born_abroad,
            recent: optional(list, &WAS_RECENT, recent, log)?,
            last_negative,
            age: optional(list, &AGE, age, log)?
                .map(|own| own.map(|age| Some(age).filter(|age| *age < u8::MAX))),
            born,
            marks_only_migrants,
        })
    }

    pub(super) fn tells_origin(&self) -> bool {
        self.born_abroad.is_some() || self.arrived.is_some()
    }

    pub(super) fn tells_arrival(&self) -> bool {
        self.arrived.is_some()
    }

    /// Of the person whose `rows` these are. `at_first` are those of their first diagnosis.
    pub(super) fn of(
        &self,
        rows: &[usize],
        at_first: impl Iterator<Item = usize> + Clone,
        diagnosed: Option<Period>,
    ) -> Background {
        fn all<T: Copy>(
            column: &Option<Profile<T>>,
            rows: impl Iterator<Item = usize>,
        ) -> impl Iterator<Item = T> {
            rows.filter_map(move |row| column.as_ref()?.at(row))
        }
        let rows = rows.iter().copied();
        // Someone born here may have a date of coming back.
        let is_abroad = all(&self.born_abroad, rows.clone()).max();
        let arrived = all(&self.arrived, rows.clone())
            .min_by_key(Period::middle)
            .filter(|_| is_abroad != Some(false));
        let stay = diagnosed
            .zip(arrived)
            .map(|(diagnosed, arrived)| (diagnosed.year() - arrived.year()).clamp(0, 100) as u8);
        let origin =
            match is_abroad.or(arrived.map(|_| true)).or(self.marks_only_migrants.then_some(false))
            {
                Some(true) => Some(Origin::Abroad(stay)),
                known => known.map(|_| Origin::Here),
            };
        let negatives = all(&self.last_negative, rows.clone())
            .filter_map(|test| Some(was_within_a_year(test, diagnosed?)));
        let from_birth = all(&self.born, rows)
            .next()
            .zip(diagnosed)
            .map(|(born, diagnosed)| diagnosed.time() - born.time());
        // A year of birth in two digits may have been put in the wrong century.
        let from_birth = from_birth.map(|years| if years < -1.0 { years + 100.0 } else { years });
        Background {
            origin,
            came_diagnosed: diagnosed
                .zip(arrived)
                .is_some_and(|(diagnosed, arrived)| is_before(diagnosed, arrived)),
            is_recent: all(&self.recent, at_first.clone()).chain(negatives).max(),
            age: all(&self.age, at_first)
                .min()
                .or(from_birth.filter(|years| *years <= OLDEST).map(|years| years as u8)),
        }
    }
}

/// With only years to go by, the year before is mostly too long ago.
fn was_within_a_year(test: Period, diagnosed: Period) -> bool {
    let is_near = match test.unit.max(diagnosed.unit) {
        Unit::Year | Unit::Years => test.year() == diagnosed.year(),
        _ => diagnosed.middle() - test.middle() <= YEAR_DAYS,
    };
    is_near && !is_before(diagnosed, test)
}

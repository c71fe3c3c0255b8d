//! Profiles a list's columns of dates, which share one spelling.

use super::profile::{Meaning, Profile};
use super::spelling::{Respelt, Spelling};
use super::table::List;
use crate::account::Log;
use crate::figures::Fault;
use crate::layout::Role;
use crate::outcomes::is_absent;
use crate::period::{Calendar, Period, Unit};
use crate::quote::quoted;
use crate::{DateOrder, Error};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A stand-in for "not known" lies at least this many days from every real date.
const APART: i32 = 366;
/// With more different impossible dates than this and than real ones, the spelling was misread.
const MOST_STAND_INS: usize = 5;

/// The years in which a list's dates can lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Era {
    /// Those of the epidemic.
    Hiv,
    Any,
}

impl Era {
    fn years(self) -> RangeInclusive<i32> {
        match self {
            Self::Hiv => 1977..=2075,
            Self::Any => 1902..=2998,
        }
    }

    /// Whether a lone day at either end of all the dates may be what a database writes for none.
    /// In a study of any era, only the days from which programs count can be told from real ones.
    fn may_stand_in(self, day: Period) -> bool {
        match (day.first.month(), day.first.day()) {
            (1, 1) => self == Self::Hiv || [1960, 1970].contains(&day.year()),
            (12, 30 | 31) => self == Self::Hiv,
            _ => false,
        }
    }
}

/// A date, or `None` for a code that stands where one should.
type Dated = Option<Period>;

fn read(texts: &[&str], order: Option<DateOrder>) -> Vec<Meaning<Dated>> {
    let spelling = Spelling::settle(texts, order.is_some());
    let respell =
        |text: &&str| if is_absent(text) { Ok(Respelt::Missing) } else { spelling.respell(text) };
    let respelt: Vec<_> = texts.iter().map(respell).collect();
    let labels = respelt.iter().filter_map(|own| match own {
        Ok(Respelt::Text(text)) => Some(text.as_str()),
        _ => None,
    });
    let calendar = Calendar::of_dates(labels, order);
    let one = |own: Result<Respelt, Fault>| match own? {
        Respelt::Missing => Ok(None),
        Respelt::Code => Ok(Some(None)),
        Respelt::Text(text) => match calendar.period(&text) {
            Some(period) if calendar.periods(&text).any(|other| other != Some(period)) => {
                Err(Fault::DayOrMonth)
            }
            Some(period) if !period.is_fiscal && period.unit != Unit::Round => {
                Ok(Some(Some(period)))
            }
            _ => Err(Fault::Unfit(
                "is not a date like the others; write it as, say, 2004-07-25, 2004-07, 2004-Q3 or 2004",
            )),
        },
    };
    respelt.into_iter().map(one).collect()
}

/// The first and the last of all the dates, if many rows have it and it lies far from the rest.
fn stand_ins(dates: impl Iterator<Item = (Period, u32)>, era: Era) -> Vec<Period> {
    let mut days = BTreeMap::new();
    dates.for_each(|(date, rows)| days.entry(date.middle()).or_insert((date, 0)).1 += rows);
    let days: Vec<_> = days.into_values().collect();
    let lone = |[(date, rows), (next, _)]: [(Period, u32); 2]| {
        let is_apart = (date.middle() - next.middle()).abs() > APART;
        (date.unit == Unit::Day && rows > 1 && is_apart && era.may_stand_in(date)).then_some(date)
    };
    let ends = [days.first_chunk().copied(), days.last_chunk().map(|&[next, last]| [last, next])];
    ends.into_iter().flatten().filter(|_| days.len() > MOST_STAND_INS).filter_map(lone).collect()
}

impl List<'_> {
    /// Each role's dates. Those that cannot be real are missing, with a warning.
    pub(crate) fn dates<const N: usize>(
        &self,
        roles: [&Role; N],
        era: Era,
        log: &mut Log,
    ) -> Result<[Profile<Period>; N], Error> {
        let mut profiles = self.profiles(roles, |values| read(values, self.options.date_order))?;
        let possible = |date: Dated| date.filter(|date| era.years().contains(&date.year()));
        let all = profiles.iter().flat_map(Profile::values);
        let stand_ins =
            stand_ins(all.filter_map(|(date, rows)| Some((possible(date)?, rows))), era);
        let is_odd = |date: Dated| possible(date).is_none_or(|date| stand_ins.contains(&date));
        for (role, profile) in roles.iter().zip(&mut profiles) {
            let odd = profile.values().filter(|(date, _)| is_odd(*date)).count();
            if odd > MOST_STAND_INS && 2 * odd > profile.values().count() {
                let problem = "most of these are no possible dates as they were read; write them \
                               as, say, 2004-07-25, with the year in full";
                return Err(self.column_error(role, problem));
            }
            let what = format!(
                "dates in {} that cannot be real were taken as missing",
                quoted(self.heading(role))
            );
            log.note_count("odd-dates", &what, profile.take_out(is_odd));
        }
        Ok(profiles.map(|profile| profile.map(|date| date)))
    }
}

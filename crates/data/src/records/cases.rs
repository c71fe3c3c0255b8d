//! Follow-up times.

use crate::account::Log;
use crate::figures::Fault;
use crate::layout::personal::{COUNT, ID, IMPUTATION};
use crate::layout::{Form, GROUP, Kind, Role, Schema};
use crate::list::{Era, List, Profile};
use crate::outcomes::{event, is_absent, yes_or_no};
use crate::period::{Period, as_number};
use crate::quote::quoted;
use crate::reading::Reader;
use crate::{Error, Hint, Loaded, ReadOptions, Source};

const MOST_PEOPLE: f64 = 20_000_000.0;
const DAYS_A_YEAR: f64 = 365.25;

const TIME: Role = Role::new("time", Kind::Amount, "how long the person was followed").usual(
    "duration followup followuptime survivaltime futime years months weeks days exit exittime stop",
);
const EVENT: Role = Role::new("event", Kind::Outcome, "whether follow-up ended in the event")
    .usual("status died dead outcome vitalstatus")
    .vague("death");
const CENSORED: Role =
    Role::new("censored", Kind::Outcome, "whether follow-up ended without the event");
const START: Role = Role::new("start", Kind::Label, "the date on which follow-up began")
    .usual("startdate entrydate enrolmentdate enrollmentdate");
const END: Role =
    Role::new("end", Kind::Label, "the date on which it ended").usual("enddate exitdate stopdate");
const ENTRY: Role =
    Role::new("entry", Kind::Amount, "the time at which the person came under follow-up")
        .usual("entrytime tstart");

const TIMED: &[&Role] = &[&GROUP, &ENTRY, &ID, &COUNT, &IMPUTATION];
const DATED: &[&Role] = &[&GROUP, &ID, &COUNT, &IMPUTATION];
const SCHEMA: Schema = Schema {
    shows_each_person: true,
    ..Schema::new(&[
        Form::new(&[&TIME, &EVENT], TIMED).of_people(),
        Form::new(&[&TIME, &CENSORED], TIMED).of_people(),
        Form::new(&[&START, &END, &EVENT], DATED).of_people(),
        Form::new(&[&START, &END, &CENSORED], DATED).of_people(),
    ])
};

/// One person's follow-up.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// How long they were followed.
    pub time: f64,
    /// Whether follow-up ended in the event, rather than being censored.
    pub event: bool,
    /// The time at which they came under follow-up; 0 if they were followed from the start.
    pub entry: f64,
}

impl Case {
    /// A follow-up from its length and its end.
    pub fn new(time: f64, event: bool) -> Self {
        Self { time, event, entry: 0.0 }
    }
}

/// Reads `time` (or the dates `start` and `end`, which give years) and `event` (or `censored`), and
/// optionally `group`, `entry`, `id` and `count`. A row with a count gives that many cases.
///
/// # Errors
/// If the table cannot be read without guessing, or an event is neither yes nor no.
pub fn read_cases(source: &Source, options: &ReadOptions) -> Result<Loaded<Case>, Error> {
    Reader { schema: &SCHEMA, of_table: None, of_list: Some(of_list) }.read(source, options)
}

fn of_list(list: &List<'_>, mut log: Log) -> Result<Loaded<Case>, Error> {
    let columns = Columns::read(list, &mut log)?;
    // Rows that enter at different times are one person's successive spells, and all count.
    let spell = |row: usize| {
        columns
            .entry
            .at(row)
            .map(f64::to_bits)
            .or(columns.start.at(row).map(|day| day.middle() as u64))
    };
    let spells: indexmap::IndexSet<_> = list.rows().iter().map(|&row| spell(row)).collect();
    let people = list.people(|row| spells.get_index_of(&spell(row)), &mut log)?;
    if people.copies > 1.0 {
        let problem = "a curve is of one set of people, and these are several imputed copies";
        let hint = Hint::Filter(list.heading(&IMPUTATION).into());
        return Err(list.column_error(&IMPUTATION, problem).with_hint(hint));
    } else if people.each().map(|person| person.count).sum::<f64>() > MOST_PEOPLE {
        let problem = "the counts add up to over 20 million people, which is the limit";
        return Err(list.column_error(&COUNT, problem));
    }
    let cases =
        people.each().map(|person| columns.case(person.rows)).collect::<Result<Vec<_>, _>>()?;
    list.records(&people, cases, log, |people, log| {
        let mut cases = Vec::with_capacity(people.len());
        for (person, case) in people {
            match case {
                Some(case) => cases.extend(std::iter::repeat_n(*case, person.count as usize)),
                None => log.skip_aloud(
                    list.number_of(person.rows[0]),
                    "it has neither a time nor an event",
                ),
            }
        }
        Ok(cases)
    })
}

/// What a list's columns mean.
struct Columns<'a> {
    list: &'a List<'a>,
    time: Profile<f64>,
    entry: Profile<f64>,
    start: Profile<Period>,
    end: Profile<Period>,
    /// [`EVENT`] or [`CENSORED`].
    outcome: &'static Role,
    event: Profile<bool>,
}

impl<'a> Columns<'a> {
    fn read(list: &'a List<'a>, log: &mut Log) -> Result<Self, Error> {
        let unused =
            list.unused().map(|column| &list.headings()[column]).find(|own| own.key == "start");
        if let Some(start) = unused.filter(|_| list.heading(&TIME).eq_ignore_ascii_case("stop")) {
            let problem = "if these are the times at which people came under follow-up, give the \
                           column the role entry";
            return Err(Error::new(list.place().clone().with_column(&start.text), problem));
        }
        let [time, entry] = list.numbers([&TIME, &ENTRY])?;
        let [start, end] = list.dates([&START, &END], Era::Any, log)?;
        let outcome = if list.has(&EVENT) { &EVENT } else { &CENSORED };
        Ok(Self { list, time, entry, start, end, outcome, event: events(list, outcome, log)? })
    }

    /// One person's first event, or else their longest follow-up.
    fn case(&self, rows: &[usize]) -> Result<Option<Case>, Error> {
        let each = rows.iter().filter_map(|&row| self.row(row).transpose());
        let cases = each.collect::<Result<Vec<_>, _>>()?.into_iter();
        let first =
            cases.clone().filter(|case| case.event).min_by(|a, b| a.time.total_cmp(&b.time));
        Ok(first.or_else(|| cases.max_by(|a, b| a.time.total_cmp(&b.time))))
    }

    /// `None` for a row with nothing in it.
    fn row(&self, row: usize) -> Result<Option<Case>, Error> {
        const MISSING: &str = "this is missing; fill it in, or remove the row";
        let fail = |role, problem| Err(self.list.error(row, role, problem));
        let (role, time) = match (self.start.at(row), self.end.at(row)) {
            _ if self.list.has(&TIME) => (&TIME, self.time.at(row)),
            (Some(start), Some(end)) if end.last < start.first => {
                return fail(&END, "this is before the start; correct it");
            }
            (Some(start), end) => (
                &END,
                end.map(|end| f64::from((end.middle() - start.middle()).max(0)) / DAYS_A_YEAR),
            ),
            (None, _) => (&START, None),
        };
        match (time, self.event.at(row), self.entry.at(row)) {
            (None, None, _) => Ok(None),
            (None, ..) => fail(role, MISSING),
            (_, None, _) => fail(self.outcome, MISSING),
            (.., None) if self.list.has(&ENTRY) => {
                fail(&ENTRY, "the entry is missing; put in 0 if follow-up began at once")
            }
            (Some(time), _, Some(entry)) if entry > 0.0 && entry >= time => {
                fail(&ENTRY, "this is not before the time; both count from the same start")
            }
            (Some(time), Some(event), entry) => {
                Ok(Some(Case { time, event, entry: entry.unwrap_or(0.0) }))
            }
        }
    }
}

/// Whether each row's follow-up ended in the event. As R allows, 2 may be an event and 1 not.
fn events(list: &List<'_>, outcome: &Role, log: &mut Log) -> Result<Profile<bool>, Error> {
    let is_event = *outcome == EVENT;
    let fault = Fault::Unfit(match is_event {
        true => "is not an event code; write 1 for an event and 0 for a censored case",
        false => "is not an event code; write 1 for a censored case and 0 for an event",
    });
    list.profile(outcome, |values| {
        let codes = || values.iter().filter(|own| !is_absent(own)).map(|own| as_number(own));
        let is_one_two = is_event
            && codes().all(|code| code == Some(1.0) || code == Some(2.0))
            && codes().any(|code| code == Some(2.0));
        if is_one_two {
            let meaning = "holds 1 and 2, so as in R, 2 was read as the event and 1 as censored";
            log.note("event-coding", format!("{} {meaning}", quoted(list.heading(outcome))));
        }
        let one = |&text: &&str| match yes_or_no(text) {
            _ if is_absent(text) => Ok(None),
            _ if is_one_two => Ok(as_number(text).map(|code| code == 2.0)),
            said => {
                said.map(|is_yes| is_yes == is_event).or_else(|| event(text)).map(Some).ok_or(fault)
            }
        };
        values.iter().map(one).collect()
    })
}

//! Follow-up times.

use super::dates::Dates;
use crate::account::Log;
use crate::layout::{Form, GROUP, Kind, Role, Schema};
use crate::number::is_missing;
use crate::period::as_number;
use crate::quote::quoted;
use crate::table::{Table, event, yes_or_no};
use crate::{Error, Loaded, ReadOptions, Source};
use std::cell::Cell;

const MOST_PEOPLE: u64 = 20_000_000;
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
const COUNT: Role = Role::new("count", Kind::Count, "the people that the row stands for")
    .usual("freq frequency")
    .vague("n");

pub(crate) const SCHEMA: Schema = Schema {
    forms: &[
        Form::new(&[&TIME, &EVENT], &[&GROUP, &ENTRY, &COUNT]).of_people(),
        Form::new(&[&TIME, &CENSORED], &[&GROUP, &ENTRY, &COUNT]).of_people(),
        Form::new(&[&START, &END, &EVENT], &[&GROUP, &COUNT]).of_people(),
        Form::new(&[&START, &END, &CENSORED], &[&GROUP, &COUNT]).of_people(),
    ],
    period: None,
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
/// optionally `group`, `entry` and `count`. A row with a count gives that many cases.
///
/// # Errors
/// If the table cannot be read without guessing, or an event is neither yes nor no.
pub fn read_cases(source: &Source, options: &ReadOptions) -> Result<Loaded<Case>, Error> {
    let mut log = Log::default();
    let mut table = Table::read(source, &SCHEMA, options, &mut log)?;
    let numbers_rows =
        |(&row, number): (&usize, u32)| table.text(row, &COUNT) == number.to_string();
    if table.heading(&COUNT).eq_ignore_ascii_case("n")
        && !table.is_mapped(&COUNT)
        && table.body.rows.iter().zip(1..).all(numbers_rows)
    {
        table.roles.columns.retain(|(role, _)| **role != COUNT);
    }
    let reader = Reader::new(&table, &mut log)?;
    let people = Cell::new(0);
    table.records(log, |rows, log| {
        let mut cases = Vec::with_capacity(rows.len());
        for row in rows {
            let Some(case) = reader.case(row)? else {
                log.skip_aloud(table.number_of(row), "it has neither a time nor an event");
                continue;
            };
            let count = table.count(&[row], &COUNT)?.or((!table.has(&COUNT)).then_some(1));
            let count = count
                .ok_or_else(|| table.error(row, &COUNT, "the count is missing; fill it in"))?;
            people.set(people.get() + count);
            if people.get() > MOST_PEOPLE {
                return Err(table.error(
                    row,
                    &COUNT,
                    "the counts add up to over 20 million people, which is the limit",
                ));
            }
            cases.extend(std::iter::repeat_n(case, count as usize));
        }
        Ok(cases)
    })
}

struct Reader<'a> {
    table: &'a Table<'a>,
    dates: Dates<'a>,
    /// [`EVENT`] or [`CENSORED`].
    outcome: &'static Role,
    /// Whether 2 is an event and 1 is not, as R allows.
    is_one_two: bool,
}

impl<'a> Reader<'a> {
    fn new(table: &'a Table<'a>, log: &mut Log) -> Result<Self, Error> {
        let codes = || {
            table
                .body
                .rows
                .iter()
                .map(|&row| table.text(row, &EVENT))
                .filter(|text| !is_missing(text))
                .map(as_number)
        };
        let is_one_two = codes().all(|code| code == Some(1.0) || code == Some(2.0))
            && codes().any(|code| code == Some(2.0));
        if is_one_two {
            log.note(
                "event-coding",
                format!(
                    "{} holds 1 and 2, so as in R, 2 was read as the event and 1 as censored",
                    quoted(table.heading(&EVENT))
                ),
            );
        }
        if let Some(column) = table
            .unused()
            .find(|&column| table.body.headings[column].key == "start")
            .filter(|_| table.heading(&TIME).eq_ignore_ascii_case("stop"))
        {
            let problem = "if these are the times at which people came under follow-up, give the column the role entry";
            return Err(Error::new(
                table.body.place.clone().with_column(table.body.heading(column)),
                problem,
            ));
        }
        let outcome = if table.has(&EVENT) { &EVENT } else { &CENSORED };
        Ok(Self { table, dates: Dates::new(table, &[&START, &END]), outcome, is_one_two })
    }

    /// `None` for a row with nothing in it.
    fn case(&self, row: usize) -> Result<Option<Case>, Error> {
        let (table, text) = (self.table, self.table.text(row, self.outcome));
        let (role, time) = match (self.dates.get(row, &START)?, self.dates.get(row, &END)?) {
            _ if table.has(&TIME) => (&TIME, table.cell_value(row, &TIME)?),
            (Some(start), Some(end)) if end.last < start.first => {
                return Err(table.error(row, &END, "this is before the start; correct it"));
            }
            (Some(start), end) => (
                &END,
                end.map(|end| f64::from((end.middle() - start.middle()).max(0)) / DAYS_A_YEAR),
            ),
            (None, _) => (&START, None),
        };
        let Some(time) = time else {
            let problem = format!("the {} is missing; fill it in, or remove the row", role.name);
            return if is_missing(text) { Ok(None) } else { Err(table.error(row, role, problem)) };
        };
        let coded = match self.is_one_two {
            true => as_number(text).map(|code| code == 2.0),
            false => yes_or_no(text)
                .map(|is_yes| is_yes == (*self.outcome == EVENT))
                .or_else(|| event(text)),
        };
        let event = coded.ok_or_else(|| {
            let codes = if *self.outcome == EVENT {
                "1 for an event and 0 for a censored case"
            } else {
                "1 for a censored case and 0 for an event"
            };
            table.error(
                row,
                self.outcome,
                format!("{} is not an event code; write {codes}", quoted(text)),
            )
        })?;
        let entry = match table.cell_value(row, &ENTRY)? {
            None if table.has(&ENTRY) => {
                return Err(table.error(
                    row,
                    &ENTRY,
                    "the entry is missing; put in 0 if follow-up began at once",
                ));
            }
            Some(entry) if entry > 0.0 && entry >= time => {
                return Err(table.error(
                    row,
                    &ENTRY,
                    format!(
                        "{entry} is not before the time {time}; both count from the same start"
                    ),
                ));
            }
            entry => entry.unwrap_or(0.0),
        };
        Ok(Some(Case { time, event, entry }))
    }
}

//! From a table's entries to rounds.

use super::SurveyRound;
use super::columns::{
    self, DESIGN_EFFECT, KNOWN, KNOWN_POSITIVE, LISTED, LISTED_SEEN, NEGATIVE, ON_TREATMENT,
    PERCENT, PERIOD, PROXY, RETURNING, SCHEMA, SUPPRESSED, SURVIVAL, TESTED,
};
use super::people;
use crate::account::Log;
use crate::layout::{Role, normalise};
use crate::list::List;
use crate::period::is_uneven;
use crate::quote::quoted;
use crate::reading::Reader;
use crate::table::{Entry, Table};
use crate::{Error, Hint, Loaded, Positives, ReadOptions, Source};

const MOST_ROUNDS: usize = 500;
const LARGEST_EFFECT: f64 = 1_000.0;

/// Reads `period`, `tested` (or `negative`) and `positive` (or `percent_positive`), and optionally
/// `group`, `known`, `survival`, `known_positive`, `returning`, `listed` with `listed_seen`,
/// `on_treatment`, `suppressed` and `design_effect`; or counts a list of people with a `period` and a
/// `result`. Rounds come back in time order.
///
/// # Errors
/// If the table cannot be read without guessing, or holds an impossible value.
pub fn read_surveys(source: &Source, options: &ReadOptions) -> Result<Loaded<SurveyRound>, Error> {
    Reader { schema: &SCHEMA, of_table: Some(of_table), of_list: Some(of_list) }
        .read(source, options)
}

fn of_list(list: &List<'_>, mut log: Log) -> Result<Loaded<SurveyRound>, Error> {
    let table = people::count(list, &mut log)?;
    let account = Some(list.account(&mut log));
    // Each person's own answer tells the known from the new, whatever the options say.
    let counted = table.has(&KNOWN_POSITIVE).then_some(Positives::New);
    Ok(Loaded { account, ..records(&table, counted, log)? })
}

fn of_table(table: &Table<'_>, mut log: Log) -> Result<Loaded<SurveyRound>, Error> {
    columns::check(table, &mut log)?;
    records(table, columns::counted(table).filter(|_| table.options.positives.is_none()), log)
}

fn records(
    table: &Table<'_>,
    counted: Option<Positives>,
    log: Log,
) -> Result<Loaded<SurveyRound>, Error> {
    let calendar = table.calendar();
    table.records(log, |rows, log| {
        let entries = table.entries(rows, &calendar, log)?;
        rounds(table, &table.in_order(entries, &calendar, log)?, counted, log)
    })
}

fn rounds(
    table: &Table<'_>,
    line: &[Entry<'_>],
    counted: Option<Positives>,
    log: &mut Log,
) -> Result<Vec<SurveyRound>, Error> {
    let (mut rounds, mut times, mut not_held) = (Vec::<SurveyRound>::new(), Vec::new(), Vec::new());
    let mut last_row = 0;
    for entry in line {
        let Some(round) = held(table, entry, rounds.last(), log)? else {
            // People go on dying through a round that was not held.
            let so_far = rounds.last_mut().and_then(|round| round.survival.as_mut());
            if let Some((so_far, more)) = so_far.zip(table.value(&entry.rows, &SURVIVAL)?) {
                *so_far *= more;
            }
            not_held.push(entry.label);
            continue;
        };
        if table.has(&SURVIVAL) && rounds.last().is_some_and(|round| round.survival.is_none()) {
            let problem =
                "the survival to the next round is missing; only the last round may be without one";
            return Err(table.error(last_row, &SURVIVAL, problem));
        } else if rounds.len() == MOST_ROUNDS {
            let problem =
                "this group has over 500 rounds, which is the limit; pool neighbouring rounds";
            return Err(table.error(entry.rows[0], &PERIOD, problem));
        }
        rounds.push(with_new_positives(table, &entry.rows, SurveyRound { counted, ..round })?);
        times.extend(entry.time);
        last_row = entry.rows[0];
    }
    log.note_all("missing-round", "skipped for having no counts", &not_held);
    doubt_register(table, &rounds, log);
    if is_uneven(&times) {
        log.note(
            "uneven-rounds",
            "the rounds are unevenly spaced, but survival and growth apply from each round to \
             the next; a survival column can allow for that",
        );
    }
    Ok(rounds)
}

/// `None` if the round was not held. `before` is the last one that was.
fn held(
    table: &Table<'_>,
    entry: &Entry<'_>,
    before: Option<&SurveyRound>,
    log: &mut Log,
) -> Result<Option<SurveyRound>, Error> {
    let (rows, [size, found]) =
        (&entry.rows[..], [1, 2].map(|which| table.roles.form.needs[which]));
    let Some((tested, value)) =
        table.pair(rows, [size, found])?.filter(|&counts| counts != (0.0, 0.0))
    else {
        rows.iter().for_each(|&row| log.skip(table.number_of(row), "it has no counts"));
        return Ok(None);
    };
    let tested = if *size == NEGATIVE { tested + value } else { tested };
    let positive = if *found == PERCENT { from_percent(table, rows)? } else { value };
    let with_proxy = table.is_mapped(&PROXY);
    let proxy = if with_proxy { table.count(rows, &PROXY)? } else { None };
    if positive > tested || tested == 0.0 {
        let problem = format!(
            "{value} positive is more than the {tested} tested; check both, and that the columns \
             are not swapped"
        );
        return Err(table.error(rows[0], found, problem));
    } else if with_proxy && proxy.is_none() {
        return Err(table.error(
            rows[0],
            &PROXY,
            "the proxy count is missing; every round needs one",
        ));
    }
    let round = SurveyRound {
        known: table.count(rows, &KNOWN)?,
        survival: table.value(rows, &SURVIVAL)?,
        proxy,
        design_effect: design_effect(table, rows)?,
        on_treatment: table.count(rows, &ON_TREATMENT)?,
        suppressed: table.count(rows, &SUPPRESSED)?,
        ..SurveyRound::new(entry.label, tested as u64, positive as u64)
    };
    with_evidence(table, rows, round, before).map(Some)
}

/// The positives, worked out for each row and then added up.
fn from_percent(table: &Table<'_>, rows: &[usize]) -> Result<f64, Error> {
    let each = rows.iter().map(|&row| {
        let (tested, percent) = table.pair(&[row], [&TESTED, &PERCENT])?.unwrap_or_default();
        Ok((tested * percent / 100.0 + 1e-9).round())
    });
    each.sum()
}

/// Of rows that are added up, the largest. One below 1 is taken as 1.
fn design_effect(table: &Table<'_>, rows: &[usize]) -> Result<Option<f64>, Error> {
    let one = |&row: &usize| match table.cell_value(row, &DESIGN_EFFECT)? {
        Some(effect) if effect == 0.0 || effect > LARGEST_EFFECT => {
            Err(table.error(row, &DESIGN_EFFECT, "a design effect is above 0 and at most 1,000"))
        }
        effect => Ok(effect.map(|effect| effect.max(1.0))),
    };
    Ok(rows.iter().map(one).collect::<Result<Vec<_>, _>>()?.into_iter().flatten().reduce(f64::max))
}

/// Takes the known from positives whose header says that they count everyone.
fn with_new_positives(
    table: &Table<'_>,
    rows: &[usize],
    round: SurveyRound,
) -> Result<SurveyRound, Error> {
    if round.counted != Some(Positives::All) || !table.has(&KNOWN_POSITIVE) {
        return Ok(round);
    }
    let problem = match round.known_positive {
        Some(known) if known <= round.positive => {
            return Ok(SurveyRound { positive: round.positive - known, ..round });
        }
        Some(known) => {
            format!("{known} is more than the {} positives that it is a part of", round.positive)
        }
        None => "this is missing, so the round's new positives cannot be worked out".into(),
    };
    Err(table.error(rows[0], &KNOWN_POSITIVE, problem).with_hint(Hint::Positives))
}

/// Adds the counts that say something of the scale.
fn with_evidence(
    table: &Table<'_>,
    rows: &[usize],
    round: SurveyRound,
    before: Option<&SurveyRound>,
) -> Result<SurveyRound, Error> {
    let at_most = |role: &Role, most: u64, what: &str| match table.count(rows, role)? {
        Some(count) if count > most => Err(table.error(
            rows[0],
            role,
            format!("{count} is more than the {most} {what}; check both"),
        )),
        count => Ok(count),
    };
    let listed = if table.has(&LISTED_SEEN) { table.count(rows, &LISTED)? } else { None };
    let listed_seen = at_most(&LISTED_SEEN, round.tested, "tested")?;
    if listed_seen.is_some() && listed.is_none() {
        return Err(table.error(
            rows[0],
            &LISTED,
            "the list's length is missing; fill it in, or leave those seen blank too",
        ));
    }
    at_most(&LISTED_SEEN, listed.unwrap_or(0), "listed")?;
    at_most(
        &RETURNING,
        before.map_or(u64::MAX, |before| before.tested),
        "tested in the round before",
    )?;
    Ok(SurveyRound {
        known_positive: at_most(&KNOWN_POSITIVE, round.tested, "tested")?,
        returning: at_most(&RETURNING, round.tested, "tested")?,
        listed,
        listed_seen,
        ..round
    })
}

fn doubt_register(table: &Table<'_>, rounds: &[SurveyRound], log: &mut Log) {
    let is_small = |round: &SurveyRound| round.known.is_none_or(|known| known <= round.positive);
    let heading = table.heading(&KNOWN);
    if normalise(heading) != KNOWN.name
        && rounds.iter().all(is_small)
        && rounds.iter().any(|round| round.known.is_some())
    {
        let message = format!(
            "{} was read as everyone known to a register, but it never exceeds its round's \
             positives; if it counts the positives who were already known, give it the role \
             known_positive",
            quoted(heading)
        );
        log.note("known-meaning", message);
    }
}

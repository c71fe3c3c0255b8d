//! Rounds of serosurveys.

use super::timeline::Timeline;
use crate::header::{GROUP, Kind, Role, Schema, normalise};
use crate::period::is_uneven;
use crate::quote::quoted;
use crate::table::Table;
use crate::{Error, Hint, Loaded, Notice, ReadOptions, Source};

const MOST_ROUNDS: usize = 500;

const PERIOD: Role = Role(
    "period",
    Kind::Label,
    "year date round wave time timeperiod surveyyear surveyround surveydate année annee año ano jahr periode période periodo",
);
const TESTED: Role = Role(
    "tested",
    Kind::Count,
    "notested numbertested numtested ntested totaltested total n tests notests nooftests numberoftests samplesize screened",
);
const POSITIVE: Role = Role(
    "positive",
    Kind::Count,
    "hiv+ positives cases pos hivpositive hivpositives hivpos nopositive numberpositive npositive npos nohiv+ noofhiv+ notestedhiv+ newpositives",
);
const PERCENT: Role = Role(
    "percent_positive",
    Kind::Percent,
    "percent pctpositive positivepercent percentagepositive percenthiv+ hiv+percent percenttestedhiv+ prevalencepercent prevalencepct hivprevalencepercent",
);
const KNOWN: Role = Role("known", Kind::Count, "knowncases noknown knownhiv+ noknownhiv+");
const KNOWN_POSITIVE: Role = Role(
    "known_positive",
    Kind::Count,
    "knownpositives previouslydiagnosed previouslyknown previouslypositive alreadydiagnosed alreadyknown diagnosedbefore previouslydiagnosedhiv+ previouslyknownhiv+ knownhivpositive",
);
const RETURNING: Role = Role(
    "returning",
    Kind::Count,
    "returningparticipants returners repeatparticipants recaptured recaptures",
);
const LISTED: Role = Role(
    "listed",
    Kind::Count,
    "tokensdistributed tokenshandedout objectsdistributed serviceclients",
);
const LISTED_SEEN: Role = Role("listed_seen", Kind::Count, "tokensseen objectsseen clientsseen");
const SURVIVAL: Role = Role("survival", Kind::Share, "survivalrate");

const SCHEMA: Schema = Schema {
    roles: &[
        PERIOD,
        TESTED,
        POSITIVE,
        PERCENT,
        GROUP,
        KNOWN,
        KNOWN_POSITIVE,
        RETURNING,
        LISTED,
        LISTED_SEEN,
        SURVIVAL,
        Role("proxy", Kind::Count, ""),
    ],
    forms: &[&["period", "tested", "positive"], &["period", "tested", "percent_positive"]],
};

/// One round of one group's survey.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SurveyRound {
    /// The period's label, as written.
    pub period: String,
    /// The number tested.
    pub tested: u64,
    /// The new positives.
    pub positive: u64,
    /// Living cases known from any source.
    pub known: Option<u64>,
    /// Survival to the next round that was held.
    pub survival: Option<f64>,
    /// Positives for a proxy infection, when a column is mapped to the role `proxy`.
    pub proxy: Option<u64>,
    /// People tested who had been diagnosed before.
    pub known_positive: Option<u64>,
    /// People tested who took part in the round before.
    pub returning: Option<u64>,
    /// A service's clients, or the tokens handed out.
    pub listed: Option<u64>,
    /// Those of them who were in this round.
    pub listed_seen: Option<u64>,
}

impl SurveyRound {
    /// A round with only its two counts.
    pub fn new(period: impl Into<String>, tested: u64, positive: u64) -> Self {
        Self {
            period: period.into(),
            tested,
            positive,
            known: None,
            survival: None,
            proxy: None,
            known_positive: None,
            returning: None,
            listed: None,
            listed_seen: None,
        }
    }
}

/// Reads `period`, `tested` and `positive` (or `percent_positive`), and optionally `group`, `known`,
/// `survival`, `known_positive`, `returning`, and `listed` with `listed_seen`. Rounds come back in
/// time order.
///
/// # Errors
/// If the table cannot be read without guessing, or holds an impossible value.
pub fn read_surveys(source: &Source, options: &ReadOptions) -> Result<Loaded<SurveyRound>, Error> {
    let mut table = Table::read(source, &SCHEMA, options)?;
    if table.has(PERCENT.0) {
        let fraction = |&row: &usize| {
            !table.text(row, PERCENT.0).contains('%')
                && table.number(row, PERCENT.0).is_ok_and(|p| p < Some(1.0))
        };
        let doubt = if table.rows.iter().all(fraction) {
            "; all are below 1, and were read as percentages, not fractions"
        } else {
            ""
        };
        table.notices.push(Notice::new(
            "from-percent",
            format!("positives were worked out from percentages and rounded{doubt}"),
        ));
    }
    check_columns(&mut table, options)?;
    let order = options.date_order.or_else(|| table.date_order());
    let with_proxy = options.columns.iter().any(|(role, _)| role == "proxy");
    table.into_records(|table, rows, notices| {
        rounds(table, table.timeline(rows, order, notices)?, with_proxy, notices)
    })
}

/// Refuses columns whose meaning is in doubt, and says which are read in a way that may surprise.
fn check_columns(table: &mut Table, options: &ReadOptions) -> Result<(), Error> {
    let (header, found) = (table.header.row, table.header.form[2]);
    let heading = normalise(table.heading(found));
    let says_new = heading == normalise(found) || heading.starts_with("new");
    if table.has(KNOWN_POSITIVE.0) && !says_new && options.positives.is_none() {
        let problem = format!(
            "this header does not say whether it includes {}",
            quoted(table.heading(KNOWN_POSITIVE.0))
        );
        return Err(table.error(header, found, problem).with_hint(Hint::Positives));
    } else if table.has(LISTED_SEEN.0) && !table.has(LISTED.0) {
        let problem = "those seen of a list need the list's length too, in a column listed";
        return Err(table
            .error(header, LISTED_SEEN.0, problem)
            .with_hint(Hint::Column(LISTED.0.into(), None)));
    } else if table.has(LISTED.0) && !table.has(LISTED_SEEN.0) {
        let message = format!(
            "{} is unused, since there is no column listed_seen",
            quoted(table.heading(LISTED.0))
        );
        table.notices.push(Notice::new("evidence-unused", message));
    }
    Ok(())
}

/// Adds the counts that say something of the scale. `before` is the last round that was held.
fn with_evidence(
    table: &Table,
    row: usize,
    round: SurveyRound,
    before: Option<&SurveyRound>,
) -> Result<SurveyRound, Error> {
    let at_most = |role: &str, most: u64, what: &str| match table.count(row, role)? {
        Some(count) if count > most => Err(table.error(
            row,
            role,
            format!("{count} is more than the {most} {what}; check both"),
        )),
        count => Ok(count),
    };
    let listed = if table.has(LISTED_SEEN.0) { table.count(row, LISTED.0)? } else { None };
    let listed_seen = at_most(LISTED_SEEN.0, round.tested, "tested")?;
    if listed_seen.is_some() && listed.is_none() {
        return Err(table.error(
            row,
            LISTED.0,
            "the list's length is missing; fill it in, or leave those seen blank too",
        ));
    }
    at_most(LISTED_SEEN.0, listed.unwrap_or(0), "listed")?;
    at_most(
        RETURNING.0,
        before.map_or(u64::MAX, |before| before.tested),
        "tested in the round before",
    )?;
    Ok(SurveyRound {
        known_positive: at_most(KNOWN_POSITIVE.0, round.tested, "tested")?,
        returning: at_most(RETURNING.0, round.tested, "tested")?,
        listed,
        listed_seen,
        ..round
    })
}

fn rounds(
    table: &Table,
    line: Timeline,
    with_proxy: bool,
    notices: &mut Vec<Notice>,
) -> Result<Vec<SurveyRound>, Error> {
    let found = table.header.form[2];
    let (mut rounds, mut times, mut skipped) = (Vec::<SurveyRound>::new(), Vec::new(), Vec::new());
    let mut last_row = 0;
    for (row, time) in line {
        let survival = table.number(row, SURVIVAL.0)?;
        let Some((tested, value)) =
            table.pair(row, [TESTED.0, found])?.filter(|&counts| counts != (0.0, 0.0))
        else {
            // People go on dying through a round that was not held.
            if let Some((so_far, more)) =
                rounds.last_mut().and_then(|round| round.survival.as_mut()).zip(survival)
            {
                *so_far *= more;
            }
            skipped.push(row);
            continue;
        };
        let positive =
            if found == PERCENT.0 { (tested * value / 100.0 + 1e-9).round() } else { value };
        let proxy = if with_proxy { table.count(row, "proxy")? } else { None };
        if positive > tested || tested == 0.0 {
            return Err(table.error(row, found, format!("{value} positive is more than the {tested} tested; check both, and that the columns are not swapped")));
        } else if with_proxy && proxy.is_none() {
            return Err(table.error(
                row,
                "proxy",
                "the proxy count is missing; every round needs one",
            ));
        } else if table.has(SURVIVAL.0)
            && rounds.last().is_some_and(|round| round.survival.is_none())
        {
            return Err(table.error(
                last_row,
                SURVIVAL.0,
                "the survival to the next round is missing; only the last round may be without one",
            ));
        } else if rounds.len() == MOST_ROUNDS {
            return Err(table.error(
                row,
                PERIOD.0,
                "this group has over 500 rounds, which is the limit; pool neighbouring rounds",
            ));
        }
        let period = table.text(row, PERIOD.0).to_owned();
        let known = table.count(row, KNOWN.0)?;
        let round = SurveyRound {
            known,
            survival,
            proxy,
            ..SurveyRound::new(period, tested as u64, positive as u64)
        };
        rounds.push(with_evidence(table, row, round, rounds.last())?);
        times.extend(time);
        last_row = row;
    }
    notices.extend(table.skipped(&skipped, "missing-round"));
    let is_small = |round: &SurveyRound| round.known.is_none_or(|known| known <= round.positive);
    let heading = table.heading(KNOWN.0);
    if normalise(heading) != KNOWN.0
        && rounds.iter().all(is_small)
        && rounds.iter().any(|round| round.known.is_some())
    {
        let message = format!(
            "{} was read as everyone known to a register, but it never exceeds its round's positives; if it counts the positives who were already known, give it the role known_positive",
            quoted(heading)
        );
        notices.push(Notice::new("known-meaning", message));
    }
    if is_uneven(&times) {
        let message = "the rounds are unevenly spaced, but survival and growth apply from each round to the next; a survival column can allow for that";
        notices.push(Notice::new("uneven-rounds", message.into()));
    }
    Ok(rounds)
}

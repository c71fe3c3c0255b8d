//! Rounds of serosurveys.

use super::timeline::Timeline;
use crate::header::{GROUP, Kind, Role, Schema};
use crate::period::is_uneven;
use crate::table::Table;
use crate::{Error, Loaded, Notice, ReadOptions, Source};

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
const SURVIVAL: Role = Role("survival", Kind::Share, "survivalrate");

const SCHEMA: Schema = Schema {
    roles: &[
        PERIOD,
        TESTED,
        POSITIVE,
        PERCENT,
        GROUP,
        KNOWN,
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
}

impl SurveyRound {
    /// A round with only its two counts.
    pub fn new(period: impl Into<String>, tested: u64, positive: u64) -> Self {
        Self { period: period.into(), tested, positive, known: None, survival: None, proxy: None }
    }
}

/// Reads `period`, `tested` and `positive` (or `percent_positive`), and optionally `group`, `known`
/// and `survival`. Rounds come back in time order.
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
    let order = options.date_order.or_else(|| table.date_order());
    let with_proxy = options.columns.iter().any(|(role, _)| role == "proxy");
    table.into_records(|table, rows, notices| {
        rounds(table, table.timeline(rows, order, notices)?, with_proxy, notices)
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
        rounds.push(SurveyRound {
            period,
            tested: tested as u64,
            positive: positive as u64,
            known,
            survival,
            proxy,
        });
        times.extend(time);
        last_row = row;
    }
    notices.extend(table.skipped(&skipped, "missing-round"));
    if is_uneven(&times) {
        let message = "the rounds are unevenly spaced, but survival and growth apply from each round to the next; a survival column can allow for that";
        notices.push(Notice::new("uneven-rounds", message.into()));
    }
    Ok(rounds)
}

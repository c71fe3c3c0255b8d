//! The columns of a survey, and the checks on what they mean.

use crate::account::Log;
use crate::layout::personal::{ASSAY, COUNT, ID, IMPUTATION, RESULT};
use crate::layout::{Form, GROUP, Kind, Role, Schema, normalise};
use crate::quote::quoted;
use crate::table::{PART, Table, YEAR_BESIDE};
use crate::{Error, Hint};

pub(super) const PERIOD: Role = Role::new("period", Kind::Label, "the year, date or name of each round")
    .usual("year surveyyear fiscalyear financialyear fy timeperiod reportingperiod surveyperiod periodname année annee año ano jahr periode période periodo período")
    .vague("date surveydate testdate dateoftest fecha ronda round wave surveyround time quarter month half semester season");
pub(super) const TESTED: Role = Role::new("tested", Kind::Count, "the people tested for HIV")
    .usual("notested numbertested numtested ntested totaltested testedforhiv hivtested notestedforhiv numbertestedforhiv \
        peopletested personstested tests hivtests notests nooftests numberoftests screened htstst")
    .vague("total n samplesize")
    .unlike("not untested retest");
pub(super) const POSITIVE: Role = Role::new("positive", Kind::Count, "the people tested who were found positive")
    .exact("newpositive newpositives newlydiagnosed newlydiagnosedhiv+ newlypositive newlyidentifiedpositive newlyidentified \
        newdiagnoses newhivdiagnoses newhiv+ newhivpositive newhivpositives")
    .usual("hiv+ positives pos hivpositive hivpositives hivpos nopositive numberpositive npositive npos nohiv+ noofhiv+ notestedhiv+ \
        testedpositive testedhivpositive hivinfected seropositive reactive htststpos")
    .vague("cases newcases")
    .unlike("neg hiv- positivity nonreactive");
pub(super) const NEGATIVE: Role = Role::new("negative", Kind::Count, "the people tested who were found negative")
    .usual("negatives neg hiv- hivnegative hivneg nonegative numbernegative seronegative nonreactive htststneg");
pub(super) const PERCENT: Role = Role::new("percent_positive", Kind::Percent, "the positives as a percentage of those tested")
    .usual("pctpositive positivepercent percentagepositive percenthiv+ hiv+percent percenttestedhiv+ hivpositivepercent percenthivpositive \
        prevalence hivprevalence seroprevalence prevalencepercent prevalencepct hivprevalencepercent positivity positivitypercent")
    .vague("percent");
pub(super) const KNOWN: Role =
    Role::new("known", Kind::Count, "living cases known from any source")
        .usual("knowncases noknown knownhiv+ noknownhiv+");
pub(super) const KNOWN_POSITIVE: Role = Role::new("known_positive", Kind::Count, "the people tested who had been diagnosed before")
    .usual("knownpositives previouslydiagnosed previouslyknown previouslypositive alreadydiagnosed alreadyknown diagnosedbefore \
        previouslydiagnosedhiv+ previouslyknownhiv+ knownhivpositive");
pub(super) const RETURNING: Role =
    Role::new("returning", Kind::Count, "the people tested who were in the round before")
        .usual("returningparticipants returners repeatparticipants recaptured recaptures");
pub(super) const LISTED: Role =
    Role::new("listed", Kind::Count, "a service's clients, or the tokens handed out")
        .usual("tokensdistributed tokenshandedout objectsdistributed serviceclients");
pub(super) const LISTED_SEEN: Role =
    Role::new("listed_seen", Kind::Count, "the listed people who were in the round")
        .usual("tokensseen objectsseen clientsseen");
pub(super) const SURVIVAL: Role =
    Role::new("survival", Kind::Share, "the share who live to the next round")
        .usual("survivalrate");
pub(super) const PROXY: Role =
    Role::new("proxy", Kind::Count, "the positives for another infection");

pub(super) const WAS_KNOWN: Role =
    Role::new(KNOWN_POSITIVE.name, Kind::Outcome, "whether the person had been diagnosed before")
        .usual(KNOWN_POSITIVE.usual);
pub(super) const WAS_TESTED: Role =
    Role::new(TESTED.name, Kind::Outcome, "whether the person was tested in this round");

const OF_A_PERSON: &[&Role] =
    &[&GROUP, &PART, &YEAR_BESIDE, &WAS_KNOWN, &WAS_TESTED, &ID, &COUNT, &IMPUTATION, &ASSAY];

const OPTIONAL: &[&Role] = &[
    &GROUP,
    &KNOWN,
    &KNOWN_POSITIVE,
    &RETURNING,
    &LISTED,
    &LISTED_SEEN,
    &SURVIVAL,
    &PROXY,
    &PART,
    &YEAR_BESIDE,
];

pub(super) const SCHEMA: Schema = Schema {
    forms: &[
        Form::new(&[&PERIOD, &TESTED, &POSITIVE], OPTIONAL),
        Form::new(&[&PERIOD, &NEGATIVE, &POSITIVE], OPTIONAL),
        Form::new(&[&PERIOD, &TESTED, &PERCENT], OPTIONAL),
        Form::new(&[&PERIOD, &RESULT], OF_A_PERSON)
            .of_people()
            .lacking(&[&TESTED, &POSITIVE, &PERCENT]),
    ],
    period: Some(&PERIOD),
    telling: "aware known diagnos",
    shows_each_person: false,
};

/// Refuses columns whose meaning is in doubt, and says which are read in a way that may surprise.
pub(super) fn check(table: &Table<'_>, log: &mut Log) -> Result<(), Error> {
    if table.has(&PERCENT) {
        check_percentages(table, log)?;
    }
    let found = if table.has(&PERCENT) { &PERCENT } else { &POSITIVE };
    let heading = normalise(table.heading(found));
    let says_new = heading == normalise(found.name) || heading.contains("new");
    if table.has(&KNOWN_POSITIVE) && !says_new && table.options.positives.is_none() {
        let problem = format!(
            "this header does not say whether it includes {}",
            quoted(table.heading(&KNOWN_POSITIVE))
        );
        return Err(table.column_error(found, problem).with_hint(Hint::Positives));
    } else if table.has(&LISTED_SEEN) && !table.has(&LISTED) {
        let problem = "those seen of a list need the list's length too, in a column listed";
        return Err(table
            .column_error(&LISTED_SEEN, problem)
            .with_hint(Hint::Column(LISTED.name.into(), None)));
    } else if table.has(&LISTED) && !table.has(&LISTED_SEEN) {
        log.note(
            "evidence-unused",
            format!(
                "{} is unused, since there is no column listed_seen",
                quoted(table.heading(&LISTED))
            ),
        );
    }
    Ok(())
}

fn check_percentages(table: &Table<'_>, log: &mut Log) -> Result<(), Error> {
    let heading = normalise(table.heading(&PERCENT));
    let is_count = |&column: &usize| {
        let other = &table.body.headings[column];
        !other.is_rate
            && ["hiv", "pos", "infect", "case", "react"].iter().any(|word| other.key.contains(word))
    };
    if let Some(column) =
        table.unused().find(is_count).filter(|_| heading == "percent" && !table.is_mapped(&PERCENT))
    {
        let problem = format!(
            "this does not say what it is a percentage of, and {} may be the positives",
            quoted(table.body.heading(column))
        );
        return Err(table
            .column_error(&PERCENT, problem)
            .with_hint(Hint::Column(POSITIVE.name.into(), None)));
    }
    let is_small = |&row: &usize| {
        !table.text(row, &PERCENT).contains('%')
            && table.cell_value(row, &PERCENT).is_ok_and(|share| share < Some(1.0))
    };
    let are_small = table.body.rows.iter().all(is_small);
    if are_small
        && !["percent", "pct"].iter().any(|word| heading.contains(word))
        && !table.is_mapped(&PERCENT)
    {
        let problem = "all of these are below 1, so they could be fractions or percentages; if they are fractions multiply them by 100, and put % in the header";
        return Err(table.column_error(&PERCENT, problem));
    }
    let doubt = if are_small {
        "; all are below 1, and were read as percentages, not fractions"
    } else {
        ""
    };
    log.note(
        "from-percent",
        format!("positives were worked out from percentages and rounded{doubt}"),
    );
    Ok(())
}

//! The columns of a survey, and the checks on what they mean.

use crate::account::Log;
use crate::layout::personal::{ASSAY, COUNT, ID, IMPUTATION, RESULT};
use crate::layout::{Form, GROUP, Kind, Role, Schema, normalise};
use crate::quote::quoted;
use crate::table::{PART, Table, YEAR_BESIDE};
use crate::{Error, Hint, Positives};

pub(super) const PERIOD: Role =
    Role::new("period", Kind::Label, "the year, date or name of each round")
        .usual(
            "year surveyyear fiscalyear financialyear fy timeperiod reportingperiod surveyperiod \
             periodname année annee año ano jahr periode période periodo período",
        )
        .vague(
            "date surveydate testdate dateoftest fecha ronda round wave surveyround time quarter \
             month half semester season",
        );
pub(super) const TESTED: Role = Role::new("tested", Kind::Count, "the people tested for HIV")
    .usual(
        "notested numbertested numtested ntested totaltested testedforhiv hivtested \
         notestedforhiv numbertestedforhiv peopletested personstested tests hivtests notests \
         nooftests numberoftests screened htstst",
    )
    .vague("total n samplesize")
    .unlike("not untested retest");
pub(super) const POSITIVE: Role =
    Role::new("positive", Kind::Count, "the people tested who were found positive")
        .exact(
            "newpositive newpositives newlydiagnosed newlydiagnosedhiv+ newlypositive \
             newlyidentifiedpositive newlyidentified newdiagnoses newhivdiagnoses newhiv+ \
             newhivpositive newhivpositives",
        )
        .usual(
            "hiv+ positives pos hivpositive hivpositives hivpos nopositive numberpositive \
             npositive npos nohiv+ noofhiv+ notestedhiv+ testedpositive testedhivpositive \
             hivinfected seropositive reactive htststpos allpositives allpositive totalpositive \
             totalpositives totalhiv+ totalhivpositive",
        )
        .vague("cases newcases")
        .unlike("neg hiv- positivity nonreactive");
pub(super) const NEGATIVE: Role =
    Role::new("negative", Kind::Count, "the people tested who were found negative").usual(
        "negatives neg hiv- hivnegative hivneg nonegative numbernegative seronegative \
         nonreactive htststneg",
    );
pub(super) const PERCENT: Role =
    Role::new("percent_positive", Kind::Percent, "the positives as a percentage of those tested")
        .usual(
            "pctpositive positivepercent percentagepositive percenthiv+ hiv+percent \
             percenttestedhiv+ hivpositivepercent percenthivpositive prevalence hivprevalence \
             seroprevalence prevalencepercent prevalencepct hivprevalencepercent positivity \
             positivitypercent",
        )
        .vague("percent");
pub(super) const KNOWN: Role =
    Role::new("known", Kind::Count, "living cases known from any source")
        .usual("knowncases noknown knownhiv+ noknownhiv+");
pub(super) const KNOWN_POSITIVE: Role =
    Role::new("known_positive", Kind::Count, "the people tested who had been diagnosed before")
        .usual(
            "knownpositives previouslydiagnosed previouslyknown previouslypositive \
             alreadydiagnosed alreadyknown diagnosedbefore previouslydiagnosedhiv+ \
             previouslyknownhiv+ knownhivpositive",
        )
        .vague(PART_OF_POSITIVES);
/// Headers of known positives which say that the positives beside them count everyone.
const PART_OF_POSITIVES: &str = "aware awareofstatus awareofhivstatus awareoftheirstatus \
                                 awareoftheirhivstatus awareofinfection statusaware knewstatus \
                                 knewtheirstatus knewhivstatus knowstatus knowtheirstatus \
                                 knowsstatus knowhivstatus knowtheirhivstatus ofwhomknown \
                                 ofwhichknown ofwhomaware ofwhichaware ofwhomalreadyknown \
                                 ofwhompreviouslydiagnosed ofwhichpreviouslydiagnosed \
                                 ofwhomalreadydiagnosed ofwhomknownpositive";
pub(super) const ON_TREATMENT: Role =
    Role::new("on_treatment", Kind::Count, "the known positives who are on treatment")
        .usual("onart onarv onarvs receivingart currentlyonart onantiretroviraltherapy")
        .incidental();
pub(super) const SUPPRESSED: Role = Role::new(
    "suppressed",
    Kind::Count,
    "the treated whose virus is suppressed",
)
.usual(
    "virallysuppressed viralsuppression viralloadsuppressed viralloadsuppression vlsuppressed vls",
)
.incidental();
pub(super) const DESIGN_EFFECT: Role = Role::new(
    "design_effect",
    Kind::Factor,
    "how many times more the counts vary than a simple sample's",
)
.usual("deff");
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
        .usual(KNOWN_POSITIVE.usual)
        .vague(PART_OF_POSITIVES);
pub(super) const IS_TREATED: Role =
    Role::new(ON_TREATMENT.name, Kind::Outcome, "whether the person is on treatment")
        .usual(ON_TREATMENT.usual)
        .incidental();
pub(super) const IS_SUPPRESSED: Role =
    Role::new(SUPPRESSED.name, Kind::Outcome, "whether the person's virus is suppressed")
        .usual(SUPPRESSED.usual)
        .incidental();
pub(super) const WEIGHT: Role = Role::new("weight", Kind::Factor, "the person's sampling weight")
    .over(&["samplingweight sampleweight surveyweight rdsweight rdsiiweight rds2weight gileweight ssweight \
        designweight analysisweight finalweight hivweight pweight"])
    .usual("weights")
    .vague("wt wgt")
    .incidental();
pub(super) const WAS_TESTED: Role =
    Role::new(TESTED.name, Kind::Outcome, "whether the person was tested in this round");

const OF_A_PERSON: &[&Role] = &[
    &GROUP,
    &PART,
    &YEAR_BESIDE,
    &WAS_KNOWN,
    &WAS_TESTED,
    &IS_TREATED,
    &IS_SUPPRESSED,
    &WEIGHT,
    &ID,
    &COUNT,
    &IMPUTATION,
    &ASSAY,
];

const OPTIONAL: &[&Role] = &[
    &GROUP,
    &KNOWN,
    &KNOWN_POSITIVE,
    &RETURNING,
    &LISTED,
    &LISTED_SEEN,
    &ON_TREATMENT,
    &SUPPRESSED,
    &DESIGN_EFFECT,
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

/// What the headers say that the positives count.
pub(super) fn counted(table: &Table<'_>) -> Option<Positives> {
    let found = if table.has(&PERCENT) { &PERCENT } else { &POSITIVE };
    let [own, known] = [found, &KNOWN_POSITIVE].map(|role| normalise(table.heading(role)));
    let has_known = table.has(&KNOWN_POSITIVE);
    let is_part = ["aware", "status", "ofwhom", "ofwhich"].iter().any(|word| known.contains(word));
    if own.contains("new") {
        Some(Positives::New)
    } else if own.starts_with("all") || own.starts_with("total") || (has_known && is_part) {
        Some(Positives::All)
    } else {
        (has_known && own == normalise(found.name)).then_some(Positives::New)
    }
}

/// Refuses columns whose meaning is in doubt, and says which are read in a way that may surprise.
pub(super) fn check(table: &Table<'_>, log: &mut Log) -> Result<(), Error> {
    if table.has(&PERCENT) {
        check_percentages(table, log)?;
    }
    let found = if table.has(&PERCENT) { &PERCENT } else { &POSITIVE };
    if table.has(&KNOWN_POSITIVE) && counted(table).or(table.options.positives).is_none() {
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
        let listed = quoted(table.heading(&LISTED));
        log.note(
            "evidence-unused",
            format!("{listed} is unused, since there is no column listed_seen"),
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
        let problem = "all of these are below 1, so they could be fractions or percentages; if \
                       they are fractions multiply them by 100, and put % in the header";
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

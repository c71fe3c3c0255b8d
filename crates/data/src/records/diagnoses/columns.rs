//! The columns of diagnoses, and the checks on what they mean.

use super::by_origin::CELLS;
use crate::account::Log;
use crate::layout::personal::{COUNT, DIAGNOSIS_DATE, ID, IMPUTATION};
use crate::layout::{Form, GROUP, Kind, Role, Schema};
use crate::quote::quoted;
use crate::table::{PART, Table, YEAR_BESIDE};
use crate::{Error, Hint};

/// The columns of early diagnoses by CD4 count.
pub const CD4_COLUMNS: [&str; 4] = ["cd4_500", "cd4_350_499", "cd4_200_349", "cd4_under_200"];

pub(crate) const YEAR: Role = Role::new("year", Kind::Label, "the year of diagnosis")
    .usual("yearofdiagnosis diagnosisyear calendaryear fiscalyear financialyear fy année annee año ano jahr")
    .vague("period timeperiod time date diagnosisdate dateofdiagnosis quarter month");
pub(super) const DIAGNOSES: Role =
    Role::new("diagnoses", Kind::Amount, "all new HIV diagnoses, late ones included")
    .usual("hivdiagnoses newdiagnoses newhivdiagnoses newlydiagnosed diagnosed hivcases newhivcases newcases")
    .vague("hiv cases total")
    .unlike("aids");
pub(super) const LATE: Role = Role::new(
    "aids_at_diagnosis",
    Kind::Amount,
    "the people who already had AIDS when their HIV was diagnosed",
)
.usual(
    "hivaids concurrentaids aidsathivdiagnosis concurrent concurrentdiagnoses concurrenthivaids \
     concurrenthivaidsdiagnoses concurrentaidsdiagnoses concurrenthivandaidsdiagnoses \
     simultaneoushivaids simultaneousdiagnoses diagnosedwithaidsatthesametime",
)
.vague("late latediagnoses latediagnosis latehivdiagnoses")
.unlike("aidsdiagnos aidscase");
pub(super) const EARLY: Role =
    Role::new("early", Kind::Amount, "the people diagnosed before AIDS").usual("earlydiagnoses");
pub(super) const EARLY_CUMULATIVE: Role =
    Role::new("early_cumulative", Kind::Amount, "everyone so far diagnosed before AIDS")
        .usual("cumulativeearly");
pub(super) const LATE_CUMULATIVE: Role =
    Role::new("late_cumulative", Kind::Amount, "everyone so far diagnosed at AIDS")
        .usual("cumulativelate");
pub(super) const LIVING: [Role; 3] = [
    Role::new("living_known", Kind::Amount, "the diagnosed who are alive without AIDS"),
    Role::new("living_aids_late", Kind::Amount, "those alive with AIDS who were diagnosed at AIDS"),
    Role::new(
        "living_aids_known",
        Kind::Amount,
        "those alive with AIDS who were diagnosed before it",
    ),
];
pub(super) const STAGES: [Role; 4] = [
    Role::new(CD4_COLUMNS[0], Kind::Amount, "early diagnoses with a CD4 count of 500 or over")
        .usual("cd4500+ cd4over500 cd4500andover cd4500plus cd4ge500 hivcd41"),
    Role::new(CD4_COLUMNS[1], Kind::Amount, "early diagnoses with a CD4 count of 350 to 499")
        .usual("cd4350to499 cd4350500 hivcd42"),
    Role::new(CD4_COLUMNS[2], Kind::Amount, "early diagnoses with a CD4 count of 200 to 349")
        .usual("cd4200to349 cd4200350 hivcd43"),
    Role::new(CD4_COLUMNS[3], Kind::Amount, "early diagnoses with a CD4 count under 200")
        .usual("cd4below200 cd4lt200 cd40199 hivcd44"),
];
pub(super) const DEATHS: Role =
    Role::new("deaths", Kind::Amount, "the year's deaths among the diagnosed")
        .usual("dead allcausedeaths deathsamongdiagnosed");
pub(super) const EMIGRATED: Role =
    Role::new("emigrated", Kind::Amount, "the diagnosed who left in the year")
        .usual("emigrants emigration emigrations");
pub(super) const ABROAD: Role = Role::new(
    "diagnosed_abroad",
    Kind::Amount,
    "the people who were known to be positive before they came",
)
.usual("previouslydiagnosedabroad diagnosedoverseas previouslydiagnosedoverseas");
pub(super) const COMPLETENESS: Role =
    Role::new("completeness", Kind::Share, "the share of the year's diagnoses reported so far")
        .usual("completenesspercent");
pub(super) const BORN_ABROAD: Role =
    Role::new("born_abroad", Kind::Amount, "the diagnoses of people born abroad")
        .usual("foreignborn bornoverseas overseasborn migrants")
        .incidental();
pub(super) const RECENT: Role =
    Role::new("recent", Kind::Amount, "the early diagnoses with evidence of recent infection")
        .usual("recentinfections recentinfection recentlyinfected acuteinfections newlyacquired")
        .incidental();
pub(super) const AIDS_CASES: Role = Role::new(
    "aids_cases",
    Kind::Amount,
    "all first diagnoses of AIDS, whether or not the infection was known",
)
.usual("allaids allaidscases aidsall totalaids aidsdiagnoses newaidscases")
.incidental();
pub(super) const ON_TREATMENT: Role =
    Role::new("on_treatment", Kind::Amount, "the diagnosed who are on treatment at the year's end")
        .usual("onart onarv onarvs receivingart currentlyonart onantiretroviraltherapy txcurr")
        .if_numbers();
pub(super) const SUPPRESSED: Role =
    Role::new("suppressed", Kind::Amount, "those on treatment whose virus is suppressed")
        .usual("virallysuppressed viralloadsuppressed vlsuppressed")
        .if_numbers();
pub(super) const POPULATION: Role =
    Role::new("population", Kind::Amount, "everyone in the group, with HIV or not")
        .usual("populationsize totalpopulation inhabitants")
        .if_numbers();
pub(super) const MEDIAN_AGE: Role = Role::new(
    "median_age",
    Kind::Factor,
    "the median age at diagnosis, best over the ten years up to this one",
)
.usual("medianageatdiagnosis")
.incidental();

pub(super) const AIDS_DATE: Role = Role::new("aids_date", Kind::Label, "the date of AIDS")
    .usual(
        "dateofaidsdiagnosis dateofaidsdiagnosisisodate aidsdiagnosisdate dateofaids aidsdxdt \
         aidsdxdate dateaids fechadesida fechasida datedusida datesida aidsdatum",
    )
    .vague("dateofaidsdiagnosisyear aidsyear yearofaids yearofaidsdiagnosis");
pub(super) const HAD_AIDS: Role =
    Role::new(LATE.name, Kind::Outcome, "whether the person had AIDS when HIV was diagnosed")
        .usual("aidsathivdiagnosis aidsatdx concurrentaids concurrenthivaids");
pub(super) const CD4: Role = Role::new("cd4", Kind::Amount, "the first CD4 count")
    .usual(
        "firstcd4count cd4num cd4count firstcd4 cd4atdiagnosis cd4countatdiagnosis baselinecd4 \
         baselinecd4count initialcd4 cd4cellcount cd4firsthivvalue",
    )
    .vague("cd4cells cd4category cd4cat cd4band cd4group cd4result cd4value");
pub(super) const CD4_DATE: Role =
    Role::new("cd4_date", Kind::Label, "the date of the first CD4 count").usual(
        "dateoffirstcd4count dateoffirstcd4countisodate firstcd4date firstcd4dateisodate \
         dateofcd4 dateofcd4count cd4countdate cd4dt cd4firsthivdt",
    );
pub(super) const NOTIFICATION_DATE: Role =
    Role::new("notification_date", Kind::Label, "the date on which the case was reported").usual(
        "dateofnotification dateofnotificationisodate reportdate dateofreport datereported \
         datenotified hivaidsrptdt fechadenotificación fechadenotificacion datedenotification \
         datadenotificação meldedatum",
    );
pub(super) const DEATH_DATE: Role = Role::new("death_date", Kind::Label, "the date of death")
    .usual(
        "dateofdeath dateofdeathisodate dod deathdt fechadedefunción fechadedefuncion datededécès \
     datadoóbito sterbedatum",
    );
pub(super) const CAME_POSITIVE: Role = Role::new(
    "diagnosed_abroad",
    Kind::Label,
    "whether the person was known to be positive before they came",
)
.usual("previouslydiagnosedabroad diagnosedoverseas")
.vague("hivstatus")
.proved_by("PREVPOS");
pub(super) const WAS_BORN_ABROAD: Role = Role::new(
    BORN_ABROAD.name,
    Kind::Label,
    "whether the person was born abroad, or their region or country of birth",
)
.usual("foreignborn bornoverseas migrant regionoforigin")
.vague(
    "countryofbirth birthcountry countryoforigin paísdenacimiento paisdenacimiento \
     paysdenaissance geburtsland",
)
.incidental();
pub(super) const ARRIVAL_DATE: Role = Role::new(
    "arrival_date",
    Kind::Label,
    "the date or year of arrival in the country",
)
.over(&["dateofarrival dateofarrivalisodate"])
.usual(
    "yearofarrival yearofarrivalyear arrivalyear immigrationdate yearofimmigration migrationyear",
)
.vague("yearofarrivalisodate arrival arrived")
.incidental();
pub(super) const WAS_RECENT: Role =
    Role::new(RECENT.name, Kind::Outcome, "whether there was evidence of recent infection")
    .usual("recentinfection acuteinfection acutehiv recency recencyresult rita ritaresult primaryinfection")
    .incidental();
pub(super) const LAST_NEGATIVE: Role =
    Role::new("last_negative", Kind::Label, "the date of the last negative test")
        .usual(
            "lastnegativetest lastnegativedate lastnegativetestdate dateoflastnegativetest \
             dateoflastnegative lastneg",
        )
        .incidental();
pub(super) const AGE: Role = Role::new("age", Kind::Label, "the age at diagnosis, in years")
    .over(&["ageatdiagnosis ageathivdiagnosis ageatdx hivaidsageyrs"])
    .usual("ageyears edad âge idade alter")
    .vague("agegroup ageband")
    .incidental();
pub(super) const BIRTH_DATE: Role =
    Role::new("birth_date", Kind::Label, "the date or year of birth")
        .usual(
            "dateofbirth dob yearofbirth birthyear fechadenacimiento datedenaissance \
             datadenascimento geburtsdatum",
        )
        .incidental();
/// Adjusted counts may be fractions.
const PEOPLE: Role = Role { kind: Kind::Amount, ..COUNT };

const OF_A_CASE: &[&Role] = &[
    &GROUP,
    &AIDS_DATE,
    &HAD_AIDS,
    &CD4,
    &CD4_DATE,
    &NOTIFICATION_DATE,
    &DEATH_DATE,
    &CAME_POSITIVE,
    &WAS_BORN_ABROAD,
    &ARRIVAL_DATE,
    &WAS_RECENT,
    &LAST_NEGATIVE,
    &AGE,
    &BIRTH_DATE,
    &ID,
    &PEOPLE,
    &IMPUTATION,
];

const YEARLY: &[&Role] = &[
    &GROUP,
    &LIVING[0],
    &LIVING[1],
    &LIVING[2],
    &STAGES[0],
    &STAGES[1],
    &STAGES[2],
    &STAGES[3],
    &DEATHS,
    &EMIGRATED,
    &ABROAD,
    &COMPLETENESS,
    &BORN_ABROAD,
    &RECENT,
    &AIDS_CASES,
    &MEDIAN_AGE,
    &ON_TREATMENT,
    &SUPPRESSED,
    &POPULATION,
    &PART,
    &YEAR_BESIDE,
];

pub(super) const SCHEMA: Schema = Schema {
    forms: &[
        Form::new(&[&YEAR, &DIAGNOSES, &LATE], YEARLY).also(CELLS),
        Form::new(&[&YEAR, &EARLY, &LATE], YEARLY),
        Form::new(
            &[&YEAR, &EARLY_CUMULATIVE, &LATE_CUMULATIVE],
            &[&GROUP, &LIVING[0], &LIVING[1], &LIVING[2]],
        ),
        Form::new(&[&DIAGNOSIS_DATE], OF_A_CASE).of_people().lacking(&[
            &DIAGNOSES,
            &LATE,
            &EARLY,
            &EARLY_CUMULATIVE,
        ]),
    ],
    period: Some(&YEAR),
    telling: "cd4 aids diagnos arriv",
    shows_each_person: false,
};

/// For a table of counts.
pub(super) fn check(table: &Table<'_>, log: &mut Log) -> Result<(), Error> {
    if table.options.reported_by.is_some() {
        let problem = "a date for the reports was given, but this is no list of cases; give a \
                       completeness column instead";
        return Err(Error::new(&table.body.grid.name, problem));
    } else if !table.options.country.is_empty() {
        let problem =
            "a country was given, but this is no list of cases; give a born_abroad column instead";
        return Err(Error::new(&table.body.grid.name, problem));
    } else if let Some((has, lacks)) =
        STAGES.iter().find(|role| table.has(role)).zip(STAGES.iter().find(|role| !table.has(role)))
    {
        let problem = format!(
            "CD4 counts need all four stages, and there is no column {} ({})",
            quoted(lacks.name),
            lacks.meaning
        );
        return Err(table
            .column_error(has, problem)
            .with_hint(Hint::Column(lacks.name.into(), None)));
    }
    let says = |word: &str| table.header(&LATE).is_some_and(|heading| heading.key.contains(word));
    let is_own_word = table.has(&EARLY) && table.heading(&LATE).eq_ignore_ascii_case("late");
    if !says("late") || says("aids") || is_own_word || table.is_mapped(&LATE) {
        return Ok(());
    }
    let names_aids = |&column: &usize| {
        let other = &table.body.headings[column];
        other.key.contains("aids") && !other.key.contains("death")
    };
    if let Some(column) = table.unused().chain(table.column(&AIDS_CASES)).find(names_aids) {
        let problem = format!(
            "beside {} this may mean a CD4 count under 350, but {} is {}",
            quoted(table.body.heading(column)),
            quoted(LATE.name),
            LATE.meaning
        );
        return Err(table
            .column_error(&LATE, problem)
            .with_hint(Hint::Column(LATE.name.into(), None)));
    }
    let message = format!(
        "{} was read as AIDS at diagnosis; if it means a CD4 count under 350, as it does in \
         Europe, the estimate is far too high",
        quoted(table.heading(&LATE))
    );
    log.note("late-meaning", message);
    Ok(())
}

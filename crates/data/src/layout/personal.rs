//! The roles that mark a list of people whichever command reads it, and those that every list has.

use super::role::{Kind, Role};

pub(crate) const DIAGNOSIS_DATE: Role =
    Role::new("diagnosis_date", Kind::Label, "one person's date of HIV diagnosis")
        .usual(
            "dateofdiagnosis dateofhivdiagnosis hivdiagnosisdate dateofdiagnosisisodate \
             dateofhivdiagnosisisodate hivdxdt hivdxdate dxdate datedx datediagnosed hivdate \
             datehiv diagdate datediagnosis fechadediagnóstico fechadediagnostico \
             fechadiagnóstico fechadiagnostico datedediagnostic datedudiagnostic \
             datadodiagnóstico datadodiagnostico datadediagnóstico datadediagnostico \
             diagnosedatum",
        )
        .vague("dateofdiagnosisyear yearofdiagnosis diagnosisyear");

/// Headers that may say who was tested, and not what was found.
pub(crate) const TESTED_OR_FOUND: &str = "hivtest testvih pruebavih pruebadevih testehiv";

pub(crate) const RESULT: Role = Role::new("result", Kind::Outcome, "one person's test result")
    .over(&[
        "hivresult hivresults hivtestresult hivstatus hivserostatus finalhivresult hivfinalresult \
         finalhivstatus resulthiv resultadovih resultadodevih resultadohiv resultadodohiv \
         résultatvih resultatvih statutvih sérologievih serologievih estadovih",
        "hiv vih hivtest testvih pruebavih pruebadevih testehiv",
    ])
    .usual("testresult finalresult serostatus resultado résultat resultat")
    .vague("positive hivpositive hiv+ hivpos");

pub(crate) const ID: Role = Role::new("id", Kind::Label, "what tells one person from another")
    .over(&[
        "patientid patientno patientnumber patientcode patid pid personid clientid clientno \
         clientnumber clientcode participantid participantno participantcode subjectid studyid \
         respondentid uniqueid uid uic mrn stateno eharsuid idpatient idpaciente",
        "caseid caseno casenumber",
        "recordid",
    ])
    .vague("case code patient client participant person subject record código codigo")
    .incidental();

pub(crate) const COUNT: Role =
    Role::new("count", Kind::Count, "the people that the row stands for")
        .usual("freq frequency numberofcases numberofpeople noofcases ncases")
        .vague("n")
        .incidental();

pub(crate) const IMPUTATION: Role =
    Role::new("imputation", Kind::Label, "which imputed copy of the list a row is in")
        .usual("imp mim imputationno imputationnumber")
        .incidental();

pub(crate) const ASSAY: Role = Role::new("assay", Kind::Label, "what the row's test was for")
    .usual(
        "test testname testtype typeoftest labtest analyte disease infection pathogen marker \
         prueba examen exame",
    )
    .incidental();

/// Only a list of people has a column with one of these headers.
pub(super) const DETAILS: &str = "surname lastname firstname forename givenname familyname \
    fullname patientname clientname participantname nameofpatient dateofbirth birthdate dob \
    birthday patientid patientno patientnumber personid clientid participantid mrn nhsnumber ssn \
    apellido apellidos fechadenacimiento prénom prenom datedenaissance datadenascimento \
    nachname vorname geburtsdatum";
/// These may be a person's, or a place's.
pub(super) const NAMES: &str = "name nom nombre nome naam no nr";
/// How follow-up ended.
pub(super) const ENDS: &str = "event censored status died dead";

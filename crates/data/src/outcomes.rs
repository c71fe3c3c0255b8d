//! The words for what happened to a person.

use crate::number::{Readings, is_missing};
use crate::period::is_unknown;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

// Each list is in lower case, without accents, and parted by spaces.
const YES: &str = "1 true t yes y oui si sim ja vrai verdadero verdadeiro wahr";
const NO: &str = "0 false f no n non nao nein nee faux falso falsch";
const EVENTS: &str = "event dead died death deceased d failure failed fail aids progressed \
    progression relapse relapsed occurred";
const CENSORED: &str = "censored censor cens alive living a c survived lost ltfu losttofollowup \
    withdrawn noevent eventfree";
const POSITIVE: &str = "positive pos p + +ve hiv+ hivpositive hivpos reactive r detected \
    seropositive infected newpositive vih+ positif positivo positiva positiv reactivo reactiva \
    reactif reagente reativo seropositif seropositivo soropositivo vihpositif vihpositivo \
    hivpositivo detectado";
const NEGATIVE: &str = "negative neg ve hiv- hivnegative hivneg nonreactive notreactive nr \
    notdetected seronegative uninfected vih- negatif negativo negativa negativ noreactivo \
    noreactiva nonreactif naoreagente naoreativo naoreactivo seronegatif seronegativo \
    soronegativo vihnegatif vihnegativo hivnegativo nodetectado naodetectado";
const KNOWN: &str = "knownpositive knownhiv+ knownhivpositive previouslypositive \
    previouslydiagnosed alreadypositive positivoconocido positifconnu positivoconhecido";
const UNCLEAR: &str = "indeterminate inconclusive invalid equivocal discordant indeterminado \
    indeterminada indetermine inconcluso inconclusivo noconcluyente nonconcluant invalido \
    invalide dudoso douteux discordante";
/// What registers write where they have no value.
const ABSENT: &str = "notdone nottested notapplicable notavailable notrecorded notperformed \
    notmeasured notgiven nodata noresult noinformation dontknow donotknow pending refused \
    declined blank nat nk n/k n/d nsp nonfait nonrealise nonapplicable nonrenseigne nondisponible \
    sansobjet refus enattente norealizado norealizada noaplica nodisponible sindato sindatos \
    sininformacion pendiente rechazo naorealizado naoseaplica naoinformado seminformacao \
    pendente recusa desconhecido";
/// No word in the lists is longer.
const LONGEST: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TestResult {
    Positive,
    KnownPositive,
    Negative,
    Unclear,
}

/// Lower case, without accents, spaces or inner hyphens, and with `1.0` as `1`.
fn word(text: &str) -> String {
    if text.len() > 1 && text.starts_with(|c: char| c.is_numeric()) {
        let readings = Readings::new(text);
        return readings
            .point
            .or(readings.comma)
            .map_or(String::new(), |number| number.to_string());
    }
    let lower: String = text.to_lowercase().nfd().filter(|c| !is_combining_mark(*c)).collect();
    lower.replace([' ', '_', '-', '\'', '’'], "") + if lower.ends_with('-') { "-" } else { "" }
}

fn among<T: Copy>(text: &str, lists: &[(&str, T)]) -> Option<T> {
    let word = (text.len() <= LONGEST).then(|| word(text))?;
    lists
        .iter()
        .find(|(list, _)| list.split_ascii_whitespace().any(|listed| listed == word))
        .map(|(_, meaning)| *meaning)
}

/// Whether a cell in a list of people says that there is no value.
pub(crate) fn is_absent(text: &str) -> bool {
    is_missing(text)
        || text.chars().all(|c| ".-/?_: ".contains(c))
        || (!text.contains(char::is_numeric)
            && (is_unknown(text) || among(text, &[(ABSENT, ())]).is_some()))
}

pub(crate) fn yes_or_no(text: &str) -> Option<bool> {
    among(text, &[(YES, true), (NO, false)])
}

/// Whether a word says that follow-up ended in the event. A plain yes or no is left to the column.
pub(crate) fn event(text: &str) -> Option<bool> {
    among(text, &[(EVENTS, true), (CENSORED, false)])
}

pub(crate) fn test_result(text: &str) -> Option<TestResult> {
    use TestResult::{KnownPositive, Negative, Positive, Unclear};
    let lists = [
        (YES, Positive),
        (NO, Negative),
        (POSITIVE, Positive),
        (NEGATIVE, Negative),
        (KNOWN, KnownPositive),
        (UNCLEAR, Unclear),
    ];
    among(text, &lists).or_else(|| is_absent(text).then_some(Unclear))
}

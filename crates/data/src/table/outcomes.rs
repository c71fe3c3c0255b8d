//! The words for what happened to a person.

use crate::number::Readings;

const YES: &str = "1 true t yes y oui si sí sim ja";
const NO: &str = "0 false f no n non não nao nein";
const EVENTS: &str = "event dead died death deceased d failure failed fail aids progressed progression relapse relapsed occurred";
const CENSORED: &str = "censored censor cens alive living a c survived lost ltfu losttofollowup withdrawn noevent eventfree";
const POSITIVE: &str = "positive pos p + hiv+ hivpositive hivpos reactive r detected seropositive infected positif positivo newpositive";
const NEGATIVE: &str = "negative neg hiv- hivnegative hivneg nonreactive nr notdetected seronegative uninfected négatif negatif negativo";
const KNOWN: &str =
    "knownpositive knownhiv+ previouslypositive previouslydiagnosed alreadypositive";
const UNCLEAR: &str = "indeterminate inconclusive invalid equivocal discordant pending refused declined nottested notdone unknown unk missing";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TestResult {
    Positive,
    KnownPositive,
    Negative,
    Unclear,
}

/// Lower case, without spaces or inner hyphens, and with `1.0` as `1`.
fn word(text: &str) -> String {
    if text.len() > 1 && text.starts_with(|c: char| c.is_numeric()) {
        let readings = Readings::new(text);
        return readings
            .point
            .or(readings.comma)
            .map_or(String::new(), |number| number.to_string());
    }
    let lower = text.to_lowercase();
    lower.replace([' ', '_', '-'], "") + if lower.ends_with('-') { "-" } else { "" }
}

fn among<T: Copy>(text: &str, lists: &[(&str, T)]) -> Option<T> {
    let word = word(text);
    lists
        .iter()
        .find(|(list, _)| list.split(' ').any(|listed| listed == word))
        .map(|(_, meaning)| *meaning)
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
    among(text, &lists)
}

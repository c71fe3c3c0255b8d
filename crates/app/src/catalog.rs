//! What the page builds its forms from, so that it states no setting a second time.

use serde_json::{Map, Value, json};
use undercount_analysis::QUESTIONS;
use undercount_analysis::any::Command;
use undercount_analysis::data::EXAMPLES;
use undercount_analysis::settings::{Choice, Configure, Field, Kind, Reading, Shape};
use undercount_analysis::transmission::LABELS;

/// The analyses that the page offers, each with the few settings that stand unfolded.
const OFFERED: [(Command, &[&str]); 6] = [
    (Command::Removal, &["group_size", "design_effect", "survival", "sensitivity"]),
    (Command::Ode, &["from", "to", "project_to", "target", "total"]),
    (Command::Transmission, &["act_reduction", "years"]),
    (Command::Simulate, &["sizes", "population", "tested", "ask", "listed", "group_size"]),
    (Command::Survival, &["level"]),
    (Command::Diagnose, &["level"]),
];

/// Every analysis that the page offers, with its settings and examples. `most_bytes` is the transport's limit
/// on the files of one request.
pub fn catalog(most_bytes: usize) -> Value {
    let analyses: Map<_, _> = OFFERED
        .into_iter()
        .map(|(command, main)| (command.name(), analysis(command, main)))
        .collect();
    json!({
        "analyses": analyses,
        "reading": Reading::fields().iter().map(|field| field.name).collect::<Vec<_>>(),
        "questions": QUESTIONS,
        "scenario": LABELS,
        "most_bytes": most_bytes,
    })
}

fn analysis(command: Command, main: &[&str]) -> Value {
    let examples = EXAMPLES.iter().filter(|example| example.command == command.name());
    json!({
        "fields": command.fields().iter().filter(|field| field.is_offered).map(field).collect::<Vec<_>>(),
        "main": main,
        "examples": examples.map(|own| json!({ "name": own.name, "about": own.about })).collect::<Vec<_>>(),
    })
}

fn named(choices: &[Choice]) -> Value {
    choices.iter().map(|choice| json!({ "name": choice.name, "help": choice.help })).collect()
}

fn field(field: &Field) -> Value {
    let control = match (&field.kind, field.shape) {
        (_, Shape::Repeated | Shape::Named) => json!({ "kind": "lines" }),
        (Kind::Choice(choices), Shape::Commas) => {
            json!({ "kind": "several", "choices": named(choices) })
        }
        (_, Shape::Commas) => json!({ "kind": "text" }),
        (Kind::Switch(is_on), _) => json!({ "kind": "switch", "is_on": is_on }),
        (Kind::Pair(mark), _) => json!({ "kind": "pair", "is_range": *mark == ':' }),
        (Kind::Number(_) | Kind::Whole(_), _) => json!({ "kind": "number" }),
        (Kind::Choice(choices), _) => json!({ "kind": "choice", "choices": named(choices) }),
        _ => json!({ "kind": "text" }),
    };
    json!({
        "name": field.name,
        "label": field.label(),
        "help": field.help,
        "form": field.form,
        "default": field.default,
        "section": field.section,
        "control": control,
    })
}

//! The replies to a package's requests.

use serde_json::{Map, Value, json};
use undercount_analysis::any::{Command, Finished};
use undercount_analysis::data::{self, EXAMPLES, Frame};
use undercount_analysis::report::Figure;
use undercount_analysis::settings::{Field, Kind};
use undercount_analysis::{Spelling, is_standing, warning_codes};

/// These hold text even when they are empty.
const TEXT_COLUMNS: [&str; 4] = ["warnings", "error", "status", "note"];
const IN_YEARS: &str = "times-in-years";
/// Up to here, every whole number has a float of its own.
const LARGEST_EXACT: f64 = 9e15;

pub(super) fn problem(code: &str, message: impl ToString) -> Value {
    json!({ "code": code, "message": message.to_string() })
}

/// The note that a package has given these columns of durations in years.
pub(super) fn in_years(columns: &[String]) -> Option<Value> {
    let message = format!(
        "the durations in {} were read in years, so rates are per year",
        columns.join(", ")
    );
    (!columns.is_empty()).then(|| problem(IN_YEARS, message))
}

/// `result` is the analysis's JSON. If no group has a result, that is a problem.
pub(super) fn of_run(finished: Finished, result: &[u8], wants_page: bool) -> Result<Value, Value> {
    let failures = finished.failures();
    if let Some(first) = failures.first() {
        let result: Value = serde_json::from_slice(result).unwrap_or_default();
        let groups = result["groups"].as_array().map_or(&[][..], Vec::as_slice);
        if let (Some(group), true) = (groups.first(), groups.len() == failures.len()) {
            return Err(problem(group["error_code"].as_str().unwrap_or("no-fit"), first));
        }
    }
    let failed = failures.iter().map(|line| problem("no-result", line));
    let mut reply = json!({
        "table": columns(finished.table()),
        "indicators": finished.indicators().map(columns),
        "draws": finished.draws().map(columns),
        "text": finished.text(),
        "settings": finished.settings(),
        "verdict": finished.verdict(),
        "standing": warning_codes().filter(|code| is_standing(code)).chain([IN_YEARS]).collect::<Value>(),
        "warnings": finished.warnings().iter().map(|warning| json!(warning)).chain(failed).collect::<Value>(),
    });
    if wants_page {
        let report = finished.spelled(Spelling::Words, None).report();
        let figure = report.figures().next().map(|(_, figure)| figure);
        reply["page"] = json!({
            "html": report.to_html(),
            "findings": report.findings,
            "verdict": report.verdict.as_ref().map(|verdict| &verdict.heading),
            "svg": figure.map(Figure::to_svg),
            "figure": figure,
            "figures": report.figures().map(|(_, figure)| json!(figure)).collect::<Value>(),
        });
    }
    Ok(reply)
}

fn columns(frame: Frame<'_>) -> Value {
    let cell = |cell: data::Value| match cell {
        data::Value::Text(text) => text.into(),
        data::Value::Number(number) if number.fract() == 0.0 && number.abs() < LARGEST_EXACT => {
            (number as i64).into()
        }
        data::Value::Number(number) => number.into(),
        _ => Value::Null,
    };
    let column = |(name, cells): (String, Vec<_>)| {
        let values: Vec<Value> = cells.into_iter().map(cell).collect();
        let is_text = TEXT_COLUMNS.contains(&name.as_str()) || values.iter().any(Value::is_string);
        Value::from_iter([
            ("name", name.into()),
            ("is_text", is_text.into()),
            ("values", Value::Array(values)),
        ])
    };
    frame.into_columns().into_iter().map(column).collect()
}

pub(super) fn example(name: &str) -> Value {
    let Some(example) = data::example(name) else {
        let names: Vec<_> = EXAMPLES.iter().map(|example| example.name).collect();
        let message = format!("there is no example {name:?}; choose from {}", names.join(", "));
        return json!({ "problem": problem("no-example", message) });
    };
    let scenario = example.text.parse::<toml::Table>().ok();
    json!({
        "csv": scenario.is_none().then_some(example.text), "scenario": scenario,
        "citation": example.citation
    })
}

pub(super) fn description() -> Value {
    let settings = |command: &Command| {
        (
            command.name(),
            command.fields().iter().filter(|field| field.is_offered).map(setting).collect(),
        )
    };
    let examples = EXAMPLES
        .iter()
        .map(|each| json!({ "name": each.name, "analysis": each.command, "about": each.about }));
    json!({
        "analyses": Command::ALL.iter().map(settings).collect::<Map<_, _>>(),
        "examples": examples.collect::<Value>()
    })
}

fn setting(field: &Field) -> Value {
    let (kind, choices) = match &field.kind {
        Kind::Switch(_) => ("switch", Vec::new()),
        Kind::Number(_) => ("number", Vec::new()),
        Kind::Whole(_) => ("whole", Vec::new()),
        Kind::Pair(_) => ("pair", Vec::new()),
        Kind::Choice(choices) => ("choice", choices.iter().map(|choice| choice.name).collect()),
        _ => ("text", Vec::new()),
    };
    let default =
        if let Kind::Switch(true) = field.kind { Some("on") } else { field.default.as_deref() };
    json!({
        "name": field.name,
        "kind": kind,
        "choices": choices,
        "shape": format!("{:?}", field.shape).to_lowercase(),
        "form": field.form,
        "help": field.help,
        "default": default,
    })
}

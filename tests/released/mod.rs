//! What each release promised. Its binary wrote `results/`, `columns.tsv`, `flags.tsv`, the
//! scenario and the draws, so none of them is ever edited or written again.

mod programs;
#[path = "08fbc07/programs/mod.rs"]
mod programs_08fbc07;

use crate::{Desk, root};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Each release's folder, oldest first.
const RELEASES: [&str; 2] = [".", "08fbc07"];

/// One line of a release's `commands.tsv`.
struct Command {
    release: &'static str,
    name: String,
    /// The command and its input.
    input: String,
    flags: String,
}

fn path(release: &str, file: &str) -> PathBuf {
    root().join("tests/released").join(release).join(file)
}

/// The rows of every release's file of this name.
fn table(file: &'static str) -> impl Iterator<Item = (&'static str, Vec<String>)> {
    RELEASES.into_iter().flat_map(move |release| {
        let text = std::fs::read_to_string(path(release, file)).unwrap();
        let rows = text.lines().map(|line| (release, line.split('\t').map(String::from).collect()));
        rows.collect::<Vec<_>>()
    })
}

fn commands() -> impl Iterator<Item = Command> {
    table("commands.tsv").map(|(release, cells)| {
        let [name, input, flags] = cells.try_into().unwrap();
        Command { release, name, input, flags }
    })
}

impl Command {
    fn released(&self) -> Value {
        let path = path(self.release, &format!("results/{}.json", self.name));
        let mut result: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        // That note has become a question to each group, which the examples come with the answer to.
        if let Some(Value::Array(warnings)) = result.get_mut("warnings") {
            warnings.retain(|own| own["code"] != "migration");
        }
        result
    }

    fn output(&self, flags: &str, format: &str) -> String {
        let desk = Desk::new().with("released.json", self.released().to_string());
        std::fs::create_dir(desk.path("files")).unwrap();
        for release in RELEASES {
            for file in std::fs::read_dir(path(release, "files")).unwrap().flatten() {
                std::fs::copy(file.path(), desk.path("files").join(file.file_name())).unwrap();
            }
        }
        let ran = desk.run(&format!("{} {flags} --format {format}", self.input));
        assert!(ran.status < 2, "{}: {}", self.name, ran.stderr);
        ran.stdout
    }

    fn json(&self, flags: &str) -> Value {
        serde_json::from_str(&self.output(flags, "json")).unwrap()
    }
}

/// Calls `check` on each leaf of `old`, with its path and whatever `new` has there.
fn each_leaf(path: &str, old: &Value, new: Option<&Value>, check: &impl Fn(&str, &Value, &Value)) {
    let new = new.unwrap_or_else(|| panic!("{path} is gone"));
    match old {
        Value::Object(fields) => fields.iter().for_each(|(key, old)| {
            each_leaf(&format!("{path}/{key}"), old, new.get(key), check);
        }),
        // Later releases add warnings, so each is looked up by its code.
        Value::Array(items) if path.ends_with("/warnings") => items.iter().for_each(|old| {
            let same = new.as_array().unwrap().iter().find(|new| new["code"] == old["code"]);
            each_leaf(&format!("{path}/{}", old["code"]), old, same, check);
        }),
        Value::Array(items) => items.iter().enumerate().for_each(|(index, old)| {
            each_leaf(&format!("{path}/{index}"), old, new.get(index), check);
        }),
        _ => check(path, old, new),
    }
}

/// `staged` has since gained a second doubt, and a dispersion for each stream and era, which move its
/// numbers. The exact engine's may move within the errors that docs/removal.md states.
fn assert_same(name: &str, old: &Value, new: &Value) {
    let settings = &old["settings"];
    let tolerance = |path: &str, old: &Value| match path {
        _ if settings["method"] == "staged" => [0.15, 1.0],
        _ if path.starts_with("reproduce") => [0.03, 1e-9],
        _ if settings["engine"] != "exact" => [1e-6, 1e-9],
        _ if path.ends_with("/predictive_p") => [0.0, 0.25],
        _ if path.contains("/new_infections/") => [0.05, 2.0],
        // One person more among sixty.
        _ if path.ends_with("_percent") => [0.0, 2.5],
        _ if path.contains("/population/") || path.contains("/share_found/") => [0.02, 0.0],
        _ if path.ends_with("/mode") || path.ends_with("/sd") => [0.01, 1.0],
        _ => [0.003, f64::from(old.as_f64().is_some_and(|value| value.fract() == 0.0))],
    };
    each_leaf(name, old, Some(new), &|path, old, new| {
        same_value(path, old, new, tolerance(path, old))
    });
}

/// Numbers agree, and labels are the same. Sentences may be reworded.
fn same_value(path: &str, old: &Value, new: &Value, tolerance: [f64; 2]) {
    let is_prose = ["/message", "/error", "/version"].iter().any(|end| path.ends_with(end));
    let [share, people] = if path.contains("/settings/") { [1e-9, 0.0] } else { tolerance };
    match (old.as_f64(), new.as_f64()) {
        (Some(a), Some(b)) => {
            assert!((a - b).abs() <= share * a.abs() + people, "{path}: {a}, {b}")
        }
        _ if is_prose => assert!(new.is_string(), "{path}"),
        _ => assert_eq!(old, new, "{path}"),
    }
}

/// The default method and source bias have since been corrected, so those that were used are named.
#[test]
fn the_same_flags_and_method_give_the_released_numbers() {
    for command in commands() {
        let released = command.released();
        let mut flags = command.flags.clone();
        for (setting, flag) in [("method", "--method"), ("source_bias", "--source-bias")] {
            let value = &released["settings"][setting];
            if !value.is_null() && !flags.contains(flag) {
                flags += &format!(" {flag} {value}");
            }
        }
        assert_same(&command.name, &released, &command.json(&flags));
    }
}

/// Every path to a field, with the items of a list taken together.
fn fields(path: &str, value: &Value) -> BTreeSet<String> {
    let inner: Vec<_> = match value {
        Value::Object(all) => {
            all.iter().map(|(key, own)| fields(&format!("{path}/{key}"), own)).collect()
        }
        Value::Array(items) if !path.ends_with("/warnings") => {
            items.iter().map(|own| fields(path, own)).collect()
        }
        _ => Vec::new(),
    };
    inner.into_iter().flatten().chain([path.into()]).collect()
}

#[test]
fn the_same_flags_give_the_released_fields() {
    for command in commands() {
        let [mut old, new] =
            [command.released(), command.json(&command.flags)].map(|json| fields("", &json));
        // A group of one round no longer fails.
        old.retain(|path| !path.starts_with("/groups/error"));
        assert!(
            old.is_subset(&new),
            "{}: {:?}",
            command.name,
            Vec::from_iter(old.difference(&new))
        );
    }
}

#[test]
fn a_released_result_serves_as_settings() {
    for command in commands().filter(|command| !command.flags.is_empty()) {
        let again = command.json("--settings released.json");
        assert_same(&command.name, &command.released(), &again);
    }
}

#[test]
fn the_released_csv_columns_come_first_and_in_order() {
    for (command, (_, cells)) in commands().zip(table("columns.tsv")) {
        assert_eq!(command.name, cells[0]);
        let csv = command.output(&command.flags, "csv");
        let header = csv.lines().next().unwrap().to_owned() + ",";
        assert!(header.starts_with(&format!("{},", cells[1])), "{}: {header}", command.name);
    }
}

#[test]
fn every_released_flag_is_still_known() {
    let desk = Desk::new();
    let is_unknown = |line: String| desk.run(&line).stderr.contains("unexpected argument '--");
    assert!(is_unknown("removal --no-such-flag".into()));
    for (_, cells) in table("flags.tsv") {
        for flag in cells[1].split(' ') {
            // `--help` ends the run before any work is done.
            assert!(!is_unknown(format!("{} {flag} 1 --help", cells[0])), "{} {flag}", cells[0]);
        }
    }
}

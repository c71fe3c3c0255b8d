//! Where a file and the overrides of it become checked settings.

use super::{Field, Shape, file};
use crate::Problem;
use crate::text::{Text, say};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use undercount_data::{Source, near_miss};

type Values = Map<String, Value>;

/// The settings that decide which others apply, and what their defaults are.
const DECIDERS: [&str; 2] = ["method", "engine"];

/// The record of which settings were defaults, in an analysis where it matters whether one was stated.
pub(crate) const DEFAULTS: &str = "defaults";

/// Implemented by each analysis's `Settings`.
pub trait Configure: Serialize + DeserializeOwned + Clone + Default + PartialEq {
    /// Every setting, in the order in which to offer them.
    fn fields() -> Vec<Field>;

    /// The settings in `file` (TOML, JSON or an earlier JSON result), with `overrides` in place of
    /// its values. An override may be text as it would be typed, such as `"2000:6000"`.
    ///
    /// # Errors
    /// If the file cannot be read, a key is unknown, or a value is of the wrong kind or out of range.
    fn load(file: Option<&Source>, overrides: Map<String, Value>) -> Result<Self, Problem> {
        let fields = Self::fields();
        let overrides = accept(&fields, overrides)?;
        let mut values = Values::new();
        if let Some(source) = file {
            let contents = file::read(source)?;
            let saved = accept(&fields, contents.settings).and_then(typed::<Self>);
            let saved = saved.map_err(|problem| problem.at(source.name().into()))?;
            values = given(&saved.recalled(&contents.result));
            if !contents.result.is_null() {
                forget_defaults::<Self>(&mut values, &overrides)?;
            }
        }
        if let Some(Value::Array(defaults)) = values.get_mut(DEFAULTS) {
            defaults.retain(|name| !overrides.contains_key(name.as_str().unwrap_or_default()));
        }
        overlay(&fields, &mut values, overrides);
        typed(values)
    }

    /// The settings as they were chosen, if they are those that a result recorded. `result` is the
    /// rest of it, or null.
    #[doc(hidden)]
    #[must_use]
    fn recalled(self, _result: &Value) -> Self {
        self
    }

    /// With the defaults filled in, as a result would record them.
    #[doc(hidden)]
    #[must_use]
    fn filled(self) -> Self {
        self
    }
}

/// The settings as they were chosen, unless they are out of range or at odds.
pub(crate) fn checked<S: Configure>(settings: &S) -> Result<S, Problem> {
    let settings = settings.clone().recalled(&Value::Null);
    let (fields, values) = (S::fields(), given(&settings));
    accept(&fields, values.clone())?;
    // JSON has no NaN or infinity, so those are what a round trip loses.
    if typed::<S>(values.clone())? != settings {
        return Err(Problem::new("bad-setting", "a setting is not a finite number"));
    }
    let is_on = |name: &str| values.get(name).is_some_and(|value| value != false);
    for field in fields.iter().filter(|field| is_on(field.name)) {
        let name = Text::setting(field.name);
        if let Some(absent) = field.needs.iter().find(|needed| !is_on(needed)) {
            return Err(Problem::new("missing-setting", name + " needs " + Text::setting(absent))
                .about(absent));
        } else if let Some(rival) = field.rival.filter(|rival| is_on(rival)) {
            let message = name + " cannot be used with " + Text::setting(rival);
            return Err(Problem::new("unused-setting", message)
                .about(field.name)
                .with_hint("give one of them"));
        }
    }
    Ok(settings)
}

/// The settings that are `filled` in and were not `chosen`, or were so in the run that recorded those.
pub(crate) fn defaults<S: Configure>(chosen: &S, filled: &S) -> Vec<String> {
    let chosen = given(chosen);
    let earlier = chosen.get(DEFAULTS).and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
    let is_default = |name: &String| !chosen.contains_key(name) || earlier.contains(&json!(name));
    let offered = S::fields().into_iter().filter(|field| field.is_offered).map(|field| field.name);
    let filled = given(filled);
    offered.map(String::from).filter(|name| filled.contains_key(name) && is_default(name)).collect()
}

/// A setting names neither one of our choices nor one of the team's own parts.
pub(crate) fn no_such_part<S: Configure>(setting: &str, name: &str) -> Problem {
    let field = S::fields().into_iter().find(|field| field.name == setting);
    let ours = field.and_then(|field| field.kind.accept(&name.into()).err());
    Problem::bad_setting(setting, format!("this program has no {name:?}"))
        .with_hint(ours.unwrap_or_else(|| "use the program that made these settings".into()))
}

/// The settings that have a value.
fn given(settings: &impl Serialize) -> Values {
    let Value::Object(mut values) = json!(settings) else { return Values::new() };
    values.retain(|_, value| ![json!(null), json!([])].contains(value));
    values
}

fn typed<S: Configure>(values: Values) -> Result<S, Problem> {
    let settings = values.into_iter().filter(|(_, value)| !value.is_null()).collect();
    serde_json::from_value(settings).map_err(|error| Problem::new("bad-setting", error.to_string()))
}

/// Each value under its own name and in its own form. Null, which asks for the default, stays.
fn accept(fields: &[Field], values: Values) -> Result<Values, Problem> {
    let mut accepted = Values::new();
    for (key, value) in values {
        let name = key.replace('-', "_");
        let Some(field) =
            fields.iter().find(|field| field.name == name || field.alias == Some(&name))
        else {
            return Err(unknown(fields, &key));
        };
        let value = match value {
            Value::Null => value,
            _ => field.accept(&value).map_err(|reason| {
                Problem::bad_setting(field.name, format!("{value} will not do; {reason}"))
            })?,
        };
        if accepted.insert(field.name.into(), value).is_some() {
            return Err(Problem::bad_setting(field.name, "it is given twice"));
        }
    }
    Ok(accepted)
}

fn unknown(fields: &[Field], key: &str) -> Problem {
    let names = || fields.iter().filter(|field| field.is_offered).map(|field| field.name);
    let hint = match near_miss(key, names()) {
        Some(near) => format!("did you mean {near}?"),
        None => format!("the settings are {}", names().collect::<Vec<_>>().join(", ")),
    };
    Problem::new("unknown-setting", say("there is no setting ") + format!("{key:?}"))
        .about(key)
        .with_hint(hint)
}

/// A result records defaults too. Under another method or engine, those of the old one must go.
fn forget_defaults<S: Configure>(recorded: &mut Values, overrides: &Values) -> Result<(), Problem> {
    let changes =
        |key: &&str| overrides.get(*key).is_some_and(|new| recorded.get(*key) != Some(new));
    if DECIDERS.iter().any(changes) {
        let mut deciders = recorded.clone();
        deciders.retain(|key, _| DECIDERS.contains(&key.as_str()));
        let defaults = given(&typed::<S>(deciders)?.filled());
        recorded.retain(|key, value| {
            DECIDERS.contains(&key.as_str()) || defaults.get(key) != Some(value)
        });
    }
    Ok(())
}

fn overlay(fields: &[Field], values: &mut Values, overrides: Values) {
    for (one, other) in fields.iter().filter_map(|field| Some((field.name, field.rival?))) {
        for (overridden, displaced) in [(one, other), (other, one)] {
            if overrides.get(overridden).is_some_and(|value| !value.is_null() && value != false) {
                values.shift_remove(displaced);
            }
        }
    }
    for (name, value) in overrides {
        let is_named = fields.iter().any(|field| field.name == name && field.shape == Shape::Named);
        match (values.get_mut(&name), value) {
            (Some(Value::Object(old)), Value::Object(new)) if is_named => {
                old.retain(|key, _| !new.contains_key(key));
                old.extend(new);
            }
            (_, value) => drop(values.insert(name, value)),
        }
    }
}

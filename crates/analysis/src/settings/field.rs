//! The description of one setting.

use super::kind::{Kind, Unit};
use crate::text::{capitalised, in_words};
use serde_json::{Map, Value};

/// How many values a setting takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// One.
    One,
    /// A list, which text separates with commas.
    Commas,
    /// A list whose items may hold commas.
    Repeated,
    /// Values by name, which text gives as NAME=VALUE.
    Named,
}

/// One setting: its name, the values it takes, and what a front end says of it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Field {
    /// Its key in a settings file.
    pub name: &'static str,
    /// What one value is.
    pub kind: Kind,
    /// How many values there are.
    pub shape: Shape,
    /// How a value is written, such as `LO:HI`.
    pub form: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
    /// Its default, in words.
    pub default: Option<String>,
    /// The heading that it stands under; empty for the main settings.
    pub section: &'static str,
    /// Another name that is taken for it.
    pub alias: Option<&'static str>,
    /// Whether a front end should offer it. Otherwise it only comes back in an earlier result.
    pub is_offered: bool,
    /// Whether it may also name one of a team's own parts.
    pub(crate) is_open: bool,
    /// Settings that must be given with it.
    pub(crate) needs: &'static [&'static str],
    /// A setting that says the same thing in another way.
    pub(crate) rival: Option<&'static str>,
    /// What its numbers are of. Where it has values by name, that depends on the name.
    pub(super) unit: fn(&str) -> Unit,
}

impl Field {
    pub(crate) fn new(form: &'static str, kind: Kind) -> Self {
        Self {
            name: "",
            kind,
            shape: Shape::One,
            form,
            help: "",
            default: None,
            section: "",
            alias: None,
            is_offered: true,
            is_open: false,
            needs: &[],
            rival: None,
            unit: |_| Unit::Plain,
        }
    }

    pub(crate) fn switch(default: bool) -> Self {
        Self::new("", Kind::Switch(default))
    }

    /// Something that a result notes among its settings.
    pub(crate) fn record() -> Self {
        Self::new("", Kind::Other(|value| Ok(value.clone()))).hidden()
    }

    pub(crate) fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(crate) fn or(self, default: impl ToString) -> Self {
        Self { default: Some(default.to_string()), ..self }
    }

    pub(crate) fn shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub(crate) fn alias(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub(crate) fn hidden(self) -> Self {
        Self { is_offered: false, ..self }
    }

    pub(crate) fn open(self) -> Self {
        Self { is_open: true, ..self }
    }

    pub(crate) fn needs(self, needs: &'static [&'static str]) -> Self {
        Self { needs, ..self }
    }

    pub(crate) fn rival(self, rival: &'static str) -> Self {
        Self { rival: Some(rival), ..self }
    }

    pub(crate) fn of_people(self) -> Self {
        self.in_units(|_| Unit::People)
    }

    pub(crate) fn of_shares(self) -> Self {
        self.in_units(|_| Unit::Share)
    }

    pub(crate) fn in_units(self, unit: fn(&str) -> Unit) -> Self {
        Self { unit, ..self }
    }

    /// One value, which has this `name` if the setting's are named.
    fn accept_one(&self, name: &str, value: &Value) -> Result<Value, String> {
        self.kind.accept(&self.kind.untyped((self.unit)(name), value)?)
    }

    /// Its name on a form, which matches what [`Spelling::Words`](crate::Spelling::Words) calls it.
    pub fn label(&self) -> String {
        let words = in_words(self.name);
        let bare = ["the ", "an ", "a "].iter().find_map(|article| words.strip_prefix(article));
        capitalised(bare.unwrap_or(&words).trim_matches(['“', '”']))
    }

    /// The setting's whole value in the form that `Settings` hold. Text is read as it would be
    /// typed, and one item stands for a list of it.
    ///
    /// # Errors
    /// What the value must be, if it is not that.
    pub fn accept(&self, value: &Value) -> Result<Value, String> {
        let items = match (self.shape, value) {
            (Shape::One, Value::String(name)) if self.is_open => {
                return Ok(self.kind.accept(value).unwrap_or_else(|_| name.as_str().into()));
            }
            (Shape::One, _) => return self.accept_one("", value),
            (Shape::Commas, Value::String(text)) => text.split(',').map(Value::from).collect(),
            (_, Value::Array(items)) => items.clone(),
            _ => vec![value.clone()],
        };
        if self.shape != Shape::Named {
            return items.iter().map(|item| self.accept_one("", item)).collect();
        }
        let mut named = Map::new();
        for (name, value) in items.iter().map(assignments).collect::<Result<Vec<_>, _>>()?.concat()
        {
            // A later number overrides an earlier one, but two headers for a role are a slip.
            if named.shift_remove(&name).is_some() && matches!(self.kind, Kind::Text) {
                return Err(format!("{name:?} is mapped twice"));
            }
            let value = self.accept_one(&name, &value)?;
            named.insert(name, value);
        }
        Ok(named.into())
    }
}

/// The pairs in NAME=VALUE or in a table. TOML takes `a.b = 1` for a table in a table.
fn assignments(item: &Value) -> Result<Vec<(String, Value)>, String> {
    let Value::Object(table) = item else {
        let sides = item.as_str().and_then(|text| text.split_once('='));
        return match sides.map(|(name, value)| (name.trim(), value.trim())) {
            Some((name, value)) if !name.is_empty() && !value.is_empty() => {
                Ok(vec![(name.into(), value.into())])
            }
            _ => Err("write it as NAME=VALUE".into()),
        };
    };
    let mut pairs = Vec::new();
    for (name, value) in table {
        match value {
            Value::Object(_) => pairs.extend(
                assignments(value)?
                    .into_iter()
                    .map(|(inner, value)| (format!("{name}.{inner}"), value)),
            ),
            _ => pairs.push((name.clone(), value.clone())),
        }
    }
    Ok(pairs)
}

//! The kinds of value that a setting takes, and how each is read from text or JSON.

use serde_json::{Value, json};
use std::ops::RangeInclusive;
use undercount_data::{typed_people, typed_share};

/// One of a setting's named values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// Its name.
    pub name: &'static str,
    /// What it means.
    pub help: &'static str,
    /// Another name that is taken for it.
    pub alias: Option<&'static str>,
}

pub(crate) fn choice(name: &'static str, help: &'static str) -> Choice {
    Choice { name, help, alias: None }
}

/// The name by which serde knows one of a setting's choices.
pub(crate) fn name_of(choice: &impl serde::Serialize) -> String {
    json!(choice).as_str().unwrap_or_default().to_owned()
}

/// What one value of a setting is.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Kind {
    /// On or off, with this default.
    Switch(bool),
    /// A number in this range.
    Number(RangeInclusive<f64>),
    /// A whole number in this range.
    Whole(RangeInclusive<u64>),
    /// Two numbers, written with this mark between them. In a range, one may stand for both.
    Pair(char),
    /// One of these names.
    Choice(Vec<Choice>),
    /// Any text.
    Text,
    /// Whatever this function accepts.
    Other(fn(&Value) -> Result<Value, String>),
}

/// What a number is of, which decides how it may be typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Plain,
    /// `15,000` and `15 000` will do.
    People,
    /// `25%` will do.
    Share,
}

impl Kind {
    /// With typed numbers of this `unit` made plain. Any number from 0 to 1 is a share.
    pub(super) fn untyped(&self, unit: Unit, value: &Value) -> Result<Value, String> {
        let unit = match self {
            Self::Number(range) if *range.start() >= 0.0 && *range.end() <= 1.0 => Unit::Share,
            _ => unit,
        };
        let each = |items: Vec<Value>| items.iter().map(|item| self.untyped(unit, item)).collect();
        match (unit, value, self) {
            (Unit::Plain, ..) => Ok(value.clone()),
            (_, Value::Array(items), _) => each(items.clone()),
            (_, Value::String(text), Self::Pair(mark)) if text.contains(*mark) => {
                each(text.split(*mark).map(Value::from).collect())
            }
            (Unit::People, Value::String(text), _) => typed_people(text).map(Value::from),
            (_, Value::String(text), _) => Ok(typed_share(text).map_or(value.clone(), Value::from)),
            _ => Ok(value.clone()),
        }
    }

    /// Any finite number, for a setting whose model states the bounds.
    pub(crate) const NUMBER: Self = Self::Number(f64::MIN..=f64::MAX);
    pub(crate) const SHARE: Self = Self::Number(0.0..=1.0);

    /// The value in the form that `Settings` hold. Text is read as it would be typed.
    ///
    /// # Errors
    /// What the value must be, if it is not that.
    pub fn accept(&self, value: &Value) -> Result<Value, String> {
        match self {
            Self::Switch(_) => {
                let state = value.as_bool().or_else(|| value.as_str()?.parse().ok());
                state.map(Value::from).ok_or_else(|| "it must be true or false".into())
            }
            Self::Number(range) => {
                let found = number(value).filter(|number| range.contains(number));
                found.map(Value::from).ok_or_else(|| match *range.end() {
                    f64::MAX => "it must be a number, such as 0.9".into(),
                    end => format!("it must be a number from {} to {end}", range.start()),
                })
            }
            Self::Whole(range) => {
                let found = whole(value).filter(|number| range.contains(number));
                found.map(Value::from).ok_or_else(|| {
                    format!("it must be a whole number from {} to {}", range.start(), range.end())
                })
            }
            Self::Pair(mark) => {
                pair(value, *mark).ok_or_else(|| format!("it must be two numbers, as in 2{mark}6"))
            }
            Self::Choice(choices) => {
                let name = value.as_str();
                let found = choices.iter().find(|choice| {
                    name.is_some() && [Some(choice.name), choice.alias].contains(&name)
                });
                found.map(|choice| choice.name.into()).ok_or_else(|| {
                    let names: Vec<_> = choices.iter().map(|choice| choice.name).collect();
                    format!("it must be one of {}", names.join(", "))
                })
            }
            // A period or a sheet may well be written as a number.
            Self::Text => match value {
                Value::String(_) => Ok(value.clone()),
                Value::Number(number) => Ok(number.to_string().into()),
                _ => Err("it must be text".into()),
            },
            Self::Other(accept) => accept(value),
        }
    }
}

/// A share or a range of shares, as a pair.
pub(crate) fn share_range(value: &Value) -> Result<Value, String> {
    Kind::Pair(':').accept(&Kind::Pair(':').untyped(Unit::Share, value)?)
}

fn number(value: &Value) -> Option<f64> {
    value
        .as_f64()
        .or_else(|| value.as_str()?.trim().parse().ok())
        .filter(|number| number.is_finite())
}

/// R writes every number with a point, so 4.0 is whole too.
fn whole(value: &Value) -> Option<u64> {
    let exact = value.as_u64().or_else(|| value.as_str()?.trim().parse().ok());
    exact.or_else(|| {
        number(value).filter(|n| n.fract() == 0.0 && (0.0..9e15).contains(n)).map(|n| n as u64)
    })
}

fn pair(value: &Value, mark: char) -> Option<Value> {
    let [first, second] = match (value, value.as_str().and_then(|text| text.split_once(mark))) {
        (Value::Array(ends), _) => <&[Value; 2]>::try_from(&ends[..]).ok()?.clone(),
        (_, Some((first, second))) => [first.into(), second.into()],
        _ if mark == ':' => [value.clone(), value.clone()],
        _ => return None,
    };
    Some(json!([number(&first)?, number(&second)?]))
}

/// A choice among names that explain themselves.
pub(crate) fn one_of<const N: usize>(names: [&'static str; N]) -> Kind {
    Kind::Choice(names.map(|name| choice(name, "")).into())
}

//! Why an analysis, or one group of it, has no result.

use crate::Spelling;
use crate::reading::role_in_words;
use crate::text::{Text, say};
use serde_json::{Value, json};
use std::fmt;
use undercount_data::{Hint, Place};

/// A fault as data: a code, the setting or the cell, and the way out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    code: &'static str,
    setting: Option<String>,
    cell: Option<Place>,
    message: Text,
    hint: Option<Text>,
}

impl Problem {
    /// A stable code, such as `bad-setting`, `bad-cell` or `cancelled`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The name of the setting at fault, if one is.
    pub fn setting(&self) -> Option<&str> {
        self.0.setting.as_deref()
    }

    /// The source at fault, with its row and column where they are known.
    pub fn cell(&self) -> Option<&Place> {
        self.0.cell.as_ref()
    }

    /// What is wrong, and where.
    pub fn message(&self, spelling: Spelling) -> String {
        self.0.message.spell(spelling)
    }

    /// The way out, if the message does not hold it.
    pub fn hint(&self, spelling: Spelling) -> Option<String> {
        self.0.hint.as_ref().map(|hint| hint.spell(spelling))
    }

    /// All of that as a JSON object.
    pub fn json(&self, spelling: Spelling) -> Value {
        json!({
            "code": self.code(),
            "message": self.message(spelling),
            "setting": self.setting(),
            "cell": self.cell(),
            "hint": self.hint(spelling),
        })
    }

    pub(crate) fn in_one_line(&self, spelling: Spelling) -> String {
        let hint = self.hint(spelling).map_or(String::new(), |hint| format!("; {hint}"));
        self.message(spelling) + &hint
    }

    pub(crate) fn new(code: &'static str, message: impl Into<Text>) -> Self {
        Self(Box::new(Details {
            code,
            setting: None,
            cell: None,
            message: message.into(),
            hint: None,
        }))
    }

    pub(crate) fn no_fit(reason: impl ToString) -> Self {
        Self::new("no-fit", reason.to_string())
    }

    /// A setting whose value is refused.
    pub(crate) fn bad_setting(name: &str, reason: impl ToString) -> Self {
        Self::new("bad-setting", Text::setting(name) + ": " + reason.to_string()).about(name)
    }

    /// Refuses the first of `settings` that was given, unless they `apply`. `context` completes
    /// "it applies only …".
    pub(crate) fn unless(
        apply: bool,
        context: &'static str,
        settings: &[(&str, bool)],
    ) -> Result<(), Self> {
        let Some((name, _)) = settings.iter().find(|(_, given)| *given && !apply) else {
            return Ok(());
        };
        let message = Text::setting(name) + " is not used here: it applies only " + say(context);
        let hint = say("remove ") + Text::setting(name) + ", or change the other settings to match";
        Err(Self::new("unused-setting", message).about(name).with_hint(hint))
    }

    pub(crate) fn about(mut self, setting: &str) -> Self {
        self.0.setting = Some(setting.into());
        self
    }

    /// Puts the place before the message.
    pub(crate) fn at(mut self, cell: Place) -> Self {
        self.0.message = Text::from(format!("{cell}: ")) + std::mem::take(&mut self.0.message);
        self.within(cell)
    }

    /// Records a place that the message already names.
    pub(crate) fn within(mut self, cell: Place) -> Self {
        self.0.cell = Some(cell);
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<Text>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_one_line(Spelling::Names))
    }
}

impl std::error::Error for Problem {}

impl From<undercount_data::Error> for Problem {
    fn from(error: undercount_data::Error) -> Self {
        let mut problem = Self::new(error.code(), error.problem()).at(error.place().clone());
        problem.0.hint = error.hint().and_then(|hint| {
            let typed = reading_hint(hint, error.place())?;
            Some(match page_hint(hint, error.place()) {
                Some(words) => Text::either(typed, &words),
                None => typed,
            })
        });
        problem
    }
}

/// On a page, roles and groups are chosen above the table's columns, and not typed.
fn page_hint(hint: &Hint, place: &Place) -> Option<String> {
    let column = |name: Option<&String>| {
        name.map_or("a column".into(), |name| format!("the column “{name}”"))
    };
    Some(match hint {
        Hint::Column(role, _) if role == "proxy" => return None,
        Hint::Column(role, None) => {
            format!("give the right column the role “{}”", role_in_words(role))
        }
        Hint::Column(role, Some(near)) => {
            format!("if you meant “{near}”, give it the role “{}”", role_in_words(role))
        }
        Hint::GroupBy(name) | Hint::KeepApart(name) => {
            let others = match hint {
                Hint::KeepApart(_) => "; or add a filter",
                _ if place.column.is_some() => "; or add a filter, or turn on “add up rows”",
                _ => "",
            };
            format!(
                "to fit each group by itself, give {} the role “group”{others}",
                column(name.as_ref())
            )
        }
        Hint::Filter(name) => {
            format!("add a filter on {}", column(Some(name).filter(|name| !name.is_empty())))
        }
        Hint::Sheet => "choose the sheet".into(),
        Hint::Sum => "turn on “add up rows”".into(),
        _ => return None,
    })
}

fn reading_hint(hint: &Hint, place: &Place) -> Option<Text> {
    Some(match hint {
        Hint::Column(role, near) if role == "proxy" => {
            say("did you mean ") + Text::setting_at("proxy", near.as_ref()?) + "?"
        }
        Hint::Column(role, Some(near)) => {
            Text::from(format!("did you mean {near:?}? If so, pass "))
                + Text::setting_at("column", format!("{role}={near}"))
        }
        Hint::Column(role, None) => {
            say("say which column it is with ")
                + Text::setting_at("column", format!("{role}=HEADER"))
        }
        // An error at a cell is a repeated period.
        Hint::GroupBy(column) | Hint::KeepApart(column) if place.column.is_some() => {
            let adds_up = matches!(hint, Hint::GroupBy(_));
            let column = column.as_deref().unwrap_or("HEADER");
            say("fit each by itself with ")
                + Text::setting_at("group_by", column)
                + if adds_up { ", keep some with " } else { ", or keep some with " }
                + Text::setting_at("where", format!("{column}=VALUE"))
                + say(if adds_up { ", or add them up with `sum`" } else { "" })
        }
        Hint::Filter(column) => {
            say("keep the rows that you want with ")
                + Text::setting_at(
                    "where",
                    format!("{}=VALUE", if column.is_empty() { "HEADER" } else { column }),
                )
        }
        Hint::Sum => say("`sum` adds them up"),
        Hint::GroupBy(Some(column)) => {
            Text::from(format!("did you mean to fit each {column:?} by itself? If so, pass "))
                + Text::setting_at("group_by", column)
        }
        Hint::GroupBy(None) => say("`group_by HEADER` fits each group by itself"),
        Hint::Sheet => say("choose one with `sheet NAME`"),
        Hint::Encoding => {
            say("name the encoding with `encoding`, such as windows-1252, windows-874 or big5")
        }
        Hint::DecimalMark => {
            say("say which is the decimal mark with `decimal=point` or `decimal=comma`")
        }
        Hint::DateOrder => say("say which with `date_order=dmy` or `date_order=mdy`"),
        Hint::Positives => say("use `positives=all` if it does, or `positives=new` if it does not"),
        _ => return None,
    })
}

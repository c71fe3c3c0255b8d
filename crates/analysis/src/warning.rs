//! Coded cautions.

use crate::Spelling;
use crate::effects::Effect;
use crate::text::{Text, say};
use serde::Serialize;
use undercount_data::Notice;
use undercount_report::format::printable;

/// More lines than this are counted, not listed; JSON and CSV keep them all.
const MOST_LISTED: usize = 40;

/// A reason to read a result with care.
#[derive(Debug, Clone, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A stable code, for programs.
    pub code: &'static str,
    /// What is wrong and what to do, for people.
    pub message: String,
    /// The message before it was spelt, if it names a setting.
    #[serde(skip)]
    text: Option<Text>,
    #[serde(skip)]
    pub(crate) effect: Effect,
}

impl Warning {
    /// A warning from its code and its message.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), text: None, effect: Effect::of(code) }
    }

    /// It starts with flags, as a team's own command expects. An `Analysis` spells it again.
    pub(crate) fn saying(code: &'static str, text: Text) -> Self {
        Self { text: Some(text.clone()), ..Self::new(code, text.spell(Spelling::Flags)) }
    }

    /// For when a team's part has chosen the method: a warning, unless the user named one.
    pub(crate) fn method_implied(defaults: &[String], used: &str, usual: &str) -> Option<Self> {
        let text = Text::from(format!(
            "no method was named, so this program's own parts chose {used}; name it, or use "
        )) + Text::setting_at("method", usual);
        defaults.iter().any(|name| name == "method").then(|| Self::saying("method-implied", text))
    }

    /// With another effect than its code's usual one.
    pub(crate) fn touching(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    pub(crate) fn reason(&self) -> (&'static str, Effect) {
        (self.code, self.effect)
    }

    /// With other words before the message.
    pub(crate) fn after(&self, words: &str) -> Self {
        Self::new(self.code, format!("{words}{}", self.message)).touching(self.effect)
    }

    pub(crate) fn spell(&mut self, spelling: Spelling) {
        if let Some(text) = &self.text {
            self.message = text.spell(spelling);
        }
    }
}

impl PartialEq for Warning {
    fn eq(&self, other: &Self) -> bool {
        (self.code, &self.message) == (other.code, &other.message)
    }
}

impl From<Notice> for Warning {
    fn from(notice: Notice) -> Self {
        let cure = match notice.code {
            "encoding-guessed" => say("; if that is wrong, set `encoding`"),
            _ => Text::default(),
        };
        Self::saying(notice.code, Text::from(notice.message) + cure)
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} [{}]", self.message, self.code)
    }
}

/// The first 40 lines, made safe to print, and then a count of the rest.
pub fn abridged(lines: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let mut lines = lines.map(|line| printable(&line));
    let first: Vec<_> = lines.by_ref().take(MOST_LISTED).collect();
    let more = lines.count();
    first.into_iter().chain((more > 0).then(|| format!("… and {more} more, which the JSON lists")))
}

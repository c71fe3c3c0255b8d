//! What stands at the top of a page.

/// One of the few numbers that answer the question.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Headline {
    /// What it counts.
    pub label: String,
    /// The number, already rounded.
    pub value: String,
    /// Its interval, or whatever else it needs beside it.
    pub detail: String,
    /// How far this number can be trusted, if it has a grade of its own.
    pub grade: Option<Grade>,
}

impl Headline {
    /// A number with a line under it.
    pub fn new(
        label: impl Into<String>,
        value: impl Into<String>,
        detail: impl Into<String>,
    ) -> Self {
        Self { label: label.into(), value: value.into(), detail: detail.into(), grade: None }
    }

    /// With a grade of its own.
    #[must_use]
    pub fn graded(self, grade: Grade) -> Self {
        Self { grade: Some(grade), ..self }
    }

    /// An estimate with its interval at `level`.
    pub fn estimate(
        label: impl Into<String>,
        [value, lower, upper]: [String; 3],
        level: f64,
    ) -> Self {
        Self::new(
            label,
            value,
            format!("{} {lower} to {upper}", crate::format::interval_label(level)),
        )
    }
}

/// How far a result can be trusted, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(into = "&str")]
#[non_exhaustive]
pub enum Grade {
    /// No check found a fault.
    Sound,
    /// It holds only with its cautions beside it.
    Qualified,
    /// It may well be wrong.
    Unsound,
}

impl Grade {
    /// Its name for programs: `sound`, `care` or `unsound`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sound => "sound",
            Self::Qualified => "care",
            Self::Unsound => "unsound",
        }
    }

    /// What it says to people.
    pub fn words(self) -> &'static str {
        match self {
            Self::Sound => "No check found a fault",
            Self::Qualified => "Use with care",
            Self::Unsound => "Do not rely on this yet",
        }
    }
}

impl From<Grade> for &str {
    fn from(grade: Grade) -> Self {
        grade.name()
    }
}

/// A plain word on how far to trust a result.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Sets its colour and its mark.
    pub grade: Grade,
    /// The verdict, in a few words.
    pub heading: String,
    /// What the result rests on, in a sentence or two.
    pub basis: String,
}

impl Verdict {
    /// A verdict with the usual heading for its grade.
    pub fn new(grade: Grade, basis: impl Into<String>) -> Self {
        Self { grade, heading: grade.words().into(), basis: basis.into() }
    }
}

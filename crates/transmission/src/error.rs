//! Why a scenario cannot be used.

/// Why a scenario cannot be read or evaluated.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scenario has no such key.
    #[error("there is no key {key}{}", near.as_ref()
        .map_or(String::new(), |near| format!("; did you mean {near}?")))]
    #[non_exhaustive]
    UnknownKey {
        /// The key as written.
        key: String,
        /// The closest key that there is.
        near: Option<String>,
        /// Its line in the file.
        line: Option<usize>,
    },
    /// A value is missing, out of range or at odds with another, or the text is not TOML.
    #[error("{problem}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and the cure.
        problem: String,
        /// Its line in the file.
        line: Option<usize>,
    },
    /// A mixing rule's matrix has the wrong size, or a row that is not shares of one.
    #[error("the mixing rule must give each group a row of shares that sum to 1")]
    Mixing,
    /// The flag given to [`Model::with_stop`](crate::Model::with_stop) was raised.
    #[error("the work was stopped")]
    Stopped,
}

impl Error {
    pub(crate) fn at(line: Option<usize>, problem: impl Into<String>) -> Self {
        Self::Invalid { problem: problem.into(), line }
    }

    /// The line of the file that is at fault, if one is.
    pub fn line(&self) -> Option<usize> {
        match self {
            Self::UnknownKey { line, .. } | Self::Invalid { line, .. } => *line,
            Self::Mixing | Self::Stopped => None,
        }
    }

    pub(crate) fn unknown<'a>(
        key: &str,
        line: Option<usize>,
        keys: impl Iterator<Item = &'a str>,
    ) -> Self {
        let word: String = key.to_lowercase().chars().take(200).collect();
        let score = |other: &str| match strsim::normalized_damerau_levenshtein(&word, other) {
            // A right key in the wrong table, or without its table.
            score if other.rsplit('.').next() == word.rsplit('.').next() => {
                score.max(0.6 + 0.3 * score)
            }
            score => score,
        };
        let scored = keys.filter(|other| other.len() < 200).map(|other| (score(other), other));
        let near = scored.filter(|(score, _)| *score >= 0.55).min_by(|a, b| b.0.total_cmp(&a.0));
        Self::UnknownKey { key: key.into(), near: near.map(|(_, near)| near.into()), line }
    }
}

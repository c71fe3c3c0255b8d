//! Facts that only the user knows, and that move an answer past its interval.

use serde::Serialize;

/// Something that a result asks, by a warning of the same code, until a setting answers it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Question {
    /// The warning's code.
    pub code: &'static str,
    /// The setting that answers it.
    pub setting: &'static str,
    /// The question, in plain words.
    pub text: &'static str,
    /// Values of the setting, each with what it says.
    pub answers: &'static [(&'static str, &'static str)],
}

/// Every question that a result may ask.
pub const QUESTIONS: &[Question] = &[
    Question {
        code: "positives-unstated",
        setting: "positives",
        text: "Do the positives include people who already knew that they had HIV?",
        answers: &[
            ("all", "Yes: they are everyone who tested positive"),
            ("new", "No: they are only people who were newly diagnosed"),
        ],
    },
    Question {
        code: "disclosure-unstated",
        setting: "disclosure",
        text: "How did the survey tell who had been diagnosed before?",
        answers: &[
            ("self-report", "People said so themselves"),
            ("confirmed", "From the register, or from a blood test for treatment"),
        ],
    },
    Question {
        code: "migration",
        setting: "infected_abroad",
        text: "Were some of the people diagnosed here infected before they came to the country?",
        answers: &[
            ("0", "None, or next to none"),
            ("0.05:0.25", "Some: up to a quarter of those diagnosed lately"),
            ("0.25:0.5", "Many: a quarter to a half"),
            ("0.5:0.8", "Most: over half"),
        ],
    },
];

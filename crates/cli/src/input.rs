//! The flags that say what to read, and how.

use crate::{Failure, flags};
use std::path::PathBuf;
use undercount_analysis::settings::{Configure, Reading};
use undercount_data::{EXAMPLES, Example, ReadOptions, Source, near_miss};

/// A file or a bundled data set.
#[derive(Debug, Clone, clap::Args)]
#[non_exhaustive]
pub struct InputArgs {
    /// The file to read; - reads standard input
    pub file: Option<PathBuf>,

    /// Use a bundled data set instead of a file (`undercount example` lists them)
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    pub example: Option<String>,
}

impl InputArgs {
    /// Reads the input. `command` says which bundled data sets suit.
    ///
    /// # Errors
    /// If there is no input, or it cannot be read.
    pub fn open(&self, command: &str) -> Result<Source, Failure> {
        match (&self.file, &self.example) {
            (Some(path), _) => Ok(Source::open(path)?),
            (None, Some(name)) => Ok(find_example(name, Some(command))?.source()),
            (None, None) => {
                let example = EXAMPLES.iter().find(|example| example.command == command);
                let hint = example.map_or(String::new(), |example| {
                    format!(", or try --example {}", example.name)
                });
                Err(Failure::new("there is nothing to read")
                    .with_help(format!("name a file, or - for standard input{hint}")))
            }
        }
    }

    /// The source of the bundled data set, if one is used.
    pub fn citation(&self) -> Option<String> {
        Some(format!("Data: {}.", undercount_data::example(self.example.as_ref()?)?.citation))
    }
}

/// The bundled data set of this name, which must suit `command` if that is given.
///
/// # Errors
/// If there is none.
pub fn find_example(name: &str, command: Option<&str>) -> Result<&'static Example, Failure> {
    let suits = |example: &&Example| command.is_none_or(|command| command == example.command);
    undercount_data::example(name).filter(suits).ok_or_else(|| {
        let names: Vec<_> = EXAMPLES.iter().filter(suits).map(|example| example.name).collect();
        let help = match near_miss(name, names.iter().copied()) {
            Some(near) => format!("did you mean {near}?"),
            None if names.is_empty() => "this command has none; name a file".into(),
            None => format!("choose from {}", names.join(", ")),
        };
        Failure::new(format!("there is no example {name:?} for this command")).with_help(help)
    })
}

/// Overrides for the table reader.
#[derive(Debug, Clone)]
pub struct TableArgs(Reading);

impl TableArgs {
    /// The flags as the reader takes them.
    pub fn options(&self) -> ReadOptions {
        self.0.options()
    }
}

impl clap::Args for TableArgs {
    fn augment_args(command: clap::Command) -> clap::Command {
        flags::add(command, Reading::fields())
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for TableArgs {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        let reading = Reading::load(None, flags::given(matches, &Reading::fields()));
        let invalid = |problem| {
            clap::Error::raw(
                clap::error::ErrorKind::InvalidValue,
                format!("{}\n", Failure::from(problem)),
            )
        };
        reading.map(Self).map_err(invalid)
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

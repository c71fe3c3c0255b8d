//! The flags of a whole analysis: its settings, a file of them, and where results go.

use crate::{Failure, Output, OutputArgs, flags};
use clap::{Arg, ArgMatches, Command, FromArgMatches};
use serde_json::{Map, Value};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use undercount_analysis::Configure;
use undercount_data::Source;

const FILE: &str = "+settings";

/// A flag for each of the settings `S`, `--settings FILE`, and the [`OutputArgs`].
#[derive(Debug, Clone)]
pub struct JobArgs<S> {
    file: Option<PathBuf>,
    given: Map<String, Value>,
    output: OutputArgs,
    settings: PhantomData<S>,
}

impl<S: Configure> JobArgs<S> {
    /// The settings in the file, with the flags in place of its values; and the destinations, checked
    /// against the `inputs` and any `other_outputs` that the command writes.
    ///
    /// # Errors
    /// If the file or a flag is bad, or an output cannot be placed.
    pub fn prepare(
        &self,
        inputs: &[PathBuf],
        other_outputs: &[PathBuf],
    ) -> Result<(S, Output<'_>), Failure> {
        let is_stdin = |path: &PathBuf| path == Path::new("-");
        if self.file.iter().any(is_stdin) && inputs.iter().any(is_stdin) {
            return Err(Failure::flag("--settings", "standard input cannot hold the data too"));
        }
        let file = self.file.as_deref().map(Source::open).transpose()?;
        let mut given = self.given.clone();
        given.extend(self.output.seed.map(|seed| ("seed".into(), seed.into())));
        let settings = S::load(file.as_ref(), given)?;
        Ok((
            settings,
            self.output.prepare(&[inputs, self.file.as_slice()].concat(), other_outputs)?,
        ))
    }
}

impl<S: Configure> clap::Args for JobArgs<S> {
    fn augment_args(mut command: Command) -> Command {
        if command.get_arguments().all(|other| other.get_long() != Some("settings")) {
            let help =
                "Take settings from TOML, JSON or an earlier JSON result; flags override them";
            let arg = Arg::new(FILE).long("settings").value_name("FILE").help(help);
            command = command.arg(arg.value_parser(clap::value_parser!(PathBuf)));
        }
        // The seed stands among the output's flags.
        let fields = S::fields().into_iter().filter(|field| field.name != "seed").collect();
        // A flattened struct's doc comment would otherwise become the command's description.
        let (about, long_about) = (command.get_about().cloned(), command.get_long_about().cloned());
        let command = OutputArgs::augment_args(flags::add(command, fields));
        command
            .about(clap::builder::Resettable::from(about))
            .long_about(clap::builder::Resettable::from(long_about))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: Configure> FromArgMatches for JobArgs<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            file: matches.try_get_one(FILE).ok().flatten().cloned(),
            given: flags::given(matches, &S::fields()),
            output: OutputArgs::from_arg_matches(matches)?,
            settings: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let new = Self::from_arg_matches(matches)?;
        self.file = new.file.or(self.file.take());
        self.given.extend(new.given);
        self.output.update_from_arg_matches(matches)
    }
}

//! The flags that say what to read, and how.

use crate::{Failure, parse};
use std::path::PathBuf;
use undercount_data::{DateOrder, DecimalMark, EXAMPLES, Example, ReadOptions, Source, near_miss};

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
#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Reading the table")]
pub struct TableArgs {
    /// Say which column has a role, as in tested="People seen" (repeatable)
    #[arg(long, value_name = "ROLE=HEADER", value_parser = parse::assignment)]
    column: Vec<(String, String)>,

    /// Treat each combination of these columns as a group of its own
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    group_by: Vec<String>,

    /// The workbook's sheet, by name or number [default: the one that has the columns]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// The text's encoding, such as windows-1252, windows-874 or big5 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// The decimal mark, if the file leaves it in doubt
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,

    /// Day first or month first, if the dates leave it in doubt
    #[arg(long, value_name = "ORDER", value_parser = ["dmy", "mdy"])]
    date_order: Option<String>,
}

impl TableArgs {
    /// The flags as the reader takes them.
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns.clone_from(&self.column);
        options.group_by = self.group_by.iter().map(|name| name.trim().to_owned()).collect();
        options.sheet.clone_from(&self.sheet);
        options.encoding.clone_from(&self.encoding);
        options.decimal = self
            .decimal
            .as_ref()
            .map(|mark| if mark == "comma" { DecimalMark::Comma } else { DecimalMark::Point });
        options.date_order = self
            .date_order
            .as_ref()
            .map(|order| if order == "mdy" { DateOrder::MonthFirst } else { DateOrder::DayFirst });
        options
    }
}

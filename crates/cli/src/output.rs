//! The flags that say where results go, and the writing of them.

use crate::destinations::{Inputs, check};
use crate::excel::write_csv_for_excel;
use crate::exit::{quote, tell};
use crate::{Failure, Outcome, Status, to_stdout};
use serde::Serialize;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use undercount_data::{Frame, Value, save};
use undercount_report::format::printable;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// More warnings than this are counted, not listed; JSON and CSV keep them all.
const MOST_LISTED: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
    #[value(skip)]
    Xlsx,
}

/// Where results go, and the seed.
#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// How to print the result [default: table]
    #[arg(long)]
    format: Option<Format>,

    /// Write the result to a .csv, .json, .xlsx or .txt file instead
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Also write one self-contained page with the findings, figures and tables
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    /// Also save each figure as SVG in this folder
    #[arg(long, value_name = "DIR")]
    plots: Option<PathBuf>,

    /// The seed for random numbers; it gives the same result on any number of threads
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

impl OutputArgs {
    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether figures will be shown or saved.
    pub fn wants_figures(&self) -> bool {
        self.report.is_some() || self.plots.is_some()
    }

    /// Checks the destinations against the `inputs` and any `other_outputs` that the command writes.
    ///
    /// # Errors
    /// If an output would replace an input or another output, or cannot be placed.
    pub fn prepare(
        &self,
        inputs: &[PathBuf],
        other_outputs: &[PathBuf],
    ) -> Result<Output<'_>, Failure> {
        let file = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let inputs = Inputs::new(inputs);
        let outputs: Vec<_> = file
            .into_iter()
            .chain(self.report.iter().chain(other_outputs).map(PathBuf::as_path))
            .collect();
        check(&outputs, &inputs)?;
        if let Some(folder) =
            self.plots.as_ref().filter(|folder| folder.exists() && !folder.is_dir())
        {
            return Err(Failure::flag(
                "--plots",
                format!("{} is a file; name a folder", folder.display()),
            ));
        }
        let file =
            file.map(|path| Ok::<_, Failure>((path, self.file_format(path)?))).transpose()?;
        let printed = match file {
            Some((_, format)) => self.format.filter(|printed| *printed != format),
            None => self.format.or(Some(Format::Table)),
        };
        Ok(Output { args: self, inputs, file, printed })
    }

    fn file_format(&self, path: &Path) -> Result<Format, Failure> {
        let extension =
            path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        match (extension.as_deref(), self.format) {
            (Some("csv"), _) => Ok(Format::Csv),
            (Some("json"), _) => Ok(Format::Json),
            (Some("xlsx"), _) => Ok(Format::Xlsx),
            (Some("html" | "htm"), _) => {
                Err(Failure::flag("--output", "a page is written with --report"))
            }
            (_, Some(format)) => Ok(format),
            (Some("txt"), None) => Ok(Format::Table),
            _ => Err(Failure::flag(
                "--output",
                format!("the name {} does not tell the format", path.display()),
            )
            .with_help("end it in .csv, .json, .xlsx or .txt, or add --format")),
        }
    }
}

/// Destinations that have been checked.
pub struct Output<'a> {
    args: &'a OutputArgs,
    inputs: Inputs,
    file: Option<(&'a Path, Format)>,
    printed: Option<Format>,
}

#[derive(Serialize)]
struct Document<'a, T> {
    version: &'static str,
    settings: &'a serde_json::Value,
    #[serde(flatten)]
    result: T,
}

impl Output<'_> {
    /// Shows and saves a result. `settings` is a JSON object of what was used to get it.
    ///
    /// # Errors
    /// If something cannot be written.
    pub fn emit(
        &self,
        outcome: &impl Outcome,
        mut settings: serde_json::Value,
    ) -> Result<Status, Failure> {
        if let Some(settings) = settings.as_object_mut() {
            settings.insert("seed".into(), self.args.seed.into());
        }
        if let Some(format) = self.printed {
            to_stdout(|writer| self.write(outcome, &settings, format, writer))?;
        }
        let (warnings, failures) = (outcome.warnings(), outcome.failures());
        abridged(warnings.iter().map(ToString::to_string))
            .for_each(|line| tell(format!("warning: {line}")));
        abridged(failures.iter().cloned()).for_each(|line| tell(format!("error: {line}")));
        if let Some((path, format)) = self.file {
            self.save(path, |writer| match format {
                Format::Csv => write_csv_for_excel(outcome.frame(), writer),
                _ => self.write(outcome, &settings, format, writer),
            })?;
        }
        if self.args.wants_figures() {
            self.save_figures(outcome)?;
        }
        Ok(if failures.is_empty() { Status::Done } else { Status::Partial })
    }

    /// Writes one more file, whole or not at all, and never over an input.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn save(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.inputs.protect(path)?;
        save(path, write)?;
        tell(format!("wrote {}", path.display()));
        Ok(())
    }

    fn write(
        &self,
        outcome: &impl Outcome,
        settings: &serde_json::Value,
        format: Format,
        writer: &mut dyn Write,
    ) -> io::Result<()> {
        match format {
            Format::Table => writer.write_all(outcome.report(false).to_text().as_bytes()),
            Format::Csv => outcome.frame().write_csv(writer),
            Format::Json => {
                serde_json::to_writer_pretty(
                    &mut *writer,
                    &Document { version: VERSION, settings, result: outcome.json() },
                )?;
                writeln!(writer)
            }
            Format::Xlsx => {
                let warnings = outcome
                    .warnings()
                    .into_iter()
                    .map(|warning| (warning.code.to_owned(), warning.message));
                let used = settings
                    .as_object()
                    .into_iter()
                    .flatten()
                    .map(|(key, value)| (key.clone(), value.to_string()));
                let rows = self.provenance().into_iter().chain(used).chain(warnings);
                let about = Frame::new(
                    ["item", "value"],
                    rows.map(|(item, value)| vec![Value::Text(item), Value::Text(value)]),
                );
                Frame::write_xlsx(vec![("results", outcome.frame()), ("about", about)], writer)
            }
        }
    }

    fn save_figures(&self, outcome: &impl Outcome) -> Result<(), Failure> {
        let mut report = outcome.report(true);
        let failures = outcome
            .failures()
            .into_iter()
            .map(|failure| format!("No result. {}", sentence(&failure)));
        report.warnings.extend(abridged(
            failures.chain(outcome.warnings().iter().map(|warning| sentence(&warning.message))),
        ));
        report.provenance.extend(self.provenance());
        if let Some(path) = &self.args.report {
            self.save(path, |writer| writer.write_all(report.to_html().as_bytes()))?;
        }
        if let Some(folder) = &self.args.plots {
            std::fs::create_dir_all(folder).map_err(|error| {
                Failure::flag("--plots", format!("{} cannot be created: {error}", folder.display()))
            })?;
            for (name, figure) in report.figures() {
                let path = folder.join(name + ".svg");
                self.inputs.protect(&path)?;
                save(&path, |writer| writer.write_all(figure.to_svg().as_bytes()))?;
            }
            tell(format!("wrote {} figures to {}", report.figures().count(), folder.display()));
        }
        Ok(())
    }

    fn provenance(&self) -> Vec<(String, String)> {
        let mut words = std::env::args_os();
        let program = words.next().and_then(|path| Some(Path::new(&path).file_stem()?.to_owned()));
        let command: Vec<_> =
            program.into_iter().chain(words).map(|word| quote(&word.to_string_lossy())).collect();
        let facts = [
            ("Command", command.join(" ")),
            ("Version", format!("undercount {VERSION}")),
            ("Seed", self.args.seed.to_string()),
        ];
        facts.map(|(label, value)| (label.to_owned(), value)).into()
    }
}

fn abridged(lines: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let mut lines = lines.map(|line| printable(&line));
    let first: Vec<_> = lines.by_ref().take(MOST_LISTED).collect();
    let more = lines.count();
    first
        .into_iter()
        .chain((more > 0).then(|| format!("… and {more} more, which --format json lists")))
}

/// With a capital and a full stop, unless it starts with a group's name.
fn sentence(message: &str) -> String {
    let named = message
        .split_once(": ")
        .is_some_and(|(before, _)| before.matches(' ').count() <= 2 + before.matches(',').count());
    let mut text = message.to_owned() + ".";
    if let Some(first) = text.get_mut(..1).filter(|_| !named) {
        first.make_ascii_uppercase();
    }
    text
}

//! The flags that say where results go, and the writing of them.

use crate::destinations::{Inputs, check};
use crate::exit::tell;
use crate::{Failure, Outcome, Progress, Status, Warning, flags, to_stdout};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use undercount_analysis::settings::{SEED, seed};
use undercount_analysis::{Analysis, Spelling, abridged, shell_word};
use undercount_data::{Account, Frame, save};
use undercount_report::Report;
use undercount_report::format::printable;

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

    #[arg(long, help = flags::help(&seed()))]
    pub(crate) seed: Option<u64>,
}

impl OutputArgs {
    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(SEED)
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

impl Output<'_> {
    /// A progress bar that knows how many rows these destinations can take.
    pub fn progress(&self) -> Progress {
        let mut progress = Progress::default();
        if matches!(self.file, Some((_, Format::Xlsx))) {
            progress.most_rows = Frame::MOST_XLSX_ROWS;
        }
        progress
    }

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
            settings.insert("seed".into(), self.args.seed().into());
        }
        self.show(Analysis::new(Borrowed(outcome), settings))
    }

    /// Shows and saves an analysis, with its settings spelt as flags.
    ///
    /// # Errors
    /// If something cannot be written.
    pub fn show<R: Outcome>(&self, analysis: Analysis<R>) -> Result<Status, Failure> {
        self.show_and(analysis, |_| Ok(()))
    }

    /// As [`show`](Self::show), and then lets `more` save whatever else the analysis holds.
    ///
    /// # Errors
    /// If something cannot be written.
    pub fn show_and<R: Outcome>(
        &self,
        analysis: Analysis<R>,
        more: impl FnOnce(&Analysis<R>) -> Result<(), Failure>,
    ) -> Result<Status, Failure> {
        let analysis = analysis.spelled(Spelling::Flags).with_command(command_line());
        if let Some(format) = self.printed {
            to_stdout(|writer| write(&analysis, format, writer))?;
        }
        if let Some(summary) = analysis.read().and_then(Account::summary) {
            tell(format!("read: {}", printable(&summary)));
        }
        let (warnings, failures) = (analysis.warnings(), analysis.failures());
        abridged(warnings.iter().map(ToString::to_string))
            .for_each(|line| tell(format!("warning: {line}")));
        abridged(failures.iter().cloned()).for_each(|line| tell(format!("error: {line}")));
        if let Some((path, format)) = self.file {
            self.save(path, |writer| match format {
                Format::Csv => analysis.table().write_csv_for_excel(writer),
                _ => write(&analysis, format, writer),
            })?;
        }
        more(&analysis)?;
        if self.args.wants_figures() {
            // A page is handed on to people who never see a terminal.
            self.save_figures(&analysis.spelled(Spelling::Words).report())?;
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

    fn save_figures(&self, report: &Report) -> Result<(), Failure> {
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
}

/// As [`Frame::write_csv_for_excel`].
///
/// # Errors
/// If `writer` fails.
pub fn write_csv_for_excel(frame: Frame<'_>, writer: &mut dyn Write) -> io::Result<()> {
    frame.write_csv_for_excel(writer)
}

fn write(
    analysis: &Analysis<impl Outcome>,
    format: Format,
    writer: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Table => writer.write_all(analysis.text().as_bytes()),
        Format::Csv => analysis.table().write_csv(writer),
        Format::Json => analysis.write_json(writer),
        Format::Xlsx => analysis.write_xlsx(writer),
    }
}

/// The command as it was typed, less the program's folder.
fn command_line() -> String {
    let mut words = std::env::args_os();
    let program = words.next().and_then(|path| Some(Path::new(&path).file_stem()?.to_owned()));
    let words = program.into_iter().chain(words).map(|word| shell_word(&word.to_string_lossy()));
    words.collect::<Vec<_>>().join(" ")
}

/// A team's own result, which it only lends.
struct Borrowed<'a, R>(&'a R);

impl<R: Outcome> Outcome for Borrowed<'_, R> {
    fn json(&self) -> impl serde::Serialize {
        self.0.json()
    }

    fn frame(&self) -> Frame<'_> {
        self.0.frame()
    }

    fn report(&self, figures: bool) -> Report {
        self.0.report(figures)
    }

    fn glossary(&self) -> &'static str {
        self.0.glossary()
    }

    fn indicators(&self) -> Option<Frame<'_>> {
        self.0.indicators()
    }

    fn read(&self) -> Option<&Account> {
        self.0.read()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.0.warnings()
    }

    fn failures(&self) -> Vec<String> {
        self.0.failures()
    }

    fn verdict(&self) -> Option<undercount_analysis::Verdict> {
        self.0.verdict()
    }
}

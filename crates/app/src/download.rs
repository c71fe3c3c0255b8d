//! A result as a file. The job is run again, so that nothing need be kept.

use crate::job::{Job, SCENARIO_FILE};
use crate::refusal::Refusal;
use serde::Deserialize;
use serde_json::Value;
use std::io::{self, Cursor, Write};
use undercount_analysis::any::{Command, Finished};
use undercount_analysis::data::Frame;
use undercount_analysis::report::format::printable;
use undercount_analysis::{Cancel, Problem, Spelling, Watch, shell_word};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// A sweep can make a table of any size, and a download is held in memory.
const MOST_BYTES: usize = 500_000_000;

/// What can be downloaded. It deserialises from the file's name.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(transparent)]
pub struct File(Kind);

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
enum Kind {
    #[serde(rename = "report.html")]
    Page,
    #[serde(rename = "results.xlsx")]
    Workbook,
    #[serde(rename = "results.csv")]
    Table,
    #[serde(rename = "results.json")]
    Json,
    #[serde(rename = "figures.zip")]
    Figures,
    #[serde(rename = "settings.toml")]
    Settings,
    #[serde(rename = "scenario.toml")]
    Scenario,
}

/// The command that remakes the result from the same data and the downloaded settings.
pub(crate) fn command(job: &Job) -> String {
    let request = &job.request;
    // A name that starts with a dash would be taken for a flag.
    let file = |name: &String| {
        shell_word(&format!("{}{}", if name.starts_with('-') { "./" } else { "" }, printable(name)))
    };
    let input = match (&request.example, &request.names[..]) {
        _ if request.scenario.is_some() => SCENARIO_FILE.into(),
        (Some(name), _) => format!("--example {name}"),
        // The ECDC tool's files are named by their folder.
        (None, [_, _, ..]) if request.analysis == Command::Ode => ".".into(),
        (None, names) => names.iter().map(file).collect::<Vec<_>>().join(" "),
    };
    let start = format!("undercount {} {input}", request.analysis.name());
    format!("{} --settings settings.toml --report report.html", start.trim_end())
}

/// The file's bytes.
///
/// # Errors
/// If the analysis has no result, or the file would be too large.
pub fn download(job: &Job, File(file): File, cancel: Cancel) -> Result<Vec<u8>, Refusal> {
    if file == Kind::Scenario {
        let source =
            job.sources.last().ok_or_else(|| Refusal::malformed("there is no scenario"))?;
        return Ok(source.text().map_err(Problem::from)?.as_bytes().to_vec());
    }
    let download = Download { file, command: command(job), cancel };
    let analysis =
        job.request.analysis.run(&job.sources, None, job.request.settings.clone(), &download)?;
    download.write(analysis).map_err(|error| Refusal::new("not-written", error))
}

struct Download {
    file: Kind,
    command: String,
    cancel: Cancel,
}

impl Watch for Download {
    fn cancel_handle(&self) -> Cancel {
        self.cancel.clone()
    }

    fn most_rows(&self) -> usize {
        if self.file == Kind::Workbook { Frame::MOST_XLSX_ROWS } else { usize::MAX }
    }
}

impl Download {
    fn write(&self, analysis: Finished) -> io::Result<Vec<u8>> {
        // Spelt as the command line spells each kind of file, so that the two give the same bytes.
        let spelling = if self.file == Kind::Page { Spelling::Words } else { Spelling::Flags };
        let analysis = analysis.spelled(spelling, Some(self.command.clone()));
        let mut out = Bounded { bytes: Vec::new(), cancel: &self.cancel };
        match self.file {
            Kind::Page => out.write_all(analysis.report().to_html().as_bytes()),
            Kind::Workbook => analysis.write_xlsx(&mut out),
            Kind::Table => analysis.table().write_csv_for_excel(&mut out),
            Kind::Json => analysis.write_json(&mut out),
            Kind::Figures => out.write_all(&figures(&analysis)?),
            Kind::Settings | Kind::Scenario => {
                let settings = toml_of(analysis.settings())
                    .and_then(|value| value.try_into::<toml::Table>().ok());
                write!(
                    out,
                    "# To remake the result:\n# {}\n\n{}",
                    self.command,
                    settings.unwrap_or_default()
                )
            }
        }?;
        Ok(out.bytes)
    }
}

fn figures(analysis: &Finished) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, figure) in analysis.report().figures() {
        zip.start_file(name + ".svg", SimpleFileOptions::default())?;
        zip.write_all(figure.to_svg().as_bytes())?;
    }
    Ok(zip.finish()?.into_inner())
}

/// Without the settings that have no value, for which TOML has no word.
fn toml_of(value: &Value) -> Option<toml::Value> {
    Some(match value {
        Value::Null => return None,
        Value::Bool(state) => (*state).into(),
        Value::String(text) => text.as_str().into(),
        Value::Number(number) if number.is_f64() => number.as_f64()?.into(),
        // A seed may be too large for TOML's integers, and is read back from text.
        Value::Number(number) => {
            number.as_i64().map_or_else(|| number.to_string().into(), Into::into)
        }
        Value::Array(items) if items.is_empty() => return None,
        Value::Array(items) => items.iter().filter_map(toml_of).collect::<Vec<_>>().into(),
        Value::Object(fields) => fields
            .iter()
            .filter_map(|(key, value)| Some((key.clone(), toml_of(value)?)))
            .collect::<toml::Table>()
            .into(),
    })
}

/// Memory that stops taking bytes at the limit, or once the job is cancelled.
struct Bounded<'a> {
    bytes: Vec<u8>,
    cancel: &'a Cancel,
}

impl Write for Bounded<'_> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if self.cancel.is_cancelled() || self.bytes.len() + more.len() > MOST_BYTES {
            let limit = MOST_BYTES / 1_000_000;
            return Err(io::Error::other(format!(
                "the file would pass {limit} MB; use the command line for it"
            )));
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

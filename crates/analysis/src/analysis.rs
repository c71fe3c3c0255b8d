//! A finished analysis, in each of the forms that it can take.

use crate::glossary::Glossary;
use crate::text::VERSION;
use crate::{Outcome, Spelling, Verdict, Warning, reading, verdict};
use serde::Serialize;
use serde_json::{Value, json};
use std::io::{self, Write};
use undercount_data::{Account, Frame};
use undercount_report::Report;

/// A result with the settings that made it. Each form is made only when it is asked for.
pub struct Analysis<R> {
    pub(crate) result: R,
    settings: Value,
    command: Option<String>,
}

#[derive(Serialize)]
struct Document<'a, T> {
    version: &'static str,
    settings: &'a Value,
    read: Option<&'a Account>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<Verdict>,
    #[serde(flatten)]
    result: T,
}

impl<R: Outcome> Analysis<R> {
    /// Wraps any result. `settings` should serialise as an object.
    pub fn new(result: R, settings: impl Serialize) -> Self {
        Self { result, settings: json!(settings), command: None }.spelled(Spelling::default())
    }

    /// Names settings in this way, in every form. The default is [`Spelling::Names`].
    #[must_use]
    pub fn spelled(mut self, spelling: Spelling) -> Self {
        self.result.spell(spelling);
        self
    }

    /// Records the command that remakes the result, for the page and the workbook.
    #[must_use]
    pub fn with_command(self, command: impl Into<String>) -> Self {
        Self { command: Some(command.into()), ..self }
    }

    /// Every setting, with the defaults filled in. They give this result again.
    pub fn settings(&self) -> &Value {
        &self.settings
    }

    /// What was read, if the input was a file.
    pub fn read(&self) -> Option<&Account> {
        self.result.read()
    }

    /// The version, the settings and the whole result.
    pub fn json(&self) -> Value {
        json!(self.document())
    }

    /// The same as text, written as it is made.
    ///
    /// # Errors
    /// If `writer` fails.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut writer, &self.document())?;
        writeln!(writer)
    }

    /// One tidy table, which writes itself as CSV.
    pub fn table<'a>(&'a self) -> Frame<'a> {
        let with = |frame: Frame<'a>, verdict: Verdict| {
            frame.or_with_column("verdict", verdict.grade.name().into())
        };
        self.verdict().into_iter().fold(self.result.frame(), with)
    }

    /// Each indicator beside its target, if the result has any.
    pub fn indicators(&self) -> Option<Frame<'_>> {
        self.result.indicators()
    }

    /// Writes a workbook: the table, the settings and warnings, any indicators, and what each column means.
    ///
    /// # Errors
    /// If the table is too large for a sheet, or `writer` fails.
    pub fn write_xlsx(&self, writer: impl Write) -> io::Result<()> {
        let settings = self.settings.as_object().into_iter().flatten();
        let used = settings.map(|(key, value)| (key.clone(), value.to_string()));
        let warnings =
            self.warnings().into_iter().map(|warning| (warning.code.to_owned(), warning.message));
        let verdict = self.verdict().map(|verdict| ("Verdict".into(), verdict::in_words(&verdict)));
        let rows = self.provenance().into_iter().chain(verdict).chain(used).chain(warnings);
        let about = Frame::new(
            ["item", "value"],
            rows.map(|(item, value)| vec![item.as_str().into(), value.as_str().into()]),
        );
        let (table, glossary) = (self.table(), Glossary(self.result.glossary()));
        let (columns, indicators) = (glossary.sheet(&table), self.indicators());
        let sheets = [("results", glossary.with_shares(table)), ("about", about)].into_iter();
        let more = [indicators.map(|own| ("indicators", own)), columns.map(|own| ("columns", own))];
        Frame::write_xlsx(sheets.chain(more.into_iter().flatten()).collect(), writer)
    }

    /// The findings and tables as plain text.
    pub fn text(&self) -> String {
        let mut report = self.result.report(false);
        report.findings.extend(self.verdict().as_ref().map(verdict::in_words));
        report.to_text()
    }

    /// Everything on the page, for taking its figures or adding to it.
    pub fn report(&self) -> Report {
        let mut report = self.result.report(true);
        if report.verdict.is_none() {
            report.warnings.extend(verdict::listed(&self.failures(), &self.warnings()));
        }
        let stated =
            |name: &str| self.settings[name].as_str().filter(|text| !text.trim().is_empty());
        report.title = stated("title").map_or(report.title, String::from);
        report.subtitle = stated("subtitle").map_or(report.subtitle, String::from);
        report.appendix.extend(self.read().into_iter().flat_map(reading::sections));
        report.provenance.extend(self.provenance());
        report
    }

    /// One HTML page that needs no network.
    pub fn page(&self) -> String {
        self.report().to_html()
    }

    /// Each caution once, after the names of the groups that it concerns.
    pub fn warnings(&self) -> Vec<Warning> {
        self.result.warnings()
    }

    /// A line for each group that has no result.
    pub fn failures(&self) -> Vec<String> {
        self.result.failures()
    }

    /// How far the whole result can be trusted. A team's own result has a verdict only if it gives one.
    pub fn verdict(&self) -> Option<Verdict> {
        self.result.verdict()
    }

    fn document(&self) -> impl Serialize {
        Document {
            version: VERSION,
            settings: &self.settings,
            read: self.read(),
            verdict: self.verdict(),
            result: self.result.json(),
        }
    }

    fn provenance(&self) -> Vec<(String, String)> {
        let facts = [
            ("Command", self.command.clone()),
            ("Version", Some(format!("undercount {VERSION}"))),
            ("Seed", self.settings.get("seed").map(Value::to_string)),
        ];
        facts.into_iter().filter_map(|(label, value)| Some((label.to_owned(), value?))).collect()
    }
}

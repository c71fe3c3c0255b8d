//! Puts the words, tables and figures of `transmission` together.

use super::labels::in_words;
use super::{Policies, figures, methods, paper_figures, tables, words};
use crate::outcome::outcome_of_whole;
use crate::text::Text;
use crate::verdict::judge_whole;
use crate::{Analysis, Outcome, Watch};
use std::sync::Arc;
use undercount_data::Frame;
use undercount_report::{Report, Section};

impl Outcome for Policies {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        self.sweep.as_ref().map_or_else(|| tables::frame(self), tables::sweep::frame)
    }

    fn glossary(&self) -> &'static str {
        include_str!("columns.txt")
    }

    fn report(&self, drawn: bool) -> Report {
        let mut report = Report::new("New infections with the venue open and closed");
        // A terminal shows paths, since those are what its user types.
        let name = if drawn { in_words } else { str::to_owned };
        report.headlines = words::headlines(self);
        report.findings = self.spelt(&words::findings(self));
        report.main_figure = drawn.then(|| figures::policies(&self.policies));
        let sections = &mut report.sections;
        sections.push(
            Section::new("Policies")
                .table(tables::policies(&self.policies))
                .table(tables::groups(&self.comparison)),
        );
        sections.extend(self.sweep.as_ref().map(|grid| {
            let (table, note) = tables::sweep::listed(grid, name);
            Section::new("Sweep")
                .figures(drawn.then(|| figures::sweep(grid)))
                .table(table)
                .text(note)
        }));
        if self.years.is_some() {
            let section = Section::new("Projection")
                .figures(drawn.then(|| figures::projection(&self.policies)).into_iter().flatten());
            sections.push(
                section.table(tables::totals(&self.policies)).table(tables::years(&self.policies)),
            );
        }
        if let Some(found) = &self.uncertainty {
            let section = Section::new("Uncertainty").figures(
                drawn.then(|| figures::tornadoes(found, &self.comparison)).into_iter().flatten(),
            );
            sections
                .push(section.table(tables::intervals(found)).table(tables::tornado(found, name)));
        }
        report.assumptions = self.spelt(&words::assumptions(self));
        if drawn {
            let figures = paper_figures(&self.custom.model, &self.scenario);
            sections
                .push(Section::new("Mixing, condoms, syphilis and fewer acts").figures(figures));
            sections.push(
                Section::new("Inputs")
                    .folded()
                    .table(tables::inputs(&self.scenario, self.years.is_some())),
            );
        } else {
            sections.push(Section::new("").text(report.assumptions.join(" ")));
        }
        report.methods = methods::paragraph(self);
        report.citations = methods::citations(self);
        judge_whole(&mut report, words::BASIS, &self.failures(), &self.warnings);
        report
    }

    fn failures(&self) -> Vec<String> {
        self.policies
            .iter()
            .filter_map(|policy| Some(format!("{}: {}", policy.name, policy.error.as_ref()?)))
            .collect()
    }

    outcome_of_whole!(spelling);
}

impl Policies {
    fn spelt(&self, texts: &[Text]) -> Vec<String> {
        texts.iter().map(|text| text.spell(self.spelling)).collect()
    }
}

impl Analysis<Policies> {
    /// A sweep's points are worked out as the JSON or the table is written, so that none need be
    /// held. `watch` hears that progress; to stop it, fail the writer.
    #[must_use]
    pub fn with_sweep_watch(mut self, watch: Arc<dyn Watch + Send>) -> Self {
        if let Some(grid) = &mut self.result.sweep {
            grid.watch = watch;
        }
        self
    }
}

//! Puts the words, tables and figures of `simulate` together.

use super::{Study, figures, methods, tables, words};
use crate::{MOST_DRAWN, Outcome, Spelling, Verdict, Warning};
use undercount_data::Frame;
use undercount_report::{Report, Section};

impl Outcome for Study {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        tables::frame(&self.designs)
    }

    fn glossary(&self) -> &'static str {
        include_str!("columns.txt")
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("What such a survey would tell, by simulation");
        report.headlines = words::headlines(self);
        report.findings.push(words::finding(self));
        for (index, design) in self.designs.iter().enumerate() {
            let drawn = figures && index < MOST_DRAWN && design.fitted > 0;
            report.sections.push(
                Section::new(&design.name)
                    .figures(drawn.then(|| figures::against_truth(design, self.level)))
                    .table(tables::rounds(design))
                    .text(words::fitted(design)),
            );
        }
        report.assumptions = words::ASSUMPTIONS.map(String::from).into();
        report.methods = methods::paragraph(self.level);
        report.citations.push(methods::CITATION.into());
        report.citations.extend(self.citation.clone());
        report
    }

    fn read(&self) -> Option<&undercount_data::Account> {
        self.read.as_ref()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn failures(&self) -> Vec<String> {
        let failed = self.designs.iter().filter(|design| design.fitted == 0);
        failed.map(|design| format!("{}: no data set could be fitted", design.name)).collect()
    }

    fn verdict(&self) -> Option<Verdict> {
        Some(Verdict::of_whole(&self.warnings, &self.failures()))
    }

    fn spell(&mut self, spelling: Spelling) {
        self.warnings.iter_mut().for_each(|warning| warning.spell(spelling));
    }
}

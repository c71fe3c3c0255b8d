//! Puts the words, tables and figures of `simulate` together.

use super::{Study, figures, methods, tables, words};
use crate::outcome::outcome_of_whole;
use crate::{MOST_DRAWN, Outcome};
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

    fn failures(&self) -> Vec<String> {
        let failed = self.designs.iter().filter(|design| design.fitted == 0);
        failed.map(|design| format!("{}: no data set could be fitted", design.name)).collect()
    }

    outcome_of_whole!();
}

//! Puts the words, tables and figures of `calibrate` together.

use super::result::{Calibrated, Calibrations, Count};
use super::{figures, methods, tables, words};
use crate::groups::outcome_of_groups;
use crate::{Groups, MOST_DRAWN, Outcome};
use serde::Serialize;
use undercount_data::Frame;
use undercount_report::{Report, Section};

#[derive(Serialize)]
struct Document<'a> {
    /// A lone group's fields also stand at the top.
    #[serde(flatten)]
    only: Option<&'a Calibrated>,
    #[serde(flatten)]
    groups: &'a Groups<Calibrated>,
}

impl Outcome for Calibrations {
    fn json(&self) -> impl Serialize {
        let only = self.groups.fitted().next().filter(|_| self.groups.groups.len() == 1);
        Document { only: only.map(|(_, only)| only), groups: &self.groups }
    }

    fn frame(&self) -> Frame<'_> {
        self.groups.frame(tables::tidy_columns(), tables::tidy_rows)
    }

    fn glossary(&self) -> &'static str {
        include_str!("columns.txt")
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("Calibration from a proxy infection");
        for (index, (name, Calibrated { correction, correlations })) in
            self.groups.fitted().enumerate()
        {
            let is_lone = figures && self.groups.groups.len() == 1;
            let title =
                |text: &str| if is_lone { text.into() } else { self.groups.titled(name, text) };
            if is_lone {
                report.subject = self.groups.heading(name).into();
            }
            report.findings.push(title(&words::finding(correction, &self.proxy)));
            let pairs = Count::PAIRS.into_iter().filter(|_| figures && index < MOST_DRAWN);
            report.sections.push(
                Section::new(if is_lone { "" } else { self.groups.heading(name) })
                    .figures(pairs.map(|pair| figures::pair(correction, pair, &self.proxy, title)))
                    .table(tables::rounds(correction, &self.proxy))
                    .table(tables::correlations(correlations)),
            );
        }
        report.assumptions = words::ASSUMPTIONS.map(String::from).into();
        report.methods = methods::paragraph(&self.proxy);
        report.citations.push(methods::CITATION.into());
        report.citations.extend(self.citation.clone());
        report
    }

    outcome_of_groups!();
}

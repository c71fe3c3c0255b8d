//! Puts the words, tables and figures of `transmission` together.

use crate::analysis::Analysis;
use crate::{figures, paper_figures, tables, words};
use undercount_cli::data::Frame;
use undercount_cli::report::{Report, Section};
use undercount_cli::{Outcome, Warning};

impl Outcome for Analysis<'_> {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        self.sweep.as_ref().map_or_else(|| tables::frame(self), |grid| grid.frame())
    }

    fn report(&self, drawn: bool) -> Report {
        let mut report = Report::new("New infections with the venue open and closed");
        report.findings = words::findings(self);
        let policies = Section::new("Policies")
            .figures((drawn && self.policies.len() > 2).then(|| figures::policies(&self.policies)));
        report.sections.push(
            policies
                .table(tables::policies(&self.policies))
                .table(tables::groups(&self.comparison)),
        );
        report.sections.extend(self.sweep.as_ref().map(|grid| grid.section(drawn)));
        if self.args.years.is_some() {
            let section = Section::new("Projection")
                .figures(drawn.then(|| figures::projection(&self.policies)).into_iter().flatten());
            report.sections.push(
                section.table(tables::totals(&self.policies)).table(tables::years(&self.policies)),
            );
        }
        if let Some(found) = &self.uncertainty {
            let section = Section::new("Uncertainty").figures(
                drawn.then(|| figures::tornadoes(found, &self.comparison)).into_iter().flatten(),
            );
            report
                .sections
                .push(section.table(tables::intervals(found)).table(tables::tornado(found)));
        }
        report.assumptions = words::assumptions(self);
        if drawn {
            report.sections.push(
                Section::new("Mixing, condoms, syphilis and fewer acts")
                    .figures(paper_figures(&self.custom.model, self.scenario)),
            );
            report.sections.push(
                Section::new("Inputs")
                    .table(tables::inputs(self.scenario, self.args.years.is_some())),
            );
        } else {
            report.sections.push(Section::new("").text(report.assumptions.join(" ")));
        }
        report.citations = vec!["Model: Faissol et al. (2007), Journal of Acquired Immune Deficiency Syndromes 44: 386-394. The ranges, partnerships and projection are undercount's.".into()];
        report.citations.extend(self.args.input.citation());
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn failures(&self) -> Vec<String> {
        self.policies
            .iter()
            .filter_map(|policy| Some(format!("{}: {}", policy.name, policy.error.as_ref()?)))
            .collect()
    }
}

//! Puts the words, tables and figures of `diagnose` together.

use super::result::{Diagnosis, Variable};
use super::{chain_figures, methods, tables, words};
use crate::Outcome;
use crate::outcome::outcome_of_whole;
use crate::verdict::judge_whole;
use undercount_data::Frame;
use undercount_diagnostics::{Chains, Note};
use undercount_report::{Report, Section};

const MOST_DRAWN: usize = 12;

impl Outcome for Diagnosis {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        tables::frame(self)
    }

    fn glossary(&self) -> &'static str {
        include_str!("columns.txt")
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("Convergence of MCMC draws");
        report.findings.push(words::finding(self));
        let summary = Section::new(if figures { "Summary" } else { "" });
        report.sections.push(summary.table(tables::summary(self)));
        if figures {
            let classical = Section::new("The classical checks");
            report.sections.push(classical.table(tables::classical(self)));
            report.headlines = words::headlines(self);
            self.plot(&mut report);
        }
        report.methods = if self.is_not_mcmc { String::new() } else { methods::paragraph(self) };
        report.assumptions = words::assumptions();
        report.citations = vec![methods::VEHTARI.into(), methods::CLASSICAL.into()];
        judge_whole(&mut report, words::BASIS, &[], &self.warnings);
        report
    }

    outcome_of_whole!();
}

impl Diagnosis {
    /// The variables with the highest R-hat come first.
    fn plot(&self, report: &mut Report) {
        let drawable = |variable: &&Variable| {
            !matches!(variable.summary.convergence.notes[..], [Note::Missing | Note::Constant])
        };
        let mut worst: Vec<_> = self.variables.iter().filter(drawable).collect();
        let rhat = |variable: &Variable| variable.summary.convergence.rhat.unwrap_or(f64::INFINITY);
        worst.sort_by(|a, b| rhat(b).total_cmp(&rhat(a)));
        let note = (worst.len() > MOST_DRAWN).then(|| {
            Section::new("").text(format!(
                "Plots follow for the {MOST_DRAWN} variables with the highest R-hat."
            ))
        });
        report.sections.extend(note);
        for Variable { name, draws, .. } in worst.into_iter().take(MOST_DRAWN) {
            let Ok(chains) = Chains::new(draws.iter().map(Vec::as_slice).collect()) else {
                continue;
            };
            let mut figures = chain_figures(name, &chains).into_iter();
            report.main_figure = report.main_figure.take().or_else(|| figures.next());
            report.sections.push(Section::new(name).figures(figures));
        }
    }
}

//! Puts the words, tables and figures of `survival` together.

use super::{Curves, figures, methods, tables, words};
use crate::groups::outcome_of_groups;
use crate::parts::Part;
use crate::{MOST_DESCRIBED, Outcome};
use undercount_data::Frame;
use undercount_ode::survival::Survival;
use undercount_report::{Report, Section};

impl Outcome for Curves {
    fn json(&self) -> impl serde::Serialize {
        &self.groups
    }

    fn frame(&self) -> Frame<'_> {
        self.groups.frame(tables::tidy_columns(), tables::tidy_rows)
    }

    fn glossary(&self) -> &'static str {
        include_str!("columns.txt")
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = match figures {
            true => self.groups.page(|name, found, drawn| self.part(name, found, drawn), compare),
            false => self.text(),
        };
        report.title = "Time to the event, by Kaplan-Meier".into();
        report.methods = methods::paragraph(self.level);
        report.assumptions.insert(0, words::assumption(self.level));
        report.citations.push(methods::CITATION.into());
        report
    }

    outcome_of_groups!();
}

fn compare(fits: &[(&str, &Survival)]) -> Part {
    let mut report = Report::default();
    report.main_figure = figures::together(fits);
    report
        .sections
        .push(Section::new("The groups compared").table(tables::summary(fits)).text(words::ADVICE));
    Part { report, basis: words::BASIS.into() }
}

impl Curves {
    fn part(&self, name: &str, found: &Survival, drawn: bool) -> Part {
        let mut report = Report::default();
        report.headlines = words::headlines(found, self.level);
        report.findings.push(words::finding(found));
        report.main_figure = drawn.then(|| figures::curve(found, self.level));
        if self.groups.groups.len() == 1 {
            report.sections.push(
                Section::new("Summary")
                    .table(tables::summary(&[(name, found)]))
                    .text(words::ADVICE),
            );
        }
        report.sections.extend(drawn.then(|| {
            let steps = Section::new("Step by step").table(tables::steps(found));
            match found.curve.len() > tables::MOST_STEPS {
                true => steps.text("The table is cut short; the CSV has every row."),
                false => steps,
            }
        }));
        Part { report, basis: words::BASIS.into() }
    }

    /// For a terminal.
    fn text(&self) -> Report {
        let (fits, mut report): (Vec<_>, _) = (self.groups.fitted().collect(), Report::default());
        let described = fits.iter().filter(|_| fits.len() <= MOST_DESCRIBED);
        report.findings = described
            .map(|(name, found)| self.groups.titled(name, &words::finding(found)))
            .collect();
        report.sections.push(Section::new("").table(tables::summary(&fits)).text(words::ADVICE));
        report
    }
}

//! Puts the words, tables and figures of `survival` together.

use super::{Curves, figures, tables, words};
use crate::groups::outcome_of_groups;
use crate::{MOST_DESCRIBED, MOST_DRAWN, Outcome};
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

    fn report(&self, figures: bool) -> Report {
        let fits: Vec<_> = self.groups.fitted().collect();
        let mut report = Report::new("Time to the event, by Kaplan-Meier");
        let described = fits.iter().filter(|_| fits.len() <= MOST_DESCRIBED);
        report.findings = described
            .map(|(name, found)| self.groups.titled(name, &words::finding(found)))
            .collect();
        report.sections.push(
            Section::new(if figures { "Summary" } else { "" })
                .figures(figures.then(|| figures::together(&fits)).flatten())
                .table(tables::summary(&fits))
                .text(words::ADVICE),
        );
        let drawn = fits.iter().take(if figures { MOST_DRAWN } else { 0 });
        report.sections.extend(drawn.map(|(name, found)| self.curve(name, found)));
        report.assumptions.push(words::assumption(self.level));
        report.citations.push(
            "Kaplan and Meier (1958), Journal of the American Statistical Association 53: 457-481."
                .into(),
        );
        report
    }

    outcome_of_groups!();
}

impl Curves {
    fn curve(&self, name: &str, found: &Survival) -> Section {
        let section = Section::new(self.groups.titled(name, "Curve"))
            .figure(figures::curve(
                self.groups.titled(name, "Kaplan-Meier curve"),
                found,
                self.level,
            ))
            .table(tables::steps(found));
        match found.curve.len() > tables::MOST_STEPS {
            true => section.text("The table is cut short; the CSV has every row."),
            false => section,
        }
    }
}

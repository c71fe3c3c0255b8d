//! Puts the words, tables and figures of `ode` together.

use super::figures::Painter;
use super::result::{Estimates, GroupFit};
use super::settings::Method;
use super::{tables, words};
use crate::groups::outcome_of_groups;
use crate::{MOST_DESCRIBED, MOST_DRAWN, Outcome};
use undercount_data::Frame;
use undercount_report::format::fixed;
use undercount_report::{Report, Section};

impl Outcome for Estimates {
    fn json(&self) -> impl serde::Serialize {
        &self.groups
    }

    fn frame(&self) -> Frame<'_> {
        self.groups.extended_frame(
            tables::tidy_columns(),
            tables::staged_columns(),
            tables::tidy_rows,
        )
    }

    fn report(&self, figures: bool) -> Report {
        let (setup, spelling) = (&self.setup, self.groups.spelling());
        let fits: Vec<_> = self.groups.fitted().collect();
        let mut report = Report::new("Undiagnosed infections, estimated from yearly diagnoses");
        let about = |(name, fit): &(&str, &GroupFit)| {
            let sentences = [
                Some(words::finding(fit, setup.level)),
                words::by_stage(fit, self.can_judge(name, fit)),
                words::outlook(fit),
                figures.then(|| words::trust(fit, setup).spell(spelling)),
            ];
            sentences
                .into_iter()
                .flatten()
                .map(|text| self.groups.titled(name, &text))
                .collect::<Vec<_>>()
        };
        report.findings = match fits.len() {
            0 => vec!["No group could be fitted.".into()],
            1..=MOST_DESCRIBED => fits.iter().flat_map(about).collect(),
            _ if setup.settings.total => fits
                .last()
                .filter(|_| self.groups.failures().is_empty())
                .map(about)
                .unwrap_or_default(),
            count => vec![format!("{count} groups were fitted, each by itself.")],
        };
        if fits.len() > 1 {
            report.sections.push(Section::new("Overview").table(tables::overview(&fits)));
        }
        for (index, (name, fit)) in fits.iter().enumerate() {
            report.sections.extend(self.sections(
                name,
                fit,
                figures,
                figures && index < MOST_DRAWN,
                fits.len() > MOST_DESCRIBED,
            ));
        }
        report.assumptions = words::assumptions(setup, self.counts_deaths())
            .iter()
            .map(|text| text.spell(spelling))
            .collect();
        if !figures && !fits.is_empty() {
            report.sections.push(Section::new("").text(report.assumptions.join(" ")));
        }
        report.citations.push(match setup.method {
Method::Staged => "Model: van Sighem et al. (2015), Epidemiology 26: 653-660. The curves, their smoothing and the intervals are undercount's.",
_ => "Model: Hsieh et al. (2002), Taiwan Center for Disease Control report DOH91-DC-1059. The smooth method and the intervals are undercount's.",
}.into());
        report.citations.extend(self.citation.clone());
        report
    }

    outcome_of_groups!();
}

impl Estimates {
    fn sections(
        &self,
        name: &str,
        fit: &GroupFit,
        page: bool,
        drawn: bool,
        many: bool,
    ) -> Vec<Section> {
        let title = |text: &str| self.groups.titled(name, text);
        let painter = Painter { fit, level: self.setup.level, title: &title };
        let section = |heading: &str, figures: &dyn Fn() -> Vec<_>| {
            Section::new(title(heading)).figures(if drawn { figures() } else { Vec::new() })
        };
        let mut results =
            section("Results", &|| painter.results()).table(tables::years(&fit.years));
        results = fit
            .parameters
            .iter()
            .fold(results, |results, found| results.table(tables::parameters(found)));
        let mut sections =
            vec![words::outlook(fit).filter(|_| many).into_iter().fold(results, Section::text)];
        sections.extend(
            tables::by_stage(fit).map(|table| {
                section("The undiagnosed by stage", &|| painter.stages()).table(table)
            }),
        );
        if fit.years.iter().any(|year| year.projected) {
            sections.extend(drawn.then(|| section("Projection", &|| painter.projection())));
        }
        if let Some(what_if) = &fit.what_if {
            sections.push(
                Section::new(title("With the other detection rate"))
                    .table(tables::years(&what_if.years)),
            );
        }
        if page {
            let noise = format!(
                "The counts vary {} times as much as Poisson noise would, and the intervals allow for that.",
                fixed(fit.dispersion, 1)
            );
            sections.push(
                section("Fitted against observed", &|| painter.fits())
                    .table(tables::comparison(fit))
                    .text(noise),
            );
        }
        if let Some(test) = &fit.back_test {
            sections.push(
                section("Back-test", &|| vec![painter.back_test(test)])
                    .table(tables::back_test(test))
                    .text(words::back_test(test)),
            );
        }
        if !fit.sensitivity.is_empty() {
            sections.push(
                section("Sensitivity", &|| vec![painter.sensitivity()])
                    .table(tables::sensitivity(fit)),
            );
        }
        if !page || many {
            sections.push(
                Section::new("").text(words::trust(fit, &self.setup).spell(self.groups.spelling())),
            );
        }
        sections
    }
}

//! Puts the words, tables and figures of `ode` together.

use super::figures::{self, Painter};
use super::result::{Estimates, GroupFit};
use super::total::TOTAL;
use super::{fits, indicators, methods, sampling, tables, words};
use crate::groups::outcome_of_groups;
use crate::parts::Part;
use crate::verdict::Shown;
use crate::{Analysis, MOST_DESCRIBED, Outcome};
use undercount_data::Frame;
use undercount_report::format::{Rounding, people, to_precision};
use undercount_report::{Figure, Report, Section};

const TARGETS: &str = "Against the UNAIDS targets";

impl Outcome for Estimates {
    fn json(&self) -> impl serde::Serialize {
        &self.groups
    }

    fn frame(&self) -> Frame<'_> {
        let (first, later) = (tables::tidy_columns(), tables::staged_columns());
        self.groups.extended_frame(first, later, tables::tidy_rows)
    }

    fn glossary(&self) -> &'static str {
        include_str!("columns.txt")
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = match figures {
            true => {
                self.groups.page(|_, fit, drawn| self.part(fit, drawn), |fits| self.compare(fits))
            }
            false => self.text(),
        };
        report.title = "People living with HIV, estimated from yearly diagnoses".into();
        report.methods = methods::paragraph(self);
        report.assumptions.splice(..0, self.assumptions());
        report.citations = methods::citations(self);
        report
    }

    fn indicators(&self) -> Option<Frame<'_>> {
        indicators::frame(&self.groups)
    }

    outcome_of_groups!();
}

impl Analysis<Estimates> {
    /// The MCMC engine's draws in the layout of R's posterior package, if `draws` was set and some
    /// group was fitted.
    pub fn draws(&self) -> Option<Frame<'_>> {
        sampling::draws(&self.result.groups, |fit| fit.mcmc.as_ref())
    }
}

impl Estimates {
    fn trust(&self, fit: &GroupFit) -> String {
        words::trust(fit, &self.setup).spell(self.groups.spelling())
    }

    fn assumptions(&self) -> [String; 3] {
        words::assumptions(self).map(|text| text.spell(self.groups.spelling()))
    }

    fn findings(&self, fit: &GroupFit, round: Rounding) -> Vec<String> {
        let sentences = [
            Some(words::finding(fit, self.setup.level, round)),
            words::by_stage(fit, round),
            words::migrants(fit, round),
            words::outside(fit, round),
            words::outlook(fit, round),
            words::target(fit, round),
        ];
        sentences.into_iter().flatten().collect()
    }

    /// The sum over the groups, if it was asked for and made.
    fn total(&self) -> Option<&GroupFit> {
        let last = self.groups.groups.last()?;
        last.result.as_ref().filter(|_| self.setup.settings.total && last.name == TOTAL)
    }

    fn compare(&self, fits: &[(&str, &GroupFit)]) -> Part {
        let (level, mut report) = (self.setup.level, Report::default());
        report.main_figure = figures::overview(fits, level);
        let compared = Section::new("The groups compared").table(tables::overview(fits));
        let Some(total) = self.total() else {
            report.findings.push(words::overview(fits.len()));
            report.briefing.push(compared);
            let basis = "Each group's own section says what its intervals allow for.".into();
            return Part { report, basis };
        };
        report.subject = format!("The total of {} groups", fits.len() - 1);
        report.sections.push(compared);
        self.brief(total, report)
    }

    /// Adds what stands on a group's first page.
    fn brief(&self, fit: &GroupFit, mut report: Report) -> Part {
        report.headlines = words::headlines(fit, self.setup.level);
        report.findings = self.findings(fit, to_precision);
        report
            .briefing
            .extend(indicators::table(fit).map(|table| Section::new(TARGETS).table(table)));
        Part { report, basis: self.trust(fit) }
    }

    fn part(&self, fit: &GroupFit, drawn: bool) -> Part {
        let (painter, mut report) = (Painter { fit, level: self.setup.level }, Report::default());
        let has_numbers = fit.showing.detail.hidden == Shown::Estimate;
        let mut main = (drawn && has_numbers).then(|| painter.undiagnosed());
        report.main_figure = main.take_if(|_| fit.showing.lead.hidden == Shown::Estimate);
        let section = |heading: &str, figures: &dyn Fn() -> Vec<Figure>| {
            Section::new(heading).figures(drawn.then(figures).into_iter().flatten())
        };
        let sections = &mut report.sections;
        sections.push(section("A closer look", &|| {
            main.iter().cloned().chain(painter.supporting()).collect()
        }));
        if has_numbers && fit.years.iter().any(|year| year.projected) {
            sections.push(section("Projection", &|| painter.projection()));
        }
        let mut folded = yearly(fit, "Year by year", &str::to_owned);
        // A lone group has room for its years.
        sections.extend(folded.drain(..usize::from(self.groups.groups.len() == 1)));
        folded.push(section("Detection and stages", &|| painter.detail()));
        let fits = section("Fitted against observed", &|| fits::figures(fit, self.setup.level));
        folded.push(fits.text(words::noise(fit)).table(tables::comparison(fit)));
        folded.extend(fit.back_test.as_ref().map(|test| {
            section("Back-test", &|| vec![painter.back_test(test)])
                .table(tables::back_test(test))
                .table(tables::hindsight(test, fit))
                .text(words::back_test(test))
        }));
        if has_numbers && !fit.sensitivity.is_empty() {
            let figure = section("Under other assumptions", &|| vec![painter.sensitivity()]);
            folded.push(figure.table(tables::sensitivity(fit)));
        }
        folded.extend(fit.mcmc.as_ref().map(|sampling| sampling.section(drawn)));
        sections.extend(folded.into_iter().map(Section::folded));
        self.brief(fit, report)
    }

    /// For a terminal.
    fn text(&self) -> Report {
        let (fits, mut report): (Vec<_>, _) = (self.groups.fitted().collect(), Report::default());
        let round: Rounding = |values| values.map(people);
        let about = |&(name, fit): &(&str, &GroupFit)| -> Vec<_> {
            self.findings(fit, round).iter().map(|text| self.groups.titled(name, text)).collect()
        };
        report.findings = match (fits.len(), self.total()) {
            (0, _) => vec!["No group could be fitted.".into()],
            (1..=MOST_DESCRIBED, _) => fits.iter().flat_map(about).collect(),
            (_, Some(total)) => about(&(TOTAL, total)),
            (count, None) => vec![words::overview(count)],
        };
        let sections = &mut report.sections;
        sections.extend(
            (fits.len() > 1).then(|| Section::new("Overview").table(tables::overview(&fits))),
        );
        for (name, fit) in &fits {
            let title = |text: &str| self.groups.titled(name, text);
            sections.extend(
                indicators::table(fit).map(|table| Section::new(title(TARGETS)).table(table)),
            );
            sections.extend(yearly(fit, "Results", &title));
            let outlook = words::outlook(fit, round).into_iter().chain(words::target(fit, round));
            let outlook = outlook.filter(|_| fits.len() > MOST_DESCRIBED);
            sections.extend(outlook.map(|text| Section::new("").text(text)));
            if let Some(test) = &fit.back_test {
                sections.push(
                    Section::new(title("Back-test"))
                        .table(tables::back_test(test))
                        .table(tables::hindsight(test, fit))
                        .text(words::back_test(test)),
                );
            }
            if !fit.sensitivity.is_empty() {
                sections.push(Section::new(title("Sensitivity")).table(tables::sensitivity(fit)));
            }
            sections.extend(
                fit.mcmc.as_ref().map(|sampling| Section::new("").text(sampling.in_words())),
            );
            sections.push(Section::new("").text(self.trust(fit)));
        }
        sections.extend(
            (!fits.is_empty()).then(|| Section::new("").text(self.assumptions().join(" "))),
        );
        report
    }
}

/// The tables of estimates, each heading passing through `title`.
fn yearly(fit: &GroupFit, heading: &str, title: &dyn Fn(&str) -> String) -> Vec<Section> {
    let years = Section::new(title(heading)).table(tables::years(&fit.years, fit.showing.detail));
    let years = fit.parameters.iter().map(tables::parameters).fold(years, Section::table);
    let stages = tables::by_stage(fit)
        .map(|table| Section::new(title("The undiagnosed by stage")).table(table));
    let what_if = fit.what_if.as_ref().map(|what_if| {
        Section::new(title("With the other detection rate"))
            .table(tables::years(&what_if.years, fit.showing.detail))
    });
    let more = [
        ("Infected before arrival", tables::migration(fit)),
        ("With and without the outside estimate", tables::outside(fit)),
    ];
    let more = more
        .into_iter()
        .filter_map(|(heading, table)| Some(Section::new(title(heading)).table(table?)));
    [years].into_iter().chain(stages).chain(more).chain(what_if).collect()
}

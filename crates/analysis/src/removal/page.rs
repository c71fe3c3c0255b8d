//! Puts the words, tables and figures of `removal` together.

use super::figures::{self, Painter};
use super::result::{Estimates, GroupFit};
use super::{methods, tables, words};
use crate::groups::outcome_of_groups;
use crate::parts::Part;
use crate::{Analysis, MOST_DESCRIBED, Outcome};
use undercount_data::Frame;
use undercount_report::format::{people, to_precision};
use undercount_report::{Report, Section};

impl Outcome for Estimates {
    fn json(&self) -> impl serde::Serialize {
        &self.groups
    }

    fn frame(&self) -> Frame<'_> {
        self.groups.extended_frame(
            tables::tidy_columns(),
            tables::LATER_COLUMNS.map(String::from).into(),
            tables::tidy_rows,
        )
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = match figures {
            true => {
                self.groups.page(|_, fit, drawn| self.part(fit, drawn), |fits| self.compare(fits))
            }
            false => self.text(),
        };
        report.title = "Hidden infections, estimated from repeated surveys".into();
        report.methods = methods::paragraph(self);
        report.assumptions.splice(..0, words::assumptions(self));
        report.citations = methods::citations(self);
        report
    }

    outcome_of_groups!();
}

impl Analysis<Estimates> {
    /// Joint posterior draws in the layout of R's posterior package, if `draws` was set and some
    /// group was fitted.
    pub fn draws(&self) -> Option<Frame<'_>> {
        let groups = &self.result.groups;
        groups.fitted().any(|(_, fit)| fit.draws.is_some()).then(|| tables::draws(groups))
    }
}

impl Estimates {
    fn trust(&self, fit: &GroupFit) -> String {
        words::trust(fit, &self.setup).spell(self.groups.spelling())
    }

    fn lack_scale(&self, fits: &[(&str, &GroupFit)]) -> bool {
        fits.iter().any(|(_, fit)| words::lacks_scale(fit, &self.setup))
    }

    fn compare(&self, fits: &[(&str, &GroupFit)]) -> Part {
        let mut report = Report::default();
        report.findings.push(words::overview(fits.len(), self.setup.level));
        report.findings.extend(self.lack_scale(fits).then(|| words::WHY_NO_SCALE.into()));
        report.main_figure = Some(figures::overview(fits, self.setup.level));
        report.sections.push(
            Section::new("The groups compared").table(tables::overview(fits.iter().copied())),
        );
        Part { report, basis: "Each group's own section says what its scale rests on.".into() }
    }

    fn part(&self, fit: &GroupFit, drawn: bool) -> Part {
        let (setup, mut report) = (&self.setup, Report::default());
        let painter = Painter { fit, model: &setup.model, level: setup.level };
        report.headlines = words::headlines(fit, setup);
        report.findings.push(words::finding(fit, setup, to_precision));
        report.findings.extend(words::lacks_scale(fit, setup).then(|| words::WHY_NO_SCALE.into()));
        report.main_figure = drawn.then(|| painter.infected());
        let sections = &mut report.sections;
        sections.extend(drawn.then(|| Section::new("A closer look").figures(painter.supporting())));
        sections.push(
            Section::new("Round by round").table(tables::rounds(fit)).table(tables::derived(fit)),
        );
        if !fit.scale.is_empty() {
            let section = Section::new("Evidence on scale").figures(drawn.then(|| painter.scale()));
            sections.push(section.table(tables::scale(fit)));
        }
        if !fit.sensitivity.is_empty() {
            let section = Section::new("Sensitivity").figures(drawn.then(|| painter.sensitivity()));
            sections.push(section.table(tables::sensitivity(fit)).text(words::predictive(fit)));
        }
        if let Some(sampler) = &fit.mcmc {
            let section = Section::new("Convergence").text(words::sampling(sampler));
            let chains = drawn.then(|| painter.chains()).into_iter().flatten();
            sections.push(section.table(tables::convergence(fit, sampler)).figures(chains));
        }
        Part { report, basis: self.trust(fit) }
    }

    /// For a terminal.
    fn text(&self) -> Report {
        let (fits, mut report): (Vec<_>, _) = (self.groups.fitted().collect(), Report::default());
        let finding = |(name, fit): &(&str, &GroupFit)| {
            self.groups.titled(name, &words::finding(fit, &self.setup, |values| values.map(people)))
        };
        report.findings = match fits.len() {
            0 => vec!["No group could be fitted.".into()],
            1..=MOST_DESCRIBED => fits.iter().map(finding).collect(),
            count => vec![words::overview(count, self.setup.level)],
        };
        report.findings.extend(
            self.lack_scale(&fits).then(|| words::no_scale().spell(self.groups.spelling())),
        );
        let sections = &mut report.sections;
        if fits.len() > MOST_DESCRIBED {
            sections.push(Section::new("Overview").table(tables::overview(fits.iter().copied())));
        }
        for (name, fit) in &fits {
            let section = |heading| Section::new(self.groups.titled(name, heading));
            sections.push(
                Section::new(self.groups.heading(name))
                    .table(tables::rounds(fit))
                    .text(self.trust(fit)),
            );
            if !fit.scale.is_empty() {
                sections.push(section("Evidence on scale").table(tables::scale(fit)));
            }
            if !fit.sensitivity.is_empty() {
                sections.push(
                    section("Sensitivity")
                        .table(tables::sensitivity(fit))
                        .text(words::predictive(fit)),
                );
            }
            sections.extend(
                fit.mcmc.as_ref().map(|sampler| Section::new("").text(words::sampling(sampler))),
            );
        }
        sections.extend((!fits.is_empty()).then(|| Section::new("").text(words::assumed(self))));
        report
    }
}

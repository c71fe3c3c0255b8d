//! Puts the words, tables and figures of `removal` together.

use super::figures::{self, Painter};
use super::result::{Estimates, GroupFit};
use super::{methods, tables, words};
use crate::chains::Trace;
use crate::groups::outcome_of_groups;
use crate::parts::Part;
use crate::verdict::Shown;
use crate::{Analysis, MOST_DESCRIBED, Outcome};
use undercount_data::Frame;
use undercount_report::format::{people, to_precision};
use undercount_report::{Report, Section};

const CASCADE: &str = "As the surveys measure it";

impl Outcome for Estimates {
    fn json(&self) -> impl serde::Serialize {
        &self.groups
    }

    fn frame(&self) -> Frame<'_> {
        let (first, later) = (tables::tidy_columns(), tables::later_columns());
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
        report.title = "People living with HIV, estimated from surveys".into();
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
        fits.iter().any(|(_, fit)| fit.showing.lead.total == Shown::Range)
    }

    /// What follows the first finding.
    fn further(&self, fit: &GroupFit) -> impl Iterator<Item = String> {
        let narrowing =
            words::narrowing(fit, &self.setup).map(|text| text.spell(self.groups.spelling()));
        words::cascade(fit).into_iter().chain(narrowing)
    }

    fn compare(&self, fits: &[(&str, &GroupFit)]) -> Part {
        let mut report = Report::default();
        report.findings.push(words::overview(fits.len(), self.setup.level));
        report.findings.extend(self.lack_scale(fits).then(|| words::WHY_NO_SCALE.into()));
        report.main_figure = figures::overview(fits, self.setup.level);
        report.briefing.push(Section::new("The groups compared").table(tables::overview(fits)));
        Part { report, basis: "Each group's own section says what its scale rests on.".into() }
    }

    fn part(&self, fit: &GroupFit, drawn: bool) -> Part {
        let (setup, mut report) = (&self.setup, Report::default());
        let painter = Painter { fit, model: &setup.model, level: setup.level };
        report.headlines = words::headlines(fit, setup);
        report.findings.push(words::finding(fit, setup, to_precision));
        report.findings.extend(self.further(fit));
        let no_scale = self.lack_scale(&[("", fit)]).then(words::no_scale);
        report.findings.extend(no_scale.map(|text| text.spell(self.groups.spelling())));
        let mut infected = drawn.then(|| painter.infected()).flatten();
        report.main_figure = infected.take_if(|_| fit.showing.lead.total != Shown::Withheld);
        let sections = &mut report.sections;
        sections.extend(drawn.then(|| {
            Section::new("A closer look").figures(infected).figures(painter.supporting())
        }));
        report.briefing.push(Section::new("Round by round").table(tables::rounds(fit)));

        sections.extend(tables::cascade(fit).map(|table| Section::new(CASCADE).table(table)));
        let derived = Section::new("The whole group, and new infections");
        sections.push(derived.folded().table(tables::derived(fit)));
        let scale = Section::new("What the scale rests on").folded();
        let scale = scale.figures(if drawn { painter.of_reach() } else { Vec::new() });
        sections.push(match fit.scale.is_empty() {
            true => scale,
            false => scale.figures(drawn.then(|| painter.scale())).table(tables::scale(fit)),
        });
        if !fit.sensitivity.is_empty() {
            let section = Section::new("Under other assumptions")
                .folded()
                .figures(drawn.then(|| painter.sensitivity()).flatten());
            sections.push(section.table(tables::sensitivity(fit)).text(words::predictive(fit)));
        }
        if let Some(sampler) = &fit.mcmc {
            let section = Section::new("Convergence").folded().text(sampler.mixing.in_words());
            let chains = fit.traces.iter().filter(|_| drawn).flat_map(Trace::figures);
            sections.push(section.table(tables::convergence(fit, sampler)).figures(chains));
        }
        Part { report, basis: self.trust(fit) }
    }

    /// For a terminal.
    fn text(&self) -> Report {
        let (fits, mut report): (Vec<_>, _) = (self.groups.fitted().collect(), Report::default());
        let finding = |(name, fit): &(&str, &GroupFit)| {
            let first = words::finding(fit, &self.setup, |values| values.map(people));
            let all: Vec<_> = [first].into_iter().chain(self.further(fit)).collect();
            self.groups.titled(name, &all.join(" "))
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
            sections.push(Section::new("Overview").table(tables::overview(&fits)));
        }
        for (name, fit) in &fits {
            let section = |heading| Section::new(self.groups.titled(name, heading));
            sections.push(
                Section::new(self.groups.heading(name))
                    .table(tables::rounds(fit))
                    .text(self.trust(fit)),
            );
            sections.extend(tables::cascade(fit).map(|table| section(CASCADE).table(table)));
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
                fit.mcmc.as_ref().map(|sampler| Section::new("").text(sampler.mixing.in_words())),
            );
        }
        sections.extend((!fits.is_empty()).then(|| Section::new("").text(words::assumed(self))));
        report
    }
}

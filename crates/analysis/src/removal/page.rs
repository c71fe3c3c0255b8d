//! Puts the words, tables and figures of `removal` together.

use super::figures::{self, Painter};
use super::result::{Estimates, GroupFit};
use super::{tables, words};
use crate::groups::outcome_of_groups;
use crate::{Analysis, Fitted, MOST_DESCRIBED, MOST_DRAWN, Outcome};
use rayon::prelude::*;
use undercount_data::Frame;
use undercount_report::format::exact_percent;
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
        let level = self.setup.level;
        let fits: Vec<_> = self.groups.fitted().collect();
        let mut report = Report::new("Hidden infections, estimated from repeated surveys");
        report.findings = match fits.len() {
            0 => vec!["No group could be fitted.".into()],
            1..=MOST_DESCRIBED => fits
                .iter()
                .map(|(name, fit)| self.groups.titled(name, &words::finding(fit, &self.setup)))
                .collect(),
            count => vec![format!(
                "{count} groups were fitted, each by itself. Estimates are medians with {} intervals.",
                exact_percent(level)
            )],
        };
        if fits.iter().any(|(_, fit)| words::lacks_scale(fit, &self.setup)) {
            report.findings.push(words::no_scale().spell(self.groups.spelling()));
        }
        if let ([(_, only)], true) = (&fits[..], figures) {
            report.findings.push(self.trust(only));
        }
        if fits.len() > if figures { 1 } else { MOST_DESCRIBED } {
            let overview = Section::new("Overview").figures(if figures {
                figures::overview(&fits, level)
            } else {
                Vec::new()
            });
            let overview = overview.table(tables::overview(fits.iter().copied()));
            let cut = figures && fits.len() > MOST_DRAWN;
            report.sections.push(if cut {
                overview
                    .text(format!("Only the first {MOST_DRAWN} groups have figures of their own."))
            } else {
                overview
            });
        }
        let sections = |(index, group): (usize, &Fitted<GroupFit>)| {
            let (drawn, with_trust) = (figures && index < MOST_DRAWN, !figures || fits.len() > 1);
            group.result.as_ref().map(|fit| self.sections(&group.name, fit, drawn, with_trust))
        };
        // Some figures refit the model, which is worth threads when there are several groups.
        let groups = &self.groups.groups;
        let each: Vec<_> = match figures && groups.len() > 1 {
            true => groups.par_iter().enumerate().filter_map(sections).collect(),
            false => groups.iter().enumerate().filter_map(sections).collect(),
        };
        report.sections.extend(each.into_iter().flatten());
        if !figures && !fits.is_empty() {
            report.sections.push(Section::new("").text(words::assumed(self)));
        }
        report.assumptions = words::assumptions(self);
        report.citations = vec![
            "Model: Hsieh, Chen and Lee (2000), Statistics in Medicine 19: 3095-3108; extended by Hsieh et al. (2002, 2006). The trend and robust methods and the exact engine are undercount's.".into(),
        ];
        report.citations.extend(self.citation.clone());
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

    fn sections(&self, name: &str, fit: &GroupFit, drawn: bool, with_trust: bool) -> Vec<Section> {
        let title = |text: &str| self.groups.titled(name, text);
        let painter =
            Painter { fit, model: &self.setup.model, level: self.setup.level, title: &title };
        let heading = self.groups.heading(name);
        let mut results =
            Section::new(if drawn && heading.is_empty() { "Results" } else { heading });
        if drawn {
            results = results
                .figures(painter.results())
                .table(tables::rounds(fit))
                .table(tables::derived(fit));
        } else {
            results = results.table(tables::rounds(fit));
        }
        if with_trust {
            results = results.text(self.trust(fit));
        }
        let mut sections = vec![results];
        if !fit.scale.is_empty() {
            let section =
                Section::new(title("Evidence on scale")).figures(drawn.then(|| painter.scale()));
            sections.push(section.table(tables::scale(fit)));
        }
        if !fit.sensitivity.is_empty() {
            let section =
                Section::new(title("Sensitivity")).figures(drawn.then(|| painter.sensitivity()));
            sections.push(section.table(tables::sensitivity(fit)).text(words::predictive(fit)));
        }
        if let Some(sampler) = &fit.mcmc {
            let section = Section::new(if drawn { title("Convergence") } else { String::new() })
                .text(words::sampling(sampler));
            sections.push(if drawn {
                section.table(tables::convergence(fit, sampler)).figures(painter.chains())
            } else {
                section
            });
        }
        sections
    }
}

//! Puts the words, tables and figures of `removal` together.

use crate::figures::{self, Painter};
use crate::fitting::{GroupFit, Job, Sampler};
use crate::{tables, words};
use undercount_cli::data::Frame;
use undercount_cli::report::format::{exact_percent, fixed, optional, percent};
use undercount_cli::report::{Report, Section};
use undercount_cli::{Groups, MOST_DESCRIBED, MOST_DRAWN, Outcome, Warning};

pub(crate) struct Estimates<'a> {
    pub(crate) job: &'a Job<'a>,
    pub(crate) groups: &'a Groups<GroupFit>,
}

impl Outcome for Estimates<'_> {
    fn json(&self) -> impl serde::Serialize {
        self.groups
    }

    fn frame(&self) -> Frame<'_> {
        self.groups.frame(tables::tidy_columns(), tables::tidy_rows)
    }

    fn report(&self, figures: bool) -> Report {
        let level = self.job.method.level;
        let fits: Vec<_> = self.groups.fitted().collect();
        let mut report = Report::new("Hidden infections, estimated from repeated surveys");
        report.findings = match fits.len() {
            0 => vec!["No group could be fitted.".into()],
            1..=MOST_DESCRIBED => fits
                .iter()
                .map(|(name, fit)| self.groups.titled(name, &words::finding(fit, level)))
                .collect(),
            count => vec![format!(
                "{count} groups were fitted, each by itself. Estimates are medians with {} intervals.",
                exact_percent(level)
            )],
        };
        if let ([(_, only)], true) = (&fits[..], figures) {
            report.findings.push(words::trust(only, &self.job.method));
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
        for (index, group) in self.groups.groups.iter().enumerate() {
            if let Some(fit) = &group.result {
                report.sections.extend(self.sections(
                    &group.name,
                    fit,
                    figures && index < MOST_DRAWN,
                    !figures || fits.len() > 1,
                ));
            }
        }
        if !figures && !fits.is_empty() {
            report.sections.push(Section::new("").text(words::assumed(self.job)));
        }
        report.assumptions = words::assumptions(self.job);
        report.citations = vec![
            "Model: Hsieh, Chen and Lee (2000), Statistics in Medicine 19: 3095-3108; extended by Hsieh et al. (2002, 2006). The robust method and the exact engine are undercount's.".into(),
        ];
        report.citations.extend(self.job.args.input.citation());
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.groups.merged_warnings()
    }

    fn failures(&self) -> Vec<String> {
        self.groups.failures()
    }
}

impl Estimates<'_> {
    fn sections(&self, name: &str, fit: &GroupFit, drawn: bool, with_trust: bool) -> Vec<Section> {
        let title = |text: &str| self.groups.titled(name, text);
        let painter = Painter { fit, level: self.job.method.level, title: &title };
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
            results = results.text(words::trust(fit, &self.job.method));
        }
        let mut sections = vec![results];
        if !fit.sensitivity.is_empty() {
            let section =
                Section::new(title("Sensitivity")).figures(drawn.then(|| painter.sensitivity()));
            sections.push(section.table(tables::sensitivity(fit)).text(predictive(fit)));
        }
        if let Some(sampler) = &fit.mcmc {
            let section = Section::new(if drawn { title("Convergence") } else { String::new() })
                .text(sampling(sampler));
            sections.push(if drawn {
                section.table(tables::convergence(fit, sampler)).figures(painter.chains())
            } else {
                section
            });
        }
        sections
    }
}

fn predictive(fit: &GroupFit) -> String {
    let worst = fit
        .rounds
        .iter()
        .min_by(|a, b| a.fit.predictive_p.total_cmp(&b.fit.predictive_p))
        .unwrap_or(fit.last());
    format!(
        "The round that the model explains least well is {}, with a posterior predictive p-value of {}; below 0.05 a round is flagged.",
        worst.period,
        fixed(worst.fit.predictive_p, 2)
    )
}

fn sampling(sampler: &Sampler) -> String {
    let rates: Vec<_> = sampler
        .acceptance
        .iter()
        .map(|kernel| format!("{} {}", kernel.kernel, percent(kernel.rate)))
        .collect();
    format!(
        "MCMC: the largest R-hat is {}, and the smallest ESS is {} (bulk) and {} (tail). Accepted: {}.",
        optional(sampler.rhat, |rhat| fixed(rhat, 3)),
        optional(sampler.ess_bulk, |ess| fixed(ess, 0)),
        optional(sampler.ess_tail, |ess| fixed(ess, 0)),
        rates.join(", ")
    )
}

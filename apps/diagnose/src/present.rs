//! The diagnostics as JSON, a tidy table and a report.

use crate::{Diagnosis, Variable, chain_figures};
use undercount_cli::data::{Frame, Value};
use undercount_cli::report::format::{exact_percent, fixed, optional, significant, some_of};
use undercount_cli::report::{Report, Section, Table};
use undercount_cli::{Outcome, Warning};
use undercount_diagnostics::{ESS_PER_CHAIN, Note, RHAT_LIMIT};

const MOST_DRAWN: usize = 12;
const COLUMNS: &str = "variable mean sd median lower upper rhat rhat_basic psrf psrf_upper ess_bulk ess_tail mcse_mean";
const CHAIN_COLUMNS: [&str; 5] =
    ["geweke_z", "raftery_burn_in", "raftery_total", "raftery_minimum", "raftery_dependence"];

impl Outcome for Diagnosis<'_> {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        let by_chain = (1..=self.chains)
            .flat_map(|chain| CHAIN_COLUMNS.map(|column| format!("{column}_{chain}")));
        let rows = self.variables.iter().map(|Variable { name, summary: s, .. }| {
            let c = &s.convergence;
            let pooled = [
                s.mean,
                s.sd,
                s.median,
                s.lower,
                s.upper,
                c.rhat,
                s.rhat_basic,
                s.psrf,
                s.psrf_upper,
                c.ess_bulk,
                c.ess_tail,
                s.mcse_mean,
            ];
            let chains = s.geweke_z.iter().zip(&s.raftery).flat_map(|(&z, run)| {
                let run = run.map_or([None; 4], |r| {
                    [r.burn_in as f64, r.total as f64, r.minimum as f64, r.dependence].map(Some)
                });
                [z].into_iter().chain(run)
            });
            [Value::from(*name)]
                .into_iter()
                .chain(pooled.into_iter().chain(chains).map(Value::from))
                .collect()
        });
        Frame::new(COLUMNS.split(' ').map(String::from).chain(by_chain), rows)
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("Convergence of MCMC draws");
        let poor: Vec<_> = self
            .variables
            .iter()
            .filter(|v| !v.summary.convergence.converged)
            .map(|v| v.name)
            .collect();
        let size = format!("{} × {} draws", self.chains, fixed(self.draws_per_chain as f64, 0));
        report.findings.push(match poor.len() {
            0 => format!("No variable shows a sign of poor convergence in {size}."),
            count => format!("Do not rely on these draws yet: {count} of {} variables fail the checks in {size} ({}).", self.variables.len(), some_of(poor)),
        });
        report
            .sections
            .push(Section::new(if figures { "Summary" } else { "" }).table(self.summary_table()));
        if figures {
            report
                .sections
                .push(Section::new("The classical checks").table(self.classical_table()));
            report.sections.extend(self.plots());
        }
        report.assumptions = vec![
            format!("A variable passes when R-hat is at most {RHAT_LIMIT} and both effective sample sizes reach {ESS_PER_CHAIN} a chain. Passing does not prove that the chains found every mode."),
            "The definitions are those of R's posterior 1.4 and coda 0.19. Raftery-Lewis needs 3,746 draws a chain.".into(),
        ];
        report.citations = vec![
            "Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), for R-hat and effective sample size.".into(),
            "Gelman and Rubin (1992), Geweke (1992), and Raftery and Lewis (1992), for the classical checks.".into(),
        ];
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }
}

fn decimals(value: Option<f64>, count: usize) -> String {
    optional(value, |value| fixed(value, count))
}

impl Diagnosis<'_> {
    fn summary_table(&self) -> Table {
        let tail = (1.0 - self.level) / 2.0;
        let (lower, upper) = (exact_percent(tail), exact_percent(1.0 - tail));
        let rows = self.variables.iter().map(|Variable { name, summary: s, .. }| {
            let estimates = [s.mean, s.sd, s.lower, s.median, s.upper]
                .map(|value| optional(value, |value| significant(value, 4)));
            let checks = [
                optional(s.mcse_mean, |value| significant(value, 2)),
                decimals(s.convergence.rhat, 3),
                decimals(s.convergence.ess_bulk, 0),
                decimals(s.convergence.ess_tail, 0),
                if s.convergence.notes == [Note::Constant] {
                    "constant"
                } else if s.convergence.converged {
                    "pass"
                } else {
                    "fail"
                }
                .into(),
            ];
            [(*name).to_owned()].into_iter().chain(estimates).chain(checks).collect()
        });
        Table::new(
            [
                "Variable", "Mean", "SD", &lower, "Median", &upper, "MCSE", "R-hat", "Bulk ESS",
                "Tail ESS", "Check",
            ],
            rows,
        )
    }

    fn classical_table(&self) -> Table {
        let rows = self.variables.iter().map(|Variable { name, summary: s, .. }| {
            let geweke =
                s.geweke_z.iter().flatten().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
            let run = s.raftery.iter().flatten().map(|run| run.total as f64).reduce(f64::max);
            vec![
                (*name).to_owned(),
                decimals(s.rhat_basic, 3),
                decimals(s.psrf, 3),
                decimals(s.psrf_upper, 3),
                decimals(geweke, 2),
                decimals(run, 0),
            ]
        });
        Table::new(
            [
                "Variable",
                "Basic R-hat",
                "PSRF",
                "PSRF upper",
                "Largest Geweke z",
                "Longest Raftery-Lewis run",
            ],
            rows,
        )
    }

    /// The variables with the highest R-hat come first.
    fn plots(&self) -> Vec<Section> {
        let drawable = |variable: &&Variable<'_>| {
            !matches!(variable.summary.convergence.notes[..], [Note::Missing | Note::Constant])
        };
        let mut worst: Vec<_> = self.variables.iter().filter(drawable).collect();
        let rhat =
            |variable: &Variable<'_>| variable.summary.convergence.rhat.unwrap_or(f64::INFINITY);
        worst.sort_by(|a, b| rhat(b).total_cmp(&rhat(a)));
        let note = (worst.len() > MOST_DRAWN).then(|| {
            Section::new("").text(format!(
                "Plots follow for the {MOST_DRAWN} variables with the highest R-hat."
            ))
        });
        let sections = worst
            .into_iter()
            .take(MOST_DRAWN)
            .map(|v| Section::new(v.name).figures(chain_figures(v.name, &v.draws)));
        note.into_iter().chain(sections).collect()
    }
}

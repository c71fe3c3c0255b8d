//! What `diagnose` says in plain words.

use super::result::{Diagnosis, Variable};
use crate::Warning;
use undercount_diagnostics::{ESS_PER_CHAIN, Note, RHAT_LIMIT};
use undercount_report::Headline;
use undercount_report::format::{fixed, optional, some_of};

pub(super) const BASIS: &str =
    "Checks can show that chains have not converged, but never prove that they have.";

pub(super) fn warnings(variables: &[Variable], chains: usize) -> Vec<Warning> {
    let names = |test: &dyn Fn(&Variable) -> bool| {
        variables
            .iter()
            .filter(|variable| test(variable))
            .map(|variable| variable.name.as_str())
            .collect::<Vec<_>>()
    };
    let mut warnings = Vec::new();
    // A variable with NaN has a warning of its own, and says nothing of the sampler.
    let poor = names(&|variable| {
        !variable.summary.convergence.converged
            && variable.summary.convergence.notes != [Note::Missing]
    });
    if !poor.is_empty() {
        let message = format!(
            "not shown to have converged, by R-hat up to {RHAT_LIMIT} and an ESS of \
             {ESS_PER_CHAIN} a chain: {}; run the chains longer, or reparameterise",
            some_of(poor)
        );
        warnings.push(Warning::new("not-converged", message));
    }
    if chains == 1 {
        warnings.push(Warning::new(
            "one-chain",
            "there is one chain, so rhat_basic and psrf do not exist and R-hat compares only its \
             halves",
        ));
    }
    let codes = [
        (Note::Missing, "missing-draws"),
        (Note::Infinite, "infinite-draws"),
        (Note::Constant, "constant"),
        (Note::Stuck, "stuck"),
        (Note::TooShort, "too-short"),
        (Note::EssCapped, "ess-capped"),
        (Note::NoTail, "no-tail"),
    ];
    for (note, code) in codes {
        let noted = names(&|variable| variable.summary.convergence.notes.contains(&note));
        warnings.extend(
            (!noted.is_empty()).then(|| Warning::new(code, format!("{}: {note}", some_of(noted)))),
        );
    }
    warnings
}

pub(super) fn headlines(found: &Diagnosis) -> Vec<Headline> {
    let checks = || found.variables.iter().map(|variable| &variable.summary.convergence);
    let rhat = checks().filter_map(|check| check.rhat).reduce(f64::max);
    let ess =
        checks().flat_map(|check| [check.ess_bulk, check.ess_tail]).flatten().reduce(f64::min);
    let passed = checks().filter(|check| check.converged).count();
    vec![
        Headline::new(
            "Variables that pass",
            passed.to_string(),
            format!("of {}", found.variables.len()),
        ),
        Headline::new(
            "Largest R-hat",
            optional(rhat, |rhat| fixed(rhat, 3)),
            format!("should be at most {RHAT_LIMIT}"),
        ),
        Headline::new(
            "Fewest effective draws",
            optional(ess, |ess| fixed(ess, 0)),
            format!("should be at least {ESS_PER_CHAIN} a chain"),
        ),
    ]
}

pub(super) fn finding(found: &Diagnosis) -> String {
    let poor = found.variables.iter().filter(|variable| !variable.summary.convergence.converged);
    let poor: Vec<_> = poor.map(|variable| variable.name.as_str()).collect();
    let size = format!("{} × {} draws", found.chains, fixed(found.draws_per_chain as f64, 0));
    match poor.len() {
        _ if found.is_not_mcmc => {
            "These rows do not come from MCMC, so no check of convergence applies to them.".into()
        }
        0 => format!("No variable shows a sign of poor convergence in {size}."),
        count => format!(
            "Do not rely on these draws yet: {count} of {} variables fail the checks in {size} ({}).",
            found.variables.len(),
            some_of(poor)
        ),
    }
}

pub(super) fn assumptions() -> Vec<String> {
    vec![
        format!(
            "A variable passes when R-hat is at most {RHAT_LIMIT} and both effective sample \
             sizes reach {ESS_PER_CHAIN} a chain. Passing does not prove that the chains found \
             every mode."
        ),
        "The definitions are those of R's posterior 1.4 and coda 0.19. Raftery-Lewis needs 3,746 \
         draws a chain."
            .into(),
    ]
}

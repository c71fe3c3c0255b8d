//! The names that samplers give the columns that are no variables. Lists are in lower case.

use crate::layout::Body;

pub(super) const CHAIN: &str = ".chain chain__ chain chains";
/// In order of preference: posterior's `.draw` runs on across chains.
pub(super) const DRAW: &str = ".iteration iter__ draw iteration iterations .draw draw__ iter";
/// Row numbers, if they count up.
pub(super) const COUNTERS: &str = "...1 index sample row";
/// What R calls its row names when it reads them back. A small `x` is a usual name for a variable.
pub(super) const ROW_NAMES: &str = "X";
pub(super) const WARM_UP: &str = "warmup warmup__ is_warmup warm_up";
pub(super) const DIVERGENT: &str = "divergent__ diverging numerical_error";
pub(super) const STEP_SIZE: &str = "stepsize__";
/// CmdStan writes these when it approximates the posterior.
pub(super) const APPROXIMATE: &str = "log_g__ log_q__ lp_approx__";
pub(super) const VARIABLE: &str = "parameter parameters variable .variable param name var key";
pub(super) const VALUE: &str = "value .value";

/// Those of posterior, pandas, Turing, PyMC and NumPyro.
const SAMPLER: &str = ".draw .iteration .log_weight n_steps is_accept step_size nom_step_size \
                       step_size_bar acceptance_rate tree_depth diverging numerical_error \
                       log_density hamiltonian_energy hamiltonian_energy_error \
                       max_hamiltonian_energy_error is_adapt energy_error max_energy_error \
                       reached_max_treedepth num_steps accept_prob mean_accept_prob \
                       potential_energy";
/// These could be variables, so they are the sampler's only beside its others.
const BESIDE_SAMPLER: &str = "lp energy logprior loglikelihood logjoint";

pub(super) fn has(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|listed| listed.eq_ignore_ascii_case(name))
}

/// The columns with these names, in the list's order.
pub(super) fn named<'a>(body: &'a Body, list: &'a str) -> impl Iterator<Item = usize> + 'a {
    list.split(' ').filter_map(|name| {
        body.headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(name))
    })
}

/// Whether each column is the sampler's, or has no name.
pub(super) fn of_sampler(body: &Body) -> Vec<bool> {
    let names = || body.headings.iter().map(|heading| heading.text.as_str());
    let has_others = names().any(|name| !name.starts_with('.') && has(SAMPLER, name));
    let is_own = |name: &str| {
        name.is_empty()
            || name.ends_with("__")
            || ["Unnamed: ", "('sample_stats'"].iter().any(|start| name.starts_with(start))
            || has(SAMPLER, name)
            || (has_others && has(BESIDE_SAMPLER, name))
    };
    names().map(is_own).collect()
}

//! What the analyses that run MCMC share: the chains' settings, how they did, and their draws.

use crate::Problem;
use crate::diagnose::chain_figures;
use crate::settings::{Field, Kind};
use crate::text::say;
use serde::Serialize;
use undercount_data::{Frame, Value};
use undercount_diagnostics::{Chains, Convergence};
use undercount_mcmc::{Acceptance, Runner};
use undercount_report::format::{fixed, optional, percent};
use undercount_report::{Figure, Table};

const MOST_CHAINS: u64 = 1_000;
const MOST_STEPS: u64 = u32::MAX as u64;
/// Two gigabytes of numbers.
const MOST_DRAWS: usize = 250_000_000;

pub(crate) fn chains(usual: &Runner) -> Field {
    Field::new("N", Kind::Whole(1..=MOST_CHAINS)).or(usual.chains())
}

pub(crate) fn iterations(usual: &Runner) -> Field {
    Field::new("N", Kind::Whole(1..=MOST_STEPS)).or(usual.iterations())
}

pub(crate) fn burn_in(usual: &Runner) -> Field {
    Field::new("N", Kind::Whole(0..=MOST_STEPS)).or(usual.warm_up())
}

pub(crate) fn thin(usual: &Runner) -> Field {
    Field::new("N", Kind::Whole(1..=MOST_STEPS)).or(usual.thin())
}

/// From the values of those four, if they all have one.
pub(crate) fn runner(values: [Option<usize>; 4]) -> Result<Option<Runner>, Problem> {
    let [Some(chains), Some(iterations), Some(burn_in), Some(thin)] = values else {
        return Ok(None);
    };
    if thin > iterations {
        let reason =
            format!("{thin} is more than the {iterations} iterations, so no draw would be kept");
        return Err(Problem::bad_setting("thin", reason));
    }
    let runner = Runner::new()
        .with_chains(chains)
        .with_iterations(iterations)
        .with_warm_up(burn_in)
        .with_thin(thin);
    Ok(Some(runner))
}

/// Groups get different random numbers, so that their draws can be added up.
pub(crate) fn group_seed(seed: u64, group: usize) -> u64 {
    seed.wrapping_add((group as u64) << 32)
}

/// Refuses to keep more numbers than memory may hold. `setting` is the one that asks for them.
pub(crate) fn check_size(
    setting: &'static str,
    variables: usize,
    draws: usize,
) -> Result<(), Problem> {
    if variables.saturating_mul(draws) <= MOST_DRAWS {
        return Ok(());
    }
    Err(Problem::bad_setting(setting, "the draws would hold over 250 million numbers")
        .with_hint(say("lower `iterations`, fit fewer groups, or raise `thin`")))
}

/// How the chains did: the worst of any variable.
#[derive(Serialize)]
pub(crate) struct Mixing {
    rhat: Option<f64>,
    ess_bulk: Option<f64>,
    ess_tail: Option<f64>,
    acceptance: Vec<Acceptance>,
}

impl Mixing {
    pub(crate) fn new<'a>(
        variables: impl Iterator<Item = &'a Convergence> + Clone,
        acceptance: Vec<Acceptance>,
    ) -> Self {
        Self {
            rhat: variables.clone().filter_map(|own| own.rhat).reduce(f64::max),
            ess_bulk: variables.clone().filter_map(|own| own.ess_bulk).reduce(f64::min),
            ess_tail: variables.filter_map(|own| own.ess_tail).reduce(f64::min),
            acceptance,
        }
    }

    pub(crate) fn in_words(&self) -> String {
        let rates =
            self.acceptance.iter().map(|own| format!("{} {}", own.kernel, percent(own.rate)));
        format!(
            "MCMC: the largest R-hat is {}, and the smallest ESS is {} (bulk) and {} (tail). Accepted: {}.",
            optional(self.rhat, |rhat| fixed(rhat, 3)),
            optional(self.ess_bulk, |ess| fixed(ess, 0)),
            optional(self.ess_tail, |ess| fixed(ess, 0)),
            rates.collect::<Vec<_>>().join(", ")
        )
    }
}

/// A row for each variable.
pub(crate) fn table<'a>(variables: impl Iterator<Item = (String, &'a Convergence)>) -> Table {
    let rows = variables.map(|(name, own)| {
        let size = |ess| optional(ess, |ess| fixed(ess, 0));
        vec![
            name,
            optional(own.rhat, |rhat| fixed(rhat, 3)),
            size(own.ess_bulk),
            size(own.ess_tail),
        ]
    });
    Table::new(["Variable", "R-hat", "Bulk ESS", "Tail ESS"], rows)
}

/// One variable's draws by chain, for plotting.
pub(crate) struct Trace {
    name: String,
    chains: Vec<Vec<f64>>,
}

impl Trace {
    pub(crate) fn new(name: String, chains: Vec<&[f64]>) -> Self {
        Self { name, chains: chains.into_iter().map(<[f64]>::to_vec).collect() }
    }

    pub(crate) fn figures(&self) -> Vec<Figure> {
        let chains = Chains::new(self.chains.iter().map(Vec::as_slice).collect());
        chains.map(|chains| chain_figures(&self.name, &chains).into()).unwrap_or_default()
    }
}

/// Each variable's name and chains, in the layout of R's posterior package.
pub(crate) fn frame(variables: Vec<(String, Vec<&[f64]>)>) -> Frame<'_> {
    let (names, columns): (Vec<_>, Vec<_>) = variables.into_iter().unzip();
    let (chains, length) = columns.first().map_or((0, 0), |column| (column.len(), column[0].len()));
    let rows = (0..chains * length).map(move |draw| {
        let (chain, iteration) = (draw / length, draw % length);
        let numbers = [chain, iteration, draw].map(|index| index as f64 + 1.0);
        numbers
            .into_iter()
            .chain(columns.iter().map(|column| column[chain][iteration]))
            .map(Value::from)
            .collect()
    });
    Frame::new([".chain", ".iteration", ".draw"].map(String::from).into_iter().chain(names), rows)
}

//! Reads draws: tables, CmdStan files, or a CODA index with its chain files.

use super::Settings;
use crate::{Input, Problem, Watch};
use undercount_data::{DrawSet, read_draws};

impl From<DrawSet> for Input<'_, DrawSet> {
    fn from(draws: DrawSet) -> Self {
        Self::Records(draws)
    }
}

pub(super) fn read(
    input: Input<'_, DrawSet>,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<DrawSet, Problem> {
    let grouped =
        [("group_by", !settings.reading.group_by.is_empty()), ("sum", settings.reading.sum)];
    Problem::unless(false, "to analyses that fit groups", &grouped)?;
    let set = match input {
        Input::Sources(sources) => read_draws(sources, &settings.reading.watched(watch))?,
        Input::Records(set) => set,
    };
    let shape = |chains: &[Vec<f64>]| (chains.len(), chains.first().map(Vec::len));
    let Some((_, first)) = set.variables.first() else {
        return Err(Problem::new("no-input", "there are no draws"));
    };
    match set.variables.iter().find(|(_, chains)| shape(chains) != shape(first)) {
        Some((name, _)) => Err(Problem::new(
            "bad-draws",
            format!("{name} has other chains or draws than the first variable"),
        )),
        None => Ok(set),
    }
}

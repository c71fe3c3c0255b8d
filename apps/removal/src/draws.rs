//! Joint draws in the layout of R's posterior package.

use crate::fitting::GroupFit;
use undercount_cli::Groups;
use undercount_cli::data::{Frame, Value};

/// `infected[round]` and `reach`; with several groups, `infected[group,round]` and `reach[group]`.
pub(crate) fn frame(groups: &Groups<GroupFit>) -> Frame<'_> {
    let mut names: Vec<_> = [".chain", ".iteration", ".draw"].map(String::from).into();
    let mut columns = Vec::new();
    for (group, number) in groups.groups.iter().zip(1..) {
        let Some(draws) = group.result.as_ref().and_then(|fit| fit.draws.as_ref()) else {
            continue;
        };
        let (first, only) = if groups.groups.len() > 1 {
            (format!("{number},"), format!("[{number}]"))
        } else {
            Default::default()
        };
        names.extend(
            (1..=draws.rounds())
                .map(|round| format!("infected[{first}{round}]"))
                .chain(draws.reach().map(|_| format!("reach{only}"))),
        );
        columns.extend((0..draws.rounds()).map(|round| draws.infected(round)).chain(draws.reach()));
    }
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
    Frame::new(names, rows)
}

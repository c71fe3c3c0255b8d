//! Brings long tables of draws, and chains that stand side by side, to one row a draw.

use super::columns::{CHAIN, DRAW, VALUE, VARIABLE, WARM_UP, named};
use crate::layout::{Body, Fact, Origin, spread};
use crate::number::is_number;
use crate::{Error, ReadOptions};
use std::collections::HashMap;

pub(super) fn one_row_a_draw(body: Body, options: &ReadOptions) -> Result<Body, Error> {
    let is_word =
        |&column: &usize| body.rows.first().is_some_and(|&row| !is_number(body.cell(row, column)));
    let mapped = |role: &str| {
        let header = options.columns.iter().find(|pair| pair.0 == role)?;
        body.headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(&header.1))
    };
    let [chain, draw] = [("chain", CHAIN), ("draw", DRAW)]
        .map(|(role, names)| mapped(role).or(named(&body, names).next()));
    if let Some((variable, value)) =
        named(&body, VARIABLE).find(is_word).zip(named(&body, VALUE).next())
    {
        let keys: Vec<_> =
            [chain, draw, named(&body, WARM_UP).next()].into_iter().flatten().collect();
        let facts = body.rows.iter().map(|&row| Fact {
            keys: keys.iter().map(|&column| body.located(row, column)).collect(),
            indicator: body.cell(row, variable),
            value: body.located(row, value),
        });
        let names: Vec<_> = keys.iter().map(|&column| body.heading(column)).collect();
        return spread(&body, &names, facts, "long, spread by variable");
    }
    let columns = (0..body.headings.len())
        .filter(|&column| Some(column) != draw && !body.heading(column).is_empty());
    let Some(parts) = side_by_side(&body, columns).filter(|_| chain.is_none()) else {
        return Ok(body);
    };
    let facts = body.rows.iter().flat_map(|&row| {
        let body = &body;
        parts.iter().map(move |&(column, chain, variable)| {
            let origin = Origin { row: body.grid.number(row), column: column as u32 };
            Fact {
                keys: vec![(chain, origin)],
                indicator: variable,
                value: body.located(row, column),
            }
        })
    });
    spread(&body, &["chain"], facts, "chains side by side, stacked")
}

/// Each column with its chain and its variable, if every chain has the same variables.
fn side_by_side(
    body: &Body,
    columns: impl Iterator<Item = usize>,
) -> Option<Vec<(usize, &str, &str)>> {
    let each = columns.map(|column| {
        split(body.heading(column)).map(|(chain, variable)| (column, chain, variable))
    });
    let parts: Vec<_> = each.collect::<Option<_>>()?;
    let mut chains = HashMap::<_, Vec<_>>::new();
    parts.iter().for_each(|&(_, chain, variable)| chains.entry(chain).or_default().push(variable));
    let first = chains.values().next()?;
    (chains.len() > 1 && chains.values().all(|variables| variables == first)).then_some(parts)
}

/// `chain1.mu`, `chain:1.mu`, `1.mu`, `mu_chain1` or `chain1`, as its chain's number and its variable.
fn split(header: &str) -> Option<(&str, &str)> {
    const JOINS: [char; 4] = ['.', ':', '_', ' '];
    let (before, rest) = match header.to_ascii_lowercase().find("chain") {
        Some(at) => (&header[..at], header[at + "chain".len()..].trim_start_matches(JOINS)),
        None => ("", header),
    };
    let (chain, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let variable = match (before.trim_end_matches(JOINS), after.strip_prefix(JOINS)) {
        ("", None) if after.is_empty() => "value",
        ("", Some(variable)) => variable,
        (variable, None) if after.is_empty() => variable,
        _ => return None,
    };
    (!chain.is_empty()).then_some((chain, variable))
}

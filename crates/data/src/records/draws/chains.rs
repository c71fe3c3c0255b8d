//! Puts the files' rows together as chains.

use super::coda;
use super::file::File;
use crate::account::Log;
use crate::layout::PLAIN;
use crate::quote::{listed, quoted};
use crate::{Account, DrawSet, Error, Preview, ReadOptions, Source};
use std::collections::BTreeMap;

/// Rows are turned into columns this many at a time, which keeps both in the cache.
const ROWS_A_BLOCK: usize = 32;

/// Reads tables with `chain` and `draw` columns, CmdStan files (one a chain) or one CODA index.
/// Its chain files are the other sources, or else those that lie beside it.
/// The roles `chain` and `draw` may be mapped to other headers.
///
/// # Errors
/// If a file is cut short or unreadable, the files' headers differ, a draw is repeated, or the
/// chains differ in length.
pub fn read_draws(sources: &[Source], options: &ReadOptions) -> Result<DrawSet, Error> {
    if let Some(index) = sources.iter().find(|source| coda::is_index(source)) {
        return coda::read(index, sources);
    }
    let (mut set, mut log) = (DrawSet::default(), Log::default());
    let read = |source| {
        let mut file = File::read(source, options, &mut log)?;
        file.drop_warm_up(&mut log).map(|()| file)
    };
    let files = sources.iter().map(read).collect::<Result<Vec<_>, Error>>()?;
    let Some(first) = files.first() else { return Ok(set) };
    if let Some(file) = files.iter().find(|file| !file.names().eq(first.names())) {
        let problem = format!(
            "the headers differ from those of {}: {} against {}; give chains of one model",
            first.body.grid.name,
            listed(file.names()),
            listed(first.names())
        );
        return Err(Error::new(&file.body.grid.name, problem));
    }
    let chains = chains(&files)?;
    set.variables = first.names().map(|name| (name.to_owned(), Vec::new())).collect();
    let mut block = Vec::new();
    for rows in chains {
        let mut draws: Vec<_> =
            set.variables.iter().map(|_| Vec::with_capacity(rows.len())).collect();
        for some in rows.chunks(ROWS_A_BLOCK) {
            options.carry_on(&first.body.grid.name.source)?;
            block.clear();
            some.iter().try_for_each(|&(file, row)| files[file].read_row(row, &mut block))?;
            for (variable, draws) in draws.iter_mut().enumerate() {
                draws.extend(block.chunks_exact(set.variables.len()).map(|row| row[variable]));
            }
        }
        set.variables.iter_mut().zip(draws).for_each(|((_, chains), draws)| chains.push(draws));
    }
    let divergent: usize = files.iter().map(File::divergences).sum();
    if divergent > 0 {
        log.note(
            "divergent",
            format!(
                "the sampler reports divergent transitions ({divergent}), so the draws may be \
                 biased whatever the checks say; raise adapt_delta, or reparameterise"
            ),
        );
    }
    if let Some(method) = files.iter().find_map(File::other_method) {
        set.is_not_mcmc = true;
        log.note(
            "not-mcmc",
            format!(
                "these rows come from {method}, and not from MCMC, so the checks cannot show \
                 that they describe the posterior"
            ),
        );
    }
    options.show(|| Preview::of_cells(&first.body, None));
    Ok(DrawSet { notices: log.take_notices(), account: Some(account(&files, &mut log)), ..set })
}

fn account(files: &[File], log: &mut Log) -> Account {
    let (first, body) = (&files[0], &files[0].body);
    let indices = [("chain", first.chain), ("draw", first.draw)]
        .map(|(role, column)| Some((role.into(), body.heading(column?).into())));
    let is_unused = |column: &usize| {
        first.variables.binary_search(column).is_err()
            && ![first.chain, first.draw].contains(&Some(*column))
    };
    let unused =
        (0..body.headings.len()).filter(is_unused).map(|column| body.heading(column).to_owned());
    Account {
        source: files
            .iter()
            .map(|file| file.body.place.source.as_str())
            .collect::<Vec<_>>()
            .join(", "),
        columns: indices.into_iter().flatten().collect(),
        rows_used: files.iter().map(|file| file.body.rows.len()).sum(),
        unused_columns: unused.filter(|header| !header.is_empty()).collect(),
        is_notable: body.shape != PLAIN || body.grid.sheets.len() > 1,
        ..log.account(&body.place, if body.shape == PLAIN { "one row a draw" } else { body.shape })
    }
}

/// Chains are put in the order of the number in their labels, as in `2`, `2.0` or `chain:2`.
fn chain_number(label: &str) -> usize {
    let digits = label.split(|c: char| !c.is_ascii_digit()).find(|run| !run.is_empty());
    digits.and_then(|digits| digits.parse().ok()).unwrap_or(usize::MAX)
}

/// The (file, row) of each chain's draws, in order.
fn chains(files: &[File]) -> Result<Vec<Vec<(usize, usize)>>, Error> {
    let mut chains: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, file) in files.iter().enumerate() {
        for &row in &file.body.rows {
            let label = file
                .chain
                .map_or(file.body.grid.name.source.as_str(), |column| file.body.cell(row, column));
            let draw = file.draw.map_or(Ok(row as f64), |column| file.value(row, column))?;
            if label.is_empty() || !draw.is_finite() {
                return Err(Error::new(
                    file.body.grid.place(row),
                    "the chain or draw number is missing; fill it in",
                ));
            }
            let rank = if file.chain.is_some() { chain_number(label) } else { index };
            chains.entry((rank, label)).or_default().push((draw, index, row));
        }
    }
    let length = chains.values().next().map_or(0, Vec::len);
    for ((_, label), draws) in &mut chains {
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(&[_, (draw, file, row)]) = draws.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            let reason = format!(
                "draw {draw} of chain {} is repeated; each pair may occur once",
                quoted(label)
            );
            return Err(Error::new(files[file].body.grid.place(row), reason));
        }
    }
    if let Some(((_, label), draws)) = chains.iter().find(|(_, draws)| draws.len() != length) {
        let problem = format!(
            "the chains have unequal lengths: the first has {length} draws and {} has {}; a file \
             may be truncated, so rerun it or cut all chains to one length",
            quoted(label),
            draws.len()
        );
        return Err(Error::new(&files[draws[0].1].body.grid.name, problem));
    }
    Ok(chains
        .into_values()
        .map(|draws| draws.into_iter().map(|(_, file, row)| (file, row)).collect())
        .collect())
}

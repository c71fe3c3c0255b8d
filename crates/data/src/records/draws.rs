//! MCMC draws: tables, CmdStan files and CODA.

use super::coda;
use super::draw_file::File;
use crate::quote::{listed, quoted};
use crate::{DrawSet, Error, ReadOptions, Source};
use std::collections::BTreeMap;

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
    let mut set = DrawSet::default();
    let files = sources
        .iter()
        .map(|source| File::read(source, options, &mut set.notices))
        .collect::<Result<Vec<_>, _>>()?;
    let Some(first) = files.first() else { return Ok(set) };
    if let Some(file) = files.iter().find(|file| !file.names().eq(first.names())) {
        let problem = format!(
            "the headers differ from those of {}: {} against {}; give chains of one model",
            first.grid.name,
            listed(file.names()),
            listed(first.names())
        );
        return Err(Error::new(&file.grid.name, problem));
    }
    let chains = chains(&files)?;
    set.variables = first.names().map(|name| (name.to_owned(), Vec::new())).collect();
    for rows in chains {
        set.variables
            .iter_mut()
            .for_each(|(_, chains)| chains.push(Vec::with_capacity(rows.len())));
        for (file, row) in rows {
            options.carry_on(&first.grid.name.source)?;
            for ((_, chains), &column) in set.variables.iter_mut().zip(&files[file].variables) {
                let last = chains.len() - 1;
                chains[last].push(files[file].value(row, column)?);
            }
        }
    }
    Ok(set)
}

/// The (file, row) of each chain's draws, in order.
fn chains(files: &[File]) -> Result<Vec<Vec<(usize, usize)>>, Error> {
    let mut chains: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, file) in files.iter().enumerate() {
        for row in file.first_row..file.grid.len() {
            let label = file.chain.map_or(file.grid.name.source.as_str(), |column| {
                file.grid.cell(row, column + file.shift)
            });
            let draw = file.draw.map_or(Ok(row as f64), |column| file.value(row, column))?;
            if label.is_empty() || !draw.is_finite() {
                return Err(Error::new(
                    file.grid.place(row),
                    "the chain or draw number is missing; fill it in",
                ));
            }
            let rank =
                if file.chain.is_some() { label.parse().unwrap_or(usize::MAX) } else { index };
            chains.entry((rank, label)).or_default().push((draw, index, row));
        }
    }
    let length = chains.values().next().map_or(0, Vec::len);
    for ((_, label), draws) in &mut chains {
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(&[_, (draw, file, row)]) = draws.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            return Err(Error::new(
                files[file].grid.place(row),
                format!(
                    "draw {draw} of chain {} is repeated; each pair may occur once",
                    quoted(label)
                ),
            ));
        }
    }
    if let Some(((_, label), draws)) = chains.iter().find(|(_, draws)| draws.len() != length) {
        let problem = format!(
            "the chains have unequal lengths: the first has {length} draws and {} has {}; a file may be truncated, so rerun it or cut all chains to one length",
            quoted(label),
            draws.len()
        );
        return Err(Error::new(&files[draws[0].1].grid.name, problem));
    }
    Ok(chains
        .into_values()
        .map(|draws| draws.into_iter().map(|(_, file, row)| (file, row)).collect())
        .collect())
}

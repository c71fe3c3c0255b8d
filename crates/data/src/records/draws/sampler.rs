//! What a sampler's own columns say of its draws.

use super::columns::{APPROXIMATE, DIVERGENT, STEP_SIZE, WARM_UP, named};
use super::file::File;
use crate::Error;
use crate::account::Log;

/// A step size that holds for this share of a chain has stopped adapting, and is not just jittered.
const SETTLED_SHARE: f64 = 0.1;

impl File {
    /// Drops the rows that a column marks as warm-up.
    pub(super) fn drop_warm_up(&mut self, log: &mut Log) -> Result<(), Error> {
        let (mut kept, flag) = (Vec::new(), named(&self.body, WARM_UP).next());
        let adapting = if flag.is_none() { self.adapting_draws() } else { 0 };
        for chain in self.chain_runs() {
            for (index, &row) in chain.iter().enumerate() {
                match index < adapting
                    || flag.map(|flag| self.value(row, flag)).transpose()? > Some(0.0)
                {
                    true => log.skip(self.body.grid.number(row), "it is warm-up"),
                    false => kept.push(row),
                }
            }
        }
        if kept.is_empty() {
            return Err(Error::new(&self.body.place, "all the draws are warm-up"));
        } else if adapting > 0 {
            log.note_once("warm-up-dropped", || {
                format!(
                    "the step size still changes in the first {adapting} draws of a chain, so \
                     they were left out as warm-up"
                )
            });
        }
        self.body.rows = kept;
        Ok(())
    }

    fn chain_runs(&self) -> impl Iterator<Item = &[usize]> {
        self.body.rows.chunk_by(|&a, &b| {
            self.chain.is_none_or(|chain| self.body.cell(a, chain) == self.body.cell(b, chain))
        })
    }

    /// CmdStanPy can export the warm-up with nothing to mark it but a step size that still changes.
    fn adapting_draws(&self) -> usize {
        let Some(column) = named(&self.body, STEP_SIZE).next().filter(|_| !self.stan.is_own) else {
            return 0;
        };
        let adapting = |chain: &[usize]| {
            let last = self.body.cell(chain[chain.len() - 1], column);
            let count = chain
                .iter()
                .rposition(|&row| self.body.cell(row, column) != last)
                .map_or(0, |index| index + 1);
            if chain.len() - count > 1 + (SETTLED_SHARE * chain.len() as f64) as usize {
                count
            } else {
                0
            }
        };
        self.chain_runs().map(adapting).max().unwrap_or(0)
    }

    pub(super) fn divergences(&self) -> usize {
        let ours = |column: usize| self.body.heading(column).ends_with("'diverging')");
        let column = named(&self.body, DIVERGENT)
            .next()
            .or((0..self.body.headings.len()).find(|&column| ours(column)));
        column.map_or(0, |column| {
            self.body
                .rows
                .iter()
                .filter(|&&row| self.value(row, column).is_ok_and(|flag| flag > 0.0))
                .count()
        })
    }

    /// The method that made the rows, if it is not MCMC.
    pub(super) fn other_method(&self) -> Option<&str> {
        self.stan
            .other_method
            .as_deref()
            .or(named(&self.body, APPROXIMATE).next().map(|_| "an approximation"))
    }
}

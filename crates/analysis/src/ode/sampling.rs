//! What the MCMC engine adds to a group's result.

use crate::chains::{self, Mixing, Trace};
use crate::{Groups, MOST_DRAWN};
use serde::Serialize;
use undercount_data::Frame;
use undercount_ode::diagnostics::Convergence;
use undercount_ode::{Sampled, SampledYear};
use undercount_report::{Figure, Section, Table};

#[derive(Serialize)]
struct Year {
    year: i32,
    undiagnosed: Convergence,
    infections: Convergence,
}

#[derive(Serialize)]
pub(super) struct Sampling {
    #[serde(flatten)]
    mixing: Mixing,
    divergences: u64,
    years: Vec<Year>,
    #[serde(skip)]
    traces: Vec<Trace>,
    /// Empty unless they were asked for.
    #[serde(skip)]
    draws: Vec<SampledYear>,
    /// The draws in a chain.
    #[serde(skip)]
    length: usize,
}

impl Sampling {
    /// For the group of this `index`.
    pub(super) fn new(sampled: Sampled, chains: usize, index: usize, keeps_draws: bool) -> Self {
        let last = &sampled.years[sampled.years.len() - 1];
        let length = last.undiagnosed.len() / chains;
        let traces = [("the undiagnosed", &last.undiagnosed), ("new infections", &last.infections)]
            .into_iter()
            .filter(|_| index < MOST_DRAWN)
            .map(|(name, draws)| {
                Trace::new(format!("{name} in {}", last.year), draws.chunks(length).collect())
            });
        let years = sampled.years.iter().map(|own| {
            let [undiagnosed, infections] = own.convergence.clone();
            Year { year: own.year, undiagnosed, infections }
        });
        Self {
            mixing: Mixing::new(
                sampled.years.iter().flat_map(|year| &year.convergence),
                sampled.acceptance,
            ),
            divergences: sampled.divergences,
            years: years.collect(),
            traces: traces.collect(),
            draws: if keeps_draws { sampled.years } else { Vec::new() },
            length,
        }
    }

    pub(super) fn in_words(&self) -> String {
        format!("{} Divergent paths: {}.", self.mixing.in_words(), self.divergences)
    }

    fn table(&self) -> Table {
        chains::table(
            self.years.iter().map(|own| (format!("Undiagnosed, {}", own.year), &own.undiagnosed)),
        )
    }

    pub(super) fn section(&self, is_drawn: bool) -> Section {
        let figures: Vec<Figure> =
            self.traces.iter().filter(|_| is_drawn).flat_map(Trace::figures).collect();
        Section::new("Convergence").text(self.in_words()).figures(figures).table(self.table())
    }
}

/// Every group's draws, if any were kept.
pub(super) fn draws<T>(
    groups: &Groups<T>,
    pick: impl Fn(&T) -> Option<&Sampling>,
) -> Option<Frame<'_>> {
    let mut variables = Vec::new();
    for (group, number) in groups.groups.iter().zip(1..) {
        let Some(own) = group.result.as_ref().and_then(&pick) else { continue };
        let first = if groups.groups.len() > 1 { format!("{number},") } else { String::new() };
        let undiagnosed =
            own.draws.iter().map(|year| ("undiagnosed", year.year, &year.undiagnosed));
        let infections = own.draws.iter().map(|year| ("infections", year.year, &year.infections));
        for (name, year, draws) in undiagnosed.chain(infections) {
            variables.push((format!("{name}[{first}{year}]"), draws.chunks(own.length).collect()));
        }
    }
    (!variables.is_empty()).then(|| chains::frame(variables))
}

//! The figure of `simulate`.

use super::result::DesignResult;
use undercount_report::format::interval_label;
use undercount_report::{Axis, Figure, Layer};

pub(super) fn against_truth(design: &DesignResult, level: f64) -> Figure {
    let rounds = || {
        design.rounds.iter().filter_map(|round| Some((round.round as f64, round.outcome.as_ref()?)))
    };
    Figure::new(
        format!("{}: estimates against the truth", design.name),
        Axis::whole("Round"),
        Axis::amount("Infected"),
    )
    .with(Layer::band(
        format!("Average {}", interval_label(level)),
        rounds().map(|(x, o)| (x, o.lower, o.upper)),
    ))
    .with(Layer::line("Average median", rounds().map(|(x, o)| (x, o.median))))
    .with(
        Layer::points(
            "Truth",
            design.rounds.iter().map(|round| (round.round as f64, round.infected as f64)),
        )
        .series(1),
    )
}

//! The figure of a sweep.

use crate::transmission::labels::in_words;
use crate::transmission::result::Grid;
use undercount_report::format::short;
use undercount_report::{Axis, Figure, Layer};
use undercount_transmission::SweepPoint;

/// How many values of the first and the second input are shown.
const DRAWN: [usize; 2] = [101, 6];

pub(crate) fn sweep(grid: &Grid) -> Figure {
    let paths: Vec<_> = grid.paths().into_iter().map(in_words).collect();
    let lines = grid.sample(DRAWN);
    let line = |label: String, points: &[SweepPoint], pick: fn(&SweepPoint) -> Option<f64>| {
        Layer::line(label, points.iter().filter_map(|point| Some((point.values[0], pick(point)?))))
    };
    let Some(second) = paths.get(1) else {
        return Figure::new(
            "Attack rate over the sweep",
            Axis::linear(&paths[0]),
            Axis::percent("Attack rate"),
        )
        .with(line("Open".into(), &lines[0], |point| point.open_attack_rate))
        .with(
            line("Closed".into(), &lines[0], |point| point.closed_attack_rate).series(1).dashed(),
        );
    };
    let layers = lines.iter().enumerate().map(|(i, points)| {
        line(short(points[0].values[1]), points, |point| point.difference).series(i)
    });
    Figure::new(
        "What closure adds, over the sweep",
        Axis::linear(&paths[0]),
        Axis::linear("New infections, closed less open"),
    )
    .with_all(layers)
    .with(Layer::horizontal("", 0.0))
    .with_caption(format!("Each line is a value of “{second}”. Above zero, closure does harm."))
}

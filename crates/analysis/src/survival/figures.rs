//! The figures of `survival`.

use super::tables::MOST_STEPS;
use undercount_ode::survival::Survival;
use undercount_report::format::interval_label;
use undercount_report::{Axis, Figure, Layer};

/// More curves than this cannot be told apart in one figure.
const MOST_TOGETHER: usize = 6;

pub(super) fn together(fits: &[(&str, &Survival)]) -> Option<Figure> {
    let lines = fits.iter().enumerate().map(|(i, (name, found))| {
        Layer::line(*name, staircase(found).map(|(x, step)| (x, step[0]))).series(i)
    });
    (2..=MOST_TOGETHER).contains(&fits.len()).then(|| blank("Kaplan-Meier curves").with_all(lines))
}

pub(super) fn curve(found: &Survival, level: f64) -> Figure {
    blank("Kaplan-Meier curve")
        .with(Layer::band(
            interval_label(level),
            staircase(found).map(|(x, step)| (x, step[1], step[2])),
        ))
        .with(Layer::line("Estimate", staircase(found).map(|(x, step)| (x, step[0]))))
}

fn blank(title: &str) -> Figure {
    Figure::new(
        title,
        Axis::linear("Time").with_zero(),
        Axis::percent("Share with no event").with_zero(),
    )
}

/// The corners of the curve and of its bounds.
fn staircase(found: &Survival) -> impl Iterator<Item = (f64, [f64; 3])> {
    let stride = found.curve.len().div_ceil(MOST_STEPS);
    let corners =
        found.curve.chunks(stride).filter_map(<[_]>::last).scan([1.0; 3], |height, step| {
            let before = std::mem::replace(
                height,
                [step.survival, step.lower.unwrap_or(0.0), step.upper.unwrap_or(0.0)],
            );
            Some([(step.time, before), (step.time, *height)])
        });
    [(0.0, [1.0; 3])].into_iter().chain(corners.flatten())
}

//! The figures of `calibrate`.

use super::result::{Correction, Count};
use crate::settings::name_of;
use undercount_report::{Axis, Figure, Layer};

/// One count against another, with its title passing through `title`.
pub(super) fn pair(
    correction: &Correction,
    [a, b]: [Count; 2],
    proxy: &str,
    title: impl Fn(&str) -> String,
) -> Figure {
    // The regression is of the positives on the proxy, so they go up the side.
    let (x, y) = if a == Count::Positive { (b, a) } else { (a, b) };
    let name = |count| if count == Count::Proxy { proxy.to_owned() } else { name_of(&count) };
    let rounds =
        |suspect: bool| correction.rounds.iter().filter(move |round| round.suspect == suspect);
    let points = |suspect| rounds(suspect).map(|round| (x.of(round) as f64, y.of(round) as f64));
    let title = title(&format!("Pairs: {} against {}", name(y), name(x)));
    let figure =
        Figure::new(title, Axis::linear(name(x)).with_zero(), Axis::linear(name(y)).with_zero())
            .with_all([
                Layer::points("Kept", points(false)),
                Layer::points("Suspect", points(true)).series(1),
            ]);
    if x != Count::Proxy {
        return figure;
    }
    let end = correction.rounds.iter().map(|round| round.proxy).max().unwrap_or(0) as f64;
    let corrected = rounds(true).map(|round| (round.proxy as f64, round.corrected as f64));
    figure.with_all([
        Layer::line("Fitted slope", [(0.0, 0.0), (end, end * correction.slope)]).dashed(),
        Layer::points("Corrected", corrected).series(2),
    ])
}

//! Trace, rank and autocorrelation plots.

use undercount_diagnostics::Chains;
use undercount_report::{Axis, Figure, Layer};

const MOST_CHAINS: usize = 7;
const TRACE_POINTS: usize = 400;
const BINS: usize = 20;
const LAGS: usize = 40;

/// The trace, rank and autocorrelation plots of one variable, for its first seven chains.
pub fn chain_figures(name: &str, draws: &Chains<'_>) -> [Figure; 3] {
    let layers = |each: Vec<Vec<(f64, f64)>>, layer: fn(String, Vec<(f64, f64)>) -> Layer| {
        each.into_iter()
            .take(MOST_CHAINS)
            .enumerate()
            .map(move |(chain, points)| layer(format!("Chain {}", chain + 1), points).series(chain))
    };
    let length = draws.chains()[0].len();
    let stride = length.div_ceil(TRACE_POINTS);
    let traces = draws
        .chains()
        .iter()
        .map(|chain| (1..).map(f64::from).zip(chain.iter().copied()).step_by(stride).collect());
    let steps = |counts: Vec<f64>| {
        (0..)
            .zip(counts)
            .flat_map(|(bin, count)| {
                [bin, bin + 1].map(|edge| (f64::from(edge) / BINS as f64, count))
            })
            .collect()
    };
    let lags = |values: Vec<f64>| (0..).map(f64::from).zip(values).collect();
    let thinned =
        if stride > 1 { format!(" One draw in {stride} is shown.") } else { String::new() };
    [
        Figure::new(format!("Trace of {name}"), Axis::whole("Draw"), Axis::linear(name).or_log())
            .with_caption(format!("Chains that have converged overlap, with no drift.{thinned}"))
            .with_all(layers(traces.collect(), Layer::trace)),
        Figure::new(
            format!("Ranks of {name}"),
            Axis::percent("Rank among all draws"),
            Axis::linear("Draws").with_zero(),
        )
        .with_caption("Chains that agree all keep near the dashed line.")
        .with_all(layers(draws.rank_histogram(BINS).into_iter().map(steps).collect(), Layer::line))
        .with(Layer::horizontal("", length as f64 / BINS as f64)),
        Figure::new(
            format!("Autocorrelation of {name}"),
            Axis::whole("Lag"),
            Axis::linear("Autocorrelation").with_zero(),
        )
        .with_caption("The sooner it falls to zero, the more each draw is worth.")
        .with_all(layers(draws.autocorrelation(LAGS).into_iter().map(lags).collect(), Layer::line)),
    ]
}

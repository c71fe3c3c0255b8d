//! What each publication reports, computed from the bundled data.

mod bathhouses;
mod cuba;
mod taipei;
mod taiwan;
mod taiwan_surveys;
mod thailand;

use super::sheet::{Problem, Sheet, Simulations};
use undercount_cli::data::{Group, ReadOptions, Source, SurveyRound, example, read_surveys};
use undercount_cli::report::Layer;
use undercount_removal::{Estimate, Round, Survey};

#[derive(Clone, Copy)]
pub(super) struct Paper {
    pub(super) name: &'static str,
    pub(super) printed: &'static str,
    pub(super) compute: fn(&mut Sheet) -> Result<(), Problem>,
}

macro_rules! paper {
    ($name:ident) => {
        Paper {
            name: stringify!($name),
            printed: include_str!(concat!("../../../printed/", stringify!($name), ".toml")),
            compute: $name::compute,
        }
    };
}

pub(super) const PAPERS: [Paper; 5] =
    [paper!(thailand), paper!(cuba), paper!(taiwan), paper!(taipei), paper!(bathhouses)];

fn bundled(name: &str) -> Result<Source, Problem> {
    Ok(example(name).ok_or_else(|| format!("{name} is not bundled"))?.source())
}

fn groups(name: &str) -> Result<Vec<Group<SurveyRound>>, Problem> {
    Ok(read_surveys(&bundled(name)?, &ReadOptions::default())?.groups)
}

fn survey(rounds: &[SurveyRound], survival: f64) -> Result<Survey, Problem> {
    let each = rounds
        .iter()
        .map(|round| Round::new(round.tested, round.positive).with_known(round.known.unwrap_or(0)));
    Ok(Survey::new(each.collect())?.with_survival(survival)?)
}

fn percent_positive(round: &SurveyRound) -> f64 {
    100.0 * round.positive as f64 / round.tested as f64
}

/// The columns that every table of the number infected has.
fn summary(estimate: Estimate) -> [Option<f64>; 5] {
    [Some(estimate.median), estimate.mean, estimate.sd, Some(estimate.lower), Some(estimate.upper)]
}

/// Values at 0, 1, 2 and so on.
fn in_order(values: impl IntoIterator<Item = f64>) -> Vec<(f64, f64)> {
    (0..).map(f64::from).zip(values).collect()
}

/// A line through each [median, lower, upper], over its band.
fn banded(label: &str, values: impl IntoIterator<Item = [f64; 3]>, series: usize) -> [Layer; 2] {
    let values: Vec<_> = values.into_iter().collect();
    let band = (0..).zip(&values).map(|(x, value)| (f64::from(x), value[1], value[2]));
    [
        Layer::band("", band).series(series),
        Layer::line(label, in_order(values.iter().map(|value| value[0]))).series(series),
    ]
}

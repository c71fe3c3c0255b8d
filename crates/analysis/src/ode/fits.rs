//! Each kind of count, fitted beside observed.

use super::result::GroupFit;
use super::tables::{self, STAGES, STREAMS};
use undercount_ode::{Compared, Staged, YearFit};
use undercount_report::format::interval_label;
use undercount_report::{Axis, Figure, Layer};

const BANDS: [&str; 6] = [
    "in the year of arrival",
    "in the next year",
    "2 years after arrival",
    "3 to 4 years after arrival",
    "5 to 9 years after arrival",
    "10 or more years after arrival",
];

/// One figure for each kind that the series has.
pub(super) fn figures(fit: &GroupFit, level: f64) -> Vec<Figure> {
    let figure = |title: String, pick: &dyn Fn(&YearFit) -> Option<Compared>| {
        let years = fit.years.iter().filter(|year| !year.projected);
        let counts: Vec<_> =
            years.filter_map(|year| Some((f64::from(year.year), pick(year)?))).collect();
        let observed: Vec<_> =
            counts.iter().filter_map(|(year, count)| Some((*year, count.observed?))).collect();
        (!observed.is_empty()).then(|| {
            Figure::new(title, Axis::whole("Year"), Axis::linear("People").with_zero())
                .with(Layer::band(
                    interval_label(level),
                    counts.iter().map(|(year, own)| (*year, own.fitted.lower, own.fitted.upper)),
                ))
                .with(Layer::line(
                    "Estimate",
                    counts.iter().map(|(year, own)| (*year, own.fitted.estimate)),
                ))
                .with(Layer::points("Observed", observed).series(1))
        })
    };
    // A split is fitted among the people that it has, so a year with none has nothing to show.
    let part = |title: String, pick: &dyn Fn(&Staged) -> Option<Compared>| {
        figure(title, &|year| pick(year.staged.as_ref()?).filter(|own| own.observed.is_some()))
    };
    let totals = tables::observed(fit)
        .map(|(title, _, pick)| figure((*title).into(), &|year| Some(pick(year))));
    let stages = STAGES[1..].iter().enumerate();
    let stages = stages.map(|(stage, name)| {
        part(format!("Diagnoses, {name}"), &|year| Some(year.cd4[stage].value))
    });
    let streams = STREAMS.iter().map(|(title, _, pick)| part((*title).into(), pick));
    let bands = BANDS.iter().enumerate();
    let bands = bands.map(|(band, name)| {
        part(format!("Diagnosed {name}"), &|year| Some(year.since_arrival.get(band)?.value))
    });
    totals.chain(stages).chain(streams).chain(bands).flatten().collect()
}

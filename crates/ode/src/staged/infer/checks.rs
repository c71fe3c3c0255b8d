//! The reasons to read one series' fit with care.

use super::dispersion::Dispersion;
use crate::input::series::MUCH_MISSING;
use crate::output::checks::{FEW_LATE, is_poor_fit};
use crate::staged::CurveName;
use crate::staged::curves::basis::Curves;
use crate::staged::curves::plan::Migration;
use crate::staged::posterior::data::Datum;
use crate::staged::posterior::density::Posterior;
use crate::staged::posterior::linear::Linear;
use crate::staged::streams::STREAMS;
use crate::staged::summary::counted::counted;
use crate::{Counted, Series, Warning};

/// A year's testing that is half as much again, or a third less, than its neighbours' stands apart.
const ODD_SHOCK: f64 = 0.4;
/// A count that is off by fewer people than this is not worth anyone's checking.
const ODD_PEOPLE: f64 = 10.0;

fn counted_by(datum: &Datum) -> Counted {
    STREAMS.get(datum.stream).map_or(Counted::Other, |own| own.1)
}

pub(super) fn warnings(
    series: &Series,
    curves: &Curves,
    posterior: &Posterior<'_>,
    linear: &Linear,
    dispersion: &Dispersion,
) -> Vec<Warning> {
    let (plan, years, data) = (&curves.plan, curves.plan.years, &posterior.data);
    let of = |what: Counted| {
        data.all.iter().zip(&linear.expected).filter(move |own| counted_by(own.0) == what)
    };
    let observed = |what| of(what).map(|(datum, _)| datum.observed).sum::<f64>();
    let misfit = |what| {
        of(what).map(|(datum, expected)| (datum.observed - expected).abs()).sum::<f64>()
            / observed(what).max(1.0)
    };
    let (misfit, late) =
        (misfit(Counted::Diagnoses).max(misfit(Counted::Late)), observed(Counted::Late));
    let counted = counted(series, years).filter(|_| plan.diagnoses_from == years.first);
    let negative = counted.iter().flatten().zip(years.first..).find(|(now, _)| now.people < 0.0);

    let diagnosed = series
        .lately()
        .filter_map(|year| Some(series.diagnoses(year)? - series.details(year).abroad()));
    let of_known_origin: f64 =
        series.lately().filter_map(|year| series.by_birth(year)).flatten().sum();
    let without_origin = 1.0 - of_known_origin / diagnosed.sum::<f64>();
    let has_origins = matches!(plan.migration, Migration::Origins { .. });
    let found = [
        is_poor_fit(dispersion.overall, misfit).then_some(Warning::PoorFit(misfit)),
        (late < FEW_LATE).then_some(Warning::FewLate(late)),
        (observed(Counted::Cd4) == 0.0).then_some(Warning::NoCd4),
        series.lacks_many_cd4().then(|| Warning::Cd4Missing(series.share_lately_without_cd4())),
        (!years.starts_with_the_test() && series.lacks_history(years.first))
            .then_some(Warning::NoHistory),
        negative.map(|(_, year)| Warning::NegativeLiving(year)),
        (data.left_out > 0).then_some(Warning::LeftOut(data.left_out)),
        plan.incomplete_by
            .map(|by| Warning::EarlyYearsIncomplete { by, from: plan.diagnoses_from }),
        plan.lacks_later_aids.then_some(Warning::AidsUnused),
        plan.lacks_arrivals().then_some(Warning::ArrivalUnknown),
        (plan.migration == Migration::Share).then_some(Warning::OriginUnknown),
        (has_origins && without_origin > MUCH_MISSING)
            .then_some(Warning::OriginMissing(without_origin)),
    ];
    let odd = dispersion
        .odd()
        .filter(|&place| (data.all[place].observed - linear.expected[place]).abs() >= ODD_PEOPLE);
    let odd = odd.map(|place| (data.all[place].year, counted_by(&data.all[place])));
    let mut odd: Vec<_> =
        odd.chain(odd_shocks(curves, linear).map(|year| (year, Counted::Diagnoses))).collect();
    odd.sort_unstable();
    odd.dedup();
    found
        .into_iter()
        .flatten()
        .chain(odd.into_iter().map(|(year, of)| Warning::OddCount { year, of }))
        .collect()
}

/// A shock takes up an odd count of early diagnoses, which so has no large residual.
fn odd_shocks(curves: &Curves, linear: &Linear) -> impl Iterator<Item = i32> {
    let shocks = curves.named(CurveName::DetectionShocks).into_iter();
    shocks.flat_map(|own| {
        own.years().filter(|year| own.at(*year).at(linear.parameters.as_slice()).abs() > ODD_SHOCK)
    })
}

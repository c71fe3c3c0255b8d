//! The numbers that an agency reports, each beside its UNAIDS target.

use super::result::{GroupFit, Indicator, Status};
use super::words::TARGET;
use crate::Groups;
use crate::effects::Each;
use crate::settings::name_of;
use crate::verdict::Shown;
use undercount_data::{Frame, Value};
use undercount_ode::{Estimate, Indicators, Staged, YearFit};
use undercount_report::format::{
    MISSING, exact_percent, fixed, optional, short, significant, to_precision,
};
use undercount_report::{Grade, Table};

/// UNAIDS's for 95-95-95 together, for the change by 2030, and for an epidemic that is shrinking.
pub(super) const SUPPRESSED_OF_ALL: f64 = 0.86;
const CHANGE: f64 = -0.9;
const TO_PREVALENCE: f64 = 0.03;
/// Counts of the treated often lag the diagnoses by this many years.
const MOST_LAG: i32 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    People,
    Share,
    Ratio,
}

/// An estimate, or a plain number.
enum Pick {
    Estimate(fn(&YearFit, &Staged) -> Option<Estimate>),
    Plain(fn(&Indicators) -> Option<f64>),
}

struct Kind {
    name: &'static str,
    label: &'static str,
    unit: Unit,
    pick: Pick,
    /// The headline numbers that it rests on.
    rests_on: Each<bool>,
    /// The target, and whether it is a least or a most.
    target: Option<(f64, Way)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    AtLeast,
    AtMost,
}

const NOTHING: Each<bool> = Each::all(false);
const SHARE: Each<bool> = Each { share: true, ..NOTHING };
const HIDDEN: Each<bool> = Each { hidden: true, ..NOTHING };
const NEW: Each<bool> = Each { total: true, ..NOTHING };

impl Kind {
    const fn new(name: &'static str, label: &'static str, unit: Unit, pick: Pick) -> Self {
        Self { name, label, unit, pick, rests_on: NOTHING, target: None }
    }

    const fn on(self, rests_on: Each<bool>) -> Self {
        Self { rests_on, ..self }
    }

    const fn against(self, target: f64, way: Way) -> Self {
        Self { target: Some((target, way)), ..self }
    }

    fn value(&self, year: &YearFit) -> Option<(f64, Option<Estimate>)> {
        let staged = year.staged.as_ref()?;
        match self.pick {
            Pick::Estimate(pick) => pick(year, staged).map(|own| (own.estimate, Some(own))),
            Pick::Plain(pick) => pick(&staged.indicators).map(|own| (own, None)),
        }
    }
}

const KINDS: [Kind; 12] = [
    Kind::new(
        "living_infected",
        "People living with HIV",
        Unit::People,
        Pick::Estimate(|_, own| Some(own.living_infected)),
    )
    .on(SHARE),
    Kind::new(
        "undiagnosed",
        "Undiagnosed",
        Unit::People,
        Pick::Estimate(|year, _| Some(year.undiagnosed)),
    )
    .on(HIDDEN),
    Kind::new(
        "share_diagnosed",
        "Diagnosed, of people living with HIV",
        Unit::Share,
        Pick::Estimate(|year, _| Some(year.share_diagnosed)),
    )
    .on(SHARE)
    .against(TARGET, Way::AtLeast),
    Kind::new(
        "share_treated",
        "On treatment, of the diagnosed",
        Unit::Share,
        Pick::Plain(|own| own.share_treated),
    )
    .on(SHARE)
    .against(TARGET, Way::AtLeast),
    Kind::new(
        "share_suppressed",
        "Virally suppressed, of those on treatment",
        Unit::Share,
        Pick::Plain(|own| own.share_suppressed),
    )
    .against(TARGET, Way::AtLeast),
    Kind::new(
        "share_suppressed_of_all",
        "Virally suppressed, of people living with HIV",
        Unit::Share,
        Pick::Estimate(|_, own| own.indicators.share_suppressed_of_all),
    )
    .on(SHARE)
    .against(SUPPRESSED_OF_ALL, Way::AtLeast),
    Kind::new(
        "infections",
        "New infections",
        Unit::People,
        Pick::Estimate(|year, _| Some(year.infections)),
    )
    .on(NEW),
    Kind::new(
        "infections_change",
        "Change in new infections since",
        Unit::Share,
        Pick::Estimate(|_, own| own.indicators.infections_change),
    )
    .on(NEW)
    .against(CHANGE, Way::AtMost),
    Kind::new(
        "incidence_to_prevalence",
        "New infections over people living with HIV",
        Unit::Ratio,
        Pick::Estimate(|_, own| own.indicators.incidence_to_prevalence),
    )
    .on(Each { total: true, ..SHARE })
    .against(TO_PREVALENCE, Way::AtMost),
    Kind::new(
        "late_share",
        "Late diagnosis (CD4 under 350 or AIDS)",
        Unit::Share,
        Pick::Plain(|own| own.late_share),
    ),
    Kind::new(
        "infections_per_100k",
        "New infections per 100,000 people",
        Unit::Ratio,
        Pick::Estimate(|_, own| own.indicators.infections_per_100k),
    )
    .on(NEW),
    Kind::new(
        "undiagnosed_per_100k",
        "Undiagnosed per 100,000 people",
        Unit::Ratio,
        Pick::Estimate(|_, own| own.indicators.undiagnosed_per_100k),
    )
    .on(HIDDEN),
];

fn unit(name: &str) -> Option<Unit> {
    KINDS.iter().find(|kind| kind.name == name).map(|kind| kind.unit)
}

/// The last fitted years, the latest first.
fn lately(years: &[YearFit]) -> impl Iterator<Item = &YearFit> {
    years.iter().rev().filter(|year| !year.projected).take(1 + MOST_LAG as usize)
}

/// The latest of those that has this indicator, with its value.
pub(super) fn latest<T>(
    years: &[YearFit],
    pick: fn(&Indicators) -> Option<T>,
) -> Option<(&YearFit, T)> {
    lately(years).find_map(|year| Some((year, pick(&year.staged.as_ref()?.indicators)?)))
}

/// Those that have a value or a target, for a group that has been graded.
pub(super) fn of(fit: &GroupFit, baseline: i32) -> Vec<Indicator> {
    let one = |kind: &Kind| {
        let found = lately(&fit.years).find_map(|year| Some((year.year, kind.value(year)?)));
        let (year, value) = found.unzip();
        let (estimate, interval) = value.map_or((None, None), |own| (Some(own.0), own.1));
        let graded =
            kind.rests_on.zip(fit.showing.grades, |rests, own| rests && own == Grade::Unsound);
        let is_unsound = graded.values().contains(&true);
        let judged = kind.target.map(|(target, way)| {
            let Some(estimate) = estimate else { return Err("no data") };
            let [lower, upper] = interval.map_or([estimate; 2], |own| [own.lower, own.upper]);
            let (worst, best) = match way {
                Way::AtLeast => (lower - target, upper - target),
                Way::AtMost => (target - upper, target - lower),
            };
            match () {
                _ if is_unsound => Err("a grave fault"),
                _ if kind.rests_on.share && fit.lacks_known => Err("weak count of the living"),
                _ if kind.unit == Unit::Share && way == Way::AtLeast && estimate > 1.0 => {
                    Err("the counts disagree")
                }
                _ if worst >= 0.0 => Ok(Status::Met),
                _ if best < 0.0 => Ok(Status::Missed),
                _ => Err("too close to call"),
            }
        });
        let is_change = kind.target.is_some_and(|own| own.0 == CHANGE);
        (estimate.is_some() || kind.target.is_some()).then(|| Indicator {
            name: kind.name,
            label: if is_change { format!("{} {baseline}", kind.label) } else { kind.label.into() },
            year: year.unwrap_or(fit.last().year),
            estimate,
            lower: interval.map(|own| own.lower),
            upper: interval.map(|own| own.upper),
            target: kind.target.map(|own| own.0),
            status: judged.map(|own| own.unwrap_or(Status::Unclear)),
            note: judged.and_then(Result::err),
            shown: if is_unsound { Shown::Withheld } else { Shown::Estimate },
        })
    };
    KINDS.iter().filter(|_| fit.last().staged.is_some()).filter_map(one).collect()
}

/// With a decimal, so that 94.6% is not shown as the 95% that it misses.
pub(super) fn share(value: f64) -> String {
    format!("{}%", fixed(100.0 * value, 1)).replace('-', "−")
}

fn change(value: f64) -> String {
    let size = fixed(100.0 * value.abs(), 0);
    let sign = if value < 0.0 { "−" } else { "+" };
    format!("{}{size}%", if size == "0" { "" } else { sign })
}

fn value(own: &Indicator) -> String {
    let Some(estimate) = own.estimate else { return MISSING.into() };
    let values = [estimate, own.lower.unwrap_or(estimate), own.upper.unwrap_or(estimate)];
    let [value, lower, upper] = match unit(own.name) {
        _ if own.shown == Shown::Withheld => return own.shown.cell(values, short),
        _ if own.target == Some(CHANGE) => values.map(change),
        Some(Unit::People) => to_precision(values),
        Some(Unit::Share) => values.map(share),
        _ => values.map(|own| if own >= 100.0 { fixed(own, 0) } else { significant(own, 2) }),
    };
    if own.lower.is_some() { format!("{value} ({lower} to {upper})") } else { value }
}

pub(super) fn table(fit: &GroupFit) -> Option<Table> {
    let last = fit.last().year;
    let row = |own: &Indicator| {
        let target = own.target.map_or(String::new(), |target| match unit(own.name) {
            _ if target == CHANGE => format!("{} by 2030", change(target)),
            Some(Unit::Share) => exact_percent(target),
            _ => format!("{} or under", short(target)),
        });
        let status = match own.status {
            Some(Status::Met) => "Met".into(),
            Some(Status::Missed) if own.target == Some(CHANGE) => "Missed so far".into(),
            Some(Status::Missed) => "Missed".into(),
            Some(Status::Unclear) => {
                format!("Cannot be told: {}", optional(own.note, String::from))
            }
            None => String::new(),
        };
        let year = if own.year == last { String::new() } else { format!(", in {}", own.year) };
        vec![format!("{}{year}", own.label), value(own), target, status]
    };
    let headers =
        ["Indicator".into(), format!("In {last}"), "Target".into(), "Standing".to_owned()];
    (!fit.indicators.is_empty()).then(|| Table::new(headers, fit.indicators.iter().map(row)))
}

/// Every group's, for programs and the workbook.
pub(super) fn frame(groups: &Groups<GroupFit>) -> Option<Frame<'_>> {
    const COLUMNS: &str = "group indicator label year estimate lower upper target status note";
    let all =
        groups.fitted().flat_map(|(name, fit)| fit.indicators.iter().map(move |own| (name, own)));
    all.clone().next()?;
    let rows = all.map(|(group, own)| {
        let numbers = [Some(own.year.into()), own.estimate, own.lower, own.upper, own.target];
        let status = own.status.as_ref().map(name_of);
        ([group, own.name, &own.label].map(Value::from).into_iter())
            .chain(numbers.map(Value::from))
            .chain([status.as_deref(), own.note].map(Value::from))
            .collect()
    });
    let is_share =
        |row: &[Value], _| matches!(&row[1], Value::Text(name) if unit(name) == Some(Unit::Share));
    Some(Frame::new(COLUMNS.split(' '), rows).with_shares(is_share))
}

/// The columns that each year adds to the tidy table: those that no other has.
fn of_each_year() -> impl Iterator<Item = &'static Kind> {
    let others = ["living_infected", "undiagnosed", "share_diagnosed", "infections"];
    KINDS.iter().filter(move |kind| !others.contains(&kind.name))
}

pub(super) fn tidy_columns() -> impl Iterator<Item = String> {
    of_each_year().flat_map(|kind| match kind.pick {
        Pick::Estimate(_) => {
            ["estimate", "lower", "upper"].map(|part| format!("{}_{part}", kind.name)).into()
        }
        Pick::Plain(_) => vec![kind.name.to_owned()],
    })
}

pub(super) fn tidy_values(year: &YearFit) -> impl Iterator<Item = Option<f64>> {
    of_each_year().flat_map(|kind| {
        let (value, interval) = kind.value(year).unzip();
        let ends =
            [interval.flatten().map(|own| own.lower), interval.flatten().map(|own| own.upper)];
        [value]
            .into_iter()
            .chain(ends.into_iter().filter(|_| matches!(kind.pick, Pick::Estimate(_))))
    })
}

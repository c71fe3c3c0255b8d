//! Axes: their range, scale and ticks.

use crate::format::{fixed, people, short, significant};
use serde::Serialize;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "name", content = "names")]
enum Kind {
    Linear,
    Percent,
    Whole,
    Categories(Vec<String>),
}

/// One axis of a figure.
#[derive(Debug, Clone, Serialize)]
pub struct Axis {
    pub(crate) label: String,
    kind: Kind,
    from_zero: bool,
    may_be_log: bool,
}

impl Axis {
    fn new(label: impl Into<String>, kind: Kind) -> Self {
        Self { label: label.into(), kind, from_zero: false, may_be_log: false }
    }

    /// Numbers, over the range of the data.
    pub fn linear(label: impl Into<String>) -> Self {
        Self::new(label, Kind::Linear)
    }

    /// Amounts: from zero, or on a log scale if they span decades.
    pub fn amount(label: impl Into<String>) -> Self {
        Self::linear(label).with_zero().or_log()
    }

    /// Fractions, shown as percentages.
    pub fn percent(label: impl Into<String>) -> Self {
        Self::new(label, Kind::Percent)
    }

    /// Whole numbers with no thousands separator, such as years.
    pub fn whole(label: impl Into<String>) -> Self {
        Self::new(label, Kind::Whole)
    }

    /// Names at 0, 1, 2 and so on, from left to right or from top to bottom.
    pub fn categories(
        label: impl Into<String>,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self::new(label, Kind::Categories(names.into_iter().map(Into::into).collect()))
    }

    /// Includes zero.
    #[must_use]
    pub fn with_zero(self) -> Self {
        Self { from_zero: true, ..self }
    }

    /// Uses a log scale if the values span a factor of 20 or more. Zeros then sit on the axis.
    #[must_use]
    pub fn or_log(self) -> Self {
        Self { may_be_log: true, ..self }
    }

    pub(crate) fn names(&self) -> Option<&[String]> {
        if let Kind::Categories(names) = &self.kind { Some(names) } else { None }
    }

    /// Where a value is read out. Years and names have no places between them.
    pub(crate) fn stop(&self, value: f64) -> f64 {
        if matches!(self.kind, Kind::Whole | Kind::Categories(_)) { value.round() } else { value }
    }

    /// A value on this axis, for reading.
    pub(crate) fn show(&self, value: f64) -> String {
        // An axis that leaves out zero is there to show small differences.
        let digits = if self.from_zero { 3 } else { 4 };
        match &self.kind {
            Kind::Categories(names) => names.get(value as usize).cloned().unwrap_or_default(),
            Kind::Whole => format!("{value:.0}"),
            Kind::Percent => significant(100.0 * value, digits) + "%",
            Kind::Linear if self.from_zero && value >= 100.0 => people(value),
            Kind::Linear if value.fract() == 0.0 => fixed(value, 0),
            Kind::Linear => significant(value, digits),
        }
    }

    /// On an axis of years, gives the first and the last of the `values` a tick.
    pub(crate) fn tick_ends(&self, scale: &mut Scale, values: &[f64]) {
        let first = values.iter().copied().fold(f64::INFINITY, f64::min).ceil() + 0.0;
        let last = values.iter().copied().fold(f64::NEG_INFINITY, f64::max).floor();
        if self.kind == Kind::Whole && first < last {
            scale.ticks.retain(|tick| first < tick.0 && tick.0 < last);
            scale.ticks.insert(0, (first, self.show(first)));
            scale.ticks.push((last, self.show(last)));
        }
    }

    /// A scale that covers `values` with about `ticks` round ticks.
    pub(crate) fn scale(&self, values: &[f64], ticks: f64) -> Scale {
        if let Some(names) = self.names() {
            let ticks =
                names.iter().zip(0..).map(|(name, at)| (f64::from(at), name.clone())).collect();
            return Scale { low: -0.5, high: names.len().max(1) as f64 - 0.5, log: false, ticks };
        }
        let least = |values: &mut dyn Iterator<Item = f64>| {
            values.reduce(f64::min).unwrap_or(0.0).clamp(-1e300, 1e300)
        };
        let (low, high) =
            (least(&mut values.iter().copied()), -least(&mut values.iter().map(|value| -value)));
        let smallest = least(&mut values.iter().copied().filter(|&value| value > 0.0));
        // A count that is all but zero should not stretch the axis by decades.
        let smallest =
            if self.from_zero && high > 20.0 { smallest.max(1.0) } else { smallest.max(1e-300) };
        if self.may_be_log && low >= 0.0 && high >= 20.0 * smallest {
            return self.log_scale(
                if low < smallest { smallest / 1.5 } else { smallest },
                high,
                ticks,
            );
        }
        let (low, high) = if self.from_zero { (low.min(0.0), high.max(0.0)) } else { (low, high) };
        let margin = if high - low > 1e-11 * high.abs().max(1e-280) {
            0.0
        } else if high == 0.0 {
            1.0
        } else {
            0.05 * high.abs()
        };
        self.linear_scale(if low == 0.0 { low } else { low - margin }, high + margin, ticks)
    }

    fn linear_scale(&self, low: f64, high: f64, ticks: f64) -> Scale {
        let rough = ((high - low) / ticks).max(if self.kind == Kind::Whole { 1.0 } else { 1e-300 });
        let decade = 10_f64.powf(rough.log10().floor());
        let step = decade
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|multiple| multiple * decade * 1.2 >= rough)
                .unwrap_or(10.0);
        let (first, last) = ((low / step + 1e-9).floor(), (high / step - 1e-9).ceil());
        let (low, high) = if self.kind == Kind::Whole {
            (low - 0.02 * (high - low), high + 0.02 * (high - low))
        } else {
            (first * step, last * step)
        };
        let values = (0..=(last - first) as u32)
            .map(|i| (first + f64::from(i)) * step)
            .filter(|tick| (low..=high).contains(tick));
        let unit = if self.kind == Kind::Percent { 100.0 } else { 1.0 };
        let decimals = (-(step * unit).log10() - 1e-9).ceil().max(0.0) as usize;
        let digits =
            (high.abs().max(low.abs()).log10().floor() - step.log10().floor()).max(0.0) as usize;
        let label = |tick: f64| match self.kind {
            Kind::Whole => format!("{:.0}", tick + 0.0),
            Kind::Percent if decimals <= 7 => fixed(tick * unit, decimals) + "%",
            _ if tick == 0.0 => "0".into(),
            _ if decimals > 7 || step >= 1e10 => {
                format!("{:.digits$e}{}", tick * unit, if unit == 1.0 { "" } else { "%" })
            }
            _ => fixed(tick, decimals),
        };
        Scale { low, high, log: false, ticks: values.map(|tick| (tick, label(tick))).collect() }
    }

    fn log_scale(&self, low: f64, high: f64, ticks: f64) -> Scale {
        let decades = high.log10() - low.log10();
        let multiples: &[f64] = if 3.0 * decades <= ticks + 2.0 {
            &[1.0, 2.0, 5.0]
        } else if 2.0 * decades <= ticks + 1.0 {
            &[1.0, 3.0]
        } else {
            &[1.0]
        };
        let stride = (decades / ticks).ceil().max(1.0);
        let exponents = ((low.log10() / stride).floor() as i32
            ..=(high.log10() / stride).ceil() as i32)
            .map(|i| i * stride as i32);
        let all: Vec<_> = exponents
            .flat_map(|exponent| {
                multiples.iter().map(move |m| m * 10_f64.powi(exponent.clamp(-307, 307)))
            })
            .collect();
        let first = all.iter().rposition(|&tick| tick <= low * 1.0001).unwrap_or(0);
        let last = all.iter().position(|&tick| tick >= high * 0.9999).unwrap_or(all.len() - 1);
        let label = |tick: f64| match self.kind {
            Kind::Percent => short(100.0 * tick) + "%",
            _ if (1e-4..1e10).contains(&tick) => short(tick),
            _ => format!("{tick:.0e}"),
        };
        Scale {
            low: all[first],
            high: all[last],
            log: true,
            ticks: all[first..=last].iter().map(|&tick| (tick, label(tick))).collect(),
        }
    }
}

pub(crate) struct Scale {
    low: f64,
    high: f64,
    pub(crate) log: bool,
    pub(crate) ticks: Vec<(f64, String)>,
}

impl Scale {
    /// How far along the axis a value lies, from 0 to 1.
    pub(crate) fn fraction(&self, value: f64) -> f64 {
        let along = |value: f64| if self.log { value.max(self.low).ln() } else { value };
        ((along(value) - along(self.low)) / (along(self.high) - along(self.low))).clamp(0.0, 1.0)
    }
}

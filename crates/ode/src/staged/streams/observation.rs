//! What a stream of data is.

use crate::staged::{Amount, Trajectory};
use std::sync::Arc;

/// The relative step of the central differences by which a function of amounts gets its slopes.
const NUDGE: f64 = 1e-5;

/// A kind of data that bears on the epidemic. The series' own counts are streams too.
pub trait Stream: Send + Sync {
    /// What it is called in results.
    fn name(&self) -> &str;

    /// What was observed, each beside what the model would have it be. It is asked once for each fit.
    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation>;
}

impl<T: Stream + ?Sized> Stream for Arc<T> {
    fn name(&self) -> &str {
        T::name(self)
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        T::observations(self, trajectory)
    }
}

type Function = dyn Fn(&[f64]) -> f64 + Send + Sync;

#[derive(Clone)]
pub(crate) enum Form {
    Count,
    Split,
    Normal { sd: f64, of: Arc<Function> },
}

/// One or more numbers that the model must explain. None needs a derivative.
#[derive(Clone)]
pub struct Observation {
    pub(crate) observed: Vec<f64>,
    pub(crate) amounts: Vec<Amount>,
    pub(crate) form: Form,
}

impl Observation {
    /// A Poisson count about `expected`, under the model's loss and with a dispersion that is fitted.
    pub fn count(observed: f64, expected: Amount) -> Self {
        Self { observed: vec![observed], amounts: vec![expected], form: Form::Count }
    }

    /// How some people divide: a multinomial, with chances in proportion to the amounts. Its deviance
    /// is that of Poisson counts whose means add up to the people.
    pub fn split(parts: impl IntoIterator<Item = (f64, Amount)>) -> Self {
        let (observed, amounts) = parts.into_iter().unzip();
        Self { observed, amounts, form: Form::Split }
    }

    /// A normal measurement, with this `sd`, of any smooth function of some amounts.
    pub fn normal<const N: usize>(
        observed: f64,
        sd: f64,
        amounts: [Amount; N],
        of: impl Fn([f64; N]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        let of = Arc::new(move |values: &[f64]| of(std::array::from_fn(|i| values[i])));
        Self { observed: vec![observed], amounts: amounts.into(), form: Form::Normal { sd, of } }
    }

    pub(crate) fn is_sound(&self) -> bool {
        let least = match self.form {
            Form::Normal { sd, .. } if sd.is_normal() && sd > 0.0 => f64::MIN,
            Form::Normal { .. } => return false,
            _ => 0.0,
        };
        let weights =
            self.amounts.iter().flat_map(|own| own.entries.iter().map(|entry| entry.weight));
        self.observed.iter().all(|value| (least..=f64::MAX).contains(value))
            && weights.chain(self.amounts.iter().map(|own| own.known)).all(f64::is_finite)
    }

    /// Whether it could say anything. A split of nobody, or of what the model has none of, cannot.
    pub(crate) fn is_telling(&self) -> bool {
        let has_people =
            !matches!(self.form, Form::Split) || self.observed.iter().any(|count| *count > 0.0);
        has_people && self.years().next().is_some()
    }

    /// The years that it is about.
    pub(crate) fn years(&self) -> impl Iterator<Item = i32> {
        self.amounts.iter().flat_map(|amount| &amount.entries).map(|entry| entry.year)
    }

    /// Each number's share of a degree of freedom: parts with a given sum have one fewer than they are.
    pub(crate) fn freedom(&self) -> f64 {
        if matches!(self.form, Form::Split) { 1.0 - 1.0 / self.observed.len() as f64 } else { 1.0 }
    }

    /// Adds to `expected` what each number should be, given the amounts' `values`.
    pub(crate) fn expect(&self, values: &[f64], expected: &mut Vec<f64>) {
        match &self.form {
            Form::Count => expected.push(values[0]),
            Form::Split => {
                let factor = self.observed.iter().sum::<f64>() / whole(values);
                expected.extend(values.iter().map(|value| value * factor));
            }
            Form::Normal { of, .. } => expected.push(of(values)),
        }
    }

    /// The derivative of one of those by one amount.
    pub(crate) fn slope(&self, values: &[f64], number: usize, amount: usize) -> f64 {
        match &self.form {
            Form::Count => 1.0,
            Form::Split => {
                let (people, whole) = (self.observed.iter().sum::<f64>(), whole(values));
                people / whole * (f64::from(number == amount) - values[number] / whole)
            }
            Form::Normal { of, .. } => {
                let (mut moved, nudge) = (values.to_vec(), NUDGE * values[amount].abs() + 1e-12);
                let [down, up] = [-nudge, nudge].map(|by| {
                    moved[amount] = values[amount] + by;
                    of(&moved)
                });
                (up - down) / (2.0 * nudge)
            }
        }
    }
}

fn whole(parts: &[f64]) -> f64 {
    parts.iter().sum::<f64>().max(1e-100)
}

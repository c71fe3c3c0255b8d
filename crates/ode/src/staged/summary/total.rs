//! One fit or the sum of several, with its projection.

use super::spread::{Intervals, Spread};
use super::years::Year;
use crate::output::checks::living_mismatch;
use crate::output::fit::{MOST_PEOPLE, keep_totals_rising};
use crate::staged::history::DOUBTS;
use crate::staged::infer::fitted::Fitted;
use crate::{Error, Fit, Series, Warning, YearFit};
use std::sync::Arc;

/// With no CD4 counts the interval is already this wide, so past it the data have said little.
const VAGUE: f64 = 6.0;

#[derive(Debug, Clone)]
pub(crate) struct Total {
    members: Vec<Arc<Fitted>>,
    level: f64,
    /// The detection rate in the projected years, if not the last one.
    pub(crate) what_if: Option<f64>,
}

impl Total {
    pub(crate) fn of(fitted: Fitted, level: f64) -> Self {
        Self { members: vec![Arc::new(fitted)], level, what_if: None }
    }

    pub(crate) fn add(&mut self, other: &Self) -> Result<(), Error> {
        if self.draws() != other.draws() {
            return Err(Error::Invalid("only fits with the same number of draws add up".into()));
        }
        self.members.extend_from_slice(&other.members);
        Ok(())
    }

    fn draws(&self) -> usize {
        self.members[0].draws.len()
    }

    /// The first and last of the years that every member has.
    pub(crate) fn span(&self) -> (i32, i32) {
        let each = self.members.iter().map(|member| member.curves.years);
        each.fold((i32::MIN, i32::MAX), |(first, last), own| {
            (first.max(own.first), last.min(own.last))
        })
    }

    /// What all the members recorded, if each did.
    pub(crate) fn observed(&self, pick: impl Fn(&Series) -> Option<f64>) -> Option<f64> {
        self.members.iter().map(|member| pick(&member.series)).sum()
    }

    fn spreads(&self, until: i32) -> Vec<Spread> {
        let shared = if self.draws() == 0 { DOUBTS } else { self.draws() };
        let each = self
            .members
            .iter()
            .map(|member| Spread::of(member, self.span().0..=until, self.what_if));
        let sum = each.reduce(|mut sum, own| {
            sum.iter_mut().zip(&own).for_each(|(sum, own)| sum.add(own, shared));
            sum
        });
        sum.unwrap_or_default()
    }

    pub(crate) fn project(&self, until: i32) -> Result<Fit, Error> {
        let ((first, last), members) = (self.span(), &self.members[..]);
        let (spreads, intervals) = (self.spreads(until), &Intervals::new(self.level, self.draws()));
        let years = spreads.iter().zip(first..).map(|(spread, year)| {
            Year {
                members,
                intervals,
                year,
                projected: year > last,
                best: spread.best,
                others: spread.rows(),
            }
            .estimates()
        });
        let is_sane = |year: &YearFit| {
            let most = if year.projected { MOST_PEOPLE } else { f64::MAX };
            year.undiagnosed.estimate + year.cumulative.fitted.estimate < most
                && (year.undiagnosed.upper + year.infections.upper).is_finite()
        };
        let mut years: Vec<_> = years.take_while(is_sane).collect();
        let end = years.get((last - first) as usize).ok_or(Error::Unsolvable)?.undiagnosed;
        keep_totals_rising(&mut years);
        let own = match members {
            [only] => only.warnings.clone(),
            _ => Vec::new(),
        };
        let reached = years[years.len() - 1].year;
        let shared = [
            (end.upper > VAGUE * end.lower).then_some(Warning::Vague),
            living_mismatch(&years),
            (reached < until).then_some(Warning::ProjectionCut(reached)),
        ];
        let warnings = own.into_iter().chain(shared.into_iter().flatten()).collect();
        // Each group's dispersion counts by its diagnoses.
        let fitted = || spreads[..=(last - first) as usize].iter().map(|spread| &spread.best);
        let dispersion = fitted().map(|row| row.noise).sum::<f64>()
            / fitted().map(|row| row.early + row.late).sum::<f64>();
        let dispersion = if let [only] = members { only.dispersion } else { dispersion.max(1.0) };
        Ok(Fit { years, parameters: None, dispersion, warnings })
    }
}

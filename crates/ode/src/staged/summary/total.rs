//! One fit or the sum of several, with its projection.

use super::outside::Outside;
use super::spread::{Intervals, Spread};
use super::target::target;
use super::year::Year;
use crate::output::checks::living_mismatch;
use crate::output::fit::{MOST_PEOPLE, keep_totals_rising};
use crate::staged::history::DOUBTS;
use crate::staged::infer::fitted::Fitted;
use crate::{BASELINE, Error, Fit, Series, Target, Warning, YearFit};
use std::sync::Arc;

/// With no CD4 counts the interval is already this wide, so past it the data have said little.
const VAGUE: f64 = 6.0;

#[derive(Debug, Clone)]
pub(crate) struct Total {
    members: Vec<Arc<Fitted>>,
    /// Each estimate from outside, with the place of the member that it is of, or none if it is of them all.
    outside: Vec<(Option<usize>, Outside)>,
    level: f64,
    /// The detection rate in the projected years, if not the last one.
    pub(crate) what_if: Option<f64>,
    /// The year that infections are compared with.
    pub(crate) baseline: i32,
}

impl Total {
    pub(crate) fn of(fitted: Fitted, level: f64) -> Self {
        Self {
            members: vec![Arc::new(fitted)],
            outside: Vec::new(),
            level,
            what_if: None,
            baseline: BASELINE,
        }
    }

    pub(crate) fn add(&mut self, other: &Self) -> Result<(), Error> {
        if self.draws() != other.draws() {
            return Err(Error::Invalid("only fits with the same number of draws add up".into()));
        }
        if self.outside.iter().chain(&other.outside).any(|(member, _)| member.is_none()) {
            return Err(Error::Invalid(
                "a total with an outside estimate cannot be added to".into(),
            ));
        }
        let before = self.members.len();
        self.outside.extend(
            other.outside.iter().map(|(member, own)| (member.map(|place| before + place), *own)),
        );
        self.members.extend_from_slice(&other.members);
        Ok(())
    }

    pub(crate) fn join(&mut self, outside: Outside) {
        self.outside.push(((self.members.len() == 1).then_some(0), outside));
    }

    /// Updates `years`, which start at `first`, by the outside estimates of one member or of the whole.
    fn update(&self, years: &mut [Spread], first: i32, member: Option<usize>) {
        let own = self.outside.iter().filter(|own| own.0 == member);
        own.for_each(|(_, outside)| outside.update(years, first, self.draws() > 0));
    }

    /// The fit, unless it is a sum.
    pub(crate) fn only(&self) -> Option<&Fitted> {
        if let [only] = &self.members[..] { Some(only) } else { None }
    }

    fn draws(&self) -> usize {
        self.members[0].draws.len()
    }

    /// The first and last of the years that every member has.
    pub(crate) fn span(&self) -> (i32, i32) {
        let each = self.members.iter().map(|member| member.curves.plan.years);
        each.fold((i32::MIN, i32::MAX), |(first, last), own| {
            (first.max(own.first), last.min(own.last))
        })
    }

    /// What all the members recorded, if each did.
    pub(crate) fn observed(&self, pick: impl Fn(&Series) -> Option<f64>) -> Option<f64> {
        self.members.iter().map(|member| pick(&member.series)).sum()
    }

    fn spreads(&self, until: i32, what_if: Option<f64>) -> Vec<Spread> {
        let shared = if self.draws() == 0 { DOUBTS } else { self.draws() };
        let first = self.span().0;
        let each = self.members.iter().enumerate().map(|(place, member)| {
            let (mut years, own_first) =
                (Spread::of(member, until, what_if), member.curves.plan.years.first);
            self.update(&mut years, own_first, Some(place));
            years.truncate((until + 1 - own_first) as usize);
            years.split_off((first - own_first) as usize)
        });
        let sum = each.reduce(|mut sum, own| {
            sum.iter_mut().zip(&own).for_each(|(sum, own)| sum.add(own, shared));
            sum
        });
        let mut sum = sum.unwrap_or_default();
        self.update(&mut sum, first, None);
        sum
    }

    /// `year` is after the last one fitted.
    pub(crate) fn target(&self, share: f64, year: i32) -> Result<Target, Error> {
        let (first, last) = self.span();
        let project = |rate| self.spreads(year, rate).split_off((last + 1 - first) as usize);
        target(share, year, &Intervals::new(self.level, self.draws()), project)
    }

    pub(crate) fn project(&self, until: i32) -> Result<Fit, Error> {
        let ((first, last), members) = (self.span(), &self.members[..]);
        let (spreads, intervals) =
            (self.spreads(until, self.what_if), &Intervals::new(self.level, self.draws()));
        let baseline = (first..=last).zip(&spreads).find(|(year, _)| *year == self.baseline);
        let years = spreads.iter().zip(first..).map(|(spread, year)| {
            Year {
                members,
                intervals,
                year,
                projected: year > last,
                best: spread.best,
                others: spread.rows(),
                baseline,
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
        let dispersion =
            if let [only] = members { only.dispersion.overall } else { dispersion.max(1.0) };
        Ok(Fit { years, parameters: None, dispersion, warnings })
    }
}

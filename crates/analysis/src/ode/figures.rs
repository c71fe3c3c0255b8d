//! The figures of `ode`.

use super::result::{BackTest, GroupFit};
use super::tables;
use super::words::TARGET;
use crate::parts::comparison;
use crate::verdict::Shown;
use undercount_ode::{Estimate, Staged, YearFit};
use undercount_report::format::{interval_label, short};
use undercount_report::{Axis, Figure, Layer};

/// Draws one group's figures.
pub(super) struct Painter<'a> {
    pub(super) fit: &'a GroupFit,
    pub(super) level: f64,
}

pub(super) fn overview(fits: &[(&str, &GroupFit)], level: f64) -> Option<Figure> {
    let rows = fits
        .iter()
        .map(|(name, fit)| (*name, fit.last().undiagnosed.into(), fit.showing.lead.hidden));
    comparison(
        "Undiagnosed in the last year",
        Axis::amount("People"),
        "Estimate",
        level,
        rows.collect(),
    )
}

fn line(label: &str, years: &[&YearFit], pick: impl Fn(&YearFit) -> Estimate) -> Layer {
    Layer::line(label, years.iter().map(|year| (f64::from(year.year), pick(year).estimate)))
}

fn band(label: &str, years: &[&YearFit], pick: impl Fn(&YearFit) -> Estimate) -> Layer {
    Layer::band(
        label,
        years.iter().map(|year| (f64::from(year.year), pick(year).lower, pick(year).upper)),
    )
}

fn dots(years: &[&YearFit], pick: impl Fn(&YearFit) -> Option<f64>) -> Layer {
    Layer::points(
        "Observed",
        years.iter().filter_map(|year| Some((f64::from(year.year), pick(year)?))),
    )
    .series(1)
}

impl Painter<'_> {
    fn fitted(&self) -> Vec<&YearFit> {
        self.fit.years.iter().filter(|year| !year.projected).collect()
    }

    fn curve(
        &self,
        title: &str,
        y: Axis,
        years: &[&YearFit],
        pick: impl Fn(&YearFit) -> Estimate,
    ) -> Figure {
        Figure::new(title, Axis::whole("Year"), y)
            .with(band(&interval_label(self.level), years, &pick))
            .with(line("Estimate", years, &pick))
    }

    /// From zero, unless a single year's interval spans decades.
    fn amounts(label: &str, years: &[&YearFit], pick: impl Fn(&YearFit) -> Estimate) -> Axis {
        let top =
            |end: fn(Estimate) -> f64| years.iter().map(|year| end(pick(year))).fold(0.0, f64::max);
        if top(|x| x.upper) > 5.0 * top(|x| x.estimate) {
            Axis::amount(label)
        } else {
            Axis::linear(label).with_zero()
        }
    }

    fn amount(
        &self,
        title: &str,
        label: &str,
        years: &[&YearFit],
        pick: impl Fn(&YearFit) -> Estimate,
    ) -> Figure {
        self.curve(title, Self::amounts(label, years, &pick), years, pick)
    }

    pub(super) fn undiagnosed(&self) -> Figure {
        self.amount(
            "Infected and undiagnosed",
            "People at the year's end",
            &self.fitted(),
            |year| year.undiagnosed,
        )
    }

    pub(super) fn supporting(&self) -> Vec<Figure> {
        let years = self.fitted();
        let shown = self.fit.showing.detail.map(|own| own == Shown::Estimate);
        let infections = shown.total.then(|| {
            let title = if self.arrivals().is_some() {
                "New infections in the country"
            } else {
                "New infections"
            };
            self.amount(title, "Infections a year", &years, |year| year.infections)
        });
        let share = shown.share.then(|| {
            let title = "Share of the living infected who are diagnosed";
            self.curve(title, Axis::percent("Share").with_zero(), &years, |year| {
                year.share_diagnosed
            })
            .with(Layer::horizontal("95% target", TARGET))
        });
        let detection = shown.hidden.then(|| {
            let label = "Per undiagnosed person and year";
            self.amount("Detection rate", label, &years, |year| year.detection_rate)
        });
        let stages = (shown.hidden && self.fit.last().staged.is_some()).then(|| self.stages());
        [infections, self.arrivals().filter(|_| shown.total), share, detection]
            .into_iter()
            .flatten()
            .chain(stages.unwrap_or_default())
            .collect()
    }

    fn arrivals(&self) -> Option<Figure> {
        self.fit.last().staged.as_ref()?.arrivals?;
        let (years, title) = (self.fitted(), "Arrivals who are infected and undiagnosed");
        let pick = |year: &YearFit| {
            year.staged.as_ref().and_then(|own| own.arrivals).unwrap_or(year.infections)
        };
        Some(
            self.amount(title, "People a year", &years, pick)
                .with(line("Infected here", &years, |year| year.infections).series(2).dashed()),
        )
    }

    fn staged(&self) -> Vec<(f64, &Staged)> {
        self.fitted()
            .into_iter()
            .filter_map(|year| Some((f64::from(year.year), year.staged.as_ref()?)))
            .collect()
    }

    fn stages(&self) -> Vec<Figure> {
        let years = self.staged();
        let lines = tables::STAGES.iter().enumerate().map(|(stage, name)| {
            Layer::line(
                *name,
                years.iter().map(|(year, staged)| {
                    (*year, staged.undiagnosed_by_stage[stage].value.estimate)
                }),
            )
            .series(stage)
        });
        let waits = || years.iter().map(|(year, staged)| (*year, staged.years_to_diagnosis));
        let figure =
            |title, label| Figure::new(title, Axis::whole("Year"), Axis::linear(label).with_zero());
        vec![
            figure("Undiagnosed, by stage", "People at the year's end").with_all(lines),
            figure("From infection to diagnosis", "Years, at each year's rates")
                .with(Layer::band(
                    interval_label(self.level),
                    waits().map(|(year, wait)| (year, wait.lower, wait.upper)),
                ))
                .with(Layer::line("Estimate", waits().map(|(year, wait)| (year, wait.estimate)))),
        ]
    }

    pub(super) fn projection(&self) -> Vec<Figure> {
        let (years, last): (Vec<_>, _) = (self.fit.years.iter().collect(), self.fit.last());
        let one = |title, pick: fn(&YearFit) -> Estimate| {
            let what_if = self.fit.what_if.iter().map(|what_if| {
                let years: Vec<_> = [last].into_iter().chain(&what_if.years).collect();
                line(&format!("With detection at {}", short(what_if.detection_rate)), &years, pick)
                    .series(2)
                    .dashed()
            });
            self.amount(title, "People", &years, pick)
                .with_all(what_if)
                .with(Layer::vertical("Last year fitted", f64::from(last.year)))
        };
        let threshold =
            self.fit.threshold.map(|passing| Layer::horizontal("Threshold", passing.count));
        vec![
            one("Undiagnosed, projected", |year| year.undiagnosed).with_caption("Infection and detection keep their last rates. The band leaves out any future change in them."),
            one("Cumulative diagnoses, projected", |year| year.cumulative.fitted).with(dots(&years, |year| year.cumulative.observed)).with_all(threshold),
        ]
    }

    pub(super) fn back_test(&self, test: &BackTest) -> Figure {
        let held: Vec<_> = test.years.iter().collect();
        // Each forecast is drawn a little wide, so that a single year shows too.
        let wide = held.iter().flat_map(|year| {
            [-0.3, 0.3].map(|side| (f64::from(year.year) + side, year.diagnoses.fitted))
        });
        Figure::new(
            "Back-test",
            Axis::whole("Year"),
            Self::amounts("Diagnoses a year", &held, |year| year.diagnoses.fitted),
        )
        .with(Layer::band(
            interval_label(self.level),
            wide.clone().map(|(x, forecast)| (x, forecast.lower, forecast.upper)),
        ))
        .with(Layer::line("Forecast", wide.map(|(x, forecast)| (x, forecast.estimate))))
        .with(dots(&self.fitted(), |year| year.diagnoses.observed))
        .with(Layer::vertical("Last year fitted", f64::from(test.fitted_to)))
    }

    pub(super) fn sensitivity(&self) -> Figure {
        let others = self
            .fit
            .sensitivity
            .iter()
            .filter_map(|variant| Some((variant.label.as_str(), variant.undiagnosed?)));
        let (names, rows): (Vec<_>, Vec<_>) =
            [("as fitted", self.fit.last().undiagnosed)].into_iter().chain(others).unzip();
        let title = format!("Undiagnosed in {}, under other assumptions", self.fit.last().year);
        Figure::new(title, Axis::amount("People"), Axis::categories("", names)).with(
            Layer::intervals(
                format!("Estimate, with {}", interval_label(self.level)),
                rows.into_iter().map(Into::into),
            ),
        )
    }
}

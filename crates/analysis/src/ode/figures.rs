//! The figures of `ode`.

use super::indicators::{SUPPRESSED_OF_ALL, latest};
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
    let title = "Undiagnosed in the last year";
    comparison(title, Axis::amount("People"), "Estimate", level, rows.collect())
}

fn line(label: &str, years: &[&YearFit], pick: impl Fn(&YearFit) -> Estimate) -> Layer {
    Layer::line(label, years.iter().map(|year| (f64::from(year.year), pick(year).estimate)))
}

fn band(label: &str, years: &[&YearFit], pick: impl Fn(&YearFit) -> Estimate) -> Layer {
    let ends = |year: &&YearFit| (f64::from(year.year), pick(year).lower, pick(year).upper);
    Layer::band(label, years.iter().map(ends))
}

fn dots(years: &[&YearFit], pick: impl Fn(&YearFit) -> Option<f64>) -> Layer {
    let points = years.iter().filter_map(|year| Some((f64::from(year.year), pick(year)?)));
    Layer::points("Observed", points).series(1)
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
        let title = "People living with undiagnosed HIV";
        self.amount(title, "People at the year's end", &self.fitted(), |year| year.undiagnosed)
    }

    /// The first wave would dwarf the years that a reader has come for.
    fn lately(&self) -> Vec<&YearFit> {
        const YEARS: usize = 25;
        let mut years = self.fitted();
        years.split_off(years.len().saturating_sub(YEARS))
    }

    pub(super) fn supporting(&self) -> Vec<Figure> {
        let years = self.lately();
        let shown = self.fit.showing.detail.map(|own| own == Shown::Estimate);
        let share = shown.share.then(|| {
            let (title, y) =
                ("Share of people living with HIV who are diagnosed", Axis::percent("Share"));
            self.curve(title, y.with_zero(), &years, |year| year.share_diagnosed)
                .with(Layer::horizontal("95% target", TARGET))
        });
        let cascade = self.cascade().filter(|_| shown.share && !self.fit.lacks_known);
        let wait = self.wait().filter(|_| shown.hidden);
        [cascade, shown.total.then(|| self.infections()), share, self.late(), wait]
            .into_iter()
            .flatten()
            .collect()
    }

    /// For specialists.
    pub(super) fn detail(&self) -> Vec<Figure> {
        let label = "Per undiagnosed person and year";
        let detection =
            self.amount("Detection rate", label, &self.fitted(), |year| year.detection_rate);
        let all = [detection].into_iter().chain(self.stages());
        all.filter(|_| self.fit.showing.detail.hidden == Shown::Estimate).collect()
    }

    /// With migrants, beside those who arrive infected.
    fn infections(&self) -> Figure {
        let years = self.lately();
        let arrivals = |year: &YearFit| year.staged.as_ref()?.arrivals;
        if arrivals(self.fit.last()).is_none() {
            return self
                .amount("New infections", "Infections a year", &years, |year| year.infections);
        }
        let arrivals = |year: &YearFit| arrivals(year).unwrap_or(year.infections);
        let y = Self::amounts("People a year", &years, |year| year.infections);
        Figure::new(
            "New infections here, and arrivals with undiagnosed HIV",
            Axis::whole("Year"),
            y,
        )
        .with(band(&interval_label(self.level), &years, |year| year.infections))
        .with(band(&interval_label(self.level), &years, arrivals).series(1))
        .with(line("Infected here", &years, |year| year.infections))
        .with(line("Arrived", &years, arrivals).series(1).dashed())
    }

    /// In the last year that counts the treated, if any does.
    fn cascade(&self) -> Option<Figure> {
        let treated = latest(&self.fit.years, |own| own.share_treated);
        let year = treated.map_or(self.fit.last(), |own| own.0);
        let staged = year.staged.as_ref()?;
        let (living, diagnosed) = (staged.living_infected, staged.living_diagnosed.estimate);
        let treated = treated.map(|own| own.1 * diagnosed);
        let suppressed =
            treated.zip(staged.indicators.share_suppressed).map(|(all, share)| all * share);
        let steps = [
            ("Living with HIV", Some(living.estimate), f64::NAN),
            ("Diagnosed", Some(diagnosed), TARGET),
            ("On treatment", treated, TARGET * TARGET),
            ("Virally suppressed", suppressed, SUPPRESSED_OF_ALL),
        ];
        let steps: Vec<_> = steps.into_iter().filter(|own| own.1.is_some()).collect();
        let targets =
            steps.iter().zip(0..).map(|(own, row)| (own.2 * living.estimate, f64::from(row)));
        let (title, names) =
            (format!("The cascade of care in {}", year.year), steps.iter().map(|own| own.0));
        let figure =
            Figure::new(title, Axis::linear("People").with_zero(), Axis::categories("", names))
                .with(
                    Layer::bars("People", steps.iter().map(|own| [0.0, own.1.unwrap_or_default()]))
                        .series(5),
                )
                .with(Layer::ranges(interval_label(self.level), [[living.lower, living.upper]]))
                .with(Layer::points("Target", targets).series(1));
        Some(figure)
    }

    fn late(&self) -> Option<Figure> {
        let each = self.lately().into_iter().filter_map(|year| {
            Some((year.year.into(), year.staged.as_ref()?.indicators.late_share?))
        });
        let (shares, y): (Vec<_>, _) =
            (each.collect(), Axis::percent("Share of new diagnoses").with_zero());
        let figure = Figure::new("Late diagnosis (CD4 under 350 or AIDS)", Axis::whole("Year"), y);
        (shares.len() > 1).then(|| figure.with(Layer::line("", shares)))
    }

    fn staged(&self) -> Vec<(f64, &Staged)> {
        self.fitted()
            .into_iter()
            .filter_map(|year| Some((f64::from(year.year), year.staged.as_ref()?)))
            .collect()
    }

    fn stages(&self) -> Option<Figure> {
        let years = Some(self.staged()).filter(|years| !years.is_empty())?;
        let lines = tables::STAGES.iter().enumerate().map(|(stage, name)| {
            let people = |own: &Staged| own.undiagnosed_by_stage[stage].value.estimate;
            Layer::line(*name, years.iter().map(|(year, own)| (*year, people(own)))).series(stage)
        });
        let y = Axis::linear("People at the year's end").with_zero();
        Some(Figure::new("Undiagnosed, by stage", Axis::whole("Year"), y).with_all(lines))
    }

    fn wait(&self) -> Option<Figure> {
        let last = self.fit.last().staged.as_ref()?.years_to_diagnosis;
        let y = Axis::linear("Years, at each year's rates").with_zero();
        let pick = |year: &YearFit| year.staged.as_ref().map_or(last, |own| own.years_to_diagnosis);
        Some(self.curve("From infection to diagnosis", y, &self.lately(), pick))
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
            one("Undiagnosed, projected", |year| year.undiagnosed).with_caption(
                "Infection and detection keep their last rates. The band leaves out any future \
                 change in them.",
            ),
            one("Cumulative diagnoses, projected", |year| year.cumulative.fitted)
                .with(dots(&years, |year| year.cumulative.observed))
                .with_all(threshold),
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

//! The figures of a fit.

use super::result::{GroupFit, bounds, ends};
use super::tables::sizes;
use super::words::{TARGET, share_label};
use crate::parts::comparison;
use crate::verdict::Shown;
use undercount_removal::{Model, Reach, RoundFit};
use undercount_report::format::{exact_percent, interval_label};
use undercount_report::{Axis, Figure, Layer};

/// Steps along the curve of the estimate against the reach.
const CURVE_STEPS: u32 = 24;
const DENSITY_POINTS: usize = 130;

/// Draws one group's figures.
pub(super) struct Painter<'a> {
    pub(super) fit: &'a GroupFit,
    pub(super) model: &'a Model,
    pub(super) level: f64,
}

pub(super) fn overview(fits: &[(&str, &GroupFit)], level: f64) -> Option<Figure> {
    let rows = fits
        .iter()
        .map(|(name, fit)| (*name, bounds(fit.last().fit.infected), fit.showing.lead.total));
    let title = "Living with HIV at the last round";
    comparison(title, Axis::amount("People"), "Median", level, rows.collect())
}

impl Painter<'_> {
    fn by_round(&self, title: &str, y: Axis) -> Figure {
        let periods = self.fit.rounds.iter().map(|round| &round.period);
        Figure::new(title, Axis::categories("Period", periods), y)
    }

    fn rounds(&self) -> impl Iterator<Item = (f64, &RoundFit)> + Clone {
        (0..).map(f64::from).zip(self.fit.rounds.iter().map(|round| &round.fit))
    }

    fn layers(
        &self,
        label: &str,
        shown: Shown,
        pick: fn(&RoundFit) -> Option<[f64; 3]>,
    ) -> Vec<Layer> {
        // A lone round is drawn a little wide, so that it shows.
        let sides: &[f64] = if self.fit.rounds.len() == 1 { &[-0.2, 0.2] } else { &[0.0] };
        let values = self.rounds().filter_map(|(x, round)| Some((x, pick(round)?)));
        let values = values.flat_map(|(x, own)| sides.iter().map(move |side| (x + side, own)));
        let band = Layer::band(
            interval_label(self.level),
            values.clone().map(|(x, own)| (x, own[1], own[2])),
        );
        let line = (shown == Shown::Estimate)
            .then(|| Layer::line(label, values.map(|(x, own)| (x, own[0]))));
        [band].into_iter().chain(line).collect()
    }

    fn is_counted(&self) -> bool {
        self.fit.rounds.iter().all(|round| round.is_counted)
    }

    pub(super) fn infected(&self) -> Option<Figure> {
        let shown = self.fit.showing.detail;
        let found = self.rounds().map(|(x, round)| (x, round.detected as f64));
        let infected =
            self.by_round("People living with HIV, by round", Axis::amount("People")).with_all(
                self.layers("Living with HIV", shown.total, |round| Some(bounds(round.infected))),
            );
        let is_firm = shown.hidden == Shown::Estimate || !self.fit.survey.lacks_register();
        let label = if self.fit.last().knows_diagnosed {
            "Already found"
        } else {
            "Found by these surveys"
        };
        (shown.total != Shown::Withheld).then(|| match self.is_counted() && is_firm {
            false => infected,
            true => infected
                .with_caption("The gap between the two is the hidden part.")
                .with(Layer::line("", found.clone()).series(1).dashed())
                .with(Layer::points(label, found).series(1)),
        })
    }

    pub(super) fn supporting(&self) -> Vec<Figure> {
        let shown = self.fit.showing.detail;
        let increase =
            self.rounds().filter_map(|(x, round)| Some((x, round.increase_percent? / 100.0)));
        let undetected =
            (self.is_counted() && shown.hidden != Shown::Withheld).then(|| {
                self.by_round("Not yet found, by round", Axis::amount("People"))
                    .with_caption("People with HIV who were not known after each round.")
                    .with_all(self.layers("Not yet found", shown.hidden, |round| {
                        Some(bounds(round.undetected))
                    }))
            });
        let increase = (shown.total == Shown::Estimate && self.fit.rounds.len() > 1).then(|| {
            self.by_round("Increase by round", Axis::percent("Increase in the median").with_zero())
                .with_caption("The change in the number living with HIV since the round before.")
                .with_all([Layer::line("", increase.clone()), Layer::points("", increase)])
        });
        [undetected, self.share_found(), increase].into_iter().flatten().collect()
    }

    /// What the scale rests on.
    pub(super) fn of_reach(&self) -> Vec<Figure> {
        let reach = self.fit.reach.as_ref().filter(|reach| !reach.density.is_empty());
        let given = reach.filter(|_| self.fit.showing.detail.total != Shown::Withheld);
        reach
            .map(|own| self.reach(own))
            .into_iter()
            .chain(given.map(|own| self.given_reach(own)))
            .collect()
    }

    fn share_found(&self) -> Option<Figure> {
        let (last, shown) = (self.fit.last(), self.fit.showing.detail.share);
        last.fit.share_found.filter(|_| shown != Shown::Withheld)?;
        let title = format!("{}, by round", share_label(last));
        let figure = self
            .by_round(&title, Axis::percent("Share").with_zero())
            .with_all(self.layers("Share found", shown, |round| round.share_found.map(ends)));
        Some(match last.knows_diagnosed {
            true => figure
                .with_caption(
                    "People with HIV who have been diagnosed: the first of the UNAIDS 95-95-95 \
                     targets.",
                )
                .with(Layer::horizontal(format!("Target, {}", exact_percent(TARGET)), TARGET)),
            false => figure.with_caption("People who were diagnosed elsewhere are not counted."),
        })
    }

    pub(super) fn scale(&self) -> Figure {
        let (names, sizes): (Vec<_>, Vec<_>) = sizes(self.fit).into_iter().unzip();
        let together = sizes.last().map(|size| Layer::vertical("", size[0]));
        Figure::new(
            "What each source says alone",
            Axis::amount("Size of the whole group"),
            Axis::categories("", names),
        )
        .with_caption("Sources that agree have overlapping intervals.")
        .with(Layer::intervals(format!("Median, with {}", interval_label(self.level)), sizes))
        .with_all(together)
    }

    fn reach_axis() -> Axis {
        Axis::percent("Reach of the largest round").or_log()
    }

    fn reach(&self, reach: &Reach) -> Figure {
        // Engines give hundreds of points, and a figure needs far fewer.
        let thinned = |points: &[(f64, f64)]| {
            let stride = points.len().div_ceil(DENSITY_POINTS).max(1);
            points.iter().step_by(stride).chain(points.last()).copied().collect::<Vec<_>>()
        };
        let (posterior, prior) = (thinned(&reach.density), thinned(&reach.prior_density));
        Figure::new(
            "What the data say of the reach",
            Self::reach_axis(),
            Axis::linear("Density of the log reach").with_zero(),
        )
        .with_caption(
            "The reach is the chance that an infected person not yet found is tested in the \
             largest round. The more alike the two curves, the less the data have said.",
        )
        .with(Layer::band("", posterior.iter().map(|&(at, height)| (at, 0.0, height))))
        .with(Layer::line("Posterior", posterior))
        .with(Layer::line("Prior", prior).series(1).dashed())
    }

    fn given_reach(&self, reach: &Reach) -> Figure {
        // Evidence leaves most of its wide range empty.
        let (low, high) = match self.fit.scale.is_empty() {
            true => (reach.prior.lower(), reach.prior.upper()),
            false => (
                reach.prior.lower().max(reach.interval.lower / 3.0),
                reach.prior.upper().min(reach.interval.upper * 3.0),
            ),
        };
        let at =
            |step| low * (high.min(0.999) / low).powf(f64::from(step) / f64::from(CURVE_STEPS));
        let reaches: Vec<_> = (0..=CURVE_STEPS).map(at).collect();
        let sizes = self.model.infected_given_reaches(
            &self.fit.survey,
            self.fit.rounds.len() - 1,
            &reaches,
        );
        let curve: Vec<_> = reaches
            .into_iter()
            .zip(sizes.unwrap_or_default())
            .filter_map(|(at, size)| Some((at, size.ok()?)))
            .collect();
        Figure::new(
            "The estimate if the reach were known",
            Self::reach_axis(),
            Axis::amount(format!("Infected in {}", self.fit.last().period)),
        )
        .with_caption(
            "If you know what share of the group the largest round tested, read the answer off \
             here.",
        )
        .with(Layer::band(
            interval_label(self.level),
            curve.iter().map(|(at, size)| (*at, size.lower, size.upper)),
        ))
        .with(Layer::line("Living with HIV", curve.iter().map(|(at, size)| (*at, size.median))))
    }

    pub(super) fn sensitivity(&self) -> Option<Figure> {
        let (variants, shown) = (&self.fit.sensitivity, self.fit.showing.detail.total);
        let fitted: Vec<_> =
            variants.iter().filter_map(|own| Some((own.label(), own.infected?))).collect();
        let rows =
            fitted.iter().map(|(label, infected)| (label.as_str(), bounds(*infected), shown));
        let x = Axis::amount(format!("Infected in {}", self.fit.last().period));
        let first = fitted.first().filter(|_| shown == Shown::Estimate);
        let title = "How the estimate moves with the assumptions";
        comparison(title, x, "Median", self.level, rows.collect()).map(|figure| {
            figure
                .with_caption("Each row changes one assumption.")
                .with_all(first.map(|row| Layer::vertical("As fitted", row.1.median)))
        })
    }
}

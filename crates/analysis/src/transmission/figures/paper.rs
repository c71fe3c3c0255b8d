//! The four figures of Faissol et al. (2007), for any scenario.

use undercount_report::format::{exact_percent, short};
use undercount_report::{Axis, Figure, Layer};
use undercount_transmission::{Model, Outcome, Scenario, Venue};

const POINTS: usize = 21;

/// The paper's figures for `scenario`. Its patrons are the group with most acts in the venue. A
/// curve that makes no valid scenario is left out.
pub fn paper_figures(model: &Model, scenario: &Scenario) -> Vec<Figure> {
    let Ok(open) = model.evaluate(scenario, Venue::Open) else { return Vec::new() };
    let in_venue = |group: &usize| {
        open.groups[*group].acts
            * scenario
                .get(&format!("groups.{}.venue_share", open.groups[*group].name))
                .unwrap_or(0.0)
    };
    let group =
        (0..open.groups.len()).min_by(|a, b| in_venue(b).total_cmp(&in_venue(a))).unwrap_or(0);
    let painter = Painter { model, scenario, group, open: &open };
    let by_mixing =
        (open.groups.len() > 1).then(|| [painter.mixing(), painter.condoms(), painter.syphilis()]);
    by_mixing.into_iter().flatten().chain([painter.reduction()]).collect()
}

struct Painter<'a> {
    model: &'a Model,
    scenario: &'a Scenario,
    group: usize,
    open: &'a Outcome,
}

impl Painter<'_> {
    fn path(&self, key: &str) -> String {
        format!("groups.{}.{key}", self.scenario.groups()[self.group])
    }

    fn frame(&self, title: &str) -> Figure {
        let x = format!(
            "Share of the non-main acts of {} that are with each other",
            self.scenario.groups()[self.group]
        );
        Figure::new(title, Axis::percent(x), Axis::percent("Attack rate"))
    }

    /// The attack rate, from the least share of acts within the group that the others can absorb.
    fn curve(&self, label: String, changes: &[(&str, f64)]) -> Option<Layer> {
        let (own, all) = (
            self.open.groups[self.group].acts,
            self.open.groups.iter().map(|group| group.acts).sum::<f64>(),
        );
        let least = if own > 0.0 { (2.0 - all / own).clamp(0.0, 0.99) } else { 0.0 };
        let sweep = self
            .model
            .sweep(&self.scenario.with_all(changes).ok()?)
            .along(&self.path("within_share"), least, 1.0, POINTS)
            .ok()?;
        Some(Layer::line(
            label,
            sweep.points().filter_map(|point| Some((point.values[0], point.open_attack_rate?))),
        ))
    }

    fn marker(&self, venue: Venue, reduction: f64) -> Option<(f64, f64)> {
        let outcome = self
            .model
            .evaluate(&self.scenario.with("closure.act_reduction", reduction).ok()?, venue)
            .ok()?;
        Some((outcome.groups[self.group].mixing[self.group], outcome.attack_rate?))
    }

    fn mixing(&self) -> Figure {
        self.frame("Attack rate against mixing")
            .with_all(self.curve(String::new(), &[]))
            .with(Layer::points("Venue open", self.marker(Venue::Open, 0.0)).series(1))
            .with(Layer::points("Venue closed", self.marker(Venue::Closed, 0.0)).series(2))
            .with_caption(
                "The number of acts is the same everywhere. After Figure 1 of Faissol et al. \
                 (2007).",
            )
    }

    fn condoms(&self) -> Figure {
        let path = self.path("condom_use");
        let levels = [0.0, 0.05, 0.1].map(|gain| self.scenario.get(&path).unwrap_or(0.0) + gain);
        let curves = levels.into_iter().enumerate().filter_map(|(i, level)| {
            Some(
                self.curve(format!("Condom use {}", exact_percent(level)), &[(&path, level)])?
                    .series(i),
            )
        });
        let closures = [0.25, 0.5, 1.0].into_iter().zip(3..).map(|(share, i)| {
            Layer::points(
                format!("Closed, {} of its acts stop", exact_percent(share)),
                self.marker(Venue::Closed, share),
            )
            .series(i)
        });
        self.frame("More condom use against fewer acts")
            .with_all(curves)
            .with_all(closures)
            .with_caption("After Figure 2 of Faissol et al. (2007).")
    }

    fn syphilis(&self) -> Figure {
        let own = self.scenario.get("syphilis.prevalence").unwrap_or(0.0);
        let curves = [(own, None), (0.05, None), (0.1, None), (0.1, Some(15.0))]
            .into_iter()
            .enumerate()
            .filter_map(|(i, (prevalence, multiplier))| {
                let label = format!(
                    "Syphilis {}{}",
                    exact_percent(prevalence),
                    multiplier.map_or(String::new(), |by| format!(", multiplier {}", short(by)))
                );
                let changes: Vec<_> = [("syphilis.prevalence", prevalence)]
                    .into_iter()
                    .chain(multiplier.map(|by| ("syphilis.multiplier", by)))
                    .collect();
                Some(self.curve(label, &changes)?.series(i))
            });
        self.frame("The effect of syphilis")
            .with_all(curves)
            .with_caption("After Figure 3 of Faissol et al. (2007).")
    }

    fn reduction(&self) -> Figure {
        let shares = (0..POINTS).map(|i| i as f64 / (POINTS - 1) as f64);
        Figure::new(
            "Closure against the acts that it stops",
            Axis::percent("Share of the venue's acts that stop"),
            Axis::percent("Attack rate"),
        )
        .with(Layer::line(
            "Venue closed",
            shares.filter_map(|share| Some((share, self.marker(Venue::Closed, share)?.1))),
        ))
        .with_all(self.open.attack_rate.map(|rate| Layer::horizontal("Venue open", rate)))
        .with_caption(
            "The two break even where the lines cross. After Figure 4 of Faissol et al. (2007).",
        )
    }
}

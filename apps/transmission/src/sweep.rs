//! `--sweep`: its flag, and its results in each form.

use serde::ser::{Serialize, SerializeStruct, Serializer};
use undercount_cli::data::{Frame, Value};
use undercount_cli::report::format::{MISSING, optional, short};
use undercount_cli::report::{Axis, Figure, Layer, Section, Table};
use undercount_cli::{Failure, Progress, json, parse};
use undercount_transmission::{Model, Scenario, Sweep, SweepPoint};

/// How many values of the first and the second input a figure shows, and a table.
const DRAWN: [usize; 2] = [101, 6];
const LISTED: [usize; 2] = [21, 7];

#[derive(Debug, Clone)]
pub(crate) struct SweepAxis(String, f64, f64, usize);

pub(crate) fn axis(text: &str) -> Result<SweepAxis, String> {
    let form = "write it as PATH=LO:HI:N, such as hiv.per_act_risk=0.005:0.03:6";
    let (path, values) = parse::assignment(text).map_err(|_| form)?;
    let [low, high, count] = values.split(':').collect::<Vec<_>>()[..] else {
        return Err(form.into());
    };
    Ok(SweepAxis(
        path,
        parse::number(low)?,
        parse::number(high)?,
        count.trim().parse().map_err(|_| form)?,
    ))
}

/// A sweep whose points are made as they are written, so that none need be held.
pub(crate) struct Grid(Sweep);

struct Points<'a>(&'a Grid);

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.points())
    }
}

impl Serialize for Grid {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let axes = self.0.axes().map(|(range, count)| json!({ "path": range.path, "low": range.low, "high": range.high, "count": count }));
        let mut object = serializer.serialize_struct("Grid", 2)?;
        object.serialize_field("axes", &axes.collect::<Vec<_>>())?;
        object.serialize_field("points", &Points(self))?;
        object.end()
    }
}

impl Grid {
    pub(crate) fn new(
        model: &Model,
        scenario: &Scenario,
        axes: &[SweepAxis],
    ) -> Result<Option<Self>, Failure> {
        if axes.len() > 2 {
            return Err(Failure::flag(
                "--sweep",
                "give it once, or twice for a grid; [ranges] in the scenario vary any number of inputs",
            ));
        }
        let sweep = axes
            .iter()
            .try_fold(model.sweep(scenario), |sweep, SweepAxis(path, low, high, count)| {
                sweep.along(path, *low, *high, *count)
            });
        let sweep = sweep.map_err(|error| Failure::flag("--sweep", error))?;
        Ok((!axes.is_empty()).then_some(Self(sweep)))
    }

    fn points(&self) -> impl Iterator<Item = SweepPoint> {
        let progress = Progress::new("Sweeping", self.0.size() as u64);
        self.0.points().zip(1..).map(move |(point, done): (_, u64)| {
            (done % 4_096 == 0).then(|| progress.advance(4_096));
            point
        })
    }

    fn paths(&self) -> Vec<&str> {
        self.0.axes().map(|(range, _)| range.path.as_str()).collect()
    }

    pub(crate) fn frame(&self) -> Frame<'_> {
        let rows = self.points().map(|point| {
            let numbers = point.values.into_iter().map(Some).chain([
                point.open_attack_rate,
                point.closed_attack_rate,
                point.difference,
            ]);
            let texts = [
                point.balanced.map(|balanced| if balanced { "" } else { "unbalanced" }),
                point.error.as_deref(),
            ];
            numbers.map(Value::from).chain(texts.map(Value::from)).collect()
        });
        Frame::new(
            self.paths().into_iter().chain([
                "open_attack_rate",
                "closed_attack_rate",
                "difference",
                "warnings",
                "error",
            ]),
            rows,
        )
    }

    /// Evenly spread points, at most `most` along each axis: a list for each value of the second.
    fn sample(&self, most: [usize; 2]) -> Vec<Vec<SweepPoint>> {
        let counts = [0, 1].map(|axis| self.0.axes().nth(axis).map_or(1, |(_, count)| count));
        let picks = |axis: usize| {
            (0..counts[axis].min(most[axis]))
                .map(move |i| i * (counts[axis] - 1) / (counts[axis].min(most[axis]) - 1).max(1))
        };
        picks(1)
            .map(|second| picks(0).map(|first| self.0.point(first + second * counts[0])).collect())
            .collect()
    }

    /// The first fault among a spread of points, its corners included.
    pub(crate) fn fault(&self) -> Option<String> {
        self.sample(LISTED).into_iter().flatten().find_map(|point| point.error)
    }

    pub(crate) fn section(&self, figures: bool) -> Section {
        let (paths, listed) = (self.paths(), self.sample(LISTED));
        let gap = |point: &SweepPoint| {
            let mark = if point.balanced == Some(false) { " *" } else { "" };
            point.difference.map_or(MISSING.into(), |gap| crate::tables::signed(gap) + mark)
        };
        let (table, note) = match paths[..] {
            [first, second] => {
                let headers = [first.to_owned()]
                    .into_iter()
                    .chain(listed.iter().map(|line| short(line[0].values[1])));
                let row = |i: usize| {
                    [short(listed[0][i].values[0])]
                        .into_iter()
                        .chain(listed.iter().map(|line| gap(&line[i])))
                        .collect()
                };
                (
                    Table::new(headers, (0..listed[0].len()).map(row)),
                    format!(
                        "Cells are new infections when closed, less those when open. Columns are values of {second}."
                    ),
                )
            }
            _ => {
                let rates = |point: &SweepPoint| {
                    [point.open_attack_rate, point.closed_attack_rate]
                        .map(|rate| optional(rate, crate::tables::rate))
                };
                let rows = listed[0].iter().map(|point| {
                    [&[short(point.values[0])][..], &rates(point), &[gap(point)]].concat()
                });
                (
                    Table::new(
                        [paths[0], "Attack rate, open", "Attack rate, closed", "Closed less open"],
                        rows,
                    ),
                    "The last column counts new infections.".into(),
                )
            }
        };
        let notes = [
            Some(note),
            listed.iter().flatten().any(|point| point.balanced == Some(false)).then(|| {
                "At a *, the groups' reports of their acts together cannot both hold.".into()
            }),
            (listed.iter().flatten().count() < self.0.size())
                .then(|| "These are some of the points; --format csv gives them all.".into()),
        ];
        Section::new("Sweep")
            .figures(figures.then(|| self.figure()))
            .table(table)
            .text(notes.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    fn figure(&self) -> Figure {
        let (paths, lines) = (self.paths(), self.sample(DRAWN));
        let line = |label: String, points: &[SweepPoint], pick: fn(&SweepPoint) -> Option<f64>| {
            Layer::line(
                label,
                points.iter().filter_map(|point| Some((point.values[0], pick(point)?))),
            )
        };
        let Some(second) = paths.get(1) else {
            return Figure::new(
                "Attack rate over the sweep",
                Axis::linear(paths[0]),
                Axis::percent("Attack rate"),
            )
            .with(line("Open".into(), &lines[0], |point| point.open_attack_rate))
            .with(
                line("Closed".into(), &lines[0], |point| point.closed_attack_rate)
                    .series(1)
                    .dashed(),
            );
        };
        let layers = lines.iter().enumerate().map(|(i, points)| {
            line(short(points[0].values[1]), points, |point| point.difference).series(i)
        });
        Figure::new(
            "What closure adds, over the sweep",
            Axis::linear(paths[0]),
            Axis::linear("New infections, closed less open"),
        )
        .with_all(layers)
        .with(Layer::horizontal("", 0.0))
        .with_caption(format!("Each line is a value of {second}. Above zero, closure does harm."))
    }
}

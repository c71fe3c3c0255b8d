//! The tables of a sweep.

use crate::transmission::result::{Grid, LISTED};
use crate::transmission::words::{rate, signed};
use undercount_data::{Frame, Value};
use undercount_report::Table;
use undercount_report::format::{MISSING, optional, short};
use undercount_transmission::SweepPoint;

pub(crate) fn frame(grid: &Grid) -> Frame<'_> {
    let rows = grid.points().map(|point| {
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
    let found = ["open_attack_rate", "closed_attack_rate", "difference", "warnings", "error"];
    Frame::new(grid.paths().into_iter().chain(found), rows)
}

/// Some of the points, and a note on how to read them.
pub(crate) fn listed(grid: &Grid, name: fn(&str) -> String) -> (Table, String) {
    let paths: Vec<_> = grid.paths().into_iter().map(name).collect();
    let listed = grid.sample(LISTED);
    let gap = |point: &SweepPoint| {
        let mark = if point.balanced == Some(false) { " *" } else { "" };
        point.difference.map_or(MISSING.into(), |gap| signed(gap) + mark)
    };
    let (table, note) = match &paths[..] {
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
                    "Cells are new infections when closed, less those when open. Columns are \
                     values of {second}."
                ),
            )
        }
        _ => {
            let rates = |point: &SweepPoint| {
                [point.open_attack_rate, point.closed_attack_rate]
                    .map(|value| optional(value, rate))
            };
            let rows = listed[0].iter().map(|point| {
                [&[short(point.values[0])][..], &rates(point), &[gap(point)]].concat()
            });
            (
                Table::new(
                    [&paths[0], "Attack rate, open", "Attack rate, closed", "Closed less open"],
                    rows,
                ),
                "The last column counts new infections.".into(),
            )
        }
    };
    let notes =
        [
            Some(note),
            listed.iter().flatten().any(|point| point.balanced == Some(false)).then(|| {
                "At a *, the groups' reports of their acts together cannot both hold.".into()
            }),
            (listed.iter().flatten().count() < grid.sweep.size())
                .then(|| "These are some of the points; the CSV has them all.".into()),
        ];
    (table, notes.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

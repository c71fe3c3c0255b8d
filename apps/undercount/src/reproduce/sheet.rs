//! Collects one publication's computed values, and judges them against the printed ones.

use super::printed::{Number, Printed, PrintedTable, Reason};
use serde::Serialize;
use std::collections::BTreeMap;
use undercount_cli::report::Figure;

/// The largest relative difference that counts as close.
pub(super) const CLOSE: f64 = 0.02;

/// A fault in the bundled files, which the tests rule out.
pub(super) type Problem = Box<dyn std::error::Error>;

#[derive(Clone, Copy)]
pub(super) struct Simulations {
    pub(super) data_sets: u32,
    pub(super) seed: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Verdict {
    Matches,
    Close,
    Differs,
}

impl Verdict {
    pub(super) const ALL: [Self; 3] = [Self::Matches, Self::Close, Self::Differs];

    fn of(printed: Number<'_>, ours: Option<f64>) -> Self {
        let half_a_digit = 0.500_001 * 0.1_f64.powi(printed.decimals() as i32);
        match ours.map(|ours| (ours - printed.value()).abs()) {
            Some(gap) if gap <= half_a_digit => Self::Matches,
            Some(gap) if gap <= CLOSE * printed.value().abs() => Self::Close,
            _ => Self::Differs,
        }
    }

    pub(super) fn word(self) -> &'static str {
        ["matches", "close", "differs"][self as usize]
    }
}

#[derive(Serialize)]
pub(super) struct Cell {
    pub(super) column: String,
    pub(super) printed: f64,
    pub(super) ours: Option<f64>,
    pub(super) verdict: Verdict,
    #[serde(skip)]
    pub(super) as_printed: String,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub(super) label: String,
    /// The worst of its cells.
    pub(super) verdict: Verdict,
    pub(super) reason: Option<Reason>,
    pub(super) cells: Vec<Cell>,
}

#[derive(Serialize)]
pub(super) struct Comparison {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) note: Option<String>,
    pub(super) rows: Vec<Row>,
    #[serde(skip)]
    pub(super) columns: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Publication {
    pub(super) name: &'static str,
    pub(super) title: String,
    pub(super) citation: String,
    pub(super) method: String,
    pub(super) tables: Vec<Comparison>,
    #[serde(skip)]
    pub(super) figures: Vec<Figure>,
}

pub(super) struct Sheet {
    name: &'static str,
    printed: Printed,
    /// By table and row.
    ours: BTreeMap<(String, String), Vec<Option<f64>>>,
    pub(super) simulations: Option<Simulations>,
    /// A remark on a table, by its id.
    pub(super) notes: BTreeMap<String, String>,
    pub(super) figures: Vec<Figure>,
}

impl Sheet {
    pub(super) fn new(
        name: &'static str,
        mut printed: Printed,
        simulations: Option<Simulations>,
    ) -> Self {
        printed.tables.retain(|table| simulations.is_some() || !table.simulated);
        Self {
            name,
            printed,
            ours: BTreeMap::new(),
            simulations,
            notes: BTreeMap::new(),
            figures: Vec::new(),
        }
    }

    /// Records a row's computed values. `None` is a value that the stated method does not give.
    pub(super) fn put(
        &mut self,
        table: &str,
        row: &str,
        values: impl IntoIterator<Item = impl Into<Option<f64>>>,
    ) {
        self.ours.insert((table.into(), row.into()), values.into_iter().map(Into::into).collect());
    }

    /// Records rows of one value each.
    pub(super) fn put_each<const N: usize>(
        &mut self,
        table: &str,
        rows: [(&str, impl Into<Option<f64>>); N],
    ) {
        rows.into_iter().for_each(|(row, value)| self.put(table, row, [value]));
    }

    fn table(&self, id: &str) -> Option<&PrintedTable> {
        self.printed.tables.iter().find(|table| table.id == id)
    }

    /// A printed value, for figures and for the tables that check a paper's own arithmetic.
    pub(super) fn printed(&self, table: &str, row: &str, column: usize) -> f64 {
        self.table(table)
            .and_then(|table| table.row(row).get(column).copied())
            .map_or(f64::NAN, Number::value)
    }

    pub(super) fn quoted(&self, table: &str) -> Vec<f64> {
        self.table(table).map(|table| table.quoted.clone()).unwrap_or_default()
    }

    /// Fails if a row was not computed, or differs with no reason on file.
    pub(super) fn compare(self) -> Result<Publication, Problem> {
        let tables = self.printed.tables.iter().map(|table| {
            Ok(Comparison {
                id: table.id.clone(),
                title: table.title.clone(),
                note: self.notes.get(&table.id).cloned(),
                rows: table
                    .rows
                    .keys()
                    .map(|label| self.compare_row(table, label))
                    .collect::<Result<_, Problem>>()?,
                columns: table.columns.clone(),
            })
        });
        let tables = tables.collect::<Result<_, Problem>>()?;
        let Printed { title, citation, method, .. } = self.printed;
        Ok(Publication { name: self.name, title, citation, method, tables, figures: self.figures })
    }

    fn compare_row(&self, table: &PrintedTable, label: &str) -> Result<Row, Problem> {
        let fault = |problem: &str| format!("{}, {}, {label} {problem}", self.name, table.id);
        let printed = table.row(label);
        let ours = self
            .ours
            .get(&(table.id.clone(), label.into()))
            .filter(|ours| ours.len() == printed.len());
        let ours = ours.ok_or_else(|| fault("was not computed"))?;
        let cells: Vec<_> = (table.columns.iter().zip(printed).zip(ours))
            .map(|((column, printed), &ours)| Cell {
                column: column.clone(),
                printed: printed.value(),
                ours,
                verdict: Verdict::of(printed, ours),
                as_printed: printed.0.into(),
            })
            .collect();
        let verdict = cells.iter().map(|cell| cell.verdict).max().unwrap_or(Verdict::Matches);
        let on_file = table
            .reasons
            .get(label)
            .or(table.reason.as_ref())
            .and_then(|key| self.printed.reasons.get(key));
        let reason = (verdict != Verdict::Matches)
            .then(|| on_file.cloned().ok_or_else(|| fault("differs, and no reason is on file")));
        Ok(Row { label: label.into(), verdict, reason: reason.transpose()?, cells })
    }
}

#[cfg(test)]
mod tests {
    use super::{Number, Verdict};

    #[test]
    fn a_match_is_judged_at_the_printed_precision() {
        let verdicts =
            [("2", 1.7), ("2.0", 1.7), ("1,000", 1019.0), ("1,000", 1021.0), ("0.283", 0.2834)]
                .map(|(printed, ours)| Verdict::of(Number(printed), Some(ours)).word());
        assert_eq!(verdicts, ["matches", "differs", "close", "differs", "matches"]);
        assert_eq!(Verdict::of(Number("0"), None), Verdict::Differs);
    }
}

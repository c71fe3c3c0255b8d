//! One table of draws: which columns and rows hold them.

use super::cmdstan::StanSettings;
use crate::grid::Grid;
use crate::number::{Readings, is_missing};
use crate::quote::{listed, quoted};
use crate::table::load;
use crate::{DecimalMark, Error, Notice, ReadOptions, Source};
use std::collections::HashSet;

const CHAIN: [&str; 2] = [".chain", "chain"];
/// In order of preference: posterior's `.draw` runs on across chains.
const DRAW: [&str; 5] = [".iteration", "draw", "iteration", ".draw", "iter"];

pub(super) struct File {
    pub(super) grid: Grid,
    header: usize,
    pub(super) first_row: usize,
    /// 1 if each row starts with a name that the header has no cell for.
    pub(super) shift: usize,
    pub(super) chain: Option<usize>,
    pub(super) draw: Option<usize>,
    pub(super) variables: Vec<usize>,
    decimal: DecimalMark,
}

impl File {
    pub(super) fn read(
        source: &Source,
        options: &ReadOptions,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let mapped = |role: &str| {
            options.columns.iter().find(|pair| pair.0 == role).map(|pair| pair.1.as_str())
        };
        let find = |grid: &Grid, row: usize, role: &str, names: &[&str]| {
            let position =
                |name: &str| grid.cells(row).position(|cell| cell.eq_ignore_ascii_case(name));
            mapped(role).map_or_else(|| names.iter().find_map(|name| position(name)), position)
        };
        let labelled = |grid: &Grid| {
            (0..grid.len().min(20))
                .find(|&row| grid.width(row) > 1 && find(grid, row, "chain", &CHAIN).is_some())
        };
        let grid = load(source, options, notices, true, |grid| {
            (usize::from(labelled(grid).is_some()), labelled(grid).is_some())
        })?;
        let header = labelled(&grid).unwrap_or(0);
        let (chain, draw) =
            (find(&grid, header, "chain", &CHAIN), find(&grid, header, "draw", &DRAW));
        let fail = |problem: String| Err(Error::new(grid.place(header), problem));
        if let Some((role, name)) = options.columns.iter().find(|(role, _)| {
            (role != "chain" || chain.is_none()) && (role != "draw" || draw.is_none())
        }) {
            return fail(format!(
                "{} cannot be read as {}; the roles are \"chain\" and \"draw\", and the headers are {}",
                quoted(name),
                quoted(role),
                listed(grid.cells(header))
            ));
        } else if grid
            .cells(header)
            .all(|cell| cell.split_whitespace().all(|word| word.parse::<f64>().is_ok()))
        {
            return fail(
                "the first row must name the variables; for CODA output, give the index file"
                    .into(),
            );
        }
        let is_variable = |&column: &usize| {
            let name = grid.cell(header, column);
            let reserved = name.ends_with("__")
                || [".draw", ".iteration", ".log_weight", "Unnamed: 0"].contains(&name);
            !name.is_empty() && !reserved && ![chain, draw].contains(&Some(column))
        };
        let variables: Vec<_> = (0..grid.width(header)).filter(is_variable).collect();
        let mut names = HashSet::new();
        if let Some(&column) =
            variables.iter().find(|&&column| !names.insert(grid.cell(header, column)))
        {
            return fail(format!(
                "two columns are headed {}; rename one",
                quoted(grid.cell(header, column))
            ));
        }
        let stan = StanSettings::read(source);
        let first_row = (header + 1).saturating_add(stan.warm_up_rows);
        if variables.is_empty() || first_row >= grid.len() {
            return fail(
                "there are no draws of any variable under this header; the file may be truncated"
                    .into(),
            );
        } else if let Some(expected) = stan.rows.filter(|&rows| grid.len() - first_row < rows) {
            return fail(format!(
                "the file is truncated: its comments promise {expected} draws and it holds {}",
                grid.len() - first_row
            ));
        }
        let shift =
            usize::from(grid.rows_quoted && grid.width(first_row) == grid.width(header) + 1);
        let commas = grid.delimiter.is_some_and(|mark| mark != b',')
            && (first_row..grid.len()).take(50).any(|row| {
                grid.cells(row)
                    .any(|cell| Readings::new(cell).evidence() == Some(DecimalMark::Comma))
            });
        let decimal =
            options.decimal.unwrap_or(if commas { DecimalMark::Comma } else { DecimalMark::Point });
        let mut file = Self { grid, header, first_row, shift, chain, draw, variables, decimal };
        file.check_widths()?;
        file.drop_text_columns(notices);
        Ok(file)
    }

    /// A column with text and not one number is a label or a remark, unless all are such.
    fn drop_text_columns(&mut self, notices: &mut Vec<Notice>) {
        let file = &*self;
        let values =
            |column| (file.first_row..file.grid.len()).map(move |row| file.value(row, column));
        let (text, numeric): (Vec<_>, Vec<_>) = self.variables.iter().partition(|&&column| {
            values(column).flatten().all(f64::is_nan) && values(column).any(|value| value.is_err())
        });
        if !text.is_empty() && !numeric.is_empty() {
            let names = listed(text.iter().map(|&column| self.grid.cell(self.header, column)));
            notices.push(Notice::new(
                "skipped-column",
                format!("left out for holding no numbers: {names}"),
            ));
            self.variables = numeric;
        }
    }

    fn check_widths(&self) -> Result<(), Error> {
        let (least, most) = (
            self.grid.filled_width(self.header) + self.shift,
            self.grid.width(self.header) + self.shift,
        );
        let ragged =
            |&row: &usize| self.grid.width(row) < least || self.grid.filled_width(row) > most;
        match (self.first_row..self.grid.len())
            .find(ragged)
            .filter(|_| self.grid.delimiter.is_some())
        {
            Some(row) => Err(Error::new(
                self.grid.place(row),
                format!(
                    "this row has {} cells and the header has {least}; the file is truncated or damaged",
                    self.grid.width(row)
                ),
            )),
            None => Ok(()),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|&column| self.grid.cell(self.header, column))
    }

    #[inline]
    pub(super) fn value(&self, row: usize, column: usize) -> Result<f64, Error> {
        let text = self.grid.cell(row, column + self.shift);
        let plain = text
            .parse()
            .ok()
            .filter(|value: &f64| self.decimal == DecimalMark::Point || !value.is_finite());
        plain.map_or_else(|| self.spelt(row, column, text), Ok)
    }

    #[cold]
    fn spelt(&self, row: usize, column: usize, text: &str) -> Result<f64, Error> {
        let value = || match text {
            _ if is_missing(text) => Some(f64::NAN),
            "TRUE" | "True" | "true" => Some(1.0),
            "FALSE" | "False" | "false" => Some(0.0),
            _ => Some(Readings::new(text)).filter(|readings| !readings.percent)?.with(self.decimal),
        };
        value().ok_or_else(|| {
            let place = self.grid.place(row).with_column(self.grid.cell(self.header, column));
            Error::new(
                place,
                format!("{} is not a number; correct it, or remove the column", quoted(text)),
            )
        })
    }
}

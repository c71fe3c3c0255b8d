//! The one table reader: from a source to cells with roles, read as numbers.

use crate::grid::Grid;
use crate::header::{Header, Kind, Schema};
use crate::number::{Readings, is_missing};
use crate::quote::{listed, quoted};
use crate::{DecimalMark, Error, Hint, Notice, ReadOptions, Source, delimited, encoding, workbook};

const LARGEST_COUNT: f64 = 1e9;

pub(crate) struct Table {
    pub(crate) grid: Grid,
    pub(crate) header: Header,
    /// 1 if each row starts with a name that the header has no cell for.
    pub(crate) shift: usize,
    /// The grid's rows that are data.
    pub(crate) rows: Vec<usize>,
    pub(crate) notices: Vec<Notice>,
    /// The decimal mark, if the user gave it or the file shows it.
    decimal: Option<DecimalMark>,
    /// Whether some count is written with digits alone.
    has_bare_counts: bool,
}

/// The grid to read. `rate` gives a grid's count of wanted headers, and whether that is all of them.
pub(crate) fn load(
    source: &Source,
    options: &ReadOptions,
    notices: &mut Vec<Notice>,
    comments: bool,
    rate: impl Fn(&Grid) -> (usize, bool),
) -> Result<Grid, Error> {
    let grid = if source.is_zip() {
        let sheets = workbook::sheets(source, options)?;
        let complete: Vec<_> =
            sheets.iter().filter(|(_, grid)| rate(grid).1).map(|(name, _)| name.as_str()).collect();
        if complete.len() > 1 {
            return Err(Error::new(
                &source.name,
                format!("the sheets {} each hold such a table", listed(complete)),
            )
            .with_hint(Hint::Sheet));
        }
        let grids = sheets.into_iter().rev().map(|(_, grid)| grid);
        grids.max_by_key(|grid| (rate(grid).1, rate(grid).0)).unwrap_or_default()
    } else if options.sheet.is_some() {
        return Err(Error::new(
            &source.name,
            "a sheet was chosen, but this is a text file and has none",
        ));
    } else {
        delimited::split(
            &source.name,
            &encoding::decode(source, options, notices)?,
            options,
            comments,
            |grid| rate(grid).0,
        )?
    };
    if grid.len() == 0 {
        return Err(Error::new(
            &source.name,
            "the file is empty; it needs a header row and rows of data",
        ));
    }
    Ok(grid)
}

impl Table {
    pub(crate) fn read(
        source: &Source,
        schema: &Schema,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let mut notices = Vec::new();
        let grid = load(source, options, &mut notices, false, |grid| {
            let (_, found, complete) = schema.best_row(grid, options);
            (found, complete)
        })?;
        let header = schema.header(&grid, options)?;
        Self::new(grid, header, options, notices)
    }

    pub(crate) fn new(
        grid: Grid,
        header: Header,
        options: &ReadOptions,
        notices: Vec<Notice>,
    ) -> Result<Self, Error> {
        let mut table = Self {
            grid,
            header,
            shift: 0,
            rows: Vec::new(),
            notices,
            decimal: options.decimal,
            has_bare_counts: false,
        };
        table.sift_rows()?;
        table.weigh_decimal_marks();
        Ok(table)
    }

    fn weigh_decimal_marks(&mut self) {
        let (mut point, mut comma) = (false, false);
        for &(role, column) in self.header.columns.iter().filter(|(role, _)| role.1 != Kind::Label)
        {
            for &row in &self.rows {
                let text = self.grid.cell(row, column + self.shift);
                let evidence = Readings::new(text).evidence();
                point |= evidence == Some(DecimalMark::Point);
                comma |= evidence == Some(DecimalMark::Comma);
                self.has_bare_counts |= role.1 == Kind::Count && text.parse::<u32>().is_ok();
            }
        }
        // A sheet's own numbers say nothing of how its text cells were typed.
        if point != comma && self.grid.delimiter.is_some() {
            self.decimal =
                self.decimal.or(Some(if point { DecimalMark::Point } else { DecimalMark::Comma }));
        }
    }

    fn find(&self, role: &str) -> Option<(Kind, usize)> {
        self.header
            .columns
            .iter()
            .find(|(known, _)| known.0 == role)
            .map(|&(role, column)| (role.1, column))
    }

    pub(crate) fn has(&self, role: &str) -> bool {
        self.find(role).is_some()
    }

    /// Empty if the table has no such column.
    pub(crate) fn text(&self, row: usize, role: &str) -> &str {
        self.find(role).map_or("", |(_, column)| self.grid.cell(row, column + self.shift))
    }

    /// The header of a role's column, or the role's own name if there is none.
    pub(crate) fn heading<'a>(&'a self, role: &'a str) -> &'a str {
        self.find(role).map_or(role, |(_, column)| self.grid.cell(self.header.row, column))
    }

    pub(crate) fn error(&self, row: usize, role: &str, problem: impl std::fmt::Display) -> Error {
        Error::new(self.grid.place(row).with_column(self.heading(role)), problem)
    }

    /// The cell's value, checked against its role's kind; `None` if it is missing.
    pub(crate) fn number(&self, row: usize, role: &str) -> Result<Option<f64>, Error> {
        let text = self.text(row, role);
        let Some((kind, _)) = self.find(role).filter(|_| !is_missing(text)) else {
            return Ok(None);
        };
        let fail = |problem: &str| self.error(row, role, format!("{} {problem}", quoted(text)));
        let readings = Readings::new(text);
        let value = match (readings.point, readings.comma) {
            (None, None) if text.starts_with(['<', '>', '≤', '≥', '*']) => {
                return Err(fail(
                    "is a suppressed or bounded value; put in the real number, or leave the whole row blank",
                ));
            }
            (None, None) => return Err(fail("is not a number; correct it")),
            (Some(a), Some(b)) if a != b => self.settle(kind, text, readings).ok_or_else(|| {
                fail(&format!("could mean {} or {}", a.min(b), a.max(b)))
                    .with_hint(Hint::DecimalMark)
            })?,
            (Some(value), _) | (_, Some(value)) => value,
        };
        let value = if readings.percent && kind == Kind::Share { value / 100.0 } else { value };
        Err(fail(match kind {
            _ if value < 0.0 => "is negative; it must be 0 or more",
            Kind::Count | Kind::Amount if readings.percent => {
                "is a percentage, but this column needs the number itself"
            }
            Kind::Count | Kind::Amount if value > LARGEST_COUNT => "is over the limit of 10^9",
            Kind::Count if value.fract() != 0.0 => {
                "is not a whole number; this column counts people"
            }
            Kind::Share if value > 1.0 => {
                "is above 1; write a share such as 0.9, or 90% with its sign"
            }
            Kind::Percent if value > 100.0 => "is above 100%; correct it",
            _ => return Ok(Some(value.abs())),
        }))
    }

    /// Chooses between 1234 and 1.234 for a cell such as "1,234", if anything can.
    fn settle(&self, kind: Kind, text: &str, readings: Readings) -> Option<f64> {
        let (a, b) = readings.point.zip(readings.comma)?;
        let (small, large) = (a.min(b), a.max(b));
        let commas_separate = self.grid.delimiter == Some(b',');
        match kind {
            Kind::Share | Kind::Percent => Some(small),
            _ if self.decimal.is_some() => readings.with(self.decimal?),
            Kind::Count if commas_separate && text.contains('.') => {
                (small.fract() == 0.0 && !self.has_bare_counts).then_some(small)
            }
            _ if commas_separate => readings.point,
            Kind::Count if small.fract() != 0.0 || self.has_bare_counts => Some(large),
            Kind::Count => self.column_shows_thousands().then_some(large),
            _ => None,
        }
    }

    /// Whether some count would be fractional unless its mark separates thousands.
    fn column_shows_thousands(&self) -> bool {
        let counts = self.header.columns.iter().filter(|(role, _)| role.1 == Kind::Count);
        let mut cells = counts.flat_map(|(role, _)| {
            self.rows.iter().take(1_000).map(|&row| Readings::new(self.text(row, role.0)))
        });
        cells.any(|cell| cell.point.zip(cell.comma).is_some_and(|(a, b)| a.min(b).fract() != 0.0))
    }

    pub(crate) fn count(&self, row: usize, role: &str) -> Result<Option<u64>, Error> {
        Ok(self.number(row, role)?.map(|count| count as u64))
    }

    /// Two cells that must both be given, or both be missing.
    pub(crate) fn pair(&self, row: usize, roles: [&str; 2]) -> Result<Option<(f64, f64)>, Error> {
        let (missing, given) = match (self.number(row, roles[0])?, self.number(row, roles[1])?) {
            (Some(_), None) => (roles[1], roles[0]),
            (None, Some(_)) => (roles[0], roles[1]),
            (first, second) => return Ok(first.zip(second)),
        };
        let problem = format!(
            "{missing} is missing though {given} is {}; fill it in, or leave both blank to skip the row",
            self.text(row, given)
        );
        Err(self.error(row, missing, problem))
    }
}

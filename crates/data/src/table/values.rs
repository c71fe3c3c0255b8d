//! Reads cells as numbers.

use super::sheet::Table;
use crate::layout::{Kind, Role};
use crate::number::{Readings, is_missing, is_suppressed};
use crate::quote::quoted;
use crate::{DecimalMark, Error, Hint};

const LARGEST_COUNT: f64 = 1e9;

impl Table<'_> {
    /// The cell without the percentage that follows its count under a header such as `n (%)`.
    fn figure(&self, row: usize, column: usize) -> &str {
        let text = self.body.cell(row, column);
        match self.body.headings[column].has_both && text.ends_with(')') {
            true => text.split_once('(').map_or(text, |(count, _)| count.trim_end()),
            false => text,
        }
    }

    pub(super) fn weigh_decimal_marks(&mut self) {
        let (mut point, mut comma, mut has_bare_counts) = (false, false, false);
        for &(role, column) in self.roles.columns.iter().filter(|(role, _)| role.kind.is_number()) {
            for &row in &self.body.rows {
                let text = self.figure(row, column);
                let evidence = Some(text)
                    .filter(|text| !text.is_empty())
                    .and_then(|text| Readings::new(text).evidence());
                point |= evidence == Some(DecimalMark::Point);
                comma |= evidence == Some(DecimalMark::Comma);
                has_bare_counts |= role.kind == Kind::Count && text.parse::<u32>().is_ok();
            }
        }
        self.has_bare_counts = has_bare_counts;
        // A sheet's own numbers say nothing of how its text cells were typed.
        if point != comma && self.body.grid.delimiter.is_some() {
            self.decimal =
                self.decimal.or(Some(if point { DecimalMark::Point } else { DecimalMark::Comma }));
        }
    }

    /// One cell's value, checked against its role's kind; `None` if it is missing.
    pub(crate) fn cell_value(&self, row: usize, role: &Role) -> Result<Option<f64>, Error> {
        self.column(role).map_or(Ok(None), |column| self.value_at(row, column, role.kind))
    }

    pub(crate) fn value_at(
        &self,
        row: usize,
        column: usize,
        kind: Kind,
    ) -> Result<Option<f64>, Error> {
        let text = self.figure(row, column);
        if is_missing(text) {
            return Ok(None);
        }
        let fail = |problem: &str| {
            Error::new(self.body.place_of(row, column), format!("{} {problem}", quoted(text)))
        };
        let readings = Readings::new(text);
        let value = match (readings.point, readings.comma) {
            (None, None) if is_suppressed(text) => {
                let problem = "is a suppressed or bounded value; put in the real number, or leave the whole row blank";
                return Err(fail(problem).with_hint(Hint::Suppressed));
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
        let commas_separate = self.body.grid.delimiter == Some(b',');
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
        let counts = self.roles.columns.iter().filter(|(role, _)| role.kind == Kind::Count);
        let mut cells = counts.flat_map(|&(_, column)| {
            self.body
                .rows
                .iter()
                .take(1_000)
                .map(move |&row| Readings::new(self.figure(row, column)))
        });
        cells.any(|cell| cell.point.zip(cell.comma).is_some_and(|(a, b)| a.min(b).fract() != 0.0))
    }

    /// The sum over one period's `rows`; `None` if it is missing from them all.
    pub(crate) fn value(&self, rows: &[usize], role: &Role) -> Result<Option<f64>, Error> {
        let (mut sum, mut blank) = (None, None);
        for &row in rows {
            match self.cell_value(row, role)? {
                Some(value) => *sum.get_or_insert(0.0) += value,
                None => blank = blank.or(Some(row)),
            }
        }
        match (sum, blank) {
            (Some(_), Some(row)) => Err(self.error(row, role, "this is blank, but other rows that are added to it are not; fill it in, with 0 if there were none")),
            (Some(sum), _) if sum > LARGEST_COUNT => Err(self.error(rows[0], role, "the sum is over the limit of 10^9")),
            _ => Ok(sum),
        }
    }

    pub(crate) fn count(&self, rows: &[usize], role: &Role) -> Result<Option<u64>, Error> {
        Ok(self.value(rows, role)?.map(|count| count as u64))
    }

    /// Two values that must both be given, or both be missing.
    pub(crate) fn pair(
        &self,
        rows: &[usize],
        [one, other]: [&Role; 2],
    ) -> Result<Option<(f64, f64)>, Error> {
        let (missing, given) = match (self.value(rows, one)?, self.value(rows, other)?) {
            (Some(_), None) => (other, one),
            (None, Some(_)) => (one, other),
            (first, second) => return Ok(first.zip(second)),
        };
        let problem = format!(
            "{} is missing though {} is {}; fill it in, or leave both blank to skip the row",
            missing.name,
            given.name,
            self.text(rows[0], given)
        );
        Err(self.error(rows[0], missing, problem))
    }
}

//! Tells the rows of data from totals, notes and repeated headers, and groups them.

use crate::header::{Kind, normalise};
use crate::number::{Readings, is_missing};
use crate::period::is_period;
use crate::quote::quoted;
use crate::table::Table;
use crate::{Error, Group, Notice};
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

const MOST_GROUPS: usize = 100_000;
const TOTALS: &str = "total totals totale totaal totaux grandtotal subtotal sum summe suma all overall allyears \
    allrounds allperiods gesamt insgesamt ensemble 合計 總計 总计 合计 รวม รวมทั้งหมด итого всего";

fn is_total(label: &str) -> bool {
    let first = label.split([' ', '(', ':']).next().unwrap_or("");
    let listed = |word: &str| TOTALS.split(' ').any(|total| total == word);
    label.starts_with(char::is_alphabetic)
        && (listed(&normalise(label)) || (first.len() > 3 && listed(&normalise(first))))
}

/// The same for names that no reader could tell apart.
fn looks(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect()
}

impl Table {
    /// Drops the rows that are not data, and checks that the rest line up with the header.
    pub(crate) fn sift_rows(&mut self) -> Result<(), Error> {
        let header = self.header.row;
        let mut rows: Vec<_> = (header + 1..self.grid.len()).collect();
        let commented = |&row: &usize| self.is_comment(row);
        if !rows.iter().all(commented) {
            let (comments, kept): (Vec<_>, _) = rows.into_iter().partition(commented);
            rows = kept;
            if let Some(&row) = comments.iter().find(|&&row| self.has_numbers(row)) {
                self.notices.push(Notice::new(
                    "skipped-row",
                    format!(
                        "rows that start with # were skipped, the first being row {}",
                        self.grid.number(row)
                    ),
                ));
            }
        }
        self.find_row_names(&rows);
        rows.retain(|&row| {
            !self.grid.cells(row).eq(self.grid.cells(header))
                && !self.is_total(row)
                && !self.is_ruling(row)
        });
        while rows.pop_if(|&mut row| self.is_note(row)).is_some() {}

        // A note beside the table has no header, but a number there may be a cell pushed along.
        let width = self.grid.width(header) + self.shift;
        if let Some(&row) = rows
            .iter()
            .find(|&&row| self.grid.delimiter.is_some() && self.grid.filled_width(row) > width)
        {
            let problem = format!(
                "this row has {} cells and the header has {width}; put quotes round any value that holds the separator, such as \"1,234\"",
                self.grid.filled_width(row)
            );
            return Err(Error::new(self.grid.place(row), problem));
        } else if rows.is_empty() {
            return Err(Error::new(
                self.grid.place(header),
                "there are no rows of data under this header",
            ));
        }
        self.rows = rows;
        Ok(())
    }

    /// A spreadsheet's error, such as #DIV/0!, and a group such as "#1 clinic" are data.
    fn is_comment(&self, row: usize) -> bool {
        let first = self.grid.cell(row, 0);
        let Some(rest) = first.strip_prefix('#') else { return false };
        let is_error = !rest.contains(char::is_lowercase) && rest.ends_with(['!', '?', '#']);
        let is_group = self.header.group_by.contains(&0) && rest.starts_with(char::is_numeric);
        !(is_missing(first) || ((is_error || is_group) && self.grid.filled_width(row) > 1))
    }

    /// R's `write.table` starts each row with a name that has no header.
    fn find_row_names(&mut self, rows: &[usize]) {
        let width = self.grid.width(self.header.row);
        let longer = rows.iter().all(|&row| self.grid.width(row) == width + 1)
            && rows.iter().any(|&row| self.grid.filled_width(row) > width);
        let numbered = || {
            rows.iter().all(|&row| {
                self.grid
                    .cell(row, 0)
                    .parse::<u16>()
                    .is_ok_and(|number| usize::from(number) <= rows.len())
            })
        };
        // With commas, an unquoted thousands separator in every row looks the same.
        if longer
            && (self.grid.rows_quoted
                || (self.grid.delimiter.is_some_and(|mark| mark != b',') && numbered()))
        {
            self.shift = 1;
        }
    }

    fn value_cells(&self, row: usize) -> impl Iterator<Item = &str> {
        self.header.form[1..].iter().map(move |role| self.text(row, role))
    }

    fn has_numbers(&self, row: usize) -> bool {
        self.value_cells(row).any(|cell| Readings::new(cell).is_number())
    }

    /// A group called "Total" that has periods of its own is data.
    fn is_total(&self, row: usize) -> bool {
        let key = self.text(row, self.header.form[0]);
        is_total(key) || (is_missing(key) && self.grid.cells(row).any(is_total))
    }

    /// A row of dashes, or of units in brackets.
    fn is_ruling(&self, row: usize) -> bool {
        let is_unit = |cell: &str| cell.starts_with(['(', '[']) && !cell.contains(char::is_numeric);
        self.grid.cells(row).all(|cell| is_unit(cell) || cell.chars().all(|c| "-=_:".contains(c)))
    }

    /// A closing row with no period, and with nothing or only prose where the numbers go.
    fn is_note(&self, row: usize) -> bool {
        let first = self.grid.cells(row).find(|cell| !cell.is_empty()).unwrap_or("");
        let lower = first.to_lowercase();
        let marked = lower.starts_with(['*', '†', '‡'])
            || ["source", "note", "fuente", "quelle"].iter().any(|word| lower.starts_with(word));
        let values = self.value_cells(row).filter(|cell| Readings::new(cell).is_number()).count();
        let key = self.text(row, self.header.form[0]);
        if marked && !is_period(first) && values < self.header.form.len() - 1 {
            return true;
        }
        let alone = self.grid.cells(row).filter(|cell| !cell.is_empty()).count() == 1;
        let prose = first.split_whitespace().count() > 2
            && values < self.header.form.len() - 1
            && self.header.group_by.is_empty();
        !is_period(key)
            && ((alone && values == 0)
                || prose
                || (values == 0
                    && self.value_cells(row).all(|cell| {
                        !cell.is_empty() && !is_missing(cell) && !cell.contains(char::is_numeric)
                    })))
    }

    /// The rows of each group, in order of first appearance.
    pub(crate) fn groups(&mut self) -> Result<Vec<Group<usize>>, Error> {
        let mut groups: Vec<Group<usize>> = Vec::new();
        let (mut index, mut by_looks) = (HashMap::new(), HashMap::new());
        let mut key = vec![""; self.header.group_by.len()];
        let mut filled = None;
        for &row in &self.rows {
            for (part, &column) in key.iter_mut().zip(&self.header.group_by) {
                match self.grid.cell(row, column + self.shift) {
                    // Merged cells, and tables that name a group once, leave the rest blank.
                    "" if !part.is_empty() => filled = filled.or(Some((row, *part))),
                    name => *part = name,
                }
            }
            let place = index.get(&key).copied().unwrap_or_else(|| {
                let name = if key.iter().all(|part| part.is_empty()) {
                    "all".into()
                } else {
                    key.join(" / ")
                };
                let place = *by_looks
                    .entry(key.iter().map(|part| looks(part)).collect::<Vec<_>>())
                    .or_insert_with(|| {
                        groups.push(Group { name, rows: Vec::new(), notices: Vec::new() });
                        groups.len() - 1
                    });
                index.insert(key.clone(), place);
                place
            });
            groups[place].rows.push(row);
            if groups.len() > MOST_GROUPS {
                return Err(Error::new(
                    self.grid.place(row),
                    "there are over 100,000 groups, which is the limit; split the file",
                ));
            }
        }
        if let Some((row, name)) = filled {
            let message = format!(
                "blank group cells were read as the group above, starting with {} in row {}",
                quoted(name),
                self.grid.number(row)
            );
            self.notices.push(Notice::new("filled-down", message));
        }
        let mut spellings = HashMap::new();
        if let Some((first, second)) = groups.iter().find_map(|g| {
            spellings
                .insert(
                    g.name.trim_end_matches('.').to_lowercase().nfkc().collect::<String>(),
                    &g.name,
                )
                .zip(Some(&g.name))
        }) {
            let message = format!(
                "{} and {} were kept as separate groups; spell them alike if they are one",
                quoted(first),
                quoted(second)
            );
            self.notices.push(Notice::new("similar-groups", message));
        }
        Ok(groups)
    }

    /// Whether the last of `rows` holds the sums of the others, under a label that is no period.
    pub(crate) fn ends_in_sums(&self, rows: &[usize]) -> bool {
        let [before @ .., last] = rows else { return false };
        let label = |row: usize| self.text(row, self.header.form[0]);
        let counts = self.header.columns.iter().filter(|(role, _)| {
            role.1 != Kind::Label && role.1 != Kind::Percent && self.header.form.contains(&role.0)
        });
        let sums = |role: &str| {
            let value = |&row: &usize| self.number(row, role).ok().flatten();
            value(last).is_some_and(|total| {
                (before.iter().filter_map(value).sum::<f64>() - total).abs() < 1e-6
            })
        };
        before.len() >= 2
            && !is_period(label(*last))
            && (label(*last).is_empty() || before.iter().all(|&row| is_period(label(row))))
            && counts.clone().all(|(role, _)| sums(role.0))
    }
}

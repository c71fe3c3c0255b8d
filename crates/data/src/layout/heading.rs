//! A column's header, which may stand in several rows.

use super::role::has;
use crate::cells::Grid;
use crate::number::{is_missing, is_number, is_suppressed};
use std::ops::Range;

/// Columns past this many have no header. An ECDC file has one for each group.
pub(super) const MOST_COLUMNS: usize = 100_001;
const MOST_HEADER_ROWS: usize = 3;

const TOTALS: &str = "total totals totale totaal totaux grandtotal subtotal sum summe suma all \
                      overall allyears allrounds allperiods allages allsexes bothsexes both btsx \
                      persons tous todos ambos gesamt insgesamt ensemble 合計 總計 总计 合计 計 รวม \
                      รวมทั้งหมด итого всего";
/// Words that only say that a column is a count.
const UNITS: &str = "n no number count people persons";
const RATES: &str = "percent percentage percentages pct perc rate rates ratio proportion prop \
                     share taux tasa porcentaje pourcentage";
/// A count with its percentage in brackets, once spaces are gone.
const WITH_PERCENT: [&str; 7] =
    ["n(%)", "no.(%)", "no(%)", "number(%)", "(n,%)", "(n(%))", "count(%)"];

/// Units and formats that may end a header in a list of people, normalised.
const MEASURES: &str = "cellsmm3 cellsmm³ cellsµl cellsμl cellsul cellspermm3 cellspermicrolitre \
    célulasmm3 celulasmm3 cellulesmm3 permm3 mm3 mm³ µl μl x106l 106l x109l 109l x10⁹l 10⁹l \
    ddmmyyyy mmddyyyy yyyymmdd ddmmyy yyyymm yyyy ddmmaaaa jjmmaaaa yesno yn 1yes0no 0no1yes \
    posneg indays inweeks inmonths inyears days weeks months years";

/// Whether the label is just a word for a total.
pub(crate) fn is_total(label: &str) -> bool {
    label.len() < 40 && label.starts_with(char::is_alphabetic) && has(TOTALS, &normalise(label))
}

/// Lower case, without spacing or punctuation other than what tells `HIV+` from `HIV-`, `%` and `<`.
pub(crate) fn normalise(header: &str) -> String {
    let lower = header
        .to_lowercase()
        .replace("(n)", "")
        .replace('%', "percent")
        .replace('#', "no")
        .replace('<', "under");
    let mut letters: String = lower.chars().filter(|c| c.is_alphanumeric() || *c == '+').collect();
    if lower.trim_end().ends_with(['-', '−', '–']) {
        letters.push('-');
    }
    letters
}

/// The candidate that `word` is most likely a slip for, if any is close.
pub fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = normalise(word);
    let score = |candidate: &str| match normalise(candidate) {
        other if other.len() > 200 => 0.0,
        other
            if word.len() >= 4
                && other.len() >= 4
                && (other.contains(&word) || word.contains(&other)) =>
        {
            0.7
        }
        other => strsim::normalized_damerau_levenshtein(&word, &other),
    };
    let scored = candidates.into_iter().map(|candidate| (score(candidate), candidate));
    scored
        .filter(|(score, _)| *score >= 0.6)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Heading {
    /// As written, with its rows joined by spaces.
    pub(crate) text: String,
    /// Normalised, and the same with its rows from the bottom up.
    pub(crate) key: String,
    pub(crate) reversed: String,
    /// Each row's part, normalised. A header in one row has parts if it says that it is a total.
    pub(crate) parts: Vec<String>,
    /// Whether it says that it is a percentage or a rate.
    pub(crate) is_rate: bool,
    /// Whether its cells are like `41 (5.0)`.
    pub(crate) has_both: bool,
}

impl Heading {
    /// From its text in each row, from the top down.
    pub(crate) fn new(rows: &[&str]) -> Self {
        let text = rows.join(" ");
        if text.len() > 500 {
            return Self { text, ..Self::default() };
        }
        let counted = |row: &&str| {
            let tight = row.to_lowercase().replace(char::is_whitespace, "");
            let ending = WITH_PERCENT
                .iter()
                .filter_map(|ending| tight.strip_suffix(ending))
                .min_by_key(|rest| rest.len());
            ending.map(normalise)
        };
        let has_both = rows.iter().any(|row| counted(row).is_some());
        let each = rows.iter().map(|row| counted(row).unwrap_or_else(|| normalise(row)));
        let mut parts: Vec<_> = each.filter(|part| !part.is_empty()).collect();
        let (key, reversed) = (parts.concat(), parts.iter().rev().map(String::as_str).collect());
        let lower = text.to_lowercase();
        let words: Vec<_> =
            lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        if parts.len() == 1 {
            let marks =
                |word: &&str| ["total", "all", "overall"].contains(word) || has(UNITS, word);
            let outer = [words.first(), words.last()]
                .into_iter()
                .flatten()
                .filter(|word| words.len() > 1 && marks(word));
            let split = outer
                .filter_map(|word| Some([key.strip_prefix(word).or(key.strip_suffix(word))?, word]))
                .next();
            parts = split.into_iter().flatten().map(str::to_owned).collect();
        }
        let is_rate = !has_both
            && (text.contains(['%', '‰'])
                || words.iter().any(|word| has(RATES, word))
                || ["percent", "per100"].iter().any(|word| key.contains(word)));
        Self { text, key, reversed, parts, is_rate, has_both }
    }

    /// The key without the unit or the format that ends it, if one does.
    pub(crate) fn without_measure(&self) -> Option<&str> {
        let each = MEASURES.split_ascii_whitespace().filter_map(|end| self.key.strip_suffix(end));
        each.min_by_key(|rest| rest.len()).filter(|rest| !rest.is_empty())
    }

    /// Whether its parts, other than these `names`, say only that it is a total or a count.
    pub(crate) fn is_whole(&self, names: &[&str]) -> bool {
        (self.parts.iter())
            .all(|part| names.contains(&part.as_str()) || has(TOTALS, part) || has(UNITS, part))
    }
}

/// The headers of the columns, as these rows give them. A merged cell's text stands in its first
/// column alone, so it carries on over the columns that the row below divides it into.
pub(crate) fn headings(grid: &Grid, rows: Range<usize>) -> Vec<Heading> {
    let width = rows.clone().map(|row| grid.width(row)).max().unwrap_or(0).min(MOST_COLUMNS);
    let mut carried = vec![""; rows.len()];
    let column = |column: usize| {
        let own: Vec<_> = rows.clone().map(|row| grid.cell(row, column)).collect();
        let first = own.iter().position(|text| !text.is_empty()).unwrap_or(0);
        carried[first..].copy_from_slice(&own[first..]);
        let parts: Vec<_> = carried.iter().copied().filter(|text| !text.is_empty()).collect();
        if let Some(last) = own.iter().rposition(|text| !text.is_empty()) {
            carried[last..].fill("");
        }
        Heading::new(&parts)
    };
    (0..width).map(column).collect()
}

/// The rows of a header that starts at `top`: itself, and those below that divide its cells.
pub(super) fn extent(grid: &Grid, top: usize) -> Range<usize> {
    let is_title = matches!(grid.filled(top).take(2).collect::<Vec<_>>()[..], [(0, _)]);
    let lower = (top + 1..grid.len()).take(MOST_HEADER_ROWS - 1);
    top..top + 1 + lower.take_while(|&row| !is_title && divides(grid, top, row)).count()
}

fn divides(grid: &Grid, top: usize, row: usize) -> bool {
    let cells = || grid.filled(row).take(MOST_COLUMNS);
    let is_value = |text: &str| {
        is_number(text) || is_missing(text) || is_suppressed(text) || text.starts_with('#')
    };
    let above = |column: usize| grid.cell(row - 1, column);
    let first = grid.filled(top).next().map_or(0, |(column, _)| column);
    let is_merged = |column: usize| {
        column > first && (above(column).is_empty() || above(column) == above(column - 1))
    };
    cells().count() >= 2
        && !cells().any(|(_, text)| is_value(text))
        && (cells().any(|(column, _)| is_merged(column))
            || (grid.cell(row, first).is_empty()
                && cells().all(|(_, text)| text.len() < 12 && !text.contains(char::is_numeric))
                && cells().any(|(_, text)| text.contains('%'))))
}

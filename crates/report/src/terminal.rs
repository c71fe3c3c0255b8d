//! A report as plain text.

use crate::format::printable;
use crate::report::{Block, Report, Table};
use comfy_table::{CellAlignment, ColumnConstraint, Width};
use unicode_width::UnicodeWidthStr;

const LINE_WIDTH: usize = 96;
/// comfy-table's style string for no borders and one rule under the header.
const STYLE: &str = "     --            ";

impl Report {
    /// The findings, paragraphs and tables, for a terminal.
    pub fn to_text(&self) -> String {
        let mut parts: Vec<_> = self.findings.iter().map(|finding| wrap(finding)).collect();
        for section in &self.sections {
            let mut blocks = section.blocks.iter().filter_map(|block| match block {
                Block::Text(text) => Some(wrap(text)),
                Block::Table(table) => Some(draw(table)),
                Block::Figure(_) => None,
            });
            let Some(first) = blocks.next() else { continue };
            parts.extend(
                (!section.heading.is_empty())
                    .then(|| format!("== {} ==", printable(&section.heading))),
            );
            parts.push(first);
            parts.extend(blocks);
        }
        parts.join("\n\n") + if parts.is_empty() { "" } else { "\n" }
    }
}

fn wrap(text: &str) -> String {
    let (mut wrapped, mut used) = (String::new(), 0);
    for word in printable(text).split(' ') {
        if used > 0 {
            let fits = used + 1 + word.width() <= LINE_WIDTH;
            wrapped.push(if fits { ' ' } else { '\n' });
            used = if fits { used + 1 } else { 0 };
        }
        wrapped.push_str(word);
        used += word.width();
    }
    wrapped
}

fn draw(table: &Table) -> String {
    let mut drawn = comfy_table::Table::new();
    drawn.load_preset(STYLE).set_header(table.headers.iter().map(|header| printable(header)));
    drawn.add_rows(table.rows.iter().map(|row| row.iter().map(|cell| printable(cell))));
    for (column, numeric) in drawn.column_iter_mut().zip(table.numeric_columns()) {
        column.set_padding((0, 1)).set_cell_alignment(if numeric {
            CellAlignment::Right
        } else {
            CellAlignment::Left
        });
        column.set_constraint(ColumnConstraint::UpperBoundary(Width::Fixed(56)));
    }
    drawn.trim_fmt()
}

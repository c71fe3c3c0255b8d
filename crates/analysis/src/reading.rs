//! The page's sections on what was read.

use undercount_data::Account;
use undercount_report::format::{count, some_of};
use undercount_report::{Section, Table};

/// The JSON lists more.
const MOST_SKIPPED: usize = 20;

pub(crate) fn sections(read: &Account) -> [Section; 2] {
    let sheet = read.sheet.as_ref().map_or(String::new(), |sheet| format!(", sheet {sheet}"));
    let rows = match (read.rows_used, read.rows_skipped) {
        (0, 0) => String::new(),
        (used, skipped) => {
            format!(" Rows used: {}. Rows skipped: {}.", count(used as u64), count(skipped as u64))
        }
    };
    let end =
        read.reported_by.as_ref().map_or(String::new(), |day| format!(" Reports end on {day}."));
    let files = match &read.unused_files[..] {
        [] => String::new(),
        names => format!(" Files not used: {}.", some_of(names.iter().map(String::as_str))),
    };
    let source = format!("{}{sheet}: {}.{rows}{end}{files}", read.source, read.shape);
    let mut section = Section::new("Columns and rows").folded();
    let roles = read.columns.iter().map(|(role, header)| vec![header.clone(), role_in_words(role)]);
    let unused = read
        .unused_columns
        .iter()
        .take(MOST_SKIPPED)
        .map(|header| vec![header.clone(), "not used".into()]);
    if !read.columns.is_empty() {
        section = section.table(Table::new(["Column", "Read as"], roles.chain(unused)));
    }
    let skipped = read
        .skipped
        .iter()
        .take(MOST_SKIPPED)
        .map(|skipped| vec![skipped.row.to_string(), skipped.reason.into()]);
    if !read.skipped.is_empty() {
        section = section.table(Table::new(["Row skipped", "Why"], skipped));
    }
    [Section::new("What was read").text(source), section]
}

pub(crate) fn role_in_words(role: &str) -> String {
    role.replace('_', " ")
        .replace("cd4", "CD4")
        .replace("aids", "AIDS")
        .replace("0 499", "0 to 499")
        .replace("0 349", "0 to 349")
}

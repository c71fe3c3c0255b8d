//! A report as one page that needs no network.

use crate::format::printable;
use crate::report::{Block, Report, Section, Table};
use crate::svg::{NARROW, WIDE};
use maud::{DOCTYPE, Markup, PreEscaped, html};

impl Report {
    /// The whole report as HTML, with its style and figures inside it.
    pub fn to_html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:";
                    link rel="icon" href="data:,";
                    title { (printable(&self.title)) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body { main {
                    h1 { (printable(&self.title)) }
                    @for finding in &self.findings { p.finding { (printable(finding)) } }
                    @if !self.warnings.is_empty() { aside { (list("Read with care", &self.warnings)) } }
                    @for part in &self.sections { (section(part)) }
                    (list("Assumptions", &self.assumptions))
                    (list("Sources to cite", &self.citations))
                    @if !self.provenance.is_empty() {
                        h2 { "To remake this page" }
                        dl { @for (label, value) in &self.provenance { dt { (label) } dd { code { (printable(value)) } } } }
                    }
                } }
            }
        };
        page.into_string()
    }
}

fn list(heading: &str, items: &[String]) -> Markup {
    html! { @if !items.is_empty() { h2 { (heading) } ul { @for item in items { li { (printable(item)) } } } } }
}

fn section(section: &Section) -> Markup {
    html! { section {
        @if !section.heading.is_empty() { h2 { (printable(&section.heading)) } }
        @for block in &section.blocks {
            @match block {
                Block::Text(text) => p { (printable(text)) },
                Block::Table(cells) => (table(cells)),
                // Drawn twice, because shrinking the wide one to a phone would shrink its text too.
                Block::Figure(figure) => figure {
                    figcaption { strong { (printable(&figure.title)) "." } " " (printable(&figure.caption)) }
                    div.wide { (figure.draw(WIDE, false)) }
                    div.narrow { (figure.draw(NARROW, false)) }
                },
            }
        }
    } }
}

/// A number's interval is set apart, so that a phone can put it on a line of its own.
fn contents(cell: &str, is_number: bool) -> Markup {
    let cell = printable(cell);
    match cell.split_once(" (").filter(|_| is_number) {
        Some((value, rest)) => html! { (value) " " span { "(" (rest) } },
        None => html! { (cell) },
    }
}

fn table(table: &Table) -> Markup {
    let numeric = table.numeric_columns();
    html! { div.scroll tabindex="0" { table {
        thead { tr { @for (header, &number) in table.headers.iter().zip(&numeric) { th.number[number] scope="col" { (printable(header)) } } } }
        tbody { @for row in &table.rows {
            tr { @for (cell, &number) in row.iter().zip(&numeric) { td.number[number].brief[!number && cell.len() < 14] { (contents(cell, number)) } } }
        } }
    } } }
}

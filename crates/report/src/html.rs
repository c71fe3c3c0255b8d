//! A report as one page that needs no network.

use crate::format::printable;
use crate::layout::Layout;
use crate::readout::Readout;
use crate::report::{Block, Report, Section, Table};
use crate::svg::{HALF, NARROW, WIDE};
use crate::{Figure, Grade};
use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

/// The style sheet of [`Report::to_fragment`]. It touches nothing outside the class `report`.
pub const STYLE: &str = include_str!("page.css");
/// The script that shows a figure's values and saves it. A report is whole without it.
pub const SCRIPT: &str = concat!(include_str!("page.js"), include_str!("saving.js"));

/// With more parts than this, each is folded until it is asked for.
const MOST_UNFOLDED: usize = 4;
/// More warnings than this would push the rest of the page out of sight.
const MOST_IN_VERDICT: usize = 4;
/// Shorter words than this stay on one line of a table.
const LONGEST_UNBROKEN: usize = 14;
/// With the rest, this keeps a page to 3 MB, which can be mailed.
const BYTES_OF_PARTS: usize = 2_800_000;
/// Where the tables alone take that, the figures still get this.
const LEAST_BYTES_OF_FIGURES: usize = 1_000_000;

/// Which of a part's figures are on the page.
#[derive(Clone, Copy, PartialEq)]
enum Figures {
    None,
    Main,
    All,
}

impl Report {
    /// The whole report as HTML, with its style and figures inside it.
    pub fn to_html(&self) -> String {
        // A browser hashes the script after it has made the line endings plain.
        let script = SCRIPT.replace('\r', "");
        let policy = format!(
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{}'",
            BASE64_STANDARD.encode(Sha256::digest(&script))
        );
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(policy);
                    link rel="icon" href="data:,";
                    title { (printable(&self.title)) }
                    style { "body { max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; \
                             } @media print { body { padding: 0; } }" (PreEscaped(STYLE)) }
                }
                body { main { (self.article(1)) } script { (PreEscaped(script)) } }
            }
        };
        page.into_string()
    }

    /// The report as one element, for a page of your own that has [`STYLE`] and [`SCRIPT`]. Its title
    /// is a heading of the second rank.
    pub fn to_fragment(&self) -> String {
        self.article(2).into_string()
    }

    fn article(&self, rank: u8) -> Markup {
        let below = rank + 1;
        html! { article.report {
            div.briefing {
                header {
                    (heading(rank, "title", &self.title))
                    @for line in [&self.subtitle, &self.subject] {
                        @if !line.is_empty() { p.subject { (printable(line)) } }
                    }
                }
                (self.lead(below, Figures::All))
            }
            @for own in &self.sections { (section(own, below, Figures::All)) }
            @for part in self.parts_within_room(below) { (part) }
            @for part in &self.appendix { (section(part, below, Figures::All)) }
            @if !self.methods.is_empty() {
                section { (heading(below, "topic", "Methods")) p.methods { (printable(&self.methods)) } }
            }
            @for (title, items) in [("Assumptions and limits", &self.assumptions),
                ("Sources to cite", &self.citations)] {
                @if !items.is_empty() { section { (heading(below, "topic", title)) (list(items)) } }
            }
            @if !self.provenance.is_empty() { section {
                (heading(below, "topic", "To remake this page"))
                dl.facts {
                    @for (label, value) in &self.provenance {
                        dt { (label) } dd { code { (printable(value)) } }
                    }
                }
            } }
        } }
    }

    /// Every part has its words and tables. While there is room, each in turn gets its main figure,
    /// and then each the rest.
    fn parts_within_room(&self, rank: u8) -> Vec<Markup> {
        let write =
            |part: &Report, figures| part.part(rank, figures, self.parts.len() <= MOST_UNFOLDED);
        let mut written: Vec<_> =
            self.parts.iter().map(|part| write(part, Figures::None)).collect();
        let taken = written.iter().map(|part| part.0.len()).sum();
        let mut room = BYTES_OF_PARTS.saturating_sub(taken).max(LEAST_BYTES_OF_FIGURES);
        for figures in [Figures::Main, Figures::All] {
            for (part, written) in self.parts.iter().zip(&mut written) {
                let fuller = write(part, figures);
                let Some(left) = (room + written.0.len()).checked_sub(fuller.0.len()) else {
                    break;
                };
                (room, *written) = (left, fuller);
            }
        }
        written
    }

    fn part(&self, rank: u8, figures: Figures, is_open: bool) -> Markup {
        let shown = usize::from(figures == Figures::Main && self.main_figure.is_some());
        html! { details.part.fold open[is_open] {
            summary { (heading(rank, "name", &self.subject)) }
            (self.lead(rank + 1, figures))
            @for own in &self.sections { (section(own, rank + 1, figures)) }
            @if figures != Figures::All && self.all_figures().len() > shown {
                p { "Figures are left out here to keep the page small. A report of fewer groups has them." }
            }
        } }
    }

    /// The answer, in a report or in one of its parts.
    fn lead(&self, rank: u8, figures: Figures) -> Markup {
        let has_main = figures != Figures::None;
        html! {
            @if !self.headlines.is_empty() {
                dl.headlines { @for headline in &self.headlines { div {
                    dt { (printable(&headline.label)) }
                    dd.value { (printable(&headline.value)) }
                    dd {
                        (printable(&headline.detail))
                        @if let Some(grade) = headline.grade {
                            " " span.mark.(grade.name()) { (grade.words()) }
                        }
                    }
                } } }
            }
            @for finding in self.findings.iter().take(1) { p.finding { (printable(finding)) } }
            div.lead {
                @if let (Some(main), true) = (&self.main_figure, has_main) { (figure(main, true)) }
                @if self.verdict.is_some() || !self.warnings.is_empty() { (self.caution(rank)) }
            }
            @for finding in self.findings.iter().skip(1) { p { (printable(finding)) } }
            @for own in &self.briefing { (section(own, rank, figures)) }
        }
    }

    fn caution(&self, rank: u8) -> Markup {
        let class = match self.verdict.as_ref().map(|verdict| verdict.grade) {
            Some(Grade::Sound) => "sound",
            Some(Grade::Unsound) => "unsound",
            _ => "qualified",
        };
        let grade = self.verdict.as_ref().map_or("Read with care", |verdict| &verdict.heading);
        let (first, rest) = self.warnings.split_at(self.warnings.len().min(MOST_IN_VERDICT));
        html! { div.verdict.(class) {
            p.question { "How far to trust it" }
            (heading(rank, "grade", grade))
            (list(first))
            @if !rest.is_empty() {
                details.fold { summary { "More cautions (" (rest.len()) ")" } (list(rest)) }
            }
            @if let Some(verdict) = &self.verdict { p { (printable(&verdict.basis)) } }
        } }
    }
}

/// Its class sets its look, since its rank depends on where the report stands.
fn heading(rank: u8, class: &str, text: &str) -> Markup {
    let (open, close) = (format!("<h{rank} class=\"{class}\">"), format!("</h{rank}>"));
    html! { (PreEscaped(open)) (printable(text)) (PreEscaped(close)) }
}

fn list(items: &[String]) -> Markup {
    html! { @if !items.is_empty() { ul { @for item in items { li { (printable(item)) } } } } }
}

fn section(section: &Section, rank: u8, figures: Figures) -> Markup {
    let is_shown = |block: &Block| figures == Figures::All || block.figure().is_none();
    let runs = section.blocks.chunk_by(|a, b| a.figure().and(b.figure()).is_some());
    let title = heading(rank, "topic", &section.heading);
    let blocks = html! {
        @for run in runs.filter(|run| is_shown(&run[0])) {
            @match run {
                [Block::Text(text)] => p { (printable(text)) },
                [Block::Table(cells)] => (table(cells)),
                [Block::Figure(alone)] => (figure(alone, true)),
                _ => div.abreast {
                    @for one in run.iter().filter_map(Block::figure) { (figure(one, false)) }
                },
            }
        }
    };
    html! {
        @if !section.blocks.iter().any(is_shown) {
        } @else if section.is_folded {
            details.technical { summary { (title) } (blocks) }
        } @else {
            section { @if !section.heading.is_empty() { (title) } (blocks) }
        }
    }
}

/// Drawn at several widths, because shrinking a wide one to a phone would shrink its text too.
fn figure(figure: &Figure, is_alone: bool) -> Markup {
    let readout = Readout::new(figure);
    let sizes = [("wide", WIDE), ("half", HALF), ("narrow", NARROW)];
    html! { figure.alone[is_alone] tabindex="0" data-values=(readout.texts())
        data-rows[readout.has_rows()] data-csv=(figure.to_csv()) {
        figcaption { strong { (printable(&figure.title)) } " " span { (printable(&figure.caption)) } }
        @for (class, width) in sizes.into_iter().skip(usize::from(!is_alone)) {
            @let layout = Layout::new(figure, width, false);
            @let Layout { left, top, right, bottom, .. } = layout;
            div class=(class) data-stops=(readout.pixels(&layout))
                data-frame=(format!("{left:.0} {top:.0} {right:.0} {bottom:.0}")) { (figure.draw(&layout)) }
        }
        div.saving {
            button type="button" value="png" { "Save picture" }
            button type="button" value="csv" { "Save data" }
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
    // Most cells are numbers, so those go without a class.
    let class = |cell: &str| if cell.len() < LONGEST_UNBROKEN { "words brief" } else { "words" };
    html! { div.scroll tabindex="0" { table {
        thead { tr { @for (header, &number) in table.headers.iter().zip(&numeric) {
            th class=[(!number).then_some("words")] scope="col" { (printable(header)) }
        } } }
        tbody { @for row in &table.rows { tr { @for (cell, &number) in row.iter().zip(&numeric) {
            td class=[(!number).then(|| class(cell))] { (contents(cell, number)) }
        } } } }
    } } }
}

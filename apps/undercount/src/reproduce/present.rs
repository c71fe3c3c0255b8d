//! The comparison as JSON, a tidy table and a report.

use super::printed::{Number, Reason};
use super::sheet::{CLOSE, Cell, Comparison, Publication, Verdict};
use undercount_cli::Outcome;
use undercount_cli::data::Frame;
use undercount_cli::report::format::{exact_percent, fixed};
use undercount_cli::report::{Report, Section, Table};

const COLUMNS: [&str; 9] = [
    "publication",
    "table",
    "row",
    "column",
    "printed",
    "ours",
    "verdict",
    "reason_status",
    "reason",
];

#[derive(serde::Serialize)]
pub(super) struct Reproduction {
    pub(super) publications: Vec<Publication>,
}

impl Outcome for Reproduction {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        let mut lines = Vec::new();
        for paper in &self.publications {
            for (table, row) in
                paper.tables.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row)))
            {
                lines.extend(row.cells.iter().map(|cell| {
                    let reason = row.reason.as_ref().filter(|_| cell.verdict != Verdict::Matches);
                    let place =
                        [paper.name, &table.title, &row.label, &cell.column].map(Into::into);
                    let why = [
                        reason.map(|reason| if reason.suspected { "suspected" } else { "known" }),
                        reason.map(|reason| reason.text.as_str()),
                    ];
                    [
                        &place[..],
                        &[cell.printed.into(), cell.ours.into(), cell.verdict.word().into()],
                        &why.map(Into::into),
                    ]
                    .concat()
                }));
            }
        }
        Frame::new(COLUMNS, lines.into_iter())
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("The papers, recomputed");
        let [matches, close, differs] = Verdict::ALL.map(|verdict| {
            self.publications.iter().map(|paper| count(paper, verdict)).sum::<usize>()
        });
        report.findings = vec![
            format!(
                "Of {} printed values, {matches} match ours, {close} are close and {differs} \
                 differ. Ours are computed now, from the bundled data and the methods as the \
                 papers state them.",
                matches + close + differs
            ),
            format!(
                "A value matches when ours rounds to it, and is close within {}. A row gets the \
                 verdict of its worst value. Each difference has a reason, marked where it is \
                 only suspected.",
                exact_percent(CLOSE)
            ),
        ];
        let tally = self.publications.iter().map(|paper| {
            [paper.title.clone()]
                .into_iter()
                .chain(Verdict::ALL.map(|verdict| count(paper, verdict).to_string()))
                .collect()
        });
        report.sections.push(
            Section::new(if figures { "Overview" } else { "" })
                .table(Table::new(["Publication", "Match", "Close", "Differ"], tally)),
        );
        for paper in &self.publications {
            report.sections.push(
                Section::new(&paper.title)
                    .text(format!("{}. {}", paper.citation, paper.method))
                    .figures(paper.figures.iter().cloned()),
            );
            report.sections.extend(paper.tables.iter().map(|table| section(&paper.title, table)));
            report.citations.push(format!("{}.", paper.citation));
        }
        report
    }
}

fn count(paper: &Publication, verdict: Verdict) -> usize {
    let rows = paper.tables.iter().flat_map(|table| &table.rows);
    rows.flat_map(|row| &row.cells).filter(|cell| cell.verdict == verdict).count()
}

/// In the style of the printed value, with one more digit if that is small.
fn ours(cell: &Cell) -> String {
    let decimals = Number(&cell.as_printed).decimals();
    match cell.ours {
        None => "none".into(),

        Some(value) if cell.printed >= 1e3 && !cell.as_printed.contains(',') => {
            format!("{value:.0}")
        }
        Some(value) => fixed(
            value,
            decimals + usize::from(cell.as_printed.trim_start_matches(['0', '.']).len() == 1),
        ),
    }
}

fn section(paper: &str, table: &Comparison) -> Section {
    let mut reasons: Vec<&Reason> = Vec::new();
    let single = table.columns.len() == 1;
    let rows: Vec<_> = (table.rows.iter())
        .map(|row| {
            let mark = row.reason.as_ref().map_or(String::new(), |reason| {
                let place =
                    reasons.iter().position(|seen| *seen == reason).unwrap_or(reasons.len());
                reasons.extend((place == reasons.len()).then_some(reason));
                format!(" ({})", place + 1)
            });
            let mut cells: Vec<_> = match &row.cells[..] {
                [only] if single => vec![only.as_printed.clone(), ours(only)],
                cells => cells
                    .iter()
                    .map(|cell| format!("{} / {}", cell.as_printed, ours(cell)))
                    .collect(),
            };
            cells.resize(table.columns.len().max(2), String::new());
            [vec![row.label.clone()], cells, vec![format!("{}{mark}", row.verdict.word())]].concat()
        })
        .collect();
    let headers = match single {
        true => vec!["Value".into(), "Printed".into(), "Ours".into()],
        false => [&["Printed / ours".into()], &table.columns[..]].concat(),
    };
    let remarks = (1..).zip(reasons).map(|(number, reason)| {
        format!("({number}) {}{}", if reason.suspected { "Suspected: " } else { "" }, reason.text)
    });
    let section = Section::new(format!("{paper}. {}", table.title))
        .table(Table::new(headers.into_iter().chain(["Verdict".into()]), rows));
    table.note.clone().into_iter().chain(remarks).fold(section, Section::text)
}

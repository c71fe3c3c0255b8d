//! What a report holds.

use crate::{Figure, Headline, Verdict};

/// A result for people to read. The page shows the fields in this order; the terminal shows only the
/// findings and the sections.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// The heading.
    pub title: String,
    /// A line under it, as the user gave it.
    pub subtitle: String,
    /// Whom it is about, such as a group's name. It is said once, and titles the figures' files.
    pub subject: String,
    /// The few numbers that answer the question.
    pub headlines: Vec<Headline>,
    /// The answer in plain words, a paragraph each.
    pub findings: Vec<String>,
    /// The one figure to look at.
    pub main_figure: Option<Figure>,
    /// How far to trust the answer.
    pub verdict: Option<Verdict>,
    /// Reasons for care, which stand with the verdict.
    pub warnings: Vec<String>,
    /// What else belongs on the first page, which in print stands alone as a briefing.
    pub briefing: Vec<Section>,
    /// The other figures, and the tables.
    pub sections: Vec<Section>,
    /// A report for each of several groups, under its `subject`.
    pub parts: Vec<Report>,
    /// Sections that follow the parts, such as what was read.
    pub appendix: Vec<Section>,
    /// A paragraph for a paper's methods.
    pub methods: String,
    /// What was assumed, for the page.
    pub assumptions: Vec<String>,
    /// Sources to cite, for the page.
    pub citations: Vec<String>,
    /// Labelled facts that remake the result, such as the command and the seed.
    pub provenance: Vec<(String, String)>,
}

impl Report {
    /// An empty report.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Every figure in page order, with a file name (less its extension) that is safe and unique.
    pub fn figures(&self) -> impl Iterator<Item = (String, &Figure)> {
        self.all_figures().into_iter().zip(1..).map(|(figure, number): (_, u32)| {
            let title: String = figure.full_title().to_lowercase().chars().take(60).collect();
            let words: Vec<_> = title
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect();
            (format!("{number:02}-{}", words.join("-")), figure)
        })
    }

    /// Names the report and the figures that it now has, whose files must say whom they are about.
    #[must_use]
    pub fn about(mut self, subject: &str) -> Self {
        let sections = self.briefing.iter_mut().chain(&mut self.sections);
        let blocks = sections.flat_map(|section| &mut section.blocks);
        let figures = blocks.filter_map(|block| {
            if let Block::Figure(figure) = block { Some(&mut **figure) } else { None }
        });
        figures.chain(&mut self.main_figure).for_each(|figure| figure.subject = subject.into());
        Self { subject: subject.into(), ..self }
    }

    pub(crate) fn all_figures(&self) -> Vec<&Figure> {
        fn within(sections: &[Section]) -> impl Iterator<Item = &Figure> {
            sections.iter().flat_map(|section| &section.blocks).filter_map(Block::figure)
        }
        (self.main_figure.iter().chain(within(&self.briefing)).chain(within(&self.sections)))
            .chain(self.parts.iter().flat_map(Self::all_figures))
            .chain(within(&self.appendix))
            .collect()
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Block {
    Text(String),
    Table(Table),
    Figure(Box<Figure>),
}

impl Block {
    pub(crate) fn figure(&self) -> Option<&Figure> {
        if let Self::Figure(figure) = self { Some(figure) } else { None }
    }
}

/// Paragraphs, tables and figures under one heading.
#[derive(Debug, Clone)]
pub struct Section {
    pub(crate) heading: String,
    pub(crate) blocks: Vec<Block>,
    pub(crate) is_folded: bool,
}

impl Section {
    /// An empty section. The heading may be empty.
    pub fn new(heading: impl Into<String>) -> Self {
        Self { heading: heading.into(), blocks: Vec::new(), is_folded: false }
    }

    /// Folds it away on a page, as a matter for specialists. It is printed only if it has been opened.
    #[must_use]
    pub fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    fn with(mut self, block: Block) -> Self {
        self.blocks.push(block);
        self
    }

    /// Appends a paragraph.
    #[must_use]
    pub fn text(self, text: impl Into<String>) -> Self {
        self.with(Block::Text(text.into()))
    }

    /// Appends a table.
    #[must_use]
    pub fn table(self, table: Table) -> Self {
        self.with(Block::Table(table))
    }

    /// Appends a figure, which the terminal leaves out.
    #[must_use]
    pub fn figure(self, figure: Figure) -> Self {
        self.with(Block::Figure(Box::new(figure)))
    }

    /// Appends several figures.
    #[must_use]
    pub fn figures(self, figures: impl IntoIterator<Item = Figure>) -> Self {
        figures.into_iter().fold(self, Self::figure)
    }
}

/// Cells already rounded for reading. Columns of numbers are set to the right.
#[derive(Debug, Clone)]
pub struct Table {
    pub(crate) headers: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Table {
    /// A table from its headers and rows.
    pub fn new(
        headers: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        Self {
            headers: headers.into_iter().map(Into::into).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// For each column, whether it holds only numbers. The first always holds labels.
    pub(crate) fn numeric_columns(&self) -> Vec<bool> {
        let is_number = |cell: &String| {
            cell.chars().next().is_none_or(|c| c.is_ascii_digit() || "+-−–<".contains(c))
        };
        let numeric = |column| {
            column > 0 && self.rows.iter().filter_map(|row| row.get(column)).all(is_number)
        };
        (0..self.headers.len()).map(numeric).collect()
    }
}

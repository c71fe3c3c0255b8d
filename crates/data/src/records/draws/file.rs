//! One table of draws: which columns and rows hold them.

use super::cmdstan::StanSettings;
use super::columns::{CHAIN, COUNTERS, DRAW, ROW_NAMES, WARM_UP, has, named, of_sampler};
use super::shapes::one_row_a_draw;
use crate::account::Log;
use crate::cells::{Grid, Score};
use crate::layout::{Body, load_counts};
use crate::number::{Readings, is_missing};
use crate::quote::{listed, quoted};
use crate::short_decimal::short_decimal;
use crate::{DecimalMark, Error, ReadOptions, Source};
use std::collections::HashSet;

pub(super) struct File {
    pub(super) body: Body,
    pub(super) stan: StanSettings,
    pub(super) chain: Option<usize>,
    pub(super) draw: Option<usize>,
    pub(super) variables: Vec<usize>,
    decimal: DecimalMark,
}

fn mapped<'a>(options: &'a ReadOptions, role: &str) -> Option<&'a str> {
    options.columns.iter().find(|pair| pair.0 == role).map(|pair| pair.1.as_str())
}

/// The rows under the header, checked against it and against what the comments promise.
fn open(
    source: &Source,
    stan: &StanSettings,
    options: &ReadOptions,
    log: &mut Log,
) -> Result<Body, Error> {
    let is_chain = |cell: &str| {
        mapped(options, "chain")
            .map_or_else(|| has(CHAIN, cell), |name| name.eq_ignore_ascii_case(cell))
    };
    let labelled = |grid: &Grid| {
        (0..grid.len().min(20)).find(|&row| grid.width(row) > 1 && grid.texts(row).any(is_chain))
    };
    let rate = |grid: &Grid| {
        let are_numbers = grid.len() > 1
            && grid.width(1) > 1
            && grid.texts(1).all(|text| Readings::new(text).is_number());
        let is_complete = labelled(grid).is_some();
        Score {
            is_complete,
            found: usize::from(
                are_numbers && !is_complete && grid.width(1).abs_diff(grid.width(0)) <= 1,
            ),
            lists_people: false,
        }
    };
    let grid = load_counts(source, options, log, true, rate)?;
    let header = labelled(&grid).unwrap_or(0);
    let mut body = Body::new(grid, header..header + 1);
    let (grid, fail) = (&body.grid, |problem: &str| Err(Error::new(&body.place, problem)));
    if grid
        .texts(header)
        .all(|cell| cell.split_whitespace().all(|word| word.parse::<f64>().is_ok()))
    {
        return fail("the first row must name the variables; for CODA output, give the index file");
    } else if grid.filled_width(header) > body.headings.len() {
        return fail(
            "there are over 100,000 variables, which is the limit; keep only those needed",
        );
    }
    body.rows
        .drain(..stan.warm_up_rows.min(body.rows.len()))
        .for_each(|row| log.skip(grid.number(row), "it is warm-up"));
    let Some(&first) = body.rows.first() else {
        return fail(
            "there are no draws of any variable under this header; the file may be truncated",
        );
    };
    if let Some(expected) = stan.rows.filter(|&rows| body.rows.len() < rows) {
        return fail(&format!(
            "the file is truncated: its comments promise {expected} draws and it holds {}",
            body.rows.len()
        ));
    }
    body.shift = usize::from(grid.rows_quoted && grid.width(first) == grid.width(header) + 1);
    let (least, most) = (grid.filled_width(header) + body.shift, grid.width(header) + body.shift);
    let is_ragged = |row: &&usize| grid.width(**row) < least || grid.filled_width(**row) > most;
    if let Some(&row) = body.rows.iter().find(is_ragged).filter(|_| grid.delimiter.is_some()) {
        let problem = format!(
            "this row has {} cells and the header has {least}; the file is truncated or damaged",
            grid.width(row)
        );
        return Err(Error::new(grid.place(row), problem));
    }
    for (header, values) in &options.filters {
        let column =
            body.headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(header));
        let column = column.ok_or_else(|| {
            Error::new(&body.place, format!("there is no column {}", quoted(header)))
        })?;
        body.keep(column, values, log)?;
    }
    body.note_hidden(log);
    Ok(body)
}

impl File {
    pub(super) fn read(
        source: &Source,
        options: &ReadOptions,
        log: &mut Log,
    ) -> Result<Self, Error> {
        let stan = StanSettings::read(source);
        let body = one_row_a_draw(open(source, &stan, options, log)?, options)?;
        let has_commas = |&row: &usize| {
            body.grid
                .texts(row)
                .any(|cell| Readings::new(cell).evidence() == Some(DecimalMark::Comma))
        };
        let commas = body.grid.delimiter.is_some_and(|mark| mark != b',')
            && body.rows.iter().take(50).any(has_commas);
        let decimal =
            options.decimal.unwrap_or(if commas { DecimalMark::Comma } else { DecimalMark::Point });
        let mut file = Self { body, stan, chain: None, draw: None, variables: Vec::new(), decimal };
        file.find_indices(options)?;
        file.find_variables(options, log)?;
        Ok(file)
    }

    /// Whether the column holds only whole numbers, as one that counts does.
    fn counts(&self, column: usize) -> bool {
        self.body.rows.iter().all(|&row| {
            self.value(row, column).is_ok_and(|value| value.fract() == 0.0 || value.is_nan())
        })
    }

    fn find_indices(&mut self, options: &ReadOptions) -> Result<(), Error> {
        let body = &self.body;
        let mut chain = named(body, CHAIN).next();
        let mut draw = named(body, DRAW).find(|&column| self.counts(column));
        // CmdStan numbers nothing, so there a column with such a name is a variable.
        if self.stan.is_own || (chain.is_none() && body.heading(0) == "lp__") {
            (chain, draw) = (None, None);
        }
        for (role, name) in &options.columns {
            let column =
                body.headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(name));
            match role.as_str() {
                "chain" if column.is_some() => chain = column,
                "draw" if column.is_some() => draw = column,
                _ => {
                    let headers = listed(body.headings.iter().map(|heading| heading.text.as_str()));
                    let (name, role) = (quoted(name), quoted(role));
                    let problem = format!(
                        "{name} cannot be read as {role}; the roles are \"chain\" and \"draw\", \
                         and the headers are {headers}"
                    );
                    return Err(Error::new(&body.place, problem));
                }
            }
        }
        (self.chain, self.draw) = (chain, draw);
        Ok(())
    }

    fn find_variables(&mut self, options: &ReadOptions, log: &mut Log) -> Result<(), Error> {
        let (body, of_sampler) = (&self.body, of_sampler(&self.body));
        let steps_up = |column: usize| {
            let step = |pair: &[usize]| {
                Some(self.value(pair[1], column).ok()? - self.value(pair[0], column).ok()?)
            };
            body.rows.windows(2).take(10).all(|pair| {
                step(pair).is_some_and(|step| step >= 1.0) && step(pair) == step(&body.rows)
            })
        };
        let is_variable = |&column: &usize| {
            let name = body.heading(column);
            let is_counter = !self.stan.is_own
                && (has(DRAW, name) || has(COUNTERS, name) || name == ROW_NAMES)
                && self.counts(column)
                && steps_up(column);
            !(of_sampler[column]
                || is_counter
                || has(WARM_UP, name)
                || options.ignored.iter().any(|ignored| ignored == name)
                || [self.chain, self.draw].contains(&Some(column)))
        };
        let is_absent = |name: &&String| body.headings.iter().all(|heading| heading.text != **name);
        if let Some(name) = options.ignored.iter().find(is_absent) {
            return Err(Error::new(
                &body.place,
                format!("there is no column {} to leave out", quoted(name)),
            ));
        }
        let variables: Vec<_> = (0..body.headings.len()).filter(is_variable).collect();
        let mut names = HashSet::new();
        if let Some(&column) = variables.iter().find(|&&column| !names.insert(body.heading(column)))
        {
            return Err(Error::new(
                &body.place,
                format!("two columns are headed {}; rename one", quoted(body.heading(column))),
            ));
        } else if variables.is_empty() {
            return Err(Error::new(
                &body.place,
                "there are no draws of any variable under this header; the file may be truncated",
            ));
        }
        body.check_cells(&variables)?;
        // A column with text and not one number is a label or a remark, unless all are such.
        let file = &*self;
        let values = |column| body.rows.iter().map(move |&row| file.value(row, column));
        let is_text = |column: &usize| {
            values(*column).flatten().all(f64::is_nan)
                && values(*column).any(|value| value.is_err())
        };
        let (text, numeric): (Vec<_>, Vec<_>) = variables.into_iter().partition(is_text);
        if !numeric.is_empty() {
            log.note_all(
                "skipped-column",
                "left out for holding no numbers",
                &text.iter().map(|&column| body.heading(column)).collect::<Vec<_>>(),
            );
        }
        self.variables = if numeric.is_empty() { text } else { numeric };
        Ok(())
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|&column| self.body.heading(column))
    }

    /// Appends the row's value of each variable.
    pub(super) fn read_row(&self, row: usize, values: &mut Vec<f64>) -> Result<(), Error> {
        let cell = self.body.grid.cells(row);
        for &column in &self.variables {
            let quick = short_decimal(cell(column + self.body.shift))
                .filter(|_| self.decimal == DecimalMark::Point);
            values.push(match quick {
                Some(value) => value,
                None => self.value(row, column)?,
            });
        }
        Ok(())
    }

    pub(super) fn value(&self, row: usize, column: usize) -> Result<f64, Error> {
        let text = self.body.cell(row, column);
        let plain = text
            .parse()
            .ok()
            .filter(|value: &f64| self.decimal == DecimalMark::Point || !value.is_finite());
        plain.map_or_else(|| self.spelt(row, column, text), Ok)
    }

    #[cold]
    fn spelt(&self, row: usize, column: usize, text: &str) -> Result<f64, Error> {
        let value = || match text {
            _ if is_missing(text) => Some(f64::NAN),
            "TRUE" | "True" | "true" => Some(1.0),
            "FALSE" | "False" | "false" => Some(0.0),
            _ => Some(Readings::new(text)).filter(|readings| !readings.percent)?.with(self.decimal),
        };
        let problem =
            || format!("{} is not a number; correct it, or remove the column", quoted(text));
        value().ok_or_else(|| Error::new(self.body.place_of(row, column), problem()))
    }
}

//! MCMC draws: tables, CmdStan files and CODA.

use super::coda;
use crate::error::{listed, quoted};
use crate::grid::Grid;
use crate::number::{Readings, is_missing};
use crate::table::load;
use crate::{DecimalMark, Error, Notice, ReadOptions, Source};
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

const CHAIN: [&str; 2] = [".chain", "chain"];
/// In order of preference: posterior's `.draw` runs on across chains.
const DRAW: [&str; 5] = [".iteration", "draw", "iteration", ".draw", "iter"];

/// Draws of several variables, in chains of equal length.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct DrawSet {
    /// Each variable's name, and its draws by chain. A missing draw is NaN.
    pub variables: Vec<(String, Vec<Vec<f64>>)>,
    /// Files that were read besides those given.
    pub companions: Vec<PathBuf>,
    /// What the reader noticed.
    pub notices: Vec<Notice>,
}

/// Reads tables with `chain` and `draw` columns, CmdStan files (one a chain) or one CODA index.
/// The roles `chain` and `draw` may be mapped to other headers.
///
/// # Errors
/// If a file is cut short or unreadable, the files' headers differ, a draw is repeated, or the
/// chains differ in length.
pub fn read_draws(sources: &[Source], options: &ReadOptions) -> Result<DrawSet, Error> {
    if let Some(index) = sources.iter().find(|source| coda::is_index(source)) {
        return match sources.len() {
            1 => coda::read(index),
            _ => Err(Error::new(
                &index.name,
                "give a CODA index alone; its chain files are found beside it",
            )),
        };
    }
    let mut set = DrawSet::default();
    let files = sources
        .iter()
        .map(|source| File::read(source, options, &mut set.notices))
        .collect::<Result<Vec<_>, _>>()?;
    let Some(first) = files.first() else { return Ok(set) };
    if let Some(file) = files.iter().find(|file| !file.names().eq(first.names())) {
        let problem = format!(
            "the headers differ from those of {}: {} against {}; give chains of one model",
            first.grid.name,
            listed(file.names()),
            listed(first.names())
        );
        return Err(Error::new(&file.grid.name, problem));
    }
    let chains = chains(&files)?;
    set.variables = first.names().map(|name| (name.to_owned(), Vec::new())).collect();
    for rows in chains {
        set.variables
            .iter_mut()
            .for_each(|(_, chains)| chains.push(Vec::with_capacity(rows.len())));
        for (file, row) in rows {
            for ((_, chains), &column) in set.variables.iter_mut().zip(&files[file].variables) {
                let last = chains.len() - 1;
                chains[last].push(files[file].value(row, column)?);
            }
        }
    }
    Ok(set)
}

/// The (file, row) of each chain's draws, in order.
fn chains(files: &[File]) -> Result<Vec<Vec<(usize, usize)>>, Error> {
    let mut chains: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, file) in files.iter().enumerate() {
        for row in file.first_row..file.grid.len() {
            let label = file
                .chain
                .map_or(file.grid.name.as_str(), |column| file.grid.cell(row, column + file.shift));
            let draw = file.draw.map_or(Ok(row as f64), |column| file.value(row, column))?;
            if label.is_empty() || !draw.is_finite() {
                return Err(Error::new(
                    file.grid.place(row),
                    "the chain or draw number is missing; fill it in",
                ));
            }
            let rank =
                if file.chain.is_some() { label.parse().unwrap_or(usize::MAX) } else { index };
            chains.entry((rank, label)).or_default().push((draw, index, row));
        }
    }
    let length = chains.values().next().map_or(0, Vec::len);
    for ((_, label), draws) in &mut chains {
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(&[_, (draw, file, row)]) = draws.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            return Err(Error::new(
                files[file].grid.place(row),
                format!(
                    "draw {draw} of chain {} is repeated; each pair may occur once",
                    quoted(label)
                ),
            ));
        }
    }
    if let Some(((_, label), draws)) = chains.iter().find(|(_, draws)| draws.len() != length) {
        let problem = format!(
            "the chains have unequal lengths: the first has {length} draws and {} has {}; a file may be truncated, so rerun it or cut all chains to one length",
            quoted(label),
            draws.len()
        );
        return Err(Error::new(&files[draws[0].1].grid.name, problem));
    }
    Ok(chains
        .into_values()
        .map(|draws| draws.into_iter().map(|(_, file, row)| (file, row)).collect())
        .collect())
}

struct File {
    grid: Grid,
    header: usize,
    first_row: usize,
    /// 1 if each row starts with a name that the header has no cell for.
    shift: usize,
    chain: Option<usize>,
    draw: Option<usize>,
    variables: Vec<usize>,
    decimal: DecimalMark,
}

impl File {
    fn read(
        source: &Source,
        options: &ReadOptions,
        notices: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let mapped = |role: &str| {
            options.columns.iter().find(|pair| pair.0 == role).map(|pair| pair.1.as_str())
        };
        let find = |grid: &Grid, row: usize, role: &str, names: &[&str]| {
            let position =
                |name: &str| grid.cells(row).position(|cell| cell.eq_ignore_ascii_case(name));
            mapped(role).map_or_else(|| names.iter().find_map(|name| position(name)), position)
        };
        let labelled = |grid: &Grid| {
            (0..grid.len().min(20))
                .find(|&row| grid.width(row) > 1 && find(grid, row, "chain", &CHAIN).is_some())
        };
        let grid = load(source, options, notices, true, |grid| {
            (usize::from(labelled(grid).is_some()), labelled(grid).is_some())
        })?;
        let header = labelled(&grid).unwrap_or(0);
        let (chain, draw) =
            (find(&grid, header, "chain", &CHAIN), find(&grid, header, "draw", &DRAW));
        let fail = |problem: String| Err(Error::new(grid.place(header), problem));
        if let Some((role, name)) = options.columns.iter().find(|(role, _)| {
            (role != "chain" || chain.is_none()) && (role != "draw" || draw.is_none())
        }) {
            return fail(format!(
                "{} cannot be read as {}; the roles are \"chain\" and \"draw\", and the headers are {}",
                quoted(name),
                quoted(role),
                listed(grid.cells(header))
            ));
        } else if grid
            .cells(header)
            .all(|cell| cell.split_whitespace().all(|word| word.parse::<f64>().is_ok()))
        {
            return fail(
                "the first row must name the variables; for CODA output, give the index file"
                    .into(),
            );
        }
        let is_variable = |&column: &usize| {
            let name = grid.cell(header, column);
            let reserved = name.ends_with("__")
                || [".draw", ".iteration", ".log_weight", "Unnamed: 0"].contains(&name);
            !name.is_empty() && !reserved && ![chain, draw].contains(&Some(column))
        };
        let variables: Vec<_> = (0..grid.width(header)).filter(is_variable).collect();
        let mut names = HashSet::new();
        if let Some(&column) =
            variables.iter().find(|&&column| !names.insert(grid.cell(header, column)))
        {
            return fail(format!(
                "two columns are headed {}; rename one",
                quoted(grid.cell(header, column))
            ));
        }
        let stan = StanSettings::read(source);
        let first_row = (header + 1).saturating_add(stan.warm_up_rows);
        if variables.is_empty() || first_row >= grid.len() {
            return fail(
                "there are no draws of any variable under this header; the file may be truncated"
                    .into(),
            );
        } else if let Some(expected) = stan.rows.filter(|&rows| grid.len() - first_row < rows) {
            return fail(format!(
                "the file is truncated: its comments promise {expected} draws and it holds {}",
                grid.len() - first_row
            ));
        }
        let shift =
            usize::from(grid.rows_quoted && grid.width(first_row) == grid.width(header) + 1);
        let commas = grid.delimiter.is_some_and(|mark| mark != b',')
            && (first_row..grid.len()).take(50).any(|row| {
                grid.cells(row)
                    .any(|cell| Readings::new(cell).evidence() == Some(DecimalMark::Comma))
            });
        let decimal =
            options.decimal.unwrap_or(if commas { DecimalMark::Comma } else { DecimalMark::Point });
        let file = Self { grid, header, first_row, shift, chain, draw, variables, decimal };
        file.check_widths().map(|()| file)
    }

    fn check_widths(&self) -> Result<(), Error> {
        let (least, most) = (
            self.grid.filled_width(self.header) + self.shift,
            self.grid.width(self.header) + self.shift,
        );
        let ragged =
            |&row: &usize| self.grid.width(row) < least || self.grid.filled_width(row) > most;
        match (self.first_row..self.grid.len())
            .find(ragged)
            .filter(|_| self.grid.delimiter.is_some())
        {
            Some(row) => Err(Error::new(
                self.grid.place(row),
                format!(
                    "this row has {} cells and the header has {least}; the file is truncated or damaged",
                    self.grid.width(row)
                ),
            )),
            None => Ok(()),
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|&column| self.grid.cell(self.header, column))
    }

    fn value(&self, row: usize, column: usize) -> Result<f64, Error> {
        let text = self.grid.cell(row, column + self.shift);
        let plain = text
            .parse()
            .ok()
            .filter(|value: &f64| self.decimal == DecimalMark::Point || !value.is_finite());
        let spelt = || match text {
            _ if is_missing(text) => Some(f64::NAN),
            "TRUE" | "True" | "true" => Some(1.0),
            "FALSE" | "False" | "false" => Some(0.0),
            _ => Some(Readings::new(text)).filter(|readings| !readings.percent)?.with(self.decimal),
        };
        plain.or_else(spelt).ok_or_else(|| {
            let place = format!(
                "{}, column {}",
                self.grid.place(row),
                quoted(self.grid.cell(self.header, column))
            );
            Error::new(
                place,
                format!("{} is not a number; correct it, or remove the column", quoted(text)),
            )
        })
    }
}

/// What CmdStan's opening comments say of the rows.
struct StanSettings {
    warm_up_rows: usize,
    rows: Option<usize>,
}

impl StanSettings {
    fn read(source: &Source) -> Self {
        let head = String::from_utf8_lossy(&source.bytes[..source.bytes.len().min(1 << 16)])
            .replace(['\0', '\u{FEFF}', '\u{FFFD}'], "");
        let setting = |key: &str| {
            let mut pairs =
                head.split(['\r', '\n']).filter_map(|line| line.strip_prefix('#')?.split_once('='));
            pairs
                .find(|pair| pair.0.trim() == key)
                .and_then(|pair| pair.1.split_whitespace().next())
        };
        let number = |key: &str| setting(key).and_then(|value| value.parse::<usize>().ok());
        let kept = |count: usize| count.div_ceil(number("thin").unwrap_or(1).max(1));
        let saved = matches!(setting("save_warmup"), Some("1" | "true"))
            && setting("algorithm") != Some("fixed_param");
        let warm_up = number("num_warmup").or(number("warmup")).filter(|_| saved);
        Self { warm_up_rows: warm_up.map_or(0, kept), rows: number("num_samples").map(kept) }
    }
}

//! The first step: from a source's bytes to one grid of cells.

pub(crate) mod archive;
mod delimited;
mod encoding;
mod grid;
mod load;
mod ods;
mod sheet;
mod xls;
mod xlsx;
mod xlsx_marks;
mod xml;

pub(crate) use grid::{Grid, SEARCHED_ROWS, Score};
pub(crate) use load::load;
pub(crate) use sheet::{UNSTORED, is_error};

//! MCMC draws, from whichever kind of file.

use crate::{Account, Notice};
use std::path::PathBuf;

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
    /// Whether the rows come from an approximation or an optimiser, so that no check of MCMC applies.
    pub is_not_mcmc: bool,
    /// What was read, if the draws came from files.
    pub account: Option<Account>,
}

impl DrawSet {
    /// From each variable's name and its draws by chain.
    pub fn new(variables: Vec<(String, Vec<Vec<f64>>)>) -> Self {
        Self { variables, ..Self::default() }
    }
}

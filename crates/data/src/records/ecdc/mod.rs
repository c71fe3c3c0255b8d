//! The input folder or zip of the ECDC HIV modelling tool.

mod files;
mod merged;
mod populations;
mod read;

pub use files::{are_ecdc, is_ecdc, open_ecdc};
pub use read::{read_ecdc, read_ecdc_sources};

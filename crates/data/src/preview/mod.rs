//! A table as the reader sees it, for a front end to show. It goes as far as the reader can, so a
//! table with a fault has a preview too.

mod contents;
mod laid_out;
mod shown;

pub use contents::Contents;
pub use shown::Preview;

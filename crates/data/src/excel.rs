//! CSV files that Excel opens in the right encoding.

use crate::Frame;
use std::io::{self, Seek, Write};
use tempfile::SpooledTempFile;

/// WebAssembly has no temporary files.
const MOST_IN_MEMORY: usize = if cfg!(target_family = "wasm") { usize::MAX } else { 4 << 20 };

/// Holds the text back until it is known whether it is all ASCII.
struct Held {
    text: SpooledTempFile,
    is_ascii: bool,
}

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_ascii &= bytes.is_ascii();
        self.text.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.text.flush()
    }
}

impl Frame<'_> {
    /// Writes CSV for Excel, which takes a file for UTF-8 only after a byte-order mark. R and pandas skip
    /// that.
    ///
    /// # Errors
    /// If `writer` fails.
    pub fn write_csv_for_excel(self, writer: &mut dyn Write) -> io::Result<()> {
        let mut held = Held { text: SpooledTempFile::new(MOST_IN_MEMORY), is_ascii: true };
        self.write_csv(&mut held)?;
        writer.write_all(if held.is_ascii { b"" } else { "\u{FEFF}".as_bytes() })?;
        held.text.rewind()?;
        io::copy(&mut held.text, writer).map(drop)
    }
}

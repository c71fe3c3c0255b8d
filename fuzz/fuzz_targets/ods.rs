//! Any bytes as the contents of a sheet in an ods workbook. The reader catches a panic there, but
//! the fuzzer's hook ends the process first.

#![no_main]

use std::io::{Cursor, Write};
use undercount_data::{ReadOptions, Source, read_surveys};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file("content.xml", stored).unwrap();
    zip.write_all(&[b"<table><table-row>", content, b"</table-row></table>"].concat()).unwrap();
    let source = Source::from_bytes("ods", zip.finish().unwrap().into_inner());
    drop(read_surveys(&source, &ReadOptions::default()));
});

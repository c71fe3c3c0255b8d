//! Any bytes as the top of a table, over rows that are sound.

#![no_main]

use std::sync::Arc;
use undercount_data::{ReadOptions, Source, read_cases, read_diagnoses, read_surveys};

libfuzzer_sys::fuzz_target!(|top: &[u8]| {
    let source = Source::from_bytes("header", [top, b"\n2019,400,1\n2020,380,0\n"].concat());
    let options = ReadOptions::default().with_viewer(Arc::new(drop));
    drop(read_surveys(&source, &options));
    drop(read_diagnoses(&source, &options));
    drop(read_cases(&source, &options));
});

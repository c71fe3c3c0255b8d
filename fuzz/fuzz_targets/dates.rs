//! Any text, a line at a time, as the dates of each kind of list and the periods of a table.

#![no_main]

use undercount_data::{ReadOptions, Source, read_cases, read_diagnoses, read_surveys};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines: Vec<_> = text.lines().collect();
    let table = |header: &str, row: &dyn Fn(&str, &str) -> String| {
        let rows = lines.chunks(2).map(|pair| row(pair[0], pair[pair.len() - 1]) + "\n");
        Source::from_bytes("dates", format!("sep=|\n{header}\n{}", rows.collect::<String>()).into())
    };
    let options = ReadOptions::default();
    let register = "diagnosis_date|aids_date|notification_date";
    drop(read_diagnoses(&table(register, &|a, b| format!("{a}|{b}|{b}\n{a}||{a}")), &options));
    drop(read_surveys(&table("date|result", &|a, b| format!("{a}|0\n{b}|1")), &options));
    drop(read_cases(&table("start|end|event", &|a, b| format!("{a}|{b}|1")), &options));
    let yearly = "year|diagnoses|aids_at_diagnosis";
    drop(read_diagnoses(&table(yearly, &|a, b| format!("{a}|9|1\n{b}|9|1")), &options));
});

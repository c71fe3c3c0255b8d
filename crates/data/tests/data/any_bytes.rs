//! No byte string makes a reader panic or hang, and what is read is possible.

use crate::source;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use undercount_data::{
    EXAMPLES, ReadOptions, read_cases, read_designs, read_diagnoses, read_draws, read_surveys,
};

const PIECES: [&str; 24] = [
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\"",
    "#",
    "%",
    "-",
    ".",
    "/",
    " ",
    "0",
    "1e400",
    "99999999999",
    "NA",
    "Total",
    "sep=",
    "Q0",
    "é",
    "๑",
    "\0",
    "\u{FEFF}",
    "2001-13-45",
];

/// Random bytes rarely get past the header, so most cases are real files with damage.
fn files() -> impl Strategy<Value = Vec<u8>> {
    let others = [
        "time,event\n1.5,1\n2,0\n",
        "chain,draw,x\n1,1,0.5\n1,2,NA\n",
        "# thin = 1\nlp__,x\n0,1\n",
        "x 1 2\ny 3 4\n",
    ];
    let mut samples: Vec<Vec<u8>> =
        EXAMPLES.iter().map(|example| example.text).chain(others).map(Into::into).collect();
    samples.push(crate::workbooks::workbook(&["Data"]));
    let byte = any::<u8>().prop_map(|byte| vec![byte]);
    let piece = prop_oneof![3 => select(&PIECES[..]).prop_map(Vec::from), 1 => byte];
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, piece), 0..6);
    let damaged = (select(samples), edits).prop_map(|(mut bytes, edits)| {
        for (place, length, piece) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..(start + length).min(bytes.len()), piece);
        }
        bytes
    });
    prop_oneof![5 => damaged, 1 => prop::collection::vec(any::<u8>(), 0..300)]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("UNDERCOUNT_CASES").map_or(600, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_reader_gives_possible_records_or_an_error_that_names_the_file(bytes in files()) {
        let (source, options) = (source(bytes), ReadOptions::default());
        let surveys = read_surveys(&source, &options);
        for round in surveys.iter().flat_map(|loaded| &loaded.groups).flat_map(|group| &group.rows) {
            prop_assert!(round.positive <= round.tested && (1..=1_000_000_000).contains(&round.tested));
        }
        let errors = [
            surveys.err(),
            read_diagnoses(&source, &options).err(),
            read_cases(&source, &options).err(),
            read_designs(&source, &options).err(),
            read_draws(&[source], &options).err(),
        ];
        for error in errors.into_iter().flatten() {
            prop_assert!(error.to_string().starts_with("in.csv"), "{error}");
        }
    }
}

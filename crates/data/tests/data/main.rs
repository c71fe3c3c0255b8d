//! The readers and writers.

mod any_bytes;
mod background;
mod draws;
mod forms;
mod lists;
mod other_tables;
mod people;
mod periods;
mod previews;
mod refusals;
mod registers;
mod rewritten;
mod rows;
mod shapes;
mod workbooks;
mod writing;
mod years;

use undercount_data::{Error, Loaded, ReadOptions, Source, SurveyRound, read_surveys};

const CLEAN: &str = "period,tested,positive\n2001,1250,31\n2002,980,28\n2003,12400,305\n";
const COUNTS: [(u64, u64); 3] = [(1250, 31), (980, 28), (12_400, 305)];

fn source(bytes: impl AsRef<[u8]>) -> Source {
    Source::from_bytes("in.csv", bytes.as_ref().to_vec())
}

fn options(edit: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    edit(&mut options);
    options
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Loaded<SurveyRound>, Error> {
    read_surveys(&source(bytes), &ReadOptions::default())
}

fn counts(loaded: &Loaded<SurveyRound>) -> Vec<(u64, u64)> {
    loaded
        .groups
        .iter()
        .flat_map(|group| &group.rows)
        .map(|round| (round.tested, round.positive))
        .collect()
}

fn codes<T>(loaded: &Loaded<T>) -> Vec<&str> {
    loaded
        .notices
        .iter()
        .chain(loaded.groups.iter().flat_map(|group| &group.notices))
        .map(|notice| notice.code)
        .collect()
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T, Error>, words: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    assert_eq!(read(bytes).map(|loaded| counts(&loaded)), Ok(COUNTS.into()), "{shown}");
}

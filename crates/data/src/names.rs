//! The names of groups.

use crate::account::Log;
use crate::quote::quoted;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

pub(crate) const MOST_GROUPS: usize = 100_000;
pub(crate) const TOO_MANY_GROUPS: &str =
    "there are over 100,000 groups, which is the limit; split the file";

/// The same for names that no reader could tell apart.
pub(crate) fn looks(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect()
}

pub(crate) fn note_similar<'a>(mut names: impl Iterator<Item = &'a str>, log: &mut Log) {
    let mut spellings = HashMap::new();
    let plain = |name: &str| name.trim_end_matches('.').to_lowercase().nfkc().collect::<String>();
    if let Some(pair) = names.find_map(|name| Some([spellings.insert(plain(name), name)?, name])) {
        let [first, second] = pair.map(quoted);
        let advice = "were kept as separate groups; spell them alike if they are one";
        log.note("similar-groups", format!("{first} and {second} {advice}"));
    }
}
